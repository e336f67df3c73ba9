// Downloads files of a model from huggingface.co, and keeps them in .cache/.

import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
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
 * @param {string} model
 * @param {string} file
 */
export async function modelFile(model, file) {
  const path = fileURLToPath(new URL(`../.cache/${model}/${file}`, import.meta.url));
  if (!existsSync(path)) {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(`${path}.part`, await download(`https://huggingface.co/${model}/resolve/main/${file}`));
    await rename(`${path}.part`, path);
  }
  return readFile(path);
}
