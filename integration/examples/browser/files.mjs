// Where these examples read, and where they write: in the folder that is their argument, or the current one.

import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const asset = (name) => fileURLToPath(new URL(`../assets/${name}`, import.meta.url));

export async function save(canvas, name) {
  const blob = await new Promise((resolve) => canvas.toBlob(resolve));
  await writeFile(join(process.argv[2] ?? '.', name), blob.stream());
}
