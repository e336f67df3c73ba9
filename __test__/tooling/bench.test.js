const assert = require('node:assert/strict');
const { test } = require('node:test');

const trials = (...pairs) => pairs.map(([held, done]) => ({ held, done }));
const run = {
  driver: 'lavapipe',
  machine: 'a machine',
  method: 'A method.',
  scale: 1,
  trials: 3,
  implementations: {
    'navigator-gpu': { label: 'navigator-gpu', adapter: 'an adapter' },
    webgpu: { label: 'webgpu', adapter: 'an adapter' },
    deno: { label: 'deno', adapter: 'an adapter' },
  },
  rows: {
    draws: {
      'navigator-gpu': trials([1, 45], [900, 40], [2, 30]),
      webgpu: trials([50, 50], [50, 50], [50, 50]),
      deno: [],
    },
  },
};

test('the benchmark table holds medians and their ratios', async () => {
  const { markdown } = await import('../../bench/report.mjs');
  const lines = markdown(run).replace(/ +/g, ' ').split('\n');
  assert.deepEqual(lines.slice(2, 4), [
    '| draws | JS thread held, ms | 2.00 | 50.0 | failed | 0.040 |',
    '| draws | until the GPU is done, ms | 40.0 | 50.0 | failed | 0.80 |',
  ]);
});

test('the benchmark table shows each row with its own measures', async () => {
  const { markdown } = await import('../../bench/report.mjs');
  const trial = [{ held: 1, done: 2, utilization: 3, memory: 4 }];
  const results = { 'navigator-gpu': trial, webgpu: trial, deno: trial };
  const lines = markdown({ ...run, rows: { matmul: results, onnx: results, start: results } }).split('\n');
  const rows = lines.filter((line) => line.startsWith('|')).slice(2);
  assert.deepEqual(
    rows.map((line) =>
      line
        .split(/ *\| */, 3)
        .join(' ')
        .trim(),
    ),
    [
      'matmul JS thread held, ms',
      'matmul until the GPU is done, ms',
      'matmul event-loop utilization, %',
      'onnx until the GPU is done, ms',
      'onnx event-loop utilization, %',
      'start until the GPU is done, ms',
      'start peak memory, MiB',
    ],
  );
});

test('the bars of the benchmark chart are in proportion to the medians', async () => {
  const { chart } = await import('../../bench/chart.mjs');
  const bars = [...chart([run]).matchAll(/width="(\d+)"[^>]*><text[^>]*>([\d.]+)</g)];
  assert.deepEqual(
    bars.map(([, width, caption]) => `${caption}: ${width}`),
    ['2.00: 11', '50.0: 270', '40.0: 216', '50.0: 270'],
  );
});

test("the benchmark's compiler row is held against naga alone", async () => {
  const { markdown } = await import('../../bench/report.mjs');
  const lines = markdown({ ...run, compiler: [{ ours: 3.2, naga: 2 }] }).split('\n');
  assert.ok(lines.includes('| wgsl | source to SPIR-V, ms | 3.20 | 2.00 | 1.60 |'));
});
