'use strict';
// Tables that are indexed at run time, and arrays so large that they are zeroed and copied in pieces.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor } = require('../helpers.js');
const { OUT, main, words } = require('./run.js');
const { STAGES, computeIn } = require('./stages.js');

const list = (count, item) => Array.from({ length: count }, (_, at) => item(at));
const squares = (count) => `array(${list(count, (at) => `${at * at}u`)})`;

/** Runs `body`, in which `zero` is a 0 that the compiler does not know, and checks the words that it writes. */
async function assertWrites(t, expected, body, declarations, options) {
  const code = main(`let zero = out[0]; ${body}`, declarations);
  assert.deepEqual(await words(await deviceFor(t), code, expected.length, options), expected);
}

test('constant tables of any shape give their elements in a loop', async (t) => {
  const declarations = `
    struct Row { id: u32, cells: array<vec2u, 6> }
    const FLAT = ${squares(20)};
    const NESTED = array(${list(5, (row) => `array(${list(12, (cell) => row * 100 + cell)})`)});
    const ROWS = array(${list(4, (row) => `Row(${row}, array(${list(6, (at) => `vec2u(${row}, ${at})`)}))`)});
    const TURNS = array(${list(4, (at) => `mat2x2f(0, 1, 2, ${at})`)});
    const NONE = array<u32, 40>();`;
  const body = `
    const LOCAL = array(9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
    let named = NESTED;
    for (var i = zero; i < 4; i++) {
      let row = named[i + 1];
      out[0] += FLAT[i + 16];
      out[1] += u32(NESTED[i][i + 8] + NESTED[4][i] + row[i]);
      out[2] += ROWS[i].cells[i + 2].y * ROWS[i].id + ROWS[3].cells[i].yx[zero];
      out[3] += u32(TURNS[i][1][1 - zero]) + NONE[i] + u32(LOCAL[i]);
    }`;
  await assertWrites(t, [1230, 638 + 1606 + 1006, 26 + 6, 6 + 30], body, declarations);
});

test('a let keeps the array that it was given, whatever is written afterwards', async (t) => {
  const body = `
    var source = ${squares(12)};
    for (var i = zero; i < 3; i++) {
      let before = source;
      let again = before;
      source[i + 1] = 100;
      out[i] = before[i + 1] + again[i];
    }`;
  await assertWrites(t, [1, 104, 109], body);
});

test('an array is passed by value, even if the call writes to its variable', async (t) => {
  const declarations = `
    alias Table = array<u32, 12>;
    var<private> held: Table = ${squares(12)};
    fn at(table: Table, i: u32) -> u32 { return table[i]; }
    fn clear(i: u32) -> u32 { held[i] = 0; return i; }
    fn after_clearing(table: Table, i: u32) -> u32 { return at(table, clear(i)); }
    fn erase(p: ptr<function, Table>, i: u32) -> u32 { p[i] = 0; return i; }
    fn after_erasing(table: Table, p: ptr<function, Table>, i: u32) -> u32 { p[i] = 0; return table[i]; }`;
  const body = `
    var local = held;
    out[0] = at(held, zero + 2) + at(local, zero + 3) + at(${squares(12)}, zero + 4);
    out[1] = after_clearing(held, zero + 5);
    out[2] = at(held, clear(zero + 6));
    out[3] = after_erasing(local, &local, zero + 7);
    out[4] = at(local, erase(&local, zero + 8));
    out[5] = held[5] + held[6] + local[7] + local[8];`;
  await assertWrites(t, [29, 25, 36, 49, 64, 0], body, declarations);
});

test('an array that is read from a buffer is indexed as it was when it was read', async (t) => {
  const device = await deviceFor(t);
  const declarations = `
    @group(0) @binding(1) var<storage> fixed: array<u32, 2100>;
    @group(0) @binding(2) var<storage, read_write> changing: array<u32, 2100>;`;
  const body = `
    let i = out[0] + 2099;
    let a = fixed;
    let b = changing;
    changing = array<u32, 2100>();
    out[0] = a[i] + b[i - 1] + changing[i];
    changing = a;
    out[1] = changing[i];`;
  const data = Uint32Array.from(list(2100, (at) => at));
  const resources = list(2, () => bufferWith(device, data, GPUBufferUsage.STORAGE));
  assert.deepEqual(await words(device, main(body, declarations), 2, { resources }), [4197, 2099]);
});

test('a private array of 16 KiB starts as zeros, and keeps each element apart', async (t) => {
  const body = `
    for (var i = zero; i < 4096; i++) { out[1] |= a[i]; a[i] = i; }
    for (var i = i32(zero); i < 4096; i++) { out[2] += u32(a[i] == u32(i)); }
    out[3] = a[511] + a[512] + a[4095];`;
  await assertWrites(t, [0, 0, 4096, 5118], body, 'var<private> a: array<u32, 4096>;');
});

test('a large variable in a loop is zero again each time round', async (t) => {
  const body = `
    for (var turn = zero; turn < 3; turn++) {
      var s: Holder;
      for (var i = zero; i < 701; i++) { out[turn] += s.count + s.points[i].z + 1; s.points[i].zx = vec2(7, 8); }
      s.count = 5;
      out[3] += s.points[zero + 700][zero];
    }`;
  await assertWrites(t, [701, 701, 701, 24], body, 'struct Holder { count: u32, points: array<vec3u, 701> }');
});

