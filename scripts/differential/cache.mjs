// The digests of Dawn's outcomes, kept between runs.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** @import { Step } from './programs/draft.mjs' */

export const CACHE_FOLDER = path.join(os.tmpdir(), 'navigator-gpu-differential');

/** @param {string} text */
const hash = (text) => createHash('sha1').update(text).digest('base64url').slice(0, 16);

/** @param {Step[]} steps */
export const keyOf = (steps) => hash(steps.map(({ code }) => code).join('\n'));

export class Cache {
  #file;
  /** @type {Map<string, string>} */
  #digests = new Map();

  /** @param {string} peer Dawn's version and its driver's */
  constructor(peer) {
    const support = fs.readFileSync(new URL('support.mjs', import.meta.url), 'utf8');
    this.#file = path.join(CACHE_FOLDER, `dawn-${hash(peer + support)}.txt`);
    fs.mkdirSync(CACHE_FOLDER, { recursive: true });
    for (const line of fs.readFileSync(this.#file, { encoding: 'utf8', flag: 'a+' }).split('\n')) {
      const [key, digest] = line.split(' ');
      this.#digests.set(key, digest);
    }
  }

  /** @param {string} key */
  get(key) {
    return this.#digests.get(key);
  }

  /** @type {(key: string, digest: string) => void} */
  set(key, digest) {
    if (this.get(key) !== digest) fs.appendFileSync(this.#file, `${key} ${digest}\n`);
    this.#digests.set(key, digest);
  }
}
