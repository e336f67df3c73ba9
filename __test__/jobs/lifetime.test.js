'use strict';
// What keeps a parent alive, and what ends with it.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { gateFor, isAlive, PATIENCE, until } = require('./kit.js');
const { startParent } = require('./parent.js');

test('jobs keep the parent alive, an idle pool does not, and its processes go with it', {
  timeout: PATIENCE,
}, async (t) => {
  const source = `
    pool.run(['kill']).catch(({ name }) => console.log(name));
    pool.run(['evaluate', "() => console.log('from the job') ?? process.pid"]).then((pid) => process.on('exit', () => console.log(pid)));`;
  const { status, stdout, stderr } = await startParent(t, source).ended;
  assert.deepEqual([status, stderr], [0, '']);
  assert.match(stdout, /^CrashError\nfrom the job\n\d+\n$/);
  await until(() => !isAlive(Number(/\d+/.exec(stdout))));
});

test('the parent loads no addon, and so no driver', async (t) => {
  const source = `
    await pool.run(['echo']);
    const { cache } = (await import('node:module')).createRequire(process.cwd() + '/');
    console.log(Object.keys(cache).filter((file) => file.endsWith('.node')), Object.keys(cache).length > 5);`;
  assert.deepEqual(await startParent(t, source).ended, { status: 0, stdout: '[] true\n', stderr: '' });
});

test('no process outlives a killed parent, though its script never yields', async (t) => {
  const [spinning, waiting] = [gateFor(t), gateFor(t)];
  const source = `
    pool.run(['spin', ${JSON.stringify(spinning.file)}]);
    pool.run(['wait', ${JSON.stringify(waiting.file)}]);`;
  const { parent } = startParent(t, source, { options: { processesPerAdapter: 2 } });
  const pids = [await spinning.begun(), await waiting.begun()];
  assert.deepEqual(pids.map(isAlive), [true, true]);
  parent.kill('SIGKILL');
  await until(() => !pids.some(isAlive));
});

test('all that a job has printed is kept when its process is killed', async (t) => {
  const source = `
    const chatty = "() => { for (let i = 1; i <= 5000; i++) console.log(i); process.kill(process.pid, 'SIGKILL'); }";
    await pool.run(['evaluate', chatty]).catch(() => pool.run(['echo']));`;
  const { stdout } = await startParent(t, source).ended;
  assert.equal(stdout, Array.from({ length: 5000 }, (_, i) => `${i + 1}\n`).join(''));
});

test("a replacement has the pool's folder and environment, whatever the parent has changed since", async (t) => {
  const source = `
    const look = () => pool.run(['evaluate', '() => [process.cwd(), process.env.LATE]']);
    const before = await look();
    process.chdir('docs');
    process.env.LATE = 'yes';
    await pool.run(['kill']).catch(() => {});
    (await import('node:assert')).deepStrictEqual(await look(), before);`;
  assert.deepEqual(await startParent(t, source).ended, { status: 0, stdout: '', stderr: '' });
});
