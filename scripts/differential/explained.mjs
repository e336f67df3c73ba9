// Where Dawn or a driver is wrong, by the specification. No fault of ours belongs here.

/** @import { Step } from './programs/draft.mjs' */

/**
 * @typedef {object} Explanation It accounts for a difference only if none is left once the fault is avoided.
 * @property {string} reason
 * @property {'Dawn' | 'driver'} wrong Where it is Dawn, only Dawn's program is changed, to one that must give the
 *   same outcome, so ours is still checked in full.
 * @property {string} [driver] if it holds on only one
 * @property {(steps: Step[]) => Step[]} avoid changes steps, and keeps their number
 */

/** @type {(steps: Step[], change: (code: string) => string) => Step[]} */
const edit = (steps, change) => steps.map((step) => ({ ...step, code: change(step.code) }));

const DISCARDED_SLICE =
  /(\{ view: \w+\.createView\([^)]*\), depthSlice: \d+, )(loadOp: '\w+', storeOp: )'discard'/g;

/** Stores each slice that was to be discarded, and clears it in a pass of its own. @param {Step[]} steps */
function clearDiscardedSlices(steps) {
  /** @type {Map<string, string>} */
  const clears = new Map();
  return edit(steps, (code) => {
    const [, pass, encoder] = code.match(/^const (\w+) = (\w+)\.beginRenderPass/) ?? [];
    if (!pass) return code + (clears.get(code) ?? '');
    const passes = [...code.matchAll(DISCARDED_SLICE)].map(
      ([, slice]) =>
        ` ${encoder}.beginRenderPass({ colorAttachments: [${slice}loadOp: 'clear', storeOp: 'store' }] }).end();`,
    );
    clears.set(`${pass}.end();`, passes.join(''));
    return code.replace(DISCARDED_SLICE, "$1$2'store'");
  });
}

/** Raises an error at the end of each pass that was begun inside another. @param {Step[]} steps */
function refuseNestedPasses(steps) {
  /** The statement that would end each encoder's open pass. @type {Map<string, string>} */
  const open = new Map();
  const nested = new Set();
  return edit(steps, (code) => {
    const [, pass, encoder] = code.match(/^const (\w+) = (\w+)\.begin\w+Pass/) ?? [];
    if (pass && open.has(encoder)) nested.add(`${pass}.end();`);
    else if (pass) open.set(encoder, `${pass}.end();`);
    for (const [owner, end] of open) if (code.startsWith(end)) open.delete(owner);
    return nested.has(code.slice(0, code.indexOf(';') + 1))
      ? `${code} device.createBuffer({ size: 4, usage: 0 });`
      : code;
  });
}

