// The mistakes of __test__/error/mistakes, and how to make one. The WebGPU globals must be there first.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * @typedef {(kit: unknown) => unknown} Mistake
 * @typedef {{ kind: string, message: string }} Raised an error, with its class or its `DOMException` name
 */

export const FOLDER = fileURLToPath(new URL('../../__test__/error/mistakes', import.meta.url));

export const AREAS = fs
  .readdirSync(FOLDER)
  .filter((file) => file.endsWith('.js') && file !== 'kit.js')
  .map((file) => path.basename(file, '.js'))
  .sort();

/** @param {string} name */
const load = (name) => createRequire(import.meta.url)(path.join(FOLDER, `${name}.js`));

/** An area's mistakes, by name. @type {(area: string) => Map<string, Mistake>} */
export const mistakesOf = (area) => new Map(Object.entries(load(area)));

/** @type {(error: any) => Raised} */
const raised = (error) => ({ kind: error.name ?? error.constructor.name, message: error.message });

/**
 * Makes a mistake on a new device. Gives the first validation error, and then what was thrown or rejected
 * with: most mistakes have one of the two, and a refused `mapAsync()` has both.
 * @param {Mistake} mistake
 * @param {object} [granted] the `requiredLimits` and `requiredFeatures` of every device, beyond its own
 * @returns {Promise<Raised[]>}
 */
export async function provoke(mistake, granted) {
  const kit = new (load('kit').Kit)(granted);
  await kit.reopen();
  const thrown = [];
  try {
    await mistake(kit);
  } catch (error) {
    thrown.push(error);
  }
  return [...(await kit.close()), ...thrown].map(raised);
}

/** @param {Raised[]} errors */
export const textOf = (errors) =>
  errors.map(({ kind, message }) => `${kind}: ${message}`).join('\n') || 'no error';
