'use strict';
const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { projectFor } = require('./visual-kit.js');

test('a signal ends every page, starts no other, and leaves a report', async (t) => {
  const project = projectFor(t, {
    'a.html': [{ touch: 'a' }, { hang: true }],
    'b.html': [{ done: {} }],
    'c.html': [{ waitFor: 'a' }, { touch: 'c' }, { touch: 'ready' }, { hang: true }],
    'd.html': [{ done: {} }],
  });
  const running = project.run(['*.html', '--jobs', '2', '--report', 'report']);
  while (!fs.existsSync(project.at('ready')) && running.child.exitCode === null) await sleep(10);
  running.child.kill('SIGTERM');
  const { code, stderr } = await running;
  assert.match(stderr, /1 passed, 3 not run.*stopped by SIGTERM\n$/s);
  assert.equal(code, 143);
  assert.match(project.read('report/index.html').toString(), /<title>1 passed, 3 not run/);
  for (const name of ['a', 'c'])
    assert.throws(() => process.kill(Number(project.read(name)), 0), { code: 'ESRCH' });
});

test('a page in an endless loop ends when the command is killed', async (t) => {
  const project = projectFor(t, { 'spin.js': 'console.log("spinning"); for (;;);' });
  const running = project.run(['spin.js'], { real: true });
  await once(running.child.stdout, 'data');
  running.child.kill('SIGKILL');
  // The page's process has the same standard output, so the result comes only when that has ended too.
  const { code, stdout } = await running;
  assert.deepEqual([code, stdout], ['SIGKILL', 'spinning\n']);
});

test('a link to a file is a page of its own, and names that Windows would misread are marked', async (t) => {
  const page = [{ done: { pictures: { c: 'AA==' } } }];
  const project = projectFor(t, { 'one/page.html': page, 'two/Page.html': page, 'con.html': page });
  fs.symlinkSync('one', project.at('same'));
  fs.symlinkSync('one/page.html', project.at('link.html'));
  const { stderr } = await project.run([
    'same/page.html',
    'one/*',
    'two/*',
    '*.html',
    '--out',
    'out',
    '--jobs',
    '1',
  ]);
  assert.match(stderr, /4 passed/);
  assert.deepEqual(project.pictures('out'), [
    '_con.html~c3872d99@c.png',
    'link.html@c.png',
    'one/page.html@c.png',
    'two/Page.html~9e9e77e4@c.png',
  ]);
});
