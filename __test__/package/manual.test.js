'use strict';
// Runs the manual's self-contained programs. The comment after a `console.log` is what it must print.
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');
const { root, runScript } = require('../helpers.js');

for (const page of ['README.md', 'docs/api.md', 'docs/browser.md', 'docs/video.md']) {
  test(`the programs in ${page} print what they say`, () => {
    const programs = [...readFileSync(join(root, page), 'utf8').matchAll(/^```js\n(.*?)^```/gms)];
    assert.ok(programs.length > 0);
    for (const [, source] of programs) {
      const expected = [...source.matchAll(/console\.log\(.*; \/\/ (.*\n)/g)].map(([, line]) => line);
      const { status, stdout, stderr } = runScript(source);
      assert.deepEqual([status, stdout, stderr], [0, expected.join(''), '']);
    }
  });
}

test("the README's program, with the mistake that it names, prints the error that it shows", () => {
  const page = readFileSync(join(root, 'README.md'), 'utf8');
  const [, source] = /^```js\n(.*?)^```/ms.exec(page);
  const [, shown] = /^```text\n(Uncaptured .*?)^```/ms.exec(page);
  const { stderr } = runScript(source.replace(' | GPUBufferUsage.COPY_SRC', ''));
  assert.equal(stderr.slice(0, shown.length), shown);
});
