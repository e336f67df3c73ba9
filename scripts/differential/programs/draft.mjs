// A program while it is being written.

/** @import { Random } from './random.mjs' */
/** @import { Palette } from './palette.mjs' */
/** @import { Buffer, Texture } from './resources.mjs' */
/** @import { Bundle } from './render-pass.mjs' */

/**
 * @typedef {object} Step one JS statement
 * @property {string} code
 * @property {string[]} traits what is notable about it, by which findings are grouped
 * @property {() => Iterable<Step>} [simpler] statements that could take its place
 *
 * @typedef {{ js: string }} Expression stands in a value for a variable, or for other JS
 * @typedef {string | false | undefined} Trait
 */

/**
 * A value as JS source. Members that are undefined are left out.
 * @param {any} value
 * @returns {string}
 */
export function js(value) {
  if (typeof value === 'string') return value.includes('\n') ? `\`\n${value}\`` : `'${value}'`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(js).join(', ')}]`;
  if ('js' in value) return value.js;
  const members = [];
  for (const key in value) if (value[key] !== undefined) members.push(`${key}: ${js(value[key])}`);
  return `{ ${members.join(', ')} }`;
}

/** @type {(receiver: Expression, method: string, args: unknown[]) => string} */
function call(receiver, method, args) {
  const given = args.slice(0, args.findLastIndex((value) => value !== undefined) + 1);
  return `${receiver.js}.${method}(${given.map(js).join(', ')})`;
}

export const DEVICE = { js: 'device' };
export const QUEUE = { js: 'device.queue' };
export const READER = { js: 'reader' };

export class Draft {
  /** @type {Step[]} */
  steps = [];
  /** @type {Buffer[]} */
  buffers = [];
  /** @type {Texture[]} */
  textures = [];
  /** @type {Bundle[]} */
  bundles = [];
  /** The name of each mistake that could have been planted so far. @type {string[]} */
  openings = [];
  #names = 0;
  #planted;
  /** @type {Map<unknown, any>} */
  #made = new Map();

  /**
   * @param {Random} random
   * @param {Palette} palette
   * @param {number} [planted] the index of the opening at which to make a mistake
   */
  constructor(random, palette, planted) {
    this.random = random;
    this.palette = palette;
    this.#planted = planted;
    const side = random.weighted([
      [60, 8],
      [36, 20],
      [3.5, 70],
      [0.5, 200],
    ]);
    /** Most textures have a level of this size, so that they can be attached together. */
    this.size = [random.int(1, side), random.int(1, side)];
  }

  /** Whether to make this mistake here. @param {string} name */
  mistake(name) {
    return this.openings.push(name) - 1 === this.#planted;
  }

  /**
   * @param {string} code
   * @param {Trait[]} traits
   */
  add(code, traits = []) {
    this.steps.push({ code: `${code};`, traits: traits.filter((trait) => typeof trait === 'string') });
  }

  /**
   * @param {Expression} receiver
   * @param {string} method
   * @param {unknown[]} args
   * @param {Trait[]} [traits]
   */
  call(receiver, method, args = [], traits) {
    this.add(call(receiver, method, args), traits);
  }

  /**
   * A call whose result gets a variable.
   * @param {string} noun
   * @param {Expression} receiver
   * @param {string} method
   * @param {unknown[]} args
   * @param {Trait[]} [traits]
   * @returns {Expression}
   */
  define(noun, receiver, method, args = [], traits) {
    const name = `${noun}${++this.#names}`;
    this.add(`const ${name} = ${call(receiver, method, args)}`, traits);
    return { js: name };
  }

  /**
   * Makes a thing the first time that this program asks for it.
   * @template T
   * @param {unknown} key
   * @param {() => T} make
   * @returns {T}
   */
  once(key, make) {
    if (!this.#made.has(key)) this.#made.set(key, make());
    return this.#made.get(key);
  }

  /** Bytes that no other call has. @param {number} length */
  pattern(length) {
    return { js: `pattern(${this.random.int(1, 999)}, ${length})` };
  }
}
