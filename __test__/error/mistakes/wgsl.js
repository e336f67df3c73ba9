'use strict';

const LIGHT = `
  struct Light { position: vec3f, color: vec3f }
  @group(0) @binding(0) var<uniform> light: Light;
  @group(0) @binding(1) var<storage> weights: array<f32>;
  @group(0) @binding(2) var albedo: texture_2d<f32>;
  @group(0) @binding(3) var bilinear: sampler;

  fn falloff(distance: f32, radius: f32) -> f32 { return saturate(1 - distance / radius); }
`;

/** A fragment shader with these statements from line 11. */
const shading = (k, label, ...statements) =>
  k.shader(
    label,
    `${LIGHT}
  @fragment
  fn fs(@location(0) uv: vec2f) -> @location(0) vec4f {
    ${statements.join('\n    ')}
    return vec4f(light.color, 1);
  }`,
  );
/** A compute shader with these declarations from line 2, and this statement. */
const computing = (k, label, declarations, statement = '') =>
  k.shader(
    label,
    `
  // One step of a simulation.
  ${declarations.join('\n  ')}

  @compute @workgroup_size(64)
  fn main(@builtin(local_invocation_index) index: u32) {
    ${statement}
  }`,
  );
const lines = (k, label, ...code) => k.shader(label, code.join('\n'));

module.exports = {
  'a missing semicolon': (k) => shading(k, 'lit', 'let gain = 2.0'),
  'a brace that is not closed': (k) => shading(k, '', 'if uv.x > 0.5 {'),
  'a comment that is not closed': (k) => shading(k, 'lit', '/* for now'),
  'a GLSL declaration': (k) => shading(k, '', 'float gain = 2.0;'),
  'a conditional operator': (k) => shading(k, 'lit', 'let side = uv.x > 0.5 ? 1.0 : 0.0;'),
  'a reserved word for a name': (k) => shading(k, 'lit', 'let target = light.position;'),
  'a value that JavaScript did not fill in': (k) => computing(k, '', [`const count = ${undefined};`]),
  'operators mixed without parentheses': (k) => computing(k, 'hash', [], 'let mixed = index << 3 ^ index;'),

  'a misspelt variable': (k) => shading(k, 'lit', 'let color = ligth.color;'),
  'a misspelt member': (k) => shading(k, 'lit', 'let color = light.colour;'),
  'a misspelt built-in function': (k) => shading(k, '', 'let direction = normalise(light.position);'),
  'a misspelt type': (k) => computing(k, 'step', ['var<private> velocity: vec3ff;']),
  'a misspelt attribute': (k) => lines(k, '', '@compute', '@workgroupsize(64)', 'fn main() {}'),
  'a misspelt built-in value': (k) =>
    lines(k, 'step', '@compute @workgroup_size(64)', 'fn main(@builtin(global_invocation_ID) id: vec3u) {}'),
  'a name declared twice': (k) => shading(k, 'lit', 'let gain = 1.0;', 'let gain = 2.0;'),
  'a component that the vector lacks': (k) => shading(k, '', 'let depth = uv.z;'),

  'an integer times a float': (k) => computing(k, 'step', [], 'let half = index * 0.5;'),
  'adding vectors of different sizes': (k) => shading(k, 'lit', 'let offset = light.position + uv;'),
  'returning the wrong type': (k) => shading(k, 'lit', 'if uv.x < 0 { return light.color; }'),
  'a path that returns nothing': (k) =>
    computing(k, '', ['fn side(x: f32) -> f32 {', '  if x > 0 { return 1; }', '}']),
  'an argument is missing': (k) => shading(k, 'lit', 'let gain = falloff(uv.x);'),
  'an argument of the wrong type': (k) => shading(k, '', 'let gain = falloff(uv, 1);'),
  'a built-in function with the wrong types': (k) =>
    shading(k, 'lit', 'let facing = dot(light.position, uv);'),
  'sampling without a sampler': (k) => shading(k, 'lit', 'let color = textureSample(albedo, uv);'),
  'a vector of too few components': (k) => shading(k, '', 'let color = vec4f(uv, 1);'),
  'a number for a condition': (k) => computing(k, 'step', [], 'if index { return; }'),
  'a constant index past the end': (k) =>
    computing(k, 'step', ['var<workgroup> tile: array<f32, 64>;'], 'tile[64] = 0;'),
  'a literal that does not fit': (k) => computing(k, '', ['const mask: i32 = 0xffffffff;']),

  'assigning to a let': (k) => shading(k, 'lit', 'let gain = 1.0;', 'gain = 2.0;'),
  'writing to read-only storage': (k) => shading(k, 'lit', 'weights[0] = uv.x;'),
  'arrayLength without a pointer': (k) => shading(k, '', 'let count = arrayLength(weights);'),
  'an atomic used as a number': (k) =>
    computing(k, 'count', ['var<workgroup> total: atomic<u32>;'], 'total += 1;'),
  recursion: (k) => computing(k, 'tree', ['fn depth(n: u32) -> u32 {', '  return depth(n / 2) + 1;', '}']),
  'sampling in control flow that is not uniform': (k) =>
    shading(k, 'lit', 'if uv.x > 0.5 {', '  return textureSample(albedo, bilinear, uv);', '}'),
  'a barrier after an early return': (k) =>
    computing(k, 'reduce', [], 'if index >= 10 { return; }\n    workgroupBarrier();'),
  'a fragment function in a compute shader': (k) => computing(k, '', [], 'let slope = dpdx(f32(index));'),

  'a resource with no binding': (k) => computing(k, 'step', ['var<uniform> time: f32;']),
  'a buffer with no address space': (k) => computing(k, '', ['@group(0) @binding(0) var time: f32;']),
  'two resources at one binding': (k) => {
    const declarations = ['time', 'speed'].map((name) => `@group(0) @binding(0) var<uniform> ${name}: f32;`);
    computing(k, 'step', declarations, 'let distance = time * speed;');
  },
  'a bool in a uniform buffer': (k) =>
    computing(k, 'step', [
      'struct Params { paused: bool }',
      '@group(0) @binding(0) var<uniform> params: Params;',
    ]),
  'a runtime-sized array in a uniform buffer': (k) =>
    computing(k, 'step', ['@group(0) @binding(0) var<uniform> bodies: array<vec4f>;']),
  'f16 without enable': (k) => computing(k, '', ['var<private> weight: f16;']),
  'enable without the feature': (k) => computing(k, 'reduce', ['enable subgroups;']),
  'a compute shader with no workgroup size': (k) =>
    lines(k, 'step', '// One step.', '@compute', 'fn main() {}'),
  'a vertex shader with no position': (k) =>
    lines(k, 'mesh', '@vertex', 'fn vs() -> @location(0) vec4f {', '  return vec4f();', '}'),
  'an input with no location': (k) => lines(k, '', '@fragment', 'fn fs(uv: vec2f) {}'),
  'an integer input that is not flat': (k) =>
    lines(k, 'picking', '@fragment', 'fn fs(@location(0) id: u32) {}'),
};
