'use strict';
// happy-dom's FileReader, for Node's Blob, which is the host's.

const { defineHandlers } = require('../scope/handlers.js');
const { library } = require('./library.js');

const EVENTS = 'abort error load loadend loadstart progress';

/** @param {any} Base The window's own. */
function fileReader(Base) {
  class FileReader extends Base {
    constructor() {
      super();
      // As own fields they would be called with no `this`.
      for (const type of EVENTS.split(' ')) Reflect.deleteProperty(this, `on${type}`);
    }
  }
  for (const method of ['readAsArrayBuffer', 'readAsBinaryString', 'readAsDataURL', 'readAsText']) {
    /** @type {(this: unknown, blob: Blob, ...rest: unknown[]) => void} */
    FileReader.prototype[method] = function (blob, ...rest) {
      blob.arrayBuffer().then((bytes) => {
        Base.prototype[method].call(this, new library.Blob([bytes], { type: blob.type }), ...rest);
      });
    };
  }
  defineHandlers(FileReader.prototype, EVENTS);
  return Object.assign(FileReader, { EMPTY: 0, LOADING: 1, DONE: 2 });
}

module.exports = { fileReader };
