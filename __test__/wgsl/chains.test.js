'use strict';
// A long chain of operations, each of which uses the one before.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { main, words } = require('./run.js');

test('a chain of 130 lets, and a sum of 130 terms, give their values', async (t) => {
  const steps = Array.from({ length: 130 }, (_, at) => at);
  const code = main(`let a0 = i32(out[0]) + 1;
    ${steps.map((at) => `let a${at + 1} = a${at} * 3 + ${at};`).join('\n')}
    out[0] = u32(a130);
    out[1] = u32(${steps.map(() => 'a0').join(' + ')});`);
  const chained = steps.reduce((value, at) => (Math.imul(value, 3) + at) >>> 0, 1);
  assert.deepEqual(await words(await deviceFor(t), code, 2), [chained, 130]);
});
