/** @import { Buffer, Texture } from './resources.mjs' */

/**
 * @typedef {object} Access to a buffer, or to some subresources of a texture. What is left out means all.
 * @property {Buffer | Texture} resource
 * @property {boolean} writes
 * @property {number[]} [mips] the first, and how many
 * @property {number[]} [layers] the first, and how many
 * @property {GPUTextureAspect} [aspect]
 */

/** @type {(a?: number[], b?: number[]) => boolean} */
const overlap = (a, b) => !a || !b || (a[0] < b[0] + b[1] && b[0] < a[0] + a[1]);

/** @type {(a: Access, b: Access) => boolean} */
const conflict = (a, b) =>
  a.resource === b.resource &&
  (a.writes || b.writes) &&
  overlap(a.mips, b.mips) &&
  overlap(a.layers, b.layers) &&
  (!a.aspect || !b.aspect || a.aspect === b.aspect);

/** A usage scope, in which what is written is not used in any other way. */
export class Scope {
  /** @type {Access[]} */
  accesses = [];
  #used;

  /** @param {Set<Buffer | Texture>} used what the enclosing command buffer uses, which this adds to */
  constructor(used) {
    this.#used = used;
  }

  /** @param {Access} access */
  allows(access) {
    return !this.accesses.some((other) => conflict(access, other));
  }

  /** @param {Access} access */
  add(access) {
    this.accesses.push(access);
    this.#used.add(access.resource);
  }
}
