// The WGSL of a pipeline. It is small, since the driver's compiler takes most of a run's time.
import { colorOf } from './bindings.mjs';

/** @import { Binding, Stage } from './bindings.mjs' */
/** @import { Format } from './formats.mjs' */
/** @import { Random } from './random.mjs' */

export const COMMON = `override on = true;
fn stir(h: u32, v: vec4u) -> u32 { let x = (h + dot(v, vec4u(3, 5, 7, 11))) * 2654435761u; return x ^ (x >> 15); }
fn spread(h: u32) -> vec4u { return (vec4u(h) >> vec4u(0, 8, 16, 24)) & vec4u(255); }
struct Between { @builtin(position) position: vec4f, @location(0) @interpolate(flat) h: u32 }
`;

/** @type {(random: Random, stage: Stage, bindings: Binding[], head: string[], tail: string[]) => string} */
function entryPoint(random, stage, bindings, head, tail) {
  const uses = bindings.flatMap(({ uses }) => uses[stage] ?? []);
  // A use that an override folds away still counts for the layout.
  const statements = uses.map(({ statement }) =>
    random.chance(0.15) ? `if (on) { ${statement} }` : statement,
  );
  const body = [...head, ...statements, ...tail].join('\n  ');
  return `${[...uses.flatMap(({ declarations }) => declarations), body].join('\n')}\n}\n`;
}

/** @type {(random: Random, bindings: Binding[]) => string} */
export function computeShader(random, bindings) {
  const head = [
    '@compute @workgroup_size(32) fn compute(@builtin(local_invocation_index) i: u32, @builtin(workgroup_id) group: vec3u, @builtin(num_workgroups) groups: vec3u) {',
    'var h = stir(stir(1, vec4u(group, i)), groups.xyzz);',
  ];
  return entryPoint(random, 'compute', bindings, head, []);
}

/**
 * Every three vertices in a row make a large triangle. An instance lies at one depth, an odd number of sixteenths,
 * which is never a value that a pass clears to: a format's precision then decides no comparison.
 * @type {(random: Random, bindings: Binding[], attributes: GPUVertexAttribute[]) => string}
 */
export function vertexShader(random, bindings, attributes) {
  const inputs = attributes.map(({ format, shaderLocation: at }) => {
    const type = format.startsWith('uint') ? 'vec4u' : format.startsWith('sint') ? 'vec4i' : 'vec4f';
    return `, @location(${at}) a${at}: ${type}`;
  });
  const head = [
    `@vertex fn vertex(@builtin(vertex_index) i: u32, @builtin(instance_index) instance: u32${inputs.join('')}) -> Between {`,
    `var h = stir(${random.int(1, 99)}, vec4u(i, instance, 0, 0));`,
    'let corner = vec2f(vec2(i % 3 == 1, i % 3 == 2)) * 2.75 - 1.28125 + vec2f(spread(h).xy % 16) / 16;',
    ...attributes.map(({ shaderLocation }) => `h = stir(h, bitcast<vec4u>(a${shaderLocation}));`),
  ];
  const depth = `f32((instance * 3 + ${random.int(0, 7)}) % 8 * 2 + 1) / 16`;
  return entryPoint(random, 'vertex', bindings, head, [`return Between(vec4f(corner, ${depth}, 1), h);`]);
}

/** @type {(random: Random, bindings: Binding[], colors: (Format | null)[], depth: boolean, samples: number) => string} */
export function fragmentShader(random, bindings, colors, depth, samples) {
  /** @type {[member: string, value: string][]} */
  const outputs = [];
  colors.forEach((format, at) => {
    if (!format) return;
    const value = colorOf(format.aspects[0], `h * ${2 * at + 1}`);
    outputs.push([`@location(${at}) c${at}: ${value.slice(0, value.indexOf('('))}`, value]);
  });
  if (depth && random.chance(0.2))
    outputs.push(['@builtin(frag_depth) depth: f32', 'f32(h % 8 * 2 + 1) / 16']);
  if (samples > 1 && random.chance(0.2)) outputs.push(['@builtin(sample_mask) mask: u32', 'h >> 9']);
  const perSample = samples > 1 && random.chance(0.3);
  const parameters = `in: Between, @builtin(front_facing) front: bool${perSample ? ', @builtin(sample_index) index: u32' : ''}`;
  const head = [
    `@fragment fn fragment(${parameters})${outputs.length > 0 ? ' -> Out' : ''} {`,
    `var h = stir(in.h, vec4u(vec2u(in.position.xy), u32(front), ${perSample ? 'index' : 0}));`,
  ];
  if (random.chance(0.15)) head.push('if (h % 4 == 0) { discard; }');
  if (outputs.length === 0) return entryPoint(random, 'fragment', bindings, head, []);
  const tail = [`return Out(${outputs.map(([, value]) => value).join(', ')});`];
  const members = outputs.map(([member]) => member).join(', ');
  return `struct Out { ${members} }\n${entryPoint(random, 'fragment', bindings, head, tail)}`;
}
