// Render passes, with their attachments, bundles and occlusion queries.
import { viewOf } from './bind-groups.mjs';
import { DEVICE } from './draft.mjs';
import { draw } from './draws.mjs';
import { hasAspect } from './formats.mjs';
import { withTrailingNulls } from './pipelines.mjs';
import { findBuffer, findTexture, levelSize, levelsOf } from './resources.mjs';
import { Scope } from './scope.mjs';

/** @import { Draft, Expression } from './draft.mjs' */
/** @import { Format } from './formats.mjs' */
/** @import { RenderPipeline, Target } from './palette.mjs' */
/** @import { Access } from './scope.mjs' */
/** @import { Encoder } from './timeline.mjs' */

/**
 * @typedef {{ depthReadOnly?: true, stencilReadOnly?: true }} ReadOnly
 * @typedef {Expression & ReadOnly & { target: Target, accesses: Access[] }} Bundle
 * @typedef {{ draft: Draft, target: Target, scope: Scope, readOnly: ReadOnly, size?: number[] }} Plan whose size
 *   is set by the first attachment
 */

const QUERIES = 4;

/** @param {RenderPipeline} pipeline */
function writesStencil({ depthStencil: state, primitive: { cullMode } }) {
  if (!state || state.stencilWriteMask === 0) return false;
  const faces = [cullMode !== 'front' && state.stencilFront, cullMode !== 'back' && state.stencilBack];
  return faces.some(
    (face) => face && [face.failOp, face.depthFailOp, face.passOp].some((op) => op && op !== 'keep'),
  );
}

/** @type {(plan: Plan, format: Format, samples: number, flat: boolean) => { view: Expression, depthSlice?: number }} */
function attach(plan, format, samples, flat) {
  const { draft, scope, readOnly } = plan;
  const { random } = draft;
  const level =
    plan.size && draft.mistake('attachments differ in size') ? plan.size.map((side) => side + 1) : plan.size;
  const need = {
    format,
    usage: 'RENDER_ATTACHMENT',
    samples,
    level,
    viewed: true,
    dimension: flat || random.chance(0.5) ? /** @type {const} */ ('2d') : undefined,
  };
  return findTexture(draft, need, (texture) => {
    // Mostly the same part of a texture, so that one pass meets what another left.
    const usual = random.chance(0.7);
    const baseMipLevel = usual ? levelsOf(texture, level)[0] : random.pick(levelsOf(texture, level));
    const [width, height, layers] = levelSize(texture, baseMipLevel);
    const layer = usual ? layers >> 1 : random.int(0, layers - 1);
    const accesses = format.aspects.map(({ name }) => ({
      resource: texture,
      writes: name === 'all' || !readOnly[name === 'depth-only' ? 'depthReadOnly' : 'stencilReadOnly'],
      mips: [baseMipLevel, 1],
      layers: [layer, 1],
      aspect: name === 'all' ? undefined : name,
    }));
    if (!accesses.every((access) => scope.allows(access))) return undefined;
    for (const access of accesses) scope.add(access);
    plan.size ??= [width, height];
    const view = {
      format: texture.format === format ? undefined : format.name,
      baseMipLevel,
      mipLevelCount: 1,
    };
    if (texture.dimension === '3d') {
      const depthSlice = draft.mistake('a slice leaves its texture') ? layers : layer;
      return { view: viewOf(texture, view), depthSlice };
    }
    return { view: viewOf(texture, { ...view, dimension: '2d', baseArrayLayer: layer }) };
  });
}

/** @param {Draft} draft */
const operations = ({ random }) => [
  random.pick(['load', 'clear']),
  random.chance(0.22) ? 'discard' : 'store',
];

