'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { test } = require('node:test');

const ROOMS = ['lib/top/inner/', 'lib/top/', 'lib/low/', 'src/top/', 'src/low/'];

const SOUND = {
  'docs/architecture.md': ROOMS.map((room) => `| \`${room}\` | |\n`).join(''),
  'lib/top/inner/a.js': "require('../a.js'); require('../../low/a.js');",
  'lib/top/a.js': "require('./b.js'); /** @type {import('../../index.js').Public} */",
  'lib/low/a.js': "require('../generated/a.js'); require('node:fs');",
  'lib/generated/a.js': "require('../top/a.js');",
  'src/lib.rs': 'mod top;',
  'src/top/mod.rs': 'use crate::low::A;',
  'src/low/mod.rs': '// Unlike crate::top::A.\nuse crate::generated::top;',
  'src/low/deep/a.rs': 'use super::super::top;',
};

/** The exit status and the complaints about a sound tree that has `files` too. */
function check(t, files) {
  const tree = fs.mkdtempSync(join(tmpdir(), 'navigator-gpu-'));
  t.after(() => fs.rmSync(tree, { recursive: true }));
  for (const [file, text] of Object.entries({ ...SOUND, ...files })) {
    fs.mkdirSync(dirname(join(tree, file)), { recursive: true });
    fs.writeFileSync(join(tree, file), text);
  }
  const script = join(__dirname, '../../scripts/check-layout.mjs');
  const { status, stderr } = spawnSync(process.execPath, [script, tree], { encoding: 'utf8' });
  return [status, stderr];
}

test('a tree whose folders use only those below them passes', (t) => {
  assert.deepEqual(check(t, {}), [0, '']);
});

for (const [file, text, used] of [
  ['lib/low/b.js', "require('../top/a.js')", 'lib/top/a.js'],
  ['lib/low/b.js', "/** @import { A } from '../top/a.js' */", 'lib/top/a.js'],
  ['lib/low/b.js', "/** @type {import('../top/a.js').A} */", 'lib/top/a.js'],
  ['lib/low/b.js', "require('../../index.js')", 'index.js'],
  ['lib/top/b.js', "require('./inner/a.js')", 'lib/top/inner/a.js'],
  ['src/low/b.rs', 'let a = crate::top::a();', 'src/top/'],
  ['src/low/b.rs', 'use crate::{low::A, top};', 'src/top/'],
  ['src/low/b.rs', 'use super::super::top::A;', 'src/top/'],
]) {
  test(`an arrow that points up is named: ${text}`, (t) => {
    assert.deepEqual(check(t, { [file]: text }), [
      1,
      `${file} uses ${used}, which is above ${dirname(file)}/\n`,
    ]);
  });
}

test('the table and the tree must have the same folders', (t) => {
  const page = `${SOUND['docs/architecture.md']}| \`src/gone/\` | |\n`;
  assert.deepEqual(check(t, { 'src/loose.rs': '', 'docs/architecture.md': page }), [
    1,
    'src/loose.rs is in no folder that docs/architecture.md lists\n' +
      'docs/architecture.md lists src/gone/, which has no file\n',
  ]);
});
