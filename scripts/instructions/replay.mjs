// Makes the pipelines of a recording on whichever implementation is `navigator.gpu`, one at a time. A line on stderr
// comes before each, to set apart what the driver prints there.

import { readFileSync, writeSync } from 'node:fs';
import { DIVIDER } from './statistics.mjs';

/** @type {import('./record.mjs').Recording} */
const { features, pipelines } = JSON.parse(readFileSync(process.argv[2], 'utf8'));

const adapter = await navigator.gpu.requestAdapter();
if (!adapter) throw new Error('There is no adapter.');
const limits = Object.keys(GPUSupportedLimits.prototype).map((name) => [
  name,
  Reflect.get(adapter.limits, name),
]);
const device = await adapter.requestDevice({
  requiredFeatures: features.filter((feature) => adapter.features.has(feature)),
  requiredLimits: Object.fromEntries(limits),
});

/** @param {string} method @param {unknown} descriptor */
function make(method, descriptor) {
  const revived = JSON.parse(JSON.stringify(descriptor), (_, value) =>
    value?.made ? Reflect.get(device, value.made).call(device, value.descriptor) : value,
  );
  return Reflect.get(device, method).call(device, revived);
}

for (const { made, descriptor } of pipelines) {
  writeSync(2, DIVIDER);
  await make(`${made}Async`, descriptor);
}
process.exit(0);
