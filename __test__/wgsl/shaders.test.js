'use strict';
// Each shader in shaders/ starts with the words that it leaves in `out`, or `error`.

const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { assertRejected, words } = require('./run.js');

const folder = join(__dirname, 'shaders');
const reasons = {
  'reject-aliased-pointers.wgsl': /alias/,
  'reject-barrier-in-branch.wgsl': /uniform control/,
};

for (const name of readdirSync(folder).filter((file) => file.endsWith('.wgsl'))) {
  const code = readFileSync(join(folder, name), 'utf8');
  const expected = /^\/\/ expect: (.*)/m.exec(code)[1].split(' ');

  test(`${name} gives ${expected.join(' ')}`, async (t) => {
    const device = await deviceFor(t);
    if (expected[0] === 'error') await assertRejected(device, code, reasons[name]);
    else assert.deepEqual(await words(device, code, expected.length), expected.map(Number));
  });
}
