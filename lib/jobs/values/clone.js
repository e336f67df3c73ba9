'use strict';
// A job's data and result as bytes, in V8's format. Node's own way with a typed array would leave it somewhere inside
// the message's buffer.

const { DefaultDeserializer, DefaultSerializer } = require('node:v8');
const { withFix } = require('../../base/words.js');
const { bytesOf, fromBytes, kindOf } = require('./binary.js');
const { checkValue } = require('./check.js');

/** Each process holds two copies of it on its way, and making one holds the event loop. */
const MAX_BYTES = 2 ** 30;

/** @param {number} size @param {string} name */
function checkSize(size, name) {
  if (size <= MAX_BYTES) return;
  const problem = `${name} takes over ${MAX_BYTES} bytes (1 GiB), which is the most that can pass to another process`;
  throw new RangeError(withFix(problem, 'write it to a file, and pass the path'));
}

class Packer extends DefaultSerializer {
  #name;
  #viewBytes = 0;

  /** @param {string} name */
  constructor(name) {
    super();
    this.#name = name;
  }

  /** @param {ArrayBufferView} view */
  _writeHostObject(view) {
    this.#viewBytes += view.byteLength;
    checkSize(this.#viewBytes, this.#name);
    const kind = Buffer.from(kindOf(view));
    for (const part of [kind, bytesOf(view)]) {
      this.writeUint32(part.length);
      this.writeRawBytes(part);
    }
  }
}

class Unpacker extends DefaultDeserializer {
  _readHostObject() {
    const kind = this.readRawBytes(this.readUint32()).toString();
    return fromBytes(kind, this.readRawBytes(this.readUint32()));
  }
}

/**
 * @param {unknown} value
 * @param {string} name what a message calls it
 * @returns {Uint8Array}
 */
function pack(value, name) {
  checkValue(value, name);
  const packer = new Packer(name);
  packer.writeHeader();
  packer.writeValue(value);
  const bytes = packer.releaseBuffer();
  checkSize(bytes.length, name);
  return bytes;
}

/** @param {Uint8Array} bytes */
function unpack(bytes) {
  const unpacker = new Unpacker(bytesOf(bytes));
  unpacker.readHeader();
  return unpacker.readValue();
}

module.exports = { pack, unpack };
