// From a kernel to what WebGPU takes.

import { textOf } from './tree.mjs';

/** @param {string} code */
function indent(code) {
  let depth = 0;
  const lines = code.split('\n').map((line) => {
    if (line.startsWith('}')) depth--;
    const indented = '  '.repeat(depth) + line;
    if (line.endsWith('{')) depth++;
    return indented;
  });
  return lines.join('\n');
}

/** @param {import('./tree.mjs').Kernel} kernel */
export function printKernel({ declarations, workgroups }) {
  /** @type {Record<string, number>} */
  const constants = {};
  /** @type {{ binding: number, usage: 'uniform' | 'storage', bytes: Uint8Array }[]} */
  const bindings = [];
  for (const { name, constant, buffer } of declarations) {
    if (constant !== undefined) constants[name] = constant;
    if (buffer) {
      const { binding, usage, words } = buffer;
      bindings.push({ binding, usage, bytes: new Uint8Array(Uint32Array.from(words).buffer) });
    }
  }
  const code = indent(declarations.map(({ node }) => textOf(node)).join('\n'));
  return { code, constants, workgroups, bindings };
}
