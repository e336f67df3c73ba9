// What a pipeline binds, and the WGSL that uses it. Each use stirs what it reads into the stage's hash, `h`.
import { scalarOf } from './formats.mjs';

/** @import { Aspect, Format } from './formats.mjs' */
/** @import { Random } from './random.mjs' */

/**
 * @typedef {'vertex' | 'fragment' | 'compute'} Stage
 * @typedef {{ declarations: string[], statement: string }} Use
 * @typedef {{ group: number, binding: number, uses: Partial<Record<Stage, Use>> }} Slot
 * @typedef {Slot & { kind: 'buffer', type: GPUBufferBindingType, size: number, dynamic: boolean }} BufferBinding
 * @typedef {Slot & { format: Format, aspect: Aspect, dimension: GPUTextureViewDimension }} ViewSlot
 * @typedef {ViewSlot & { kind: 'texture', samples: number, sampled: boolean }} TextureBinding with a sampler at
 *   the next binding, if it is sampled
 * @typedef {ViewSlot & { kind: 'storage-texture', access: GPUStorageTextureAccess }} StorageTextureBinding
 * @typedef {BufferBinding | TextureBinding | StorageTextureBinding} Binding
 * @typedef {{ group: number, binding: number, stages: Stage[] }} Place
 */

/** @type {(place: Place, use: (name: string, at: (next?: number) => string, stage: Stage) => Use) => Slot} */
function slot({ group, binding, stages }, use) {
  const at = (next = 0) => `@group(${group}) @binding(${binding + next})`;
  const uses = stages.map((stage) => [stage, use(`${stage[0]}${group}_${binding}`, at, stage)]);
  return { group, binding, uses: Object.fromEntries(uses) };
}

/** Each stage declares it with a size of its own. @type {(random: Random, place: Place, dynamic: boolean) => Binding} */
export function readBuffer(random, place, dynamic) {
  const type = random.pick(['uniform', 'read-only-storage']);
  let size = 0;
  const used = slot(place, (name, at) => {
    const length = random.pick([1, 2, 4]);
    const open = type !== 'uniform' && random.chance(0.5);
    size = Math.max(size, 16 * (open ? 1 : length));
    const space = type === 'uniform' ? type : 'storage';
    return {
      declarations: [`${at()} var<${space}> ${name}: array<vec4u${open ? '' : `, ${length}`}>;`],
      statement: `h = stir(h, ${name}[h % ${open ? `arrayLength(&${name})` : length}]);`,
    };
  });
  return { ...used, kind: 'buffer', type, size, dynamic };
}

/**
 * Its atomics give one result in any order. A fragment's also gives it however often the shader runs.
 * @type {(place: Place, dynamic: boolean) => Binding}
 */
export function writtenBuffer(place, dynamic) {
  const used = slot(place, (name, at, stage) => ({
    declarations: [`${at()} var<storage, read_write> ${name}: array<atomic<u32>>;`],
    statement: `atomic${stage === 'compute' ? 'Add' : 'Max'}(&${name}[h % arrayLength(&${name})], h);`,
  }));
  return { ...used, kind: 'buffer', type: 'storage', size: 4, dynamic };
}

/** The arguments that name a texel, given the three coordinates in `p`. @param {GPUTextureViewDimension} dimension */
const texelAt = (dimension) =>
  dimension === '1d' ? 'p.x' : dimension === '3d' ? 'p' : dimension === '2d' ? 'p.xy' : 'p.xy, p.z';

/** @type {(name: string, dimension: GPUTextureViewDimension, level?: string) => string} */
function extentOf(name, dimension, level) {
  const rest =
    dimension === '1d'
      ? ', 1, 1'
      : dimension === '3d'
        ? ''
        : dimension.endsWith('array')
          ? `, textureNumLayers(${name})`
          : ', 1';
  return `vec3u(textureDimensions(${name}${level ? `, ${level}` : ''})${rest})`;
}

/** @type {(texel: string, aspect: Aspect) => string} */
function bitsOf(texel, aspect) {
  // The precision of `depth24plus`, and the other components of a stencil value, are the implementation's choice.
  if (aspect.name === 'depth-only') return `vec4u(u32(vec4f(${texel}).x * 1024 + 0.5))`;
  return aspect.name === 'stencil-only' ? `${texel}.xxxx` : `bitcast<vec4u>(${texel})`;
}

