'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');

const load = () => import('../../scripts/test-files.mjs');
const FILES = ['a', 'b.linux', 'c.posix.software', 'd.subgroups', 'e.card', 'f.windows'].map(
  (name) => `__test__/${name}.test.js`,
);
const letters = (files) => files.map((file) => file.at('__test__/'.length)).join('');

test('a file runs where all its needs are met, and the others are named with a reason', async () => {
  const { chooseTests } = await load();
  const on = (platform, isSoftware, features, assumed) =>
    chooseTests(FILES, { platform, adapter: { isSoftware, features } }, assumed);
  assert.equal(letters(on('linux', true, ['subgroups']).chosen), 'abcd');
  assert.equal(letters(on('linux', false, [], ['software', 'card']).chosen), 'abce');
  assert.equal(letters(on('win32', true, []).chosen), 'af');
  const { chosen, note } = on('darwin', false, ['subgroups']);
  assert.equal(letters(chosen), 'ad');
  assert.match(
    note,
    /^Left out, for want of a software adapter.*\n {2}__test__\/c\.posix\.software\.test\.js$/m,
  );
  assert.equal(note.match(/\.test\.js/g).length, 4);
});

test('a misspelt need or path is refused', async () => {
  const { needsOf, testFiles } = await load();
  assert.throws(() => needsOf('__test__/a.linus.test.js'), /not known: 'linus'/);
  assert.throws(() => testFiles(['__test__/tool']), /no test file at __test__\/tool$/);
  const own = '__test__/tooling/test-files.test.js';
  assert.deepEqual(testFiles([own, `./${own}`.replaceAll('/', '\\')]), [own]);
  assert.ok(testFiles(['__test__/tooling/']).includes(own));
});
