'use strict';
// Valid shaders that naga alone rejects or miscompiles, checked by what they compute.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor } = require('../helpers.js');
const { OUT, drawn, main, pipelineFor, words } = require('./run.js');

/** An expression of `X`, the value of `X`, and the result. */
const BUILT_INS = [
  ['bitcast<u32>(X)', '-2.0f', 0xc0000000],
  ['u32(mix(2.0, 10.0, X))', '0.25f', 4],
  ['u32(smoothstep(4.0, 0.0, X) * 32)', '1.0f', 27],
  ['pack4x8unorm(vec4(X, 0, 1, 2))', '0.2f', 0xffff0033],
  ['pack2x16float(vec2(X, -2))', '1.0f', 0xc0003c00],
  ['u32(unpack4xI8(X).y + 200)', '0x8000u', 72],
  ['u32(determinant(mat3x3(X, 0, 1, 0, 3, 0, 1, 0, 4)))', '2.0f', 21],
  ['u32((transpose(mat2x3(1, 2, 3, 4, 5, X)) * vec3(1, 10, 100)).y)', '6.0f', 654],
  ['u32(frexp(X).exp) + u32(frexp(X).fract * 100)', '48.0f', 81],
  ['u32(modf(X).whole * 10 + modf(X).fract * 4)', '3.75f', 33],
  ['u32(ldexp(X, 4))', '1.5f', 24],
  ['u32(reflect(vec2(X, -4), vec2(0, 1)).y)', '3.0f', 4],
  ['extractBits(insertBits(X, 5u, 4, 3), 2, 6)', '0xffu', 55],
  ['dot4U8Packed(X, 0x01020304u)', '0x0a0a0a0au', 100],
  ['u32(firstLeadingBit(X))', '-9i', 3],
  ['u32(X)', '1e20f', 4294967040],
];

for (const keyword of ['const', 'override', 'var<private>']) {
  test(`built-in functions of ${keyword} values give the specification's results`, async (t) => {
    const holder = keyword === 'var<private>' ? null : keyword;
    const declarations = BUILT_INS.map(([expression, value], i) => {
      const result = holder ? `${holder} r${i} = ${expression.replaceAll('X', `x${i}`)};` : '';
      return `${keyword} x${i} = ${value}; ${result}`;
    });
    const body = BUILT_INS.map(
      ([expression], i) => `out[${i}] = ${holder ? `r${i}` : expression.replaceAll('X', `x${i}`)};`,
    );
    const code = main(body.join('\n'), declarations.join('\n'));
    const expected = BUILT_INS.map((row) => row[2]);
    assert.deepEqual(await words(await deviceFor(t), code, BUILT_INS.length), expected);
  });
}

test('constants reach initializers, array counts and the workgroup size', async (t) => {
  const code = `${OUT}
    @id(7) override size: u32;
    override scale = 1.0;
    override step = u32(mix(0.0, 10.0, scale));
    var<workgroup> cells: array<u32, size * 2>;
    @compute @workgroup_size(size) fn main(@builtin(local_invocation_index) i: u32) {
      cells[i + size] = step * (i + 1);
      out[i] = workgroupUniformLoad(&cells[2 * size - 1]) + i;
    }`;
  const constants = { 7: 3, scale: 0.5 };
  assert.deepEqual(await words(await deviceFor(t), code, 4, { constants }), [15, 16, 17, 0]);
});

test('a bad constant or override-expression fails the pipeline, and says where', async (t) => {
  const device = await deviceFor(t);
  const code = main('out[0] = out[1] / divisor;', 'override divisor: u32;');
  for (const [constants, message] of [
    [{}, /1:10 error: .* must give 'divisor'/],
    [{ divisor: 0 }, /4:10 error: division by zero/],
    [{ divisor: -1 }, /is -1, and 'u32' holds only 0 to/],
    [{ divisor: 1, other: 1 }, /the constant 'other'/],
  ]) {
    await assert.rejects(pipelineFor(device, code, constants), { name: 'GPUPipelineError', message });
  }
});

test('pointer arguments reach into every address space, through nested calls', async (t) => {
  const device = await deviceFor(t);
  const declarations = `
    struct Cell { tag: u32, values: array<u32, 3> }
    @group(0) @binding(1) var<uniform> table: array<vec4u, 2>;
    var<private> own: array<Cell, 2>;
    var<workgroup> counters: array<atomic<u32>, 2>;
    fn add(p: ptr<function, u32>, n: u32) { *p += n; }
    fn fill(cell: ptr<function, Cell>, at: i32) { add(&cell.values[at], 5); add(&cell.tag, 1); }
    fn double(p: ptr<private, u32>) { *p = 2 * *p + 1; }
    fn count(p: ptr<workgroup, atomic<u32>>) -> u32 { return atomicAdd(p, 3); }
    fn sum(p: ptr<uniform, vec4u>) -> u32 { return p.x + p.w; }
    fn last(p: ptr<storage, array<u32>, read_write>, n: u32) { p[arrayLength(p) - 1] = n; }`;
  const body = `
    var cells: array<Cell, 2>;
    var i = 1;
    let chosen = &cells[i];
    i = 0;
    fill(chosen, 2);
    fill(&cells[i], i);
    out[0] = cells[1].values[2] * 100 + cells[0].values[0] * 10 + cells[1].tag;
    double(&own[i + 1].values[i]);
    double(&own[1].values[0]);
    out[1] = own[1].values[0];
    out[2] = count(&counters[1]) + count(&counters[i + 1]);
    last(&out, sum(&table[i + 1]));`;
  const resources = [bufferWith(device, new Uint32Array([1, 2, 3, 4, 5, 6, 7, 8]), GPUBufferUsage.UNIFORM)];
  assert.deepEqual(await words(device, main(body, declarations), 4, { resources }), [551, 3, 3, 13]);
});

