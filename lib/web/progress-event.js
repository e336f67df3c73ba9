'use strict';
// https://xhr.spec.whatwg.org/#interface-progressevent
// Asset loaders make one for each chunk that `fetch` gives them.

class ProgressEvent extends Event {
  #lengthComputable;
  #loaded;
  #total;

  /** @param {string} type @param {ProgressEventInit | null} [init] */
  constructor(type, init) {
    super(type, init ?? {});
    this.#lengthComputable = Boolean(init?.lengthComputable);
    this.#loaded = Number(init?.loaded ?? 0);
    this.#total = Number(init?.total ?? 0);
  }

  get lengthComputable() {
    return this.#lengthComputable;
  }

  get loaded() {
    return this.#loaded;
  }

  get total() {
    return this.#total;
  }
}

exports.ProgressEvent = ProgressEvent;