/** @type {(plan: Plan, format: Format) => Record<string, unknown>} */
function colorAttachment(plan, format) {
  const { draft, target } = plan;
  const { random } = draft;
  const [loadOp, storeOp] = operations(draft);
  const whole = format.aspects[0].sampleType.endsWith('int');
  const clearValue = random.several(4, 4, () => (whole ? random.int(0, 3) : random.int(0, 5) / 5));
  const attachment = attach(plan, format, target.samples, false);
  const resolved =
    (target.samples > 1 && format.can.has('resolve') && random.chance(0.65)) ||
    draft.mistake('a resolve that cannot be');
  const resolveTarget = resolved ? attach(plan, format, 1, true).view : undefined;
  return {
    ...attachment,
    resolveTarget,
    loadOp,
    storeOp,
    clearValue: loadOp === 'clear' ? clearValue : undefined,
  };
}

/** @type {(plan: Plan, format: Format) => Record<string, unknown>} */
function depthStencilAttachment(plan, format) {
  const { draft, target, readOnly } = plan;
  const { random } = draft;
  /** @type {Record<string, unknown>} */
  const attachment = { view: attach(plan, format, target.samples, true).view, ...readOnly };
  for (const aspect of /** @type {const} */ (['depth', 'stencil'])) {
    const written = hasAspect(format, `${aspect}-only`) && !readOnly[`${aspect}ReadOnly`];
    if (written === draft.mistake('operations do not suit an aspect')) continue;
    [attachment[`${aspect}LoadOp`], attachment[`${aspect}StoreOp`]] = operations(draft);
    attachment[`${aspect}ClearValue`] =
      aspect === 'depth' ? random.edgy(0, 8) / 8 : random.pick([0, 1, 2, 0x35, 0xff, 0x101]);
  }
  return attachment;
}

/** @type {(plan: Plan, pipeline: RenderPipeline) => Bundle} */
function findBundle({ draft, target, scope, readOnly }, pipeline) {
  const earlier = draft.bundles.find(
    (bundle) =>
      bundle.target === target &&
      (bundle.depthReadOnly || !readOnly.depthReadOnly) &&
      (bundle.stencilReadOnly || !readOnly.stencilReadOnly) &&
      bundle.accesses.every((access) => !access.resource.destroyed && scope.allows(access)),
  );
  if (earlier && draft.random.chance(0.6)) {
    for (const access of earlier.accesses) scope.add(access);
    return earlier;
  }
  const descriptor = {
    colorFormats: withTrailingNulls(
      draft,
      target.colors.map((format) => format?.name ?? null),
    ),
    depthStencilFormat: target.depthStencil?.name,
    sampleCount: target.samples,
    ...(!draft.mistake('a bundle is not read-only') && readOnly),
  };
  const encoder = draft.define('encoder', DEVICE, 'createRenderBundleEncoder', [descriptor]);
  const before = scope.accesses.length;
  draw(draft, encoder, scope, pipeline);
  const bundle = {
    ...draft.define('bundle', encoder, 'finish'),
    ...readOnly,
    target,
    accesses: scope.accesses.slice(before),
  };
  draft.bundles.unshift(bundle);
  return bundle;
}

/** @type {(plan: Plan, pass: Expression) => void} */
function setDynamicState({ draft, target, size = [] }, pass) {
  const { random } = draft;
  const rectangle = () => {
    const [width, height] = size.map((side) => random.int(Math.ceil(side / 2), side));
    return [random.int(0, size[0] - width), random.int(0, size[1] - height), width, height];
  };
  if (random.chance(0.15)) {
    const [x, ...rest] = rectangle();
    draft.call(
      pass,
      'setScissorRect',
      [draft.mistake('a scissor leaves the attachments') ? size[0] : x, ...rest],
      ['scissor'],
    );
  }
  // The narrow range keeps every depth away from those that a pass clears to.
  if (random.chance(0.15))
    draft.call(
      pass,
      'setViewport',
      [
        ...rectangle(),
        ...random.pick([
          [0, 1],
          [9 / 64, 41 / 64],
        ]),
      ],
      ['viewport'],
    );
  if (random.chance(0.3))
    draft.call(pass, 'setBlendConstant', [random.several(4, 4, () => random.int(0, 5) / 5)]);
  if (hasAspect(target.depthStencil, 'stencil-only') && random.chance(0.6)) {
    draft.call(pass, 'setStencilReference', [random.pick([1, 2, 0x35, 0xff, 0x102])]);
  }
}