test('a swizzle takes compound and chained assignments', async (t) => {
  const body = `
    var v = vec4u(1, 2, 3, 4);
    let p = &v;
    p.wx += vec2u(10, 20);
    v.zyx.xy = v.yz;
    for (var i = 0; i < 4; i++) { out[i] = v[i]; }`;
  assert.deepEqual(await words(await deviceFor(t), main(body), 4), [21, 3, 2, 14]);
});

test('a let is not a const-expression', async (t) => {
  const body = `
    let zero = 0u;
    let far = 33u;
    var pair = array(4u, 4u);
    out[0] = 7u / zero;
    out[1] = 1u << far;
    out[2] = u32(pair[far] <= 4);`;
  assert.deepEqual(await words(await deviceFor(t), main(body), 3), [7, 2, 1]);
});

test('a uniform buffer may be laid out like a storage buffer', async (t) => {
  const device = await deviceFor(t);
  const declarations = `
    struct Inner { a: u32 }
    struct Packed { first: Inner, list: array<u32, 4>, last: Inner }
    @group(0) @binding(1) var<uniform> packed: Packed;`;
  const body = `
    for (var i = 0; i < 4; i++) { out[i] = packed.list[i]; }
    let whole = packed;
    out[4] = whole.first.a + whole.last.a;`;
  const resources = [bufferWith(device, new Uint32Array([100, 1, 2, 3, 4, 20]), GPUBufferUsage.UNIFORM)];
  assert.deepEqual(await words(device, main(body, declarations), 5, { resources }), [1, 2, 3, 4, 120]);
});

test('a variable that is only named is in the layout, and is not read', async (t) => {
  const device = await deviceFor(t);
  const code = main(
    '_ = large; out[0] = 1;',
    '@group(0) @binding(1) var<storage> large: array<u32, 500000>;',
  );
  const resources = [device.createBuffer({ size: 2e6, usage: GPUBufferUsage.STORAGE })];
  assert.deepEqual(await words(device, code, 1, { resources }), [1]);
});

test('immediate data that is only named makes a pipeline', async (t) => {
  const pipeline = await pipelineFor(await deviceFor(t), main('_ = data;', 'var<immediate> data: u32;'));
  assert.ok(pipeline instanceof GPUComputePipeline);
});

test('the linear indices count through the whole dispatch', async (t) => {
  const code = `${OUT}
    @compute @workgroup_size(2, 1) fn main(@builtin(global_invocation_index) i: u32, @builtin(workgroup_index) group: u32) {
      out[i] = group + 1;
    }`;
  assert.deepEqual(await words(await deviceFor(t), code, 8, { groups: [2, 1, 2] }), [1, 1, 2, 2, 3, 3, 4, 4]);
});

test('workgroup memory is zeroed once, also in a shader with no barrier', async (t) => {
  const code = `${OUT} var<workgroup> tickets: atomic<u32>;
    @compute @workgroup_size(64) fn main() { out[atomicAdd(&tickets, 1)] = 1; }`;
  assert.deepEqual(await words(await deviceFor(t), code, 64), Array(64).fill(1));
});

test('packing is right when the driver knows some of the components', async (t) => {
  const code = main(`
    let down = vec4f(-2, 0, -0.25, 0.5);
    out[0] = pack4xI8Clamp(vec4(i32(out[0]) + 1, 2, -300, 300));
    out[1] = pack4xU8Clamp(vec4(out[1] + 1, 2, 0, 300));
    out[2] = pack4x8snorm(down);
    out[3] = pack2x16snorm(down.xy);`);
  assert.deepEqual(await words(await deviceFor(t), code, 4), [0x7f800201, 0xff000201, 0x40e00081, 0x8001]);
});

test('a discarded invocation still serves derivatives, and writes nothing', async (t) => {
  const device = await deviceFor(t);
  const module = device.createShaderModule({
    code: `${OUT}
      @vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
        return vec4(f32(i & 1) * 4 - 1, f32(i & 2) * 2 - 1, 0, 1);
      }
      @fragment fn fragment(@builtin(position) at: vec4f) -> @location(0) u32 {
        if at.x < 1 { discard; }
        out[u32(at.y) * 2 + u32(at.x)] = u32(dpdxFine(at.x * at.x));
        return 1;
      }`,
  });
  assert.deepEqual(await drawn(device, module, 2), { out: [0, 2, 0, 2], pixels: [0, 1] });
});

test('a texture may be named by a let, and written through a parameter', async (t) => {
  const device = await deviceFor(t);
  const declarations = `
    alias Image = texture_storage_2d<r32uint, read_write>;
    @group(0) @binding(1) var image: Image;
    fn paint(canvas: Image) { textureStore(canvas, vec2(0), vec4(42)); }`;
  const body = 'let same = image; paint(same); textureBarrier(); out[0] = textureLoad(same, vec2(0)).x;';
  const texture = device.createTexture({
    size: [1],
    format: 'r32uint',
    usage: GPUTextureUsage.STORAGE_BINDING,
  });
  assert.deepEqual(
    await words(device, main(body, declarations), 1, { resources: [texture.createView()] }),
    [42],
  );
});
