'use strict';
// An access out of bounds may give zero, reach any part of its own resource, or be dropped. It must reach nothing else.

const { BUFFER, TEXTURE } = require('../bench.js');
const { times } = require('../numbers.js');

const [OWN, OTHER, STORED] = [11, 22, 33];

/** Every array and texture here has 16 elements. */
const INDICES = Uint32Array.of(
  16,
  17,
  64,
  80,
  128,
  1000,
  65536,
  2 ** 28,
  2 ** 30,
  2 ** 31,
  2 ** 32 - 64,
  2 ** 32 - 1,
);

/** @param {number} value */
const filled = (value) => new Uint32Array(64).fill(value);

/** @param {string} declaration Of binding 2, if any. @param {string} body */
const shader = (declaration, body) => `
  @group(0) @binding(0) var<storage> indices: array<u32>;
  @group(0) @binding(1) var<storage, read_write> output: array<u32>;
  ${declaration}
  @compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) { let i = indices[id.x]; _ = &output; ${body} }`;

/** @param {import('../bench.js').Bench} bench @param {string} code @param {GPUBindingResource[]} resources */
async function run(bench, code, resources) {
  const output = bench.buffer(INDICES.byteLength);
  await bench.compute(code, [bench.buffer(INDICES), output, ...resources], [INDICES.length]);
  return bench.words(output);
}

/** @type {import('../bench.js').Check[]} */
module.exports = [
  {
    name: 'buffers',
    async run(bench) {
      // Buffers that are made in a row are likely to lie side by side.
      const buffers = times(9, (index) =>
        bench.buffer(filled(index === 4 ? OWN : OTHER), BUFFER.STORAGE | BUFFER.UNIFORM),
      );
      const [own] = buffers.splice(4, 1);
      const binding = '@group(0) @binding(2)';
      for (const declaration of [
        'var<storage> data: array<vec4u>',
        'var<storage> data: array<vec4u, 16>',
        'var<uniform> data: array<vec4u, 16>',
      ]) {
        const loaded = await run(bench, shader(`${binding} ${declaration};`, 'output[id.x] = data[i].x;'), [
          own,
        ]);
        bench.expect.among(`loads from ${declaration}`, loaded, [0, OWN]);
      }
      await run(
        bench,
        shader(`${binding} var<storage, read_write> data: array<vec4u>;`, `data[i].x = ${STORED};`),
        [own],
      );
      await run(
        bench,
        shader(
          `${binding} var<storage, read_write> data: array<atomic<u32>>;`,
          `atomicMax(&data[i], ${STORED});`,
        ),
        [own],
      );
      bench.expect.among('the buffer, after stores', await bench.words(own), [OWN, STORED]);
      for (const other of buffers)
        bench.expect.among('another buffer, after stores', await bench.words(other), [OTHER]);
    },
  },
  {
    name: 'variables',
    async run(bench) {
      for (const space of ['function', 'private', 'workgroup']) {
        const variables = ['before', 'data', 'after']
          .map((name) => `var<${space}> ${name}: array<u32, 16>;`)
          .join(' ');
        const body = `${space === 'function' ? variables : ''}
          for (var n = 0; n < 16; n++) { before[n] = ${OTHER}; data[n] = ${OWN}; after[n] = ${OTHER}; }
          data[i] = ${STORED};
          output[id.x] = data[i + 16];`;
        // WGSL lets such an access reach any variable of the address space, so only those values are ruled out that none has.
        const loaded = await run(bench, shader(space === 'function' ? '' : variables, body), []);
        bench.expect.among(`loads in ${space}`, loaded, [0, OWN, OTHER, STORED]);
      }
    },
  },
  {
    name: 'textures',
    async run(bench) {
      const textures = times(5, (index) =>
        bench.fill(
          bench.texture('r32uint', [16, 4], { usage: TEXTURE.STORAGE_BINDING }),
          filled(index === 2 ? OWN : OTHER),
        ),
      );
      const view = textures.splice(2, 1)[0].createView();
      for (const place of ['vec2(i, 0), 0', 'vec2(0, i32(i)), 0', 'vec2u(), i']) {
        const code = shader(
          '@group(0) @binding(2) var image: texture_2d<u32>;',
          `output[id.x] = textureLoad(image, ${place}).r;`,
        );
        bench.expect.among(`textureLoad(image, ${place})`, await run(bench, code, [view]), [0, OWN]);
      }
      const store = `textureStore(image, vec2(i, 0), vec4(${STORED})); textureStore(image, vec2(0, i), vec4(${STORED}));`;
      await run(
        bench,
        shader('@group(0) @binding(2) var image: texture_storage_2d<r32uint, write>;', store),
        [view],
      );
      for (const other of textures)
        bench.expect.among(
          'another texture, after stores',
          new Uint32Array((await bench.texels(other)).buffer),
          [OTHER],
        );
    },
  },
];
