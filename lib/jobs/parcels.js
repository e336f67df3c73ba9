'use strict';
// Large data goes in pieces. Node copies a message whole, several times, and would hold the event loop for each.

const { send } = require('./notices.js');

/**
 * @typedef {Uint8Array | null} Parcel the bytes, or null where they come in pieces
 * @typedef {{ bytes: Uint8Array, of: number }} Piece
 */

const PIECE_BYTES = 2 ** 18;

/** @param {Uint8Array} bytes @returns {Parcel} */
const parcelOf = (bytes) => (bytes.length <= PIECE_BYTES ? bytes : null);

/**
 * Sends what the parcel of `bytes` leaves out.
 * @param {Parameters<typeof send>[0]} to
 * @param {Uint8Array} bytes
 * @param {() => boolean} [goOn] is asked before each piece
 */
async function sendPieces(to, bytes, goOn = () => true) {
  if (parcelOf(bytes)) return;
  for (let start = 0; start < bytes.length && goOn(); start += PIECE_BYTES)
    await send(to, { piece: { bytes: bytes.subarray(start, start + PIECE_BYTES), of: bytes.length } });
}

/** Puts pieces together, for one parcel at a time. */
class Inbox {
  /** @type {Uint8Array | undefined} */
  #bytes;
  #filled = 0;
  #onWhole = () => {};

  /** @param {Piece} piece */
  add({ bytes, of }) {
    this.#bytes ??= Buffer.allocUnsafeSlow(of);
    this.#bytes.set(bytes, this.#filled);
    this.#filled += bytes.length;
    if (this.#filled === of) this.#onWhole();
  }

  /** Waits for the last piece of a parcel that may have come before it. @param {Parcel} parcel */
  async expect(parcel) {
    if (parcel || this.#filled === this.#bytes?.length) return;
    await new Promise((resolve) => {
      this.#onWhole = () => resolve(undefined);
    });
  }

  /** @param {Parcel} parcel whose pieces have all come */
  open(parcel) {
    const bytes = /** @type {Uint8Array} */ (parcel ?? this.#bytes);
    this.#bytes = undefined;
    this.#filled = 0;
    return bytes;
  }
}

module.exports = { Inbox, parcelOf, sendPieces };
