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

/** @param {import('../addon/native-types.js').Event[]} events */
function receive(events) {
  for (const event of events) wires.get(event.device)?.deref()?.receive(event);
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
  const wasAlive = busy.size > 0;
  if (isBusy) busy.add(wire);
  else busy.delete(wire);
  if (wasAlive !== busy.size > 0) channel?.keepAlive(!wasAlive);
}

module.exports = { connect, held, open, setBusy };
