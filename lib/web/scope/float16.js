'use strict';
// Float16Array and its companions, for Node 20 and 22.

const { BITS } = require('../../base/webidl.js');
const { define, defineLazily } = require('./realm.js');

const load = () =>
  /** @type {typeof import('@petamoriken/float16', { with: { 'resolution-mode': 'import' } })} */ (
    require('@petamoriken/float16')
  );

function float16Array() {
  const { Float16Array, isFloat16Array } = load();
  if (BITS in Float16Array.prototype) return Float16Array;
  Object.defineProperty(Float16Array.prototype, BITS, {
    get() {
      return new Uint16Array(this.buffer, this.byteOffset, this.length);
    },
  });
  const { isView } = ArrayBuffer;
  define(ArrayBuffer, { isView: (/** @type {unknown} */ value) => isView(value) || isFloat16Array(value) });
  return Float16Array;
}

/** @param {any} global */
function installFloat16(global) {
  if ('Float16Array' in global) return;
  defineLazily(global, 'Float16Array', float16Array);
  defineLazily(global.Math, 'f16round', () => load().f16round);
  if ('getFloat16' in DataView.prototype) return;
  define(DataView.prototype, {
    /** @type {(this: DataView, offset: number, littleEndian?: boolean) => number} */
    getFloat16(offset, littleEndian) {
      return load().getFloat16(this, offset, littleEndian);
    },
    /** @type {(this: DataView, offset: number, value: number, littleEndian?: boolean) => void} */
    setFloat16(offset, value, littleEndian) {
      load().setFloat16(this, offset, value, littleEndian);
    },
  });
}

module.exports = { float16Array, installFloat16 };
