// Downloads files of a model from huggingface.co, and keeps them in .cache/.

import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const ATTEMPTS = 4;

/** @param {string} url */
async function download(url) {
  for (let attempt = 1; ; attempt++) {
    try {
      const response = await fetch(url);
      if (!response.ok) throw new Error(`${url}: HTTP ${response.status}`);
      return new Uint8Array(await response.arrayBuffer());
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
      await setTimeout(attempt * 5000);
    }
  }
}

/**
 * The folder of a model, with at least these files in it.
 * @param {string} model
 * @param {string[]} files
 */
export async function modelFolder(model, ...files) {
  const folder = fileURLToPath(new URL(`../.cache/${model}`, import.meta.url));
  for (const file of files) {
    const path = join(folder, file);
    if (existsSync(path)) continue;
    await mkdir(dirname(path), { recursive: true });
    await writeFile(`${path}.part`, await download(`https://huggingface.co/${model}/resolve/main/${file}`));
    await rename(`${path}.part`, path);
  }
  return folder;
}

/**
 * @param {string} model
 * @param {string} file
 */
export async function modelFile(model, file) {
  return readFile(join(await modelFolder(model, file), file));
}
