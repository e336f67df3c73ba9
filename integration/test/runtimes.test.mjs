import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { build } from 'esbuild';
import { at, COMPUTE_EXAMPLE, COMPUTE_OUTPUT, node, run } from './helpers.mjs';

const compute = `import 'navigator-gpu/register';\n${readFileSync(COMPUTE_EXAMPLE, 'utf8')}`;

async function bundle(name, contents, options) {
  const outfile = at('out', name);
  const stdin = { contents, resolveDir: at() };
  const { warnings } = await build({
    stdin,
    outfile,
    bundle: true,
    platform: 'node',
    minify: true,
    ...options,
  });
  assert.deepEqual(warnings, []);
  return outfile;
}

test('the compute example runs under Bun', async () => {
  // The install script that would link the executable is not run.
  const bun = at('node_modules/@oven', readdirSync(at('node_modules/@oven'))[0], 'bin/bun');
  const args = ['--no-install', '--preload', 'navigator-gpu/register', COMPUTE_EXAMPLE];
  const { stdout } = await run(bun, args, { env: { DO_NOT_TRACK: '1' } });
  assert.equal(stdout, COMPUTE_OUTPUT);
});

test('the compute example runs from an esbuild bundle that leaves the package out', async () => {
  const file = await bundle('external.mjs', compute, { format: 'esm', external: ['navigator-gpu'] });
  assert.equal(await node([file]), COMPUTE_OUTPUT);
});

test('the compute example runs from an esbuild bundle that takes the package in', async () => {
  const js = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";
  const file = await bundle('whole.mjs', compute, { format: 'esm', banner: { js } });
  assert.equal(await node([file]), COMPUTE_OUTPUT);
});

test('a minified CommonJS bundle keeps the names of the interfaces', async () => {
  const program = `require('navigator-gpu').gpu.requestAdapter()
    .then((adapter) => console.log(adapter.constructor.name, String(adapter.limits)))`;
  const file = await bundle('whole.cjs', program, { format: 'cjs' });
  assert.equal(await node([file]), 'GPUAdapter [object GPUSupportedLimits]\n');
});

test("a program for npm's webgpu runs with only its import changed", async () => {
  const original = readFileSync(at('programs/for-webgpu.mjs'), 'utf8');
  const program = original.replace("from 'webgpu'", "from 'navigator-gpu'");
  assert.equal(await node(['--input-type=module', '--eval', program]), '1,2,5,10\ntrue\n');
});