/** @param {Draft} draft */
const querySetOf = (draft) =>
  draft.once('queries', () =>
    draft.define('queries', DEVICE, 'createQuerySet', [{ type: 'occlusion', count: QUERIES }]),
  );

/** @type {(draft: Draft, encoder: Encoder) => void} */
export function resolveQuerySet(draft, encoder) {
  const { random } = draft;
  const count = random.edgy(1, QUERIES);
  const first =
    random.int(0, QUERIES - count) + (draft.mistake('a resolve leaves its query set') ? QUERIES : 0);
  const buffer = findBuffer(draft, new Scope(encoder.used), {
    usage: 'QUERY_RESOLVE',
    size: 8 * count,
    contents: 'queries',
  });
  const offset = random.int(0, buffer.size - 8 * count, 256);
  draft.call(
    encoder,
    'resolveQuerySet',
    [querySetOf(draft), first, count, buffer, offset],
    ['resolveQuerySet'],
  );
}

/** @type {(draft: Draft, encoder: Encoder) => Generator<void>} */
export function* renderPass(draft, encoder) {
  const { random } = draft;
  const { targets } = draft.palette;
  const target = random.chance(0.6)
    ? draft.once('usual target', () => random.pick(targets))
    : random.pick(targets);
  const pipelines = random.several(random.chance(0.3) ? 0 : 1, 2, () => random.pick(target.pipelines));
  const careless = draft.mistake('a read-only aspect is written');
  /** @type {(aspect: GPUTextureAspect, writes: (pipeline: RenderPipeline) => unknown) => true | undefined} */
  const mayBeReadOnly = (aspect, writes) =>
    random.maybe(
      hasAspect(target.depthStencil, aspect) && (careless || !pipelines.some(writes)) ? 0.4 : 0,
      true,
    );
  const readOnly = {
    depthReadOnly: mayBeReadOnly('depth-only', ({ depthStencil }) => depthStencil?.depthWriteEnabled),
    stencilReadOnly: mayBeReadOnly('stencil-only', writesStencil),
  };
  const plan = { draft, target, scope: new Scope(encoder.used), readOnly };
  const colors = target.colors.map((format) => format && colorAttachment(plan, format));
  const depthStencil = target.depthStencil && depthStencilAttachment(plan, target.depthStencil);
  const queries = random.chance(0.2) ? random.shuffled([...Array(QUERIES).keys()]) : [];
  const descriptor = {
    colorAttachments: withTrailingNulls(draft, colors),
    depthStencilAttachment: depthStencil,
    occlusionQuerySet: queries.length > 0 ? querySetOf(draft) : undefined,
  };
  const pass = draft.define(
    'pass',
    encoder,
    'beginRenderPass',
    [descriptor],
    [
      [...colors, depthStencil].some((each) => each && Object.values(each).includes('discard')) && 'discard',
      colors.some((each) => each?.depthSlice !== undefined) && 'depthSlice',
      colors.some((each) => each?.resolveTarget) && 'resolveTarget',
      (readOnly.depthReadOnly || readOnly.stencilReadOnly) && 'read-only aspect',
    ],
  );

  for (const [index, pipeline] of pipelines.entries()) {
    setDynamicState(plan, pass);
    const query = queries[index > 0 && draft.mistake('a query is written twice') ? 0 : index];
    if (query !== undefined) draft.call(pass, 'beginOcclusionQuery', [query], ['occlusion query']);
    if (random.chance(0.25)) {
      const bundle = findBundle(plan, pipeline);
      draft.call(pass, 'executeBundles', [random.several(1, 2, () => bundle)], ['executeBundles']);
    } else {
      draw(draft, pass, plan.scope, pipeline);
    }
    if (query !== undefined) draft.call(pass, 'endOcclusionQuery', [], ['occlusion query']);
    yield;
  }
  draft.call(pass, 'end');
  if (queries.length > 0 && random.chance(0.7)) resolveQuerySet(draft, encoder);
}
