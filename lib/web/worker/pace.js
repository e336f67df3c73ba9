'use strict';
// A page that answers each message of a worker with the next, as a simulation's does, would stop a fixed clock for ever.

const { activity } = require('../../base/activity.js');
const { FRAME_MS } = require('../canvas/frames.js');
const { time } = require('../scope/shared.js');

const MOST_EXCHANGES = 100;

class Pace {
  #clock;
  /** The time at which `#exchanges` were counted. */
  #moment = 0;
  #exchanges = 0;
  #hasHeard = false;
  /** The deliveries that wait for the next frame. @type {(() => void)[]} */
  #held = [];

  /** @param {import('../scope/clock.js').Clock} [clock] */
  constructor(clock) {
    this.#clock = clock;
  }

  noteReply() {
    if (this.#hasHeard) this.#exchanges++;
    this.#hasHeard = false;
  }

  /** @param {() => void} delivery */
  deliver(delivery) {
    if (this.#moment !== time[0]) [this.#moment, this.#exchanges] = [time[0], 0];
    this.#hasHeard = true;
    if (!this.#clock || (this.#exchanges < MOST_EXCHANGES && this.#held.length === 0)) return delivery();
    this.#held.push(delivery);
    this.#clock.startTimer(FRAME_MS, false, () => {
      // It may as well be a loader with many pieces, whose picture is not to be taken halfway.
      activity.emit('arrival', undefined, true);
      this.#held.shift()?.();
    });
  }

  drop() {
    this.#held = [];
  }
}

exports.Pace = Pace;
