'use strict';
// The JS end of this environment's one channel from the device threads, and what keeps the process alive.

const native = require('../addon/native.js');

/** @import { Wire } from './wire.js' */

/**
 * Held weakly, so that an idle device which the script has dropped is collected.
 * @type {Map<number, WeakRef<Wire>>}
 */
const wires = new Map();
const forget = new FinalizationRegistry((/** @type {number} */ serial) => wires.delete(serial));

/**
 * The wires that wait for an event.
 * @type {Set<Wire>}
 */
const busy = new Set();

/**
 * The wires that must not be collected, though they let the process end.
 * @type {Set<Wire>}
 */
const held = new Set();

/** @type {import('../addon/native-types.js').Channel | undefined} */
let channel;
let lastSerial = 0;
let keepsAlive = false;

/** Unlike `queueMicrotask`, a test runner's fake timers leave this alone. */
const soon = Promise.resolve();

/** @param {number} packed an event with no text, as src/wire/channel.rs writes it */
const unpack = (packed) => ({
  device: Math.floor(packed / 2 ** 35),
  kind: Math.floor(packed / 2 ** 32) % 8,
  number: packed >>> 0,
});

/** @param {(import('../addon/native-types.js').Event | number)[]} events */
function receive(events) {
  for (const given of events) {
    const event = typeof given === 'number' ? unpack(given) : given;
    wires.get(event.device)?.deref()?.receive(event);
  }
}

/** The channel, and a number under which a new device's events will arrive. */
function open() {
  channel ??= new native.Channel(receive);
  return { channel, serial: ++lastSerial };
}

/** @param {number} serial @param {Wire} wire */
function connect(serial, wire) {
  wires.set(serial, new WeakRef(wire));
  forget.register(wire, serial);
}

/** @param {Wire} wire @param {boolean} isBusy */
function setBusy(wire, isBusy) {
  if (isBusy) busy.add(wire);
  else busy.delete(wire);
  if (isBusy) keepAliveIfBusy();
  // An answer mostly leads straight to more work, so the promises that it has settled come first.
  else soon.then(() => soon.then(keepAliveIfBusy));
}

function keepAliveIfBusy() {
  if (keepsAlive === busy.size > 0) return;
  keepsAlive = !keepsAlive;
  channel?.keepAlive(keepsAlive);
}

module.exports = { connect, held, open, setBusy, soon };
