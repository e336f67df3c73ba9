'use strict';
// A small shader for each construct that back ends and drivers treat in a way of its own.
// Each has its `code`, the `features` that it needs, and for a render pipeline any more of its `state`.

const { OUT } = require('./run.js');

const FIRST = '@group(0) @binding(1)';
const SECOND = '@group(0) @binding(2)';
const THIRD = '@group(0) @binding(3)';
const VERTEX = '@vertex fn vertex() -> @builtin(position) vec4f { return vec4f(0, 0, 0, 1); }';

const FEATURE_OF_EXTENSION = {
  atomic_vec2u_min_max: 'atomic-vec2u-min-max',
  clip_distances: 'clip-distances',
  f16: 'shader-f16',
  primitive_index: 'primitive-index',
  subgroups: 'subgroups',
};

function shader(code, { features = [], state } = {}) {
  const enabled = [...code.matchAll(/enable (\w+);/g)].map(([, name]) => FEATURE_OF_EXTENSION[name]);
  return { code, features: [...features, ...enabled], state };
}

function compute(declarations, body, { parameters = '', size = '64', features } = {}) {
  const main = `@compute @workgroup_size(${size}) fn main(${parameters}) { ${body} }`;
  return shader(`${declarations}\n${OUT}\n${main}`, { features });
}

function render(code, state = {}) {
  return shader(code.includes('@vertex') ? code : `${code}\n${VERTEX}`, { state });
}

/** A fragment shader that gives one color, from its position `p`. */
const color = (declarations, body) =>
  render(`${declarations}
    @fragment fn fragment(@builtin(position) p: vec4f) -> @location(0) vec4f { ${body} }`);

const MULTISAMPLED = { multisample: { count: 4 } };
const SUBGROUP_NUMBERS = `@builtin(subgroup_invocation_id) lane: u32, @builtin(subgroup_id) id: u32,
  @builtin(num_subgroups) count: u32, @builtin(subgroup_size) size: u32`;

const MEMORY = {
  'a store': compute('', 'out[0] = 1;'),
  'atomics of 64 bits': compute(
    `enable atomic_vec2u_min_max; struct S { a: u32, b: array<atomic<vec2u>> } ${FIRST} var<storage, read_write> s: S;`,
    'atomicStoreMin(&s.b[out[0]], vec2(out[1], out[2])); atomicStoreMax(&s.b[1], vec2(1, 2));',
  ),
  'a local array': compute('', 'var a: array<u32, 4>; a[out[0]] = 1; out[1] = a[out[2]];'),
  'an f16 matrix as a uniform buffer': compute(
    `enable f16; ${FIRST} var<uniform> m: mat4x4h;`,
    'out[0] = u32(m[out[1]].y);',
  ),
  'an f16 matrix of two rows in a uniform buffer': compute(
    `enable f16; struct U { a: f16, m: mat3x2h, b: f16 } ${FIRST} var<uniform> u: U;`,
    'out[0] = u32(u.m[out[1]].y + u.b);',
  ),
  'f16 matrices in a storage buffer and in workgroup memory': compute(
    `enable f16; struct S { a: f16, m: array<mat3x3h, 2> }
    ${FIRST} var<storage, read_write> s: S; var<workgroup> w: S;`,
    'w = s; s.m[out[0]] = w.m[out[1]];',
  ),
  'matrices of two rows in a uniform buffer': compute(
    `struct U { a: f32, m: mat3x2f, b: f32, c: array<mat2x2f, 2> } ${FIRST} var<uniform> u: U;`,
    'let v = u; out[0] = u32(v.m[out[1]].y + u.c[out[2]][out[3]].x);',
  ),
  'scalars after vectors of three in a uniform buffer': compute(
    `struct U { a: array<vec3f, 2>, b: f32, v: vec3f, c: f32 } ${FIRST} var<uniform> u: U;`,
    'out[0] = u32(u.a[out[1]].y + u.b + u.c);',
  ),
  'a tightly packed uniform buffer': compute(
    `${FIRST} var<uniform> u: array<f32, 7>;`,
    'out[0] = u32(u[out[1]]);',
  ),
  immediates: compute(
    'struct I { a: u32, m: mat2x2f, v: vec3f } var<immediate> i: I;',
    'var copy = i; out[0] = copy.a + u32(i.m[out[1]].x + i.v[out[2]]);',
  ),
  'f16 immediates': compute(
    'enable f16; struct I { a: f16, m: mat2x3h, v: vec3h } var<immediate> i: I;',
    'out[0] = u32(i.a + i.m[out[1]].x + i.v[out[2]]);',
  ),
  atomics: compute(
    `var<workgroup> w: atomic<u32>; ${FIRST} var<storage, read_write> s: atomic<i32>;`,
    `atomicStore(&w, 1);
    out[0] = atomicAdd(&w, 1) + atomicLoad(&w);
    out[1] = u32(atomicCompareExchangeWeak(&s, 1, 2).old_value + atomicLoad(&s));
    atomicStore(&s, 2);`,
  ),
  barriers: compute(
    `var<workgroup> w: u32; ${FIRST} var t: texture_storage_2d<r32uint, read_write>;`,
    `textureStore(t, vec2u(), vec4u(1));
    workgroupBarrier(); storageBarrier(); textureBarrier();
    out[0] = workgroupUniformLoad(&w) + textureLoad(t, vec2u()).x;`,
  ),
  'a uniform load of an atomic': compute(
    'var<workgroup> w: atomic<u32>;',
    'out[0] = workgroupUniformLoad(&w);',
  ),
  'constant tables': compute(
    `const T = array(1u, 2, 3, 5, 8, 13, 21, 34);
    struct S { a: array<vec2f, 2>, b: bool }
    const K = S(array(vec2f(1), vec2f(2)), true);
    var<private> p = K;`,
    'out[0] = T[out[1]] + T[out[2]] + T[3] + u32(K.a[out[1]].x + p.a[out[2]].y);',
  ),
  'pointers into three address spaces': compute(
    `struct S { v: vec3f, m: mat2x2f, a: array<vec3u, 2> }
    ${FIRST} var<storage, read_write> s: S; var<workgroup> w: S;
    fn f(p: ptr<storage, vec3f, read_write>, q: ptr<workgroup, vec3u>, r: ptr<function, f32>) {
      (*p).zx = vec2(*r);
      (*q)[out[0]] = 1;
    }`,
    'var local = s; var x = local.v.x; f(&s.v, &w.a[out[1]], &x); s = w;',
  ),
  'variables that are only named': compute(
    `${FIRST} var<storage> r: array<u32>; ${SECOND} var t: texture_2d<f32>;
    var<workgroup> w: array<u32, 4>; var<private> p: u32;`,
    '_ = &r; _ = t; _ = w; _ = p; out[0] = 1;',
  ),
  'vectors of three in a storage buffer': compute(
    `struct S { a: vec3f, b: f32, c: vec3i, d: u32 }
    ${FIRST} var<storage, read_write> s: S; var<workgroup> w: S;`,
    `s.a.yz = s.a.xy; s.c[out[0]] += 1; w = s;
    let t = w;
    out[1] = u32(t.a[out[2]] + (mat3x3f() * t.a).x + dot(t.a, s.a)) + bitcast<vec3u>(t.a).x + u32(dot(t.c, s.c));`,
  ),
};

