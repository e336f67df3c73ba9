'use strict';
// What a job module can be, and what becomes of one that does not start.
const assert = require('node:assert/strict');
const { readFileSync, rmSync, writeFileSync } = require('node:fs');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { CrashError, StartError } = require('../../jobs.js');
const { assertDoubles, gateFor, JOB, LIMIT, moduleFor, poolFor, until, warningsFor } = require('./kit.js');

test('a module names its features and limits, as values or from the adapter', async (t) => {
  const source = `
    const usage = GPUBufferUsage.STORAGE;
    export const requiredFeatures = ['depth-clip-control'];
    export const requiredLimits = ({ limits }) => ({ maxComputeWorkgroupStorageSize: limits.maxComputeWorkgroupStorageSize });
    export default (_, { adapter, device, state }) => [
      device.features.has('depth-clip-control'),
      device.limits.maxComputeWorkgroupStorageSize / adapter.limits.maxComputeWorkgroupStorageSize,
      state,
    ];`;
  const pool = await poolFor(t, {}, moduleFor(t, source, 'a job #1 é%20.mjs'));
  assert.deepEqual(await pool.run(), [true, 1, undefined]);
});

test('a module may be CommonJS that was compiled from an ES module', async (t) => {
  const source = `Object.assign(exports, { __esModule: true, setup: () => 20, default: (x, { state }) => x + state });`;
  assert.equal(await (await poolFor(t, {}, moduleFor(t, source, 'job.cjs'))).run(1), 21);
});

const JOBS_URL = JSON.stringify(pathToFileURL(require.resolve('../../jobs.js')));

/** Each follows a line that counts the loads, and precedes a default export. */
const FAILURES = {
  'throws as it loads': ["throw new RangeError('no weights');", 'RangeError', /^no weights$/],
  'imports what is not there': ["await import('left-out');", 'Error', /Cannot find package 'left-out'/],
  'throws in setup': [
    'export const setup = async () => null.x;',
    'TypeError',
    /Cannot read properties of null/,
  ],
  'has a GPU error in setup': [
    "export const setup = ({ device }) => device.createShaderModule({ code: 'fn' });",
    'GPUValidationError',
    /createShaderModule/,
  ],
  'ends its process': ['process.exit(3);', 'CrashError', /exit code 3$/],
  'needs more than the adapter has': [
    'export const requiredLimits = { maxBindGroups: 99 };',
    'OperationError',
    /maxBindGroups is 99/,
  ],
  'starts a pool of itself': [
    `await (await import(${JOBS_URL})).createPool(import.meta.url);`,
    'StartError',
    /cannot have a pool of its own/,
  ],
};

for (const [name, [lines, causeName, message]] of Object.entries(FAILURES)) {
  test(`a module that ${name} fails createPool with the cause, and is loaded once`, async (t) => {
    const count = "(await import('node:fs')).appendFileSync(new URL('job.mjs.loads', import.meta.url), '+');";
    const file = moduleFor(t, `${count}\n${lines}\nexport default () => {};`);
    const error = await poolFor(t, {}, file).then(assert.fail, (thrown) => thrown);
    assert.ok(error instanceof StartError, error.stack);
    assert.equal(error.cause.name, causeName);
    assert.match(error.cause.message, message);
    assert.ok(
      error.message.startsWith(`${file} did not start on `) && error.message.endsWith(error.cause.message),
    );
    assert.equal(readFileSync(`${file}.loads`, 'utf8'), '+');
  });
}

test('so does one that is missing, does not parse, has no job, or never finishes loading', async (t) => {
  const fails = (file, message, options) =>
    assert.rejects(poolFor(t, options, file), { name: 'StartError', message });
  await fails(`${JOB}.missing`, /job\.js\.missing did not start on .*: there is no such file$/);
  await fails(moduleFor(t, '\n\nexport default (;'), /Unexpected token.*\n {2}at .*job\.mjs:3$/);
  const broken = JSON.stringify(pathToFileURL(moduleFor(t, 'export default (;')));
  await fails(moduleFor(t, `import ${broken};`), /Unexpected token.*, in a module that it imports\n/);
  await fails(moduleFor(t, "\nimport { none } from 'node:fs';"), /export named 'none'\n {2}at .*job\.mjs:2$/);
  await fails(moduleFor(t, 'export function job() {}'), /its default export is not a function\n {2}fix: /);
  await fails(moduleFor(t, 'for (;;);'), /took more than 1000 ms to load the module/, {
    setupTimeout: LIMIT / 4,
  });
});

test('an adapter that is not there fails createPool, with those that are', async (t) => {
  const message = /no adapter matches .*adapter=voodoo.* These exist:\n {2}backend=/;
  await assert.rejects(poolFor(t, { adapters: ['voodoo'] }), { name: 'StartError', message });
});

test('a replacement that does not start is tried a few times, and jobs then fail with the cause', async (t) => {
  const warnings = warningsFor(t);
  const { file: BROKEN } = gateFor(t);
  const pool = await poolFor(t, { env: { BROKEN } });
  const breakIt = () => {
    writeFileSync(BROKEN, '');
    return assert.rejects(pool.run(['kill']), CrashError);
  };

  await breakIt();
  const patient = assertDoubles(pool);
  await until(() => warnings.length > 0);
  rmSync(BROKEN);
  await patient;

  const before = (await pool.statistics()).restarts;
  await breakIt();
  const expected = { name: 'StartError', message: /did not start on .*: the weights are missing$/ };
  await Promise.all([1, 2].map(() => assert.rejects(pool.run(['echo']), expected)));
  await assert.rejects(pool.run(['echo']), expected);
  const { restarts, processes } = await pool.statistics();
  assert.deepEqual([restarts - before, processes[0].state], [5, 'failed']);
  assert.match(warnings.at(-1), /^navigator-gpu: giving up a process: .*the weights are missing$/);

  // After a rest, a job gets it one more try.
  rmSync(BROKEN);
  const now = performance.now.bind(performance);
  t.mock.method(performance, 'now', () => now() + 30_000);
  await assertDoubles(pool);
});
