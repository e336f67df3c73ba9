// Temporary folders.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * Gives `use` an empty folder, and removes that afterwards.
 * @template T
 * @param {(folder: string) => Promise<T>} use
 */
export async function withScratch(use) {
  const folder = mkdtempSync(join(tmpdir(), 'navigator-gpu-stand-in-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
