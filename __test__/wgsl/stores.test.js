'use strict';
// Stores to each part of a variable, against a model that keeps its scalars in a list.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferWith, deviceFor, read, submit } = require('../helpers.js');
const { OUT, drawn, main, words } = require('./run.js');

const SCALAR = { name: 'f32' };
const repeated = (name, part, count) => ({ name, parts: Array(count).fill(part) });
const vector = (width) => ({ ...repeated(`vec${width}f`, SCALAR, width), isVector: true });
const matrix = (columns, rows) => ({
  ...repeated(`mat${columns}x${rows}f`, vector(rows), columns),
  isMatrix: true,
});
const array = (element, count) => repeated(`array<${element.name}, ${count}>`, element, count);
const structure = (name, ...parts) => ({ name, parts, isStructure: true });

const TYPES = {
  'a vector': vector(4),
  'an array of scalars': array(SCALAR, 4),
  'a matrix': matrix(3, 3),
  'an array of matrices of two rows': array(matrix(2, 2), 2),
  'arrays in structures': structure('A', SCALAR, array(SCALAR, 3), structure('B', array(vector(2), 2))),
  'matrices of two rows in a structure': structure('A', matrix(3, 2), array(matrix(2, 2), 2)),
  'an array of structures': array(structure('A', vector(3), array(SCALAR, 2), matrix(2, 2)), 2),
};

const size = ({ parts }) => (parts ? parts.reduce((sum, part) => sum + size(part), 0) : 1);

function declarations({ name, parts = [], isStructure }) {
  const own = isStructure ? [`struct ${name} { ${parts.map((part, at) => `m${at}: ${part.name}`)} }`] : [];
  return [...own, ...[...new Set(parts)].flatMap(declarations)];
}

/** A constructor of the numbers from `first` on. */
function counting({ name, parts }, first) {
  if (!parts) return `${first}.0`;
  return `${name}(${parts.map((part, at) => counting(part, first + size({ parts: parts.slice(0, at) })))})`;
}

/** The whole of `type`, and then each part of it at any depth. `index` spells an index. */
function* partsOf(type, index, path = '', offset = 0) {
  yield { type, path, offset };
  for (const [at, part] of (type.parts ?? []).entries()) {
    const step = type.isStructure ? `.m${at}` : `[${index(at)}]`;
    yield* partsOf(part, index, path + step, offset + size({ parts: type.parts.slice(0, at) }));
  }
}

const fixed = (at) => at;
const atRunTime = (at) => `zero + ${at}`;

/** Rounds of stores, each followed by reading every scalar. Later stores fall on parts of earlier ones. */
function program(type) {
  const model = Array.from({ length: size(type) }, (_, at) => at + 1);
  const expected = [...model];
  let next = model.length + 1;
  const [whole, ...named] = partsOf(type, fixed);
  const [, ...indexed] = partsOf(type, atRunTime);
  const some = (parts) => parts.filter((_, at) => at % 3 === 1).reverse();
  const rounds = [
    [whole, ...some(named)],
    indexed.filter((part) => part.type.isMatrix),
    some(indexed.filter((part) => part.type.isVector)),
    some(indexed.filter((part) => part.type === SCALAR)),
  ];
  const cases = rounds.map((parts, round) => {
    const stores = parts.map(({ type, path, offset }) => {
      const store = `(*p)${path} = ${counting(type, next)};`;
      for (let at = 0; at < size(type); at++) model[offset + at] = next++;
      return store;
    });
    expected.push(...model);
    return `case ${round + 1} { ${stores.join(' ')} }`;
  });
  const reads = named
    .filter((part) => part.type === SCALAR)
    .map(({ path, offset }) => `out[round * ${model.length} + ${offset}] = u32((*p)${path});`);
  const statements = `for (var round = zero; round <= ${rounds.length}; round++) {
    switch round { ${cases.join('\n')} default {} }
    ${reads.join('\n')}
  }`;
  return { statements, expected };
}

for (const space of ['function', 'private', 'workgroup', 'storage']) {
  test(`a store reaches each part of a ${space} variable, and no other`, async (t) => {
    const device = await deviceFor(t);
    for (const [kind, type] of Object.entries(TYPES)) {
      const { statements, expected } = program(type);
      const [first, access] = [counting(type, 1), space === 'storage' ? ', read_write' : ''];
      const [global, start] = {
        function: ['', `var v = ${first};`],
        private: [`var<private> v = ${first};`, ''],
        workgroup: [`var<workgroup> v: ${type.name};`, `v = ${first};`],
        storage: [`@group(0) @binding(1) var<storage, read_write> v: ${type.name};`, `v = ${first};`],
      }[space];
      const change = `fn change(p: ptr<${space}, ${type.name}${access}>, zero: i32) { ${statements} }`;
      const code = main(
        `${start} change(&v, i32(out[0]));`,
        [...declarations(type), global, change].join('\n'),
      );
      const resources =
        space === 'storage' ? [bufferWith(device, new Uint32Array(64), GPUBufferUsage.STORAGE)] : [];
      assert.deepEqual(await words(device, code, expected.length, { resources }), expected, kind);
    }
  });
}