const ARITHMETIC = {
  'integer functions': compute(
    '',
    `let a = i32(out[1]); let b = i32(out[2]);
    out[0] = u32(a % b + a / b + extractBits(a, out[3], out[4]) + dot4I8Packed(out[1], out[2]));
    out[1] = u32(unpack4xI8(out[5]).y) + pack4xI8(vec4i(a)) + pack4xU8Clamp(vec4u(out[1]));
    out[2] = countLeadingZeros(out[1]);`,
  ),
  'f16 functions': compute(
    'enable f16;',
    `let h = bitcast<vec2h>(out[1]);
    out[0] = bitcast<u32>(ldexp(h, vec2i(i32(out[2]))) + frexp(h).fract + modf(h).whole);
    out[1] = bitcast<u32>(h % h.yx + smoothstep(h, h.yx, h)) + u32(quantizeToF16(f32(out[3]))) + u32(h.x);`,
  ),
  'operations that would be errors on constants': compute(
    '',
    `let least = -2147483648; let zero = 0; let minus = -1; let v = vec3(1, 2, 3); let f = 1.0; let n = 40u;
    out[0] = u32(least / zero + least % minus + v[zero + 7] - least + (1 << n) + abs(least) + v.zy.x);
    out[1] = u32(f / f32(zero)) + u32(-f) + extractBits(n, n, n) + u32(i32(3e20 * f));`,
  ),
};

const INVOCATIONS = {
  'linear indices': compute('', 'out[i] = group;', {
    parameters: '@builtin(global_invocation_index) i: u32, @builtin(workgroup_index) group: u32',
    size: '4, 4',
  }),
  'subgroup operations on f16': compute(
    'enable subgroups; enable f16;',
    'out[0] = u32(subgroupAdd(f16(out[1])) + subgroupShuffle(vec2h(f16(out[2])), 1).x);',
  ),
  'subgroups in a workgroup of two dimensions': compute(
    'enable subgroups;',
    `out[lane] = id + count + u32(subgroupElect());
    out[size] = quadBroadcast(lane, 1) + subgroupBroadcast(lane, 3) + subgroupShuffleXor(lane, 2);`,
    { parameters: SUBGROUP_NUMBERS, size: '8, 8' },
  ),
  'subgroups in a workgroup of one dimension': compute(
    'enable subgroups;',
    'out[lane] = id + count + size;',
    {
      parameters: SUBGROUP_NUMBERS,
      size: '48',
    },
  ),
  'subgroups and indices in a fragment shader': render(`enable subgroups; enable primitive_index;
    @fragment fn fragment(
      @builtin(subgroup_invocation_id) lane: u32, @builtin(subgroup_size) size: u32,
      @builtin(primitive_index) primitive: u32, @builtin(sample_index) sample: u32,
    ) -> @location(0) vec4f { return vec4f(f32(quadSwapX(lane) + size + primitive + sample)); }`),
};

