'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { startParent } = require('./parent.js');

test('a parent that is out of file descriptors survives a crash, and gets a new process once it has some', async (t) => {
  const source = `
    const fs = await import('node:fs');
    (await import('node:child_process')).execFileSync('prlimit', ['--pid=' + process.pid, '--nofile=128:']);
    const hoard = [];
    const takeAll = () => { try { for (;;) hoard.push(fs.openSync('/dev/null')); } catch {} };
    console.error = (...args) => {
      console.log(/EMFILE/.test(args.join()));
      for (const each of hoard.splice(0)) fs.closeSync(each);
    };
    await pool.run(['kill']).catch(takeAll);
    console.log(await pool.run(['echo', 'again']));`;
  assert.deepEqual(await startParent(t, source).ended, { status: 0, stdout: 'true\nagain\n', stderr: '' });
});

test('a process that is replaced leaves no file descriptor behind, whatever it was printing', async (t) => {
  const source = `
    const open = async () => (await import('node:fs')).readdirSync('/proc/self/fd').length;
    const before = await open();
    const lastWords = "() => { process.stdout.write('x'.repeat(200000)); process.kill(process.pid, 'SIGKILL'); }";
    for (let i = 0; i < 4; i++) await pool.run(['evaluate', lastWords]).catch(() => {});
    await pool.run(['echo']);
    console.error(await open() - before);`;
  const { status, stderr } = await startParent(t, source).ended;
  assert.deepEqual([status, stderr], [0, '0\n']);
});
