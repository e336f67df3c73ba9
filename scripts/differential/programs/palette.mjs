// The pipelines that a run of neighbouring seeds share. Compiling one costs as much as running many programs.
import { readBuffer, storageTexture, texture, writtenBuffer } from './bindings.mjs';
import { FORMATS, hasAspect } from './formats.mjs';
import { computeShader, fragmentShader, vertexShader } from './shaders.mjs';

/** @import { Binding, Stage } from './bindings.mjs' */
/** @import { Format } from './formats.mjs' */
/** @import { Random } from './random.mjs' */

/**
 * @typedef {object} Pipeline
 * @property {Binding[]} bindings
 * @property {boolean} automatic whether its layout is 'auto'
 * @property {Partial<Record<Stage, { code: string, constants?: { on: number } }>>} stages
 * @property {boolean} [oneModule]
 *
 * @typedef {object} RenderState
 * @property {GPUVertexBufferLayout[]} buffers
 * @property {(GPUColorTargetState | null)[]} targets
 * @property {GPUPrimitiveState} primitive
 * @property {GPUDepthStencilState} [depthStencil]
 * @property {GPUMultisampleState} [multisample]
 * @typedef {Pipeline & RenderState} RenderPipeline
 *
 * @typedef {{ colors: (Format | null)[], depthStencil?: Format, samples: number }} Attachments
 * @typedef {Attachments & { pipelines: RenderPipeline[] }} Target
 *
 * @typedef {object} Palette
 * @property {Format[]} formats all that the device has
 * @property {Format[]} attached those that the pipelines use
 * @property {Target[]} targets
 * @property {Pipeline[]} computePipelines
 */

const COMPARISONS = /** @type {const} */ ([
  'never',
  'less',
  'equal',
  'less-equal',
  'greater',
  'not-equal',
  'greater-equal',
  'always',
]);
const STENCIL_OPERATIONS = /** @type {const} */ ([
  'keep',
  'zero',
  'replace',
  'invert',
  'increment-clamp',
  'decrement-clamp',
  'increment-wrap',
  'decrement-wrap',
]);
const BLEND_FACTORS = ['src', 'src-alpha', 'dst', 'dst-alpha', 'constant']
  .flatMap((factor) => [factor, `one-minus-${factor}`])
  .concat('zero', 'one', 'src-alpha-saturated');

/** The size of each vertex format. @type {[string, number][]} */
const VERTEX_FORMATS = [
  ['unorm10-10-10-2', 4],
  ['unorm8x4-bgra', 4],
];
for (const [types, bytes, counts] of /** @type {const} */ ([
  ['uint8 sint8 unorm8 snorm8', 1, [1, 2, 4]],
  ['uint16 sint16 unorm16 snorm16 float16', 2, [1, 2, 4]],
  ['uint32 sint32 float32', 4, [1, 2, 3, 4]],
])) {
  for (const type of types.split(' ')) {
    for (const count of counts) VERTEX_FORMATS.push([count > 1 ? `${type}x${count}` : type, bytes * count]);
  }
}
/** No attribute ends later than this in its vertex, and no stride is longer. */
export const MAX_STRIDE = 32;

/** @type {(random: Random, formats: Format[], stages: Stage[], automatic: boolean) => Binding[]} */
function chooseBindings(random, formats, stages, automatic) {
  const compute = stages.includes('compute');
  const storable = formats.filter(({ can }) => can.has('store'));
  const groups = random.pick([[0], [0], [0, 1], [0, 2], [1]]);
  const dynamic = () => !automatic && random.chance(0.6);
  // Out of order, since dynamic offsets go by binding number.
  const numbers = random.shuffled([0, 2, 4, 6, 20]);
  /** @param {Stage[]} visible */
  const place = (visible) => ({ group: random.pick(groups), binding: numbers.pop() ?? 0, stages: visible });
  const bindings = random.several(compute ? 1 : 0, 3, () => {
    const at = place(random.chance(0.6) ? stages : [random.pick(stages)]);
    const kind = random.weighted([
      [3, 'buffer'],
      [4, 'texture'],
      [compute ? 3 : 0.5, 'storage'],
    ]);
    if (kind === 'buffer') return readBuffer(random, at, dynamic());
    if (kind === 'texture') return texture(random, at, random.pick(formats));
    return storageTexture(random, at, random.pick(storable));
  });
  if (compute) bindings.push(writtenBuffer(place(stages), dynamic()));
  if (stages.includes('fragment') && random.chance(0.15))
    bindings.push(writtenBuffer(place(['fragment']), dynamic()));
  return bindings;
}

/** @param {Random} random */
function chooseVertexBuffers(random) {
  let shaderLocation = 0;
  return random.several(0, 2, () => {
    const arrayStride = random.pick([0, 16, 20, MAX_STRIDE]);
    const attributes = random.several(1, 2, () => {
      const [format, bytes] = random.pick(VERTEX_FORMATS);
      const offset = random.edgy(0, (arrayStride || MAX_STRIDE) - bytes, Math.min(4, bytes));
      shaderLocation += random.int(1, 3);
      return { format: /** @type {GPUVertexFormat} */ (format), offset, shaderLocation };
    });
    return { arrayStride, stepMode: random.maybe(0.4, 'instance'), attributes };
  });
}

/** @type {(random: Random, format: Format) => GPUColorTargetState} */
function chooseColorTarget(random, format) {
  const factor = () => /** @type {GPUBlendFactor} */ (random.pick(BLEND_FACTORS));
  const component = () => {
    const operation = random.pick(['add', 'add', 'subtract', 'reverse-subtract', 'min', 'max']);
    if (operation === 'min' || operation === 'max')
      return { operation, dstFactor: /** @type {const} */ ('one') };
    return { operation, srcFactor: factor(), dstFactor: factor() };
  };
  return {
    format: /** @type {GPUTextureFormat} */ (format.name),
    blend:
      format.can.has('blend') && random.chance(0.5) ? { color: component(), alpha: component() } : undefined,
    writeMask: random.maybe(0.3, random.edgy(0, 15)),
  };
}

