// Puts the SPIR-V that reached the driver through spirv-val.

import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isKnown } from './findings.mjs';
import { khronos, root } from './tools.mjs';

/** Where a module with a complaint that is not known is kept, for `spirv-dis`. */
const KEPT = join(root, 'target', 'invalid-spirv');

/**
 * @param {string} folder as the disguise's word `modules=` has filled it
 * @returns {import('./findings.mjs').Finding[]} the first complaint about each module
 */
export function checkModules(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.spv'));
  if (names.length === 0) return [{ id: 'no-spirv', text: 'No shader reached the driver.' }];
  const program = join(khronos(), 'bin', 'spirv-val');
  const findings = names.flatMap((name) => {
    const path = join(folder, name);
    const { status, stderr, error } = spawnSync(program, ['--target-env', 'vulkan1.3', path], {
      encoding: 'utf8',
    });
    if (error) throw error;
    if (status === 0) return [];
    const finding = { id: /VUID-[\w-]+/.exec(stderr)?.[0] ?? 'spirv-val', text: stderr.trim() };
    if (isKnown(finding)) return [finding];
    mkdirSync(KEPT, { recursive: true });
    copyFileSync(path, join(KEPT, name));
    return [{ ...finding, place: join(KEPT, name) }];
  });
  console.log(`spirv-val passes ${names.length - findings.length} of ${names.length} distinct modules.`);
  return findings;
}
