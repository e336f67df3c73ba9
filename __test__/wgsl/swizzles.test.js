'use strict';
// A swizzle of a variable is a view of it, and so is a part or a swizzle of that view.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { main, words } = require('./run.js');

/** A statement, and what it makes of `vec4(1, 2, 3, 4)`. `one` is not known before the shader runs. */
const WRITES = [
  ['v.zy[0] = 9', [1, 2, 9, 4]],
  ['v.wx[one] = 9', [9, 2, 3, 4]],
  ['v.xwy[i32(one)] += 5', [1, 2, 3, 9]],
  ['v.zz[setting]++', [1, 2, 4, 4]],
  ['v.wzyx.zx[one] *= 2', [1, 2, 3, 8]],
  ['v.zz.x = 9', [1, 2, 9, 4]],
  ['v.zzy.yz = vec2(8, 9)', [1, 9, 8, 4]],
];

for (const space of ['private', 'workgroup']) {
  test(`an index or a swizzle after a swizzle writes the right component in ${space} memory`, async (t) => {
    const steps = WRITES.map(
      ([write], at) =>
        `v = vec4(1, 2, 3, 4); ${write}; for (var i = 0; i < 4; i++) { out[${at * 4} + i] = v[i]; }`,
    );
    const code = main(
      `let one = out[0] + 1; ${steps.join('\n')}`,
      `override setting = 1; var<${space}> v: vec4u;`,
    );
    const expected = WRITES.flatMap(([, vector]) => vector);
    assert.deepEqual(await words(await deviceFor(t), code, expected.length), expected);
  });
}

test('a swizzle of a variable is read after its index is evaluated', async (t) => {
  const code = main(
    'out[0] = v.wzyx[change()];',
    'var<private> v = vec4u(1, 2, 3, 4); fn change() -> u32 { v.z = 9; return 1; }',
  );
  assert.deepEqual(await words(await deviceFor(t), code, 1), [9]);
});
