'use strict';
// The pool's errors. jobs.d.ts describes them.

/** @param {string} name */
function errorClass(name) {
  const { [name]: Class } = { [name]: class extends Error {} };
  Object.defineProperty(Class.prototype, 'name', { value: name, writable: true, configurable: true });
  return Class;
}

module.exports = {
  CrashError: errorClass('CrashError'),
  DeviceLostError: errorClass('DeviceLostError'),
  QueueFullError: errorClass('QueueFullError'),
  StartError: errorClass('StartError'),
  TimeoutError: errorClass('TimeoutError'),
};