test('large nested arrays are copied whole and in part, and reached through pointers', async (t) => {
  const declarations = `
    alias Row = array<u32, 1030>;
    struct Pair { id: u32, row: Row }
    fn put(row: ptr<function, Row>, i: u32, value: u32) { row[i] = value; }`;
  const body = `
    var grid: array<Row, 2>;
    put(&grid[zero + 1], zero + 1029, 7);
    grid[zero] = grid[1];
    var pair = Pair(3, grid[zero]);
    grid[0][1029]++;
    out[0] = grid[0][zero + 1029] * 100 + grid[1][1029] * 10 + pair.row[zero + 1029] + pair.id;`;
  await assertWrites(t, [880], body, declarations);
});

test('a large array is returned from a function', async (t) => {
  const declarations = 'fn make() -> array<u32, 2050> { var a: array<u32, 2050>; a[1029] = 4; return a; }';
  await assertWrites(t, [4], 'var a = make(); out[0] = a[1029] + a[512];', declarations);
});

test('a large constant table has each of its elements', async (t) => {
  const body = 'for (var i = zero; i < 520; i++) { out[0] += u32(SQUARES[i] == i * i); }';
  await assertWrites(t, [520], body, `const SQUARES = ${squares(520)};`);
});

test('arrays that overflow the stack of the driver fail the pipeline, unless no index of theirs varies', async (t) => {
  const device = await deviceFor(t);
  const isBounded = device.adapterInfo.description.startsWith('SwiftShader');
  const length = isBounded ? 40_000 : 600;
  const run = (index) =>
    words(device, main(`var a: array<u32, ${length}>; a[${index}] = 9; out[0] = a[0];`), 1);
  assert.deepEqual(await run('0'), [9]);
  if (isBounded) await assert.rejects(run('out[0]'), { name: 'GPUPipelineError', message: /40000 scalars/ });
  else assert.deepEqual(await run('out[0]'), [9]);
});

for (const stage of STAGES) {
  test(`a table and a large variable have their first values in a ${stage} shader`, async (t) => {
    const code = `
      struct State { seed: u32, seen: array<u32, 2100> }
      const SQUARES = ${squares(40)};
      var<private> state = State(5, array<u32, 2100>());
      fn compute(i: u32) -> u32 { state.seen[i] += state.seed; return SQUARES[i * 5] + state.seen[3]; }`;
    const expected = list(8, (i) => (i * 5) ** 2 + (i === 3 ? 5 : 0));
    assert.deepEqual(await computeIn(stage, await deviceFor(t), code), expected);
  });
}

for (const size of ['1', '7, 3', '256']) {
  test(`large workgroup memory is zero for each workgroup of size ${size}`, async (t) => {
    const code = `${OUT}
      override length = 1000;
      struct Bins { total: atomic<u32>, bins: array<atomic<u32>, 50>, rows: array<array<vec2u, 100>, 3> }
      var<workgroup> flat: array<u32, length>;
      var<workgroup> bins: Bins;
      var<workgroup> single: u32;
      @compute @workgroup_size(${size})
      fn main(@builtin(local_invocation_index) rank: u32, @builtin(workgroup_id) group: vec3u) {
        if rank != 0 { return; }
        var sum = 1 + single + atomicExchange(&bins.total, 1);
        single = 1;
        for (var i = 0u; i < 1000; i++) { sum += flat[i]; flat[i] = 1; }
        for (var i = 0u; i < 50; i++) { sum += atomicExchange(&bins.bins[i], 1); }
        for (var i = 0u; i < 300; i++) { sum += bins.rows[i % 3][i / 3].y; bins.rows[i % 3][i / 3].y = 1; }
        out[group.x] = sum;
      }`;
    assert.deepEqual(await words(await deviceFor(t), code, 40, { groups: [40] }), Array(40).fill(1));
  });
}

test('a loop runs all its turns when each takes or declares a large value', async (t) => {
  const device = await deviceFor(t);
  const declarations = `
    struct Large { count: u32, cells: array<u32, 520> }
    @group(0) @binding(1) var<storage, read_write> large: Large;
    fn count(value: Large) -> u32 { return value.count; }
    fn scratch(at: u32) -> u32 { var cells: array<u32, 520>; cells[at % 520] += 1; return cells[(at + out[3]) % 520]; }`;
  const body = 'for (var i = 0u; i < 2000; i++) { out[0] += count(large); out[1] += scratch(i); }';
  const resources = [bufferWith(device, new Uint32Array(521).fill(1), GPUBufferUsage.STORAGE)];
  assert.deepEqual(await words(device, main(body, declarations), 2, { resources }), [2000, 2000]);
});

test('large arrays that are never indexed at run time, or never reached, are no burden', async (t) => {
  const declarations = `
    override is_large = false;
    fn fixed(value: u32) -> u32 { var cells: array<u32, 3000>; cells[5] = value; return cells[5] + cells[6]; }
    fn large(at: u32) -> u32 { var cells: array<u32, 17000>; cells[at] = 1; return cells[out[3]]; }`;
  const body = `
    out[0] = ${list(12, () => 'fixed(zero + 1)').join(' + ')};
    if is_large { out[1] = large(zero) + large(zero + 1); } else { out[1] = 9; }`;
  await assertWrites(t, [12, 9], body, declarations);
});
