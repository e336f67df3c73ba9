'use strict';
// MessageChannel and structuredClone. The ports are Node's, but carry our objects and keep no process alive.

const threads = require('node:worker_threads');
const { define } = require('../scope/realm.js');
const { pack, unpack } = require('./messages.js');
const { present, touch } = require('./placeholder.js');
const { noteSent } = require('./traffic.js');

const { structuredClone: nodeClone } = globalThis;

/**
 * Whoever gets a message may read a canvas that its sender has drawn on, so that goes first.
 * @param {unknown} data
 * @param {unknown} options
 * @param {(message: unknown, transfer: any[]) => void} send
 */
function post(data, options, send) {
  present();
  pack(data, options, send);
  noteSent();
  touch();
}

/** @param {unknown} message */
function receive(message) {
  const { data, ports } = unpack(message);
  touch();
  return { data, ports: ports.map(adopt) };
}

/** @param {any} port */
function adopt(port) {
  const { addEventListener, postMessage } = port;
  const translate = (/** @type {MessageEvent} */ event) => define(event, receive(event.data));
  define(port, {
    /** @type {(data: unknown, options?: unknown) => void} */
    postMessage: (data, options) => post(data, options, postMessage.bind(port)),
    /** @type {(type: string, ...rest: unknown[]) => void} */
    addEventListener(type, ...rest) {
      // Not sooner, since a listener starts the port, and messages wait for the script's.
      if (type === 'message') addEventListener.call(port, type, translate);
      addEventListener.call(port, type, ...rest);
      port.unref();
    },
  });
  return port;
}

class MessageChannel {
  constructor() {
    const { port1, port2 } = new threads.MessageChannel();
    this.port1 = adopt(port1);
    this.port2 = adopt(port2);
  }
}

/** @type {(value: unknown, options?: unknown) => unknown} */
const structuredClone = (value, options) =>
  receive(pack(value, options, (message, transfer) => nodeClone(message, { transfer }))).data;

module.exports = { MessageChannel, post, receive, structuredClone };