/** Each stage samples it, loads from it or measures it. @type {(random: Random, place: Place, format: Format) => Binding} */
export function texture(random, place, format) {
  const aspect = random.pick(format.aspects);
  const samples = format.can.has('multisample') && random.chance(0.12) ? 4 : 1;
  const asDepth = aspect.sampleType === 'depth' && random.chance(0.7);
  const sampleable = samples === 1 && (asDepth || aspect.sampleType === 'float');
  /** @type {GPUTextureViewDimension[]} */
  const dimensions = ['2d', '2d-array', '2d-array', ...format.dimensions];
  if (sampleable) dimensions.push(random.pick(['cube', 'cube-array']));
  const dimension = samples > 1 ? '2d' : random.pick(dimensions);
  const shape = `${samples > 1 ? 'multisampled_' : ''}${dimension.replace('-', '_')}`;
  const type = asDepth ? `texture_depth_${shape}` : `texture_${shape}<${scalarOf(aspect)}>`;

  let sampled = false;
  const used = slot(place, (name, at) => {
    const declarations = [`${at()} var ${name}: ${type};`];
    const way = random.weighted([
      [dimension.startsWith('cube') ? 0 : 4, 'load'],
      [sampleable && dimension !== '1d' ? 4 : 0, 'sample'],
      [1, 'measure'],
    ]);
    const count = `texture${samples > 1 ? 'NumSamples' : 'NumLevels'}(${name})`;
    if (way === 'measure') {
      const extent = extentOf(name, dimension);
      return { declarations, statement: `h = stir(h, vec4u(${extent}, ${count}));` };
    }
    if (way === 'load') {
      const extent = extentOf(name, dimension, samples > 1 ? undefined : 'n');
      const texel = bitsOf(`textureLoad(${name}, ${texelAt(dimension)}, n)`, aspect);
      return {
        declarations,
        statement: `{ let n = h % ${count}; let p = spread(h).yzw % ${extent}; h = stir(h, ${texel}); }`,
      };
    }
    sampled = true;
    declarations.push(`${at(1)} var ${name}s: ${asDepth ? 'sampler_comparison' : 'sampler'};`);
    const where = `${dimension.startsWith('2d') ? 'p.xy' : 'p.xyz'}${dimension.endsWith('array') ? ', h % 3' : ''}`;
    const texel = asDepth
      ? `textureSampleCompareLevel(${name}, ${name}s, ${where}, 0.3)`
      : `textureSampleLevel(${name}, ${name}s, ${where}, f32(h % 3))`;
    return {
      declarations,
      statement: `{ let p = (vec4f(spread(h)) - 127.5) / 128; h = stir(h, ${bitsOf(texel, aspect)}); }`,
    };
  });
  return { ...used, kind: 'texture', format, aspect, dimension, samples, sampled };
}

/** A value that every format of the aspect's type holds. @type {(aspect: Aspect, hash: string) => string} */
export function colorOf(aspect, hash) {
  const scalar = scalarOf(aspect);
  return scalar === 'f32'
    ? `vec4f(spread(${hash}) % 16) / 15`
    : `vec4<${scalar}>(spread(${hash}) % vec4u(99, 99, 99, 4))`;
}

/** Only the first workgroup writes, each invocation to its own texel. @type {(random: Random, place: Place, format: Format) => Binding} */
export function storageTexture(random, place, format) {
  const [aspect] = format.aspects;
  const dimension = random.pick(['1d', '2d', '2d-array', '3d']);
  const writable = place.stages.includes('compute');
  const access = random.weighted([
    [1, 'read-only'],
    [writable ? 3 : 0, 'write-only'],
    [writable && format.can.has('read-write') ? 3 : 0, 'read-write'],
  ]);
  const used = slot(place, (name, at) => {
    const mode = access.replace('-only', '').replace('-', '_');
    const declarations = [
      `${at()} var ${name}: texture_storage_${dimension.replace('-', '_')}<${format.name}, ${mode}>;`,
    ];
    const extent = extentOf(name, dimension);
    const load = `h = stir(h, ${bitsOf(`textureLoad(${name}, ${texelAt(dimension)})`, aspect)});`;
    if (access === 'read-only')
      return { declarations, statement: `{ let p = spread(h).yzw % ${extent}; ${load} }` };
    const own = `let e = ${extent}; let p = vec3u(i % e.x, i / e.x % e.y, i / e.x / e.y);`;
    const store = `textureStore(${name}, ${texelAt(dimension)}, ${colorOf(aspect, 'h')});`;
    const body = access === 'read-write' ? `${load} ${store}` : store;
    return { declarations, statement: `{ ${own} if (all(group == vec3u()) && p.z < e.z) { ${body} } }` };
  });
  return { ...used, kind: 'storage-texture', format, aspect, dimension, access };
}