/** Empties the passes that have no colour attachment, if a pipeline has several targets. @param {Step[]} steps */
function skipColorlessDraws(steps) {
  if (!steps.some(({ code }) => /targets: \[(null|\{ format: [^\]]*\}), (null, )?\{ format/.test(code)))
    return steps;
  const colorless = steps.map(
    ({ code }) => code.match(/^const (\w+) = .*colorAttachments: \[(null)?\]/)?.[1],
  );
  return edit(steps, (code) => {
    const pass = code.match(/^(\w+)\.(setPipeline|draw|executeBundles)/)?.[1];
    return pass && colorless.includes(pass) ? '' : code;
  });
}

/** The variables whose definitions pass a test. @type {(steps: Step[], test: (step: Step) => boolean) => string[]} */
const variables = (steps, test) =>
  steps.filter(test).flatMap(({ code }) => code.match(/^const (\w+)/)?.[1] ?? []);

/** Leaves out the dispatches of each pass that binds a compressed texture. @param {Step[]} steps */
function skipDispatchesOnCompressed(steps) {
  const textures = variables(steps, ({ traits }) => traits.includes('compressed'));
  const groups = variables(steps, ({ code }) =>
    textures.some((texture) => code.includes(` ${texture}.createView`)),
  );
  const passes = steps.flatMap(({ code }) => {
    const [, pass, group] = code.match(/^(\w+)\.setBindGroup\(\d+, (\w+)/) ?? [];
    return groups.includes(group) ? pass : [];
  });
  return edit(steps, (code) => (passes.some((pass) => code.startsWith(`${pass}.dispatch`)) ? '' : code));
}

/** Leaves out each resolve into a texture that could be viewed as a cube. @param {Step[]} steps */
function skipResolvesIntoCubes(steps) {
  const cubes = variables(steps, ({ code }) => /a8unorm[^,]*, size: \[(\d+), \1, ([6-9]|\d\d)\]/.test(code));
  return edit(steps, (code) =>
    code.replace(/resolveTarget: (\w+)\.createView\([^)]*\), /g, (member, texture) =>
      cubes.includes(texture) ? '' : member,
    ),
  );
}

/**
 * Turns linear filtering off, if there is a view of a cube for whose first layer `isAffected` holds.
 * @type {(steps: Step[], isAffected: (firstLayer: number) => boolean) => Step[]}
 */
function unfilterCubes(steps, isAffected) {
  const views = steps.flatMap(({ code }) => [
    ...code.matchAll(/dimension: 'cube[^}]*baseArrayLayer: (\d+)/g),
  ]);
  if (!views.some(([, firstLayer]) => isAffected(Number(firstLayer)))) return steps;
  return edit(steps, (code) => code.replaceAll("Filter: 'linear'", "Filter: 'nearest'"));
}

/** @type {Explanation[]} */
export const EXPLANATIONS = [
  {
    reason: "Dawn discards a whole level of a 3D texture, where storeOp 'discard' clears only the depthSlice",
    wrong: 'Dawn',
    avoid: clearDiscardedSlices,
  },
  {
    // The specification's steps for `end()` do not cover this, and its suite does: `pass_end_invalid_order`.
    reason:
      'Dawn lets a pass that was begun inside another be ended, where the conformance suite requires an error',
    wrong: 'Dawn',
    avoid: refuseNestedPasses,
  },
  {
    // WGSL lets the sign of a zero be ignored, so the kernel should not have looked.
    reason: 'Once a constant in a shader comes to -0, Dawn gives every constant zero that sign',
    wrong: 'Dawn',
    avoid: (steps) =>
      edit(steps, (code) =>
        code.replace(/note\(bitcast<u32>\(([\w.[\]]+)\)\);/g, 'note(select(bitcast<u32>($1), 0u, $1 == 0));'),
      ),
  },
  {
    reason:
      "After a pipeline with no colour target, lavapipe gives every target the first one's blend state and write mask",
    wrong: 'driver',
    driver: 'lavapipe',
    avoid: skipColorlessDraws,
  },
  {
    reason:
      'SwiftShader gives a compute shader stale memory at the seams of a cube, which only we work round',
    wrong: 'driver',
    driver: 'swiftshader',
    avoid: (steps) =>
      steps.some(({ code }) => code.includes('dispatchWorkgroups'))
        ? unfilterCubes(steps, () => true)
        : steps,
  },
  {
    reason:
      'SwiftShader has stale seams in a cube whose first layer is not a multiple of 6, for Dawn as for us',
    wrong: 'driver',
    driver: 'swiftshader',
    avoid: (steps) => unfilterCubes(steps, (firstLayer) => firstLayer % 6 !== 0),
  },
  {
    reason:
      'SwiftShader gives a compute shader zeros or stale memory for a compressed texture, which only we work round',
    wrong: 'driver',
    driver: 'swiftshader',
    avoid: skipDispatchesOnCompressed,
  },
  {
    reason:
      'SwiftShader misses pixels in a resolve into a square 8-bit texture of 6 layers or more, which only we work round',
    wrong: 'driver',
    driver: 'swiftshader',
    avoid: skipResolvesIntoCubes,
  },
];

/** Those whose fault a program could meet. @type {(steps: Step[], driver: string) => Explanation[]} */
export function explanationsFor(steps, driver) {
  return EXPLANATIONS.filter(
    (explanation) =>
      (explanation.driver ?? driver) === driver &&
      explanation.avoid(steps).some(({ code }, index) => code !== steps[index].code),
  );
}
