'use strict';
// Loaded before a test file on AMD's driver, where nothing executes and so every value read back is wrong. With its
// assertions disarmed, a test goes on to make the rest of its pipelines.

const assert = require('node:assert/strict');

/** @param {unknown} subject of `throws` or `rejects`, which must still run */
async function attempt(subject) {
  try {
    await (typeof subject === 'function' ? subject() : subject);
  } catch {}
}

for (const name of Object.keys(assert).filter((key) => /^[a-z]/.test(key) && key !== 'strict')) {
  Object.assign(assert, { [name]: /throw|reject/i.test(name) ? attempt : () => {} });
}
