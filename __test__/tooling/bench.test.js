const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');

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

/** The bodies of a run's tables, with single spaces. */
async function tableLines(results) {
  const { markdown } = await import('../../bench/report.mjs');
  const lines = markdown(results).replace(/ +/g, ' ').split('\n');
  return lines.filter((line) => line.startsWith('|') && !/^\| (row|-+) /.test(line));
}

/** A run in which ours takes these multiples of the baseline's time. */
function runWithRatios(driver, ratios) {
  const results = (ratio) => ({ 'navigator-gpu': trials([1, ratio]), webgpu: trials([1, 1]), deno: [] });
  const rows = Object.entries(ratios).map(([row, ratio]) => [row, results(ratio)]);
  return { ...run, driver, rows: Object.fromEntries(rows) };
}

test('a line of the benchmark table holds the medians of both times, and their ratios', async () => {
  assert.deepEqual(await tableLines(run), ['| draws | 40.0 | 50.0 | failed | 0.80 | 2.00 | 50.0 | 0.040 |']);
});

test("the benchmark shows a row's own measures in a second table", async () => {
  const results = (trial) => ({ 'navigator-gpu': [trial], webgpu: [trial], deno: [trial] });
  const rows = { decode: results({ done: 8, token: 2, utilization: 3, memory: 4 }) };
  const lines = [
    '| decode | 8.00 | 8.00 | 8.00 | 1.00 | – | – | – |',
    '| decode | time a token, ms | 2.00 | 2.00 | 2.00 | 1.00 |',
    '| decode | event-loop utilization, % | 3.00 | 3.00 | 3.00 | 1.00 |',
  ];
  assert.deepEqual(await tableLines({ ...run, rows }), lines);
  assert.deepEqual(await tableLines({ ...run, rows, scale: 2 }), [
    ...lines,
    '| decode | peak memory, MiB | 4.00 | 4.00 | 4.00 | 1.00 |',
  ]);
});

test("the benchmark's compiler row is held against naga alone", async () => {
  const lines = await tableLines({ ...run, compiler: [{ ours: 3.2, naga: 2 }] });
  assert.equal(lines.at(-1), '| wgsl | source to SPIR-V, ms | 3.20 | 2.00 | 1.60 |');
});

test("the benchmark's row for the pool gives what that adds to a job", async () => {
  const jobs = [
    {
      small: 0.5,
      smallAlone: 0.2,
      large: 90,
      largeAlone: 40,
      held: 5,
      start: 200,
      rejected: 1,
      recovered: 150,
    },
  ];
  const lines = await tableLines({ ...run, jobs });
  assert.equal(lines[1], '| jobs | 1 KiB in and out | 0.50 | 0.20 | 0.30 |');
  assert.equal(lines.at(-1), "| jobs | from the time limit to the next job's result | 150 | – | – |");
});

test('the bars of the benchmark chart go from 1 to each ratio, on a logarithmic axis', async () => {
  const { chart } = await import('../../bench/chart.mjs');
  const svg = chart([
    runWithRatios('lavapipe', { draws: 0.01, matmul: 10 }),
    runWithRatios('amd', { draws: 0.1 }),
  ]);
  const bars = [...svg.matchAll(/<rect x="(\d+)" y="\d+" width="(\d+)"[^>]*><text[^>]*>([\d.]+)</g)];
  assert.deepEqual(
    bars.map(([, x, width, caption]) => `${caption}: ${x} to ${Number(x) + Number(width)}`),
    ['0.010: 140 to 547', '0.10: 343 to 547', '10.0: 547 to 750'],
  );
});

test('the 99th percentile leaves out the slowest hundredth', async () => {
  const { percentile } = await import('../../bench/timing.mjs');
  const descending = Float64Array.from({ length: 2000 }, (_, i) => 2000 - i);
  assert.equal(percentile(descending, 99), 1980);
});

for (const row of ['fresh', 'submits', 'server']) {
  test(`the benchmark's row ${row} passes its check, and fails it when nothing is submitted`, async (t) => {
    const device = await deviceFor(t);
    const { prepare } = await import(`../../bench/rows/${row}.mjs`);
    const work = await prepare(device, 1);
    await work.run((promise) => promise, 1);
    await work.check(1);

    const submit = t.mock.method(device.queue, 'submit', () => {});
    await work.run((promise) => promise, 2);
    submit.mock.restore();
    await assert.rejects(async () => work.check(2), /result \d+ is/);
  });
}