const INTERFACES = {
  'sample_mask as an input': render(
    '@fragment fn fragment(@builtin(sample_mask) mask: u32) -> @location(0) vec4f { return vec4f(f32(mask)); }',
    MULTISAMPLED,
  ),
  'sample_mask as an output': render(
    `struct Out { @location(0) color: vec4f, @builtin(sample_mask) mask: u32 }
    @fragment fn fragment(@builtin(position) p: vec4f) -> Out { return Out(p, u32(p.x)); }`,
    MULTISAMPLED,
  ),
  'f16 between stages': render(`enable f16;
    struct V { @builtin(position) p: vec4f, @location(0) h: vec2h }
    @vertex fn vertex() -> V { return V(); }
    @fragment fn fragment(v: V) -> @location(0) vec4h { return v.h.xyxy; }`),
  'an invariant position and frag_depth': render(
    `struct V { @builtin(position) @invariant p: vec4f, @location(0) @interpolate(flat) n: u32 }
    @vertex fn vertex(@builtin(vertex_index) i: u32) -> V { return V(vec4f(f32(i)), i); }
    struct Out { @location(0) color: vec4f, @builtin(frag_depth) depth: f32 }
    @fragment fn fragment(v: V) -> Out { return Out(v.p, f32(v.n)); }`,
    { depthStencil: { format: 'depth24plus', depthWriteEnabled: true, depthCompare: 'less' } },
  ),
  'clip distances': render(`enable clip_distances;
    struct V { @builtin(position) p: vec4f, @builtin(clip_distances) distances: array<f32, 3> }
    @vertex fn vertex() -> V { var v: V; v.distances[1] = 1; return v; }
    @fragment fn fragment() -> @location(0) vec4f { return vec4f(); }`),
  'interpolation of an input and of an output': render(`
    struct V { @builtin(position) p: vec4f, @location(0) @interpolate(linear, centroid) color: vec4f }
    @vertex fn vertex() -> V { return V(); }
    @fragment fn fragment(v: V) -> @location(0) @interpolate(flat) vec4f { return v.color; }`),
  'discard before a derivative': color(
    `${FIRST} var t: texture_2d<f32>; ${SECOND} var s: sampler;`,
    'if p.x > 3 { discard; } return textureSample(t, s, p.xy);',
  ),
  'discard in a function': color(
    'fn f(x: f32) -> f32 { if x > 3 { discard; } return x; }',
    'return vec4f(f(p.x));',
  ),
};

const TEXTURES = {
  'depth textures': color(
    `${FIRST} var t: texture_depth_2d_array; ${SECOND} var s: sampler_comparison;
    ${THIRD} var m: texture_depth_multisampled_2d;`,
    `return textureGatherCompare(t, s, p.xy, 1u, p.z, vec2(1, -1)) + textureSampleCompareLevel(t, s, p.xy, 1, p.z)
      + textureLoad(t, vec2u(p.xy), 0i, 1u) + textureLoad(m, vec2i(p.xy), 1u);`,
  ),
  'a 1D texture': color(
    `${FIRST} var t: texture_1d<f32>; ${SECOND} var s: sampler;`,
    'return textureSample(t, s, p.x) + textureLoad(t, 1u, 0) + f32(textureDimensions(t, 0) + textureNumLevels(t));',
  ),
  'an external texture': compute(
    `${FIRST} var t: texture_external; ${SECOND} var s: sampler;`,
    'out[0] = u32(textureLoad(t, vec2u()).x + textureSampleBaseClampToEdge(t, s, vec2f()).x) + textureDimensions(t).x;',
  ),
  'a store to bgra8unorm': compute(
    `${FIRST} var t: texture_storage_2d<bgra8unorm, write>;`,
    'textureStore(t, vec2u(out[0]), vec4f(1));',
    { features: ['bgra8unorm-storage'] },
  ),
  'stores to the formats of the tiers': compute(
    `${FIRST} var t: texture_storage_2d<r8unorm, read_write>;
    ${SECOND} var u: texture_storage_3d<rg11b10ufloat, write>;`,
    'textureStore(t, vec2u(out[0]), textureLoad(t, vec2u())); textureStore(u, vec3u(), vec4f());',
    { features: ['texture-formats-tier2'] },
  ),
};

module.exports = { ...MEMORY, ...ARITHMETIC, ...INVOCATIONS, ...INTERFACES, ...TEXTURES };
