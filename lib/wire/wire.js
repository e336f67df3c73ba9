'use strict';
// The JS thread's end of one device's connection: commands go out in batches, and events come back.

const { Batch, FULL } = require('./batch.js');
const channel = require('./channel.js');
const commands = require('../generated/commands.js');
const { EventKind } = require('../addon/native.js');

/** @import { Device as NativeDevice, Event } from '../addon/native-types.js' */

/** @typedef {(answer: Event | null) => void} Answered is given null if the device was lost first */

/**
 * @typedef {object} Owner the device, as far as its events concern it
 * @property {(id: number) => void} forget is told of a handle that was collected
 * @property {(event: Event) => void} uncaptured
 * @property {(reason: GPUDeviceLostReason, message: string) => void} resolveLost
 */

const { soon } = channel;

class Wire extends Batch {
  /** Whether the device thread takes no more commands. */
  closed = false;
  lost = false;
  /** Commands may start below this word. It is 0 while no flush is scheduled. */
  #limit = 0;
  #scheduled = false;
  #sent = 0;
  #done = 0;
  #busy = false;
  #lastRequest = 0;
  /** @type {Map<number, Answered>} */
  #requests = new Map();
  /** @type {Set<number>} */
  #errands = new Set();
  #lastId = 0;
  /** @type {number[]} */
  #freeIds = [];

  /**
   * @param {NativeDevice} native
   * @param {number} serial
   * @param {Owner} device
   */
  constructor(native, serial, device) {
    super();
    this.native = native;
    this.device = device;
    channel.connect(serial, this);
  }

  /** Where the next command starts. */
  begin() {
    return this.length < this.#limit ? this.length : this.#prepare();
  }

  #prepare() {
    if (this.length >= FULL) this.flush();
    if (!this.#scheduled) {
      soon.then(this.#flushAtYield);
      this.#scheduled = true;
    }
    this.#limit = FULL;
    return this.length;
  }

  #flushAtYield = () => {
    this.#scheduled = false;
    this.#limit = 0;
    this.flush();
  };

  /** Sends the batch now. If the device thread is far behind, this waits for it. */
  flush() {
    if (this.length === 0) return;
    if (this.closed) return this.clear();
    let hasRoom = this.native.flush(this.words, this.length);
    this.clear();
    this.#sent = (this.#sent + 1) >>> 0;
    this.#updateBusy();
    while (!hasRoom) hasRoom = this.native.waitForRoom();
  }

  /** A batch that has not run may yet raise an error, so it keeps the process alive as a request does. */
  #updateBusy() {
    const busy = !this.lost && (this.#sent !== this.#done || this.#requests.size > 0);
    if (busy !== this.#busy) channel.setBusy(this, busy);
    this.#busy = busy;
  }

  /**
   * The number for a command that the device thread answers.
   * @param {Answered} answered
   */
  request(answered) {
    this.#lastRequest = (this.#lastRequest + 1) >>> 0;
    if (this.lost) soon.then(() => answered(null));
    else this.#requests.set(this.#lastRequest, answered);
    return this.#lastRequest;
  }

  /** The number for a command that nothing awaits. Until it is answered it keeps the device, and not the process. */
  errand() {
    this.#lastRequest = (this.#lastRequest + 1) >>> 0;
    if (!this.lost) {
      this.#errands.add(this.#lastRequest);
      channel.held.add(this);
    }
    return this.#lastRequest;
  }

  /**
   * Sends a command, and gives a promise of what `settle` makes of the answer.
   * @template T
   * @param {(request: number) => void} write
   * @param {(answer: Event | null) => T} settle
   * @returns {Promise<T>}
   */
  ask(write, settle) {
    return new Promise((resolve, reject) => {
      const request = this.request((answer) => {
        try {
          resolve(settle(answer));
        } catch (error) {
          reject(error);
        }
      });
      try {
        write(request);
      } catch (error) {
        this.cancel(request);
        throw error;
      }
    });
  }

  /** @param {number} request */
  cancel(request) {
    this.#requests.delete(request);
  }

  /** It wraps at 2³². */
  get batchesSent() {
    return this.#sent;
  }

  get requestNumbers() {
    return [...this.#requests.keys()];
  }

  get pendingRequests() {
    return this.#requests.size;
  }

  /** An id for a new handle. */
  allocate() {
    return this.#freeIds.pop() ?? ++this.#lastId;
  }

  /**
   * The id under which an object of another device goes into a batch. It names no slot.
   * @param {{ describe(): string, device: { label: string } }} object
   * @returns {number}
   */
  foreign(object) {
    return this.native.noteForeign(object.describe(), object.device.label.slice(0, 1024));
  }

  /** @param {Event} event */
  receive(event) {
    if (this.lost) return;
    switch (event.kind) {
      case EventKind.Answer: {
        const answered = this.#requests.get(event.number);
        this.#requests.delete(event.number);
        if (this.#errands.delete(event.number) && this.#errands.size === 0) channel.held.delete(this);
        answered?.(event);
        break;
      }
      case EventKind.Idle:
        this.#done = event.number;
        break;
      case EventKind.Collected:
        for (const id of this.native.takeCollected()) {
          commands.GPUDevice.release(this, id);
          this.device.forget(id);
          this.#freeIds.push(id);
        }
        break;
      case EventKind.Uncaptured:
        this.device.uncaptured(event);
        break;
      default:
        this.#lose(event);
    }
    this.#updateBusy();
  }

  /** @param {Event} event */
  #lose({ kind, message = '' }) {
    const destroyed = this.closed || kind === EventKind.Destroyed;
    this.closed = true;
    this.lost = true;
    this.device.resolveLost(destroyed ? 'destroyed' : 'unknown', message || 'GPUDevice.destroy() was called');
    for (const answered of this.#requests.values()) answered(null);
    this.#requests.clear();
    channel.held.delete(this);
  }
}

exports.Wire = Wire;
