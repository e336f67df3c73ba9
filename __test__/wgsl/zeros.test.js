'use strict';
// Zero values that a driver's optimizer can see, and so folds into the operations on them.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { main, words } = require('./run.js');

const DECLARATIONS = `
  struct Pair { a: u32, b: u32 }
  var<private> bare: u32;
  var<private> nested = array(array<u32, 2>(), array(1u, 2u));
  fn second(pair: Pair) -> u32 { return pair.b; }`;

/** Each makes `v` a `vec2(3u, 0u)`. */
const SOURCES = {
  'a vector with one component written': 'var v: vec2u; v.x = 3;',
  'a scalar with no initializer': 'var zero: u32; let v = vec2(3, zero);',
  'an array with no initializer': 'var zeros: array<u32, 200>; let v = vec2(3, zeros[7]);',
  'a private variable': 'let v = vec2(3, bare);',
  'a part of an initializer': 'let v = vec2(3, nested[0][1]);',
  'a zero structure': 'let v = vec2(3, second(Pair()));',
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`vector operations are right for a zero that comes from ${name}`, async (t) => {
    const body = `${source}
      out[0] = (vec2(7u) | v).y;
      out[1] = (~v).y;
      out[2] = u32((v < vec2(5)).y);
      out[3] = u32((v == vec2(0)).y);`;
    assert.deepEqual(await words(await deviceFor(t), main(body, DECLARATIONS), 4), [7, 0xffffffff, 1, 1]);
  });
}