/** @type {(random: Random, format: Format) => GPUDepthStencilState} */
function chooseDepthStencil(random, format) {
  /** @type {GPUDepthStencilState} */
  const state = { format: /** @type {GPUTextureFormat} */ (format.name) };
  if (hasAspect(format, 'depth-only')) {
    state.depthWriteEnabled = random.chance(0.6);
    state.depthCompare = random.chance(0.3) ? 'always' : random.pick(COMPARISONS);
  }
  if (hasAspect(format, 'stencil-only') && random.chance(0.85)) {
    const writes = random.chance(0.7);
    const operation = () => random.maybe(writes ? 0.7 : 0, random.pick(STENCIL_OPERATIONS));
    const face = () => ({
      compare: random.maybe(0.75, random.pick(COMPARISONS)),
      failOp: operation(),
      depthFailOp: operation(),
      passOp: operation(),
    });
    const masks = random.chance(0.25) ? [0] : [0, undefined, undefined, 0xff, 0x0f, 0x35, 0x100];
    const mask = () => random.pick(masks);
    Object.assign(state, {
      stencilFront: face(),
      stencilBack: face(),
      stencilReadMask: mask(),
      stencilWriteMask: mask(),
    });
  }
  return state;
}

/** @type {(random: Random, code: string) => { code: string, constants?: { on: number } }} */
const stage = (random, code) => ({ code, constants: random.maybe(0.5, { on: random.pick([0, 0, 1]) }) });

/** @type {(random: Random, formats: Format[], attachments: Attachments) => RenderPipeline} */
function chooseRenderPipeline(random, formats, { colors, depthStencil, samples }) {
  const automatic = random.chance(0.6);
  const shaded = colors.some(Boolean) || random.chance(0.5);
  const bindings = chooseBindings(random, formats, shaded ? ['vertex', 'fragment'] : ['vertex'], automatic);
  const buffers = chooseVertexBuffers(random);
  const vertex = vertexShader(
    random,
    bindings,
    buffers.flatMap(({ attributes }) => attributes),
  );
  const fragment = fragmentShader(random, bindings, colors, hasAspect(depthStencil, 'depth-only'), samples);
  const topology = random.weighted([
    [6, undefined],
    [3, 'triangle-strip'],
    [1, 'point-list'],
  ]);
  return {
    bindings,
    automatic,
    oneModule: random.chance(0.5),
    stages: { vertex: stage(random, vertex), ...(shaded && { fragment: stage(random, fragment) }) },
    buffers,
    targets: colors.map((format) => format && chooseColorTarget(random, format)),
    primitive: {
      topology,
      stripIndexFormat: topology === 'triangle-strip' ? random.pick(['uint16', 'uint32']) : undefined,
      frontFace: random.maybe(0.4, 'cw'),
      cullMode: random.maybe(0.2, random.pick(['front', 'back'])),
    },
    depthStencil: depthStencil && chooseDepthStencil(random, depthStencil),
    multisample: samples > 1 ? { count: samples, mask: random.maybe(0.3, random.int(0, 15)) } : undefined,
  };
}

/** @type {(random: Random, colorFormats: Format[], depthFormat: Format) => Attachments} */
function chooseAttachments(random, colorFormats, depthFormat) {
  const depthStencil = random.maybe(0.65, depthFormat);
  // Two of any format are within `maxColorAttachmentBytesPerSample`.
  /** @type {(Format | null)[]} */
  const colors = random.several(depthStencil && random.chance(0.3) ? 0 : 1, 2, () =>
    random.pick(colorFormats),
  );
  const samples = colors.every((format) => format?.can.has('multisample')) && random.chance(0.35) ? 4 : 1;
  if (colors.length > 0 && random.chance(0.25)) colors.splice(random.int(0, colors.length - 1), 0, null);
  return { colors, depthStencil, samples };
}

/** @type {(random: Random, features: string[]) => Palette} */
export function choosePalette(random, features) {
  const formats = FORMATS.filter(({ feature }) => !feature || features.includes(feature));
  /** @param {(format: Format) => boolean} suits */
  const pick = (suits) => random.pick(formats.filter(suits));
  const colorFormats = [
    pick(({ can, name }) => can.has('blend') && (name.includes('a8') || random.chance(0.6))),
    pick(({ can, kind }) => can.has('render') && kind === 'color'),
  ];
  // Stencil has far more state than depth.
  const aspect = random.chance(0.6) ? 'stencil-only' : 'depth-only';
  const depthFormat = pick((format) => hasAspect(format, aspect));
  const attached = [...colorFormats, depthFormat, pick(({ can }) => can.has('store'))];
  if (random.chance(0.3)) attached.push(pick(({ can }) => !can.has('render')));

  const targets = random.several(2, 2, () => {
    const attachments = chooseAttachments(random, colorFormats, depthFormat);
    return {
      ...attachments,
      pipelines: random.several(2, 2, () => chooseRenderPipeline(random, attached, attachments)),
    };
  });
  const computePipelines = random.several(2, 2, () => {
    const automatic = random.chance(0.5);
    const bindings = chooseBindings(random, attached, ['compute'], automatic);
    return { bindings, automatic, stages: { compute: stage(random, computeShader(random, bindings)) } };
  });
  return { formats, attached, targets, computePipelines };
}