/** Four stores to neighbours in `cells`, and two that replace some. */
const overwrite = (cells, first) =>
  [6, 7, 3, 5].map((value, at) => `${cells}[${first} + ${at}] = ${value};`).join('') +
  `${cells}[${first} + 2] = 8; ${cells}[${first}] = 9;`;

test('the later of two stores to a word stays, among stores to its neighbours', async (t) => {
  const code = main(
    `let zero = out[0];
    ${overwrite('out', 0)} ${overwrite('out', 'zero + 4')} ${overwrite('cells', 'zero')}
    v = vec4(6, 7, 3, 5); v.z = 8; v.x = 9;
    for (var i = 0; i < 4; i++) { out[8 + i] = cells[i]; out[12 + i] = v[i]; }`,
    'var<workgroup> cells: array<u32, 8>; var<workgroup> v: vec4u;',
  );
  assert.deepEqual(await words(await deviceFor(t), code, 16), Array(4).fill([9, 7, 8, 5]).flat());
});

test('so it does in a fragment shader', async (t) => {
  const device = await deviceFor(t);
  for (const input of ['', '@builtin(position) @invariant at: vec4f']) {
    const code = `${OUT}
      @vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
        return vec4(array(vec2f(-1, 1), vec2f(0.25, 1), vec2f(-1, -0.25))[i], 0, 1);
      }
      @fragment fn fragment(${input}) -> @location(0) u32 { ${overwrite('out', 0)} return 1; }`;
    const { out, pixels } = await drawn(device, device.createShaderModule({ code }), 2);
    assert.deepEqual({ out, pixels }, { out: [9, 7, 8, 5], pixels: [1, 0] });
  }
});

test('an index that a let puts out of range gives an element or zero', async (t) => {
  const device = await deviceFor(t);
  const sevens = bufferWith(device, new Uint32Array(16).fill(7), GPUBufferUsage.UNIFORM);
  const code = main(
    `let i = 40; let before = -1;
    var a = array(7u, 7u); a[i] = 7;
    var v = vec2u(7); v[i] = 7;
    out[0] = rows[i].x; out[1] = rows[0][before]; out[2] = packed[i]; out[3] = a[i]; out[4] = v[before];
    out[5] = TABLE[i]; out[6] = 1;`,
    `@group(0) @binding(1) var<uniform> rows: array<vec4u, 2>;
    @group(0) @binding(2) var<uniform> packed: array<u32, 8>;
    const TABLE = array(7u, 7u, 7u);`,
  );
  const out = await words(device, code, 7, { resources: [sevens, sevens] });
  assert.deepEqual(
    out.map((word) => word % 7),
    [0, 0, 0, 0, 0, 0, 1],
  );
});

test('an index out of range stays within a binding that has a dynamic offset', async (t) => {
  const device = await deviceFor(t);
  const code = `@group(0) @binding(0) var<storage, read_write> v: array<vec2u, 2>;
    @compute @workgroup_size(1) fn main() { let i = v[0].x; v[i] = vec2(7); v[1][i] = 7; v[0].x = v[i + 9][i]; }`;
  const group = device.createBindGroupLayout({
    entries: [
      { binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage', hasDynamicOffset: true } },
    ],
  });
  const pipeline = device.createComputePipeline({
    layout: device.createPipelineLayout({ bindGroupLayouts: [group] }),
    compute: { module: device.createShaderModule({ code }) },
  });
  const before = new Uint32Array(128).fill(9).fill(7, 64, 68);
  const buffer = bufferWith(device, before, GPUBufferUsage.STORAGE);
  submit(device, (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    const entries = [{ binding: 0, resource: { buffer, size: 16 } }];
    pass.setBindGroup(0, device.createBindGroup({ layout: group, entries }), [256]);
    pass.dispatchWorkgroups(1);
    pass.end();
  });
  const after = await read(device, buffer);
  // The read may also give zero.
  after[64] ||= 7;
  assert.deepEqual(after, before);
});
