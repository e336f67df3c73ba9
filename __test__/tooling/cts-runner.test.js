const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'cts-runner-'));
after(() => fs.rmSync(root, { recursive: true }));

const spec = (tests) => `import { group } from '../../group.js'; export const g = group({ ${tests} });`;

// The least of the suite's framework that the runner needs. A case's one parameter is its number, n.
const files = {
  'package.json': '{ "type": "module" }',
  'provider.js': '',
  'broken.js': 'throw new Error("no such addon");',
  'common/framework/test_config.js': 'export const globalTestConfig = {};',
  'common/framework/data_cache.js': `
    export const setIsBuildingDataCache = () => {};
    let store;
    export const dataCache = {
      setStore: (value) => { store = value; },
      fetch: (table) => store.load(table.path).then(table.deserialize, table.build),
    };`,
  'common/internal/query/parseQuery.js': 'export const parseQuery = () => ({ params: {} });',
  'common/internal/query/stringify_params.js': 'export const stringifyPublicParams = ({ n }) => "n=" + n;',
  'common/internal/logging/test_case_recorder.js':
    'export class TestCaseRecorder { constructor(result) { this.result = result; } }',
  'group.js': `
    export const group = (tests) => ({
      iterate: () => Object.entries(tests).map(([name, [count, body]]) => ({
        testPath: [name],
        iterate: () => Array.from({ length: count }, (_, n) => ({
          id: { params: { n } },
          async run({ result }) {
            const [status, message] = (await body(n)) ?? ['pass'];
            Object.assign(result, { status, logs: [{ name: status.toUpperCase(), message }] });
          },
        })),
      })),
    });`,
  'webgpu/api/mixed.spec.js': spec(`
    many: [40, () => {}],
    odd: [4, (n) => (n % 2 && !process.env.FIXED ? ['fail', 'odd ' + n] : undefined)],
    lacking: [2, () => ['skip', 'no such feature']]`),
  'webgpu/api/rough.spec.js': spec(`
    dies: [1, () => { console.error('last words'); process.exit(7); }],
    spins: [1, () => { for (;;); }],
    waits: [1, () => new Promise(() => {})],
    unwanted: [1, () => {}],
    survives: [1, () => {}]`),
  'webgpu/api/table.spec.js': `import { dataCache } from '../../common/framework/data_cache.js';
    const table = { path: 'table.bin', build: () => 'built', serialize: () => 'kept', deserialize: (bytes) => Buffer.from(bytes).toString() };
    ${spec(`source: [1, async () => ['skip', await dataCache.fetch(table)]]`)}`,
  'webgpu/other/unloadable.spec.js': 'throw new Error("no query asks for this file");',
  'none/list.txt': '',
  'exact/list.txt': '# Odd numbers.\napi,mixed:odd:n=1\napi,*:odd:n=3;*\n',
  'wide/list.txt': '# All numbers.\napi,mixed:odd:*\n',
  'unexplained/list.txt': '# A heading.\n\napi,mixed:odd:*\n',
};
for (const [name, text] of Object.entries(files)) {
  fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  fs.writeFileSync(path.join(root, name), text);
}

function cts(args, env) {
  const main = path.join(__dirname, '../../scripts/cts/main.mjs');
  const common = ['--cts', '.', '--provider', 'provider.js', '--expected', 'none'];
  return spawnSync(process.execPath, [main, ...common, ...args.split(' ')], {
    cwd: root,
    encoding: 'utf8',
    env: { ...process.env, XDG_CACHE_HOME: path.join(root, 'cache'), ...env },
  });
}

const lines = (file) => fs.readFileSync(path.join(root, file), 'utf8').trim().split('\n').map(JSON.parse);

test('the CTS runner counts passes over cases run, and groups failures and skips', () => {
  const { status, stdout } = cts('api,mixed,* --failures --skips');
  assert.equal(status, 1);
  assert.match(stdout, /api,mixed +42 +2 +2 +0 +95\.45%/);
  assert.match(stdout, /2 webgpu:api,mixed:odd:\*\n +n=1\n +FAIL: odd 1\n/);
  assert.match(stdout, /2 no such feature\n/);
});

test('the CTS runner goes on after a case that dies, spins or never settles', () => {
  cts('api,rough:* --timeout 2 --exclude *:unwanted:* --out rough.jsonl');
  assert.deepEqual(
    lines('rough.jsonl').map(({ status, message }) => [status, message]),
    [
      ['crash', 'CRASH: exit code 7\nlast words'],
      ['crash', 'CRASH: no progress for 2 s'],
      ['fail', 'the case waits for something that can no longer happen'],
      ['pass', undefined],
    ],
  );
});

test('a larger CTS sample resumes from a smaller one that was cut off mid-line', () => {
  cts('api,mixed:many:* --sample 3 --out sample.jsonl');
  fs.appendFileSync(path.join(root, 'sample.jsonl'), '{"name":"web');
  assert.match(cts('api,mixed:many:* --sample 5 --out sample.jsonl').stderr, /3 cases are in/);
  const names = lines('sample.jsonl').map(({ name }) => name);
  assert.equal(names.length, 5);
  assert.equal(new Set(names).size, 5);
});

test('a CTS total bounds the cases of each query', () => {
  cts('api,mixed:many:* api,mixed:odd:* --total 2 --out total.jsonl');
  const tests = lines('total.jsonl').map(({ name }) => name.split(':')[2]);
  assert.deepEqual(tests.sort(), ['many', 'many', 'odd', 'odd']);
});

test('a CTS rerun takes only the failures, and its results replace them', () => {
  cts('api,mixed:odd:* --out rerun.jsonl');
  assert.equal(cts('--rerun rerun.jsonl --out rerun.jsonl', { FIXED: '1' }).status, 0);
  assert.equal(lines('rerun.jsonl').length, 6);
  assert.match(cts('--report rerun.jsonl').stdout, /api,mixed +4 +0 +0 +0 +100\.00%/);
});

test('expected CTS failures still count, must fail, and need a reason', () => {
  const exact = cts('api,mixed:odd:* --expected exact --out odd.jsonl');
  assert.equal(exact.status, 0);
  assert.match(exact.stdout, /api,mixed +2 +2 +0 +0 +50\.00%/);
  const wide = cts('--report odd.jsonl --expected wide');
  assert.equal(wide.status, 1);
  assert.match(wide.stdout, /new failures: 0, unexpected passes: 2/);
  assert.match(cts('--report odd.jsonl --expected unexplained').stderr, /has no reason/);
});

test('the CTS runner computes a table of expected values once', () => {
  assert.match(cts('api,table:* --skips').stdout, /1 built/);
  assert.match(cts('api,table:* --skips').stdout, /1 kept/);
});

test('a CTS run that cannot be made says why and exits with 2', () => {
  for (const [args, message] of [
    ['api,mixed:typo:*', /no case matches api,mixed:typo/],
    ['api,mixed:* --sample 0', /--sample takes a positive whole number/],
    ['api,mixed:* --provider broken.js', /did not load:.*no such addon/s],
  ]) {
    const { status, stderr } = cts(args);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});
