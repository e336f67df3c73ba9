// A program as a module that needs nothing but `navigator.gpu`.
import * as support from './support.mjs';

/** @import { Step } from './programs/draft.mjs' */

/** @type {(steps: Step[], features: string[], heading: string) => string} */
export function print(steps, features, heading) {
  const body = steps.map(({ code }) => code).join('\n');
  const helpers = Object.entries(support).filter(([name]) => name === 'Reader' || body.includes(`${name}(`));
  return `${heading.trimEnd().replace(/^/gm, '// ')}

async function program(device, reader) {
${body.replace(/^/gm, '  ')}
}

${helpers.map(([, helper]) => String(helper).replace(/ *\/\*\*.*?\*\/\n?/gs, '')).join('\n\n')}

const adapter = await navigator.gpu.requestAdapter();
const device = await adapter.requestDevice({ requiredFeatures: ${JSON.stringify(features)} });
const reader = new Reader(device);
device.pushErrorScope('validation');
await program(device, reader);
for (const [name, bytes] of Object.entries(await reader.finish())) console.log(\`\${name}: \${bytes.join(' ')}\`);
console.log(\`error: \${(await device.popErrorScope())?.message ?? 'none'}\`);
device.destroy();
`;
}
