'use strict';
// Programs of random calls on two devices. Each call draws its arguments from a number of its step, and mostly
// draws sensible ones, so that programs get far enough for the others to matter.

const fc = require('fast-check');

const SHADER = `@group(0) @binding(0) var<storage, read_write> data: array<u32>;
  @compute @workgroup_size(1) fn compute() { data[data[0]] += 1u; }
  @vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f { return vec4f(f32(i & 1u), f32(i >> 1u), 0, 1); }
  @fragment fn fragment() -> @location(0) vec4f { data[1] = 1u; return vec4f(1); }`;

const ODD = [
  0,
  1,
  3,
  255,
  4096,
  2 ** 31,
  2 ** 32 - 1,
  2 ** 32,
  2 ** 53 - 4,
  -1,
  Number.NaN,
  undefined,
  null,
  'x',
  {},
];

/** The calls, given a way to pick among choices and the objects that exist, by interface. */
function callsOn(device, pick, objects) {
  const one = (...choices) => choices[pick(choices.length)];
  const mostly = (...choices) => (pick(12) === 0 ? one(...ODD) : one(...choices));
  // The newest are the likeliest to be usable still.
  const any = (name) => objects[`GPU${name}`]?.at(-1 - (pick(3) ? 0 : pick(objects[`GPU${name}`].length)));
  const [B, T] = [GPUBufferUsage, GPUTextureUsage];
  const general = B.COPY_SRC | B.COPY_DST | B.STORAGE | B.INDEX | B.VERTEX | B.QUERY_RESOLVE;
  const format = () => mostly('rgba8unorm', 'rgba8unorm', 'rgba8unorm', 'depth24plus', 'r32uint');
  const extent = () => [mostly(1, 4), mostly(0, 4), mostly(1)];
  const texels = () => ({ texture: any('Texture'), mipLevel: mostly(0), origin: [mostly(0), mostly(0)] });
  const rows = () => ({
    buffer: any('Buffer'),
    offset: mostly(0),
    bytesPerRow: mostly(256),
    rowsPerImage: mostly(4),
  });
  const range = () => [mostly(0, 8, 256), mostly(0, 16, 1024, undefined)];
  const data = () => new Uint8Array(one(0, 64, 1024, 20_000));
  const stage = () => ({ module: any('ShaderModule') });
  const layout = () => one('auto', any('PipelineLayout'), any('PipelineLayout'));
  const compute = () => ({ layout: layout(), compute: stage() });
  const render = () => ({
    layout: layout(),
    vertex: stage(),
    fragment: { ...stage(), targets: [{ format: format() }] },
  });
  const drawing = () => any(one('RenderPassEncoder', 'RenderBundleEncoder'));
  const pass = () => one(any('ComputePassEncoder'), drawing());
  const encoder = () => any('CommandEncoder');
  const attachment = () => ({
    view: any('TextureView'),
    loadOp: one('load', 'clear'),
    storeOp: one('store', 'discard'),
  });
  // Counts stay small: a huge draw is valid, and only slow.
  const count = () => one(0, 1, 3, 6);

  const setUp = [
    () => device.createShaderModule({ code: pick(8) ? SHADER : SHADER.slice(pick(200)) }),
    () =>
      device.createBuffer({ size: mostly(4096, 32768), usage: mostly(general), mappedAtCreation: !pick(6) }),
    () =>
      device.createTexture({
        size: [mostly(4, 8), 4],
        format: format(),
        usage: mostly(T.COPY_SRC | T.COPY_DST | T.RENDER_ATTACHMENT),
      }),
    () => any('Texture').createView({ baseMipLevel: mostly(0), arrayLayerCount: mostly(1) }),
    () =>
      device.createBindGroupLayout({
        entries: [{ binding: mostly(0), visibility: mostly(6), buffer: { type: 'storage' } }],
      }),
    () => device.createPipelineLayout({ bindGroupLayouts: [any('BindGroupLayout')] }),
    () =>
      device.createBindGroup({
        layout: any('BindGroupLayout'),
        entries: [{ binding: 0, resource: { buffer: any('Buffer'), offset: mostly(0), size: mostly(64) } }],
      }),
    () => device.createComputePipeline(compute()),
    () => device.createRenderPipeline(render()),
    () => device.createQuerySet({ type: 'occlusion', count: mostly(4) }),
    () => device.createCommandEncoder(),
  ];
  const inPass = [
    () => pass().setBindGroup(mostly(0), any('BindGroup'), one([], [], [], [mostly(0)])),
    () => pass()[one('pushDebugGroup', 'popDebugGroup', 'insertDebugMarker')]('group'),
    () => any('ComputePassEncoder').dispatchWorkgroups(one(0, 2, 2 ** 32 - 1)),
    () => any('ComputePassEncoder').dispatchWorkgroupsIndirect(any('Buffer'), mostly(0)),
    () => drawing().setVertexBuffer(mostly(0), any('Buffer'), ...range()),
    () => drawing().setIndexBuffer(any('Buffer'), 'uint16', ...range()),
    () => drawing().draw(count(), count()),
    () => drawing().drawIndexed(count(), count(), mostly(0), mostly(0)),
    () =>
      any('RenderPassEncoder').setViewport(mostly(0), mostly(0), mostly(4), mostly(4), mostly(0), mostly(1)),
    () => any('RenderPassEncoder').setScissorRect(mostly(0), mostly(0), mostly(4), mostly(4)),
    () => any('RenderPassEncoder')[one('beginOcclusionQuery', 'endOcclusionQuery')](mostly(0)),
    () => any('RenderPassEncoder').executeBundles([any('RenderBundle')]),
  ];
  const encoding = [
    () => encoder().copyBufferToBuffer(any('Buffer'), mostly(0), any('Buffer'), ...range()),
    () => encoder().copyBufferToTexture(rows(), texels(), extent()),
    () => encoder().copyTextureToBuffer(texels(), rows(), extent()),
    () => encoder().copyTextureToTexture(texels(), texels(), extent()),
    () => encoder().clearBuffer(any('Buffer'), ...range()),
    () => encoder().resolveQuerySet(any('QuerySet'), mostly(0), mostly(2), any('Buffer'), mostly(0)),
  ];
  const bind = (kind, pipeline) => [
    () => any(kind).setPipeline(any(pipeline)),
    () => any(kind).setBindGroup(0, any('BindGroup')),
    one(...inPass),
    () => any(kind)[pipeline === 'ComputePipeline' ? 'dispatchWorkgroups' : 'draw'](3),
  ];
  const submitted = (...calls) => [
    () => device.createCommandEncoder(),
    ...calls,
    () => encoder().finish(),
    () => device.queue.submit([any('CommandBuffer')]),
  ];
  const computing = submitted(
    () => encoder().beginComputePass(),
    ...bind('ComputePassEncoder', 'ComputePipeline'),
    () => any('ComputePassEncoder').end(),
  );
  const rendering = submitted(
    () => encoder().beginRenderPass({ colorAttachments: [attachment()], occlusionQuerySet: any('QuerySet') }),
    ...bind('RenderPassEncoder', 'RenderPipeline'),
    () => any('RenderPassEncoder').end(),
  );
  const bundling = [
    () => device.createRenderBundleEncoder({ colorFormats: [format()] }),
    ...bind('RenderBundleEncoder', 'RenderPipeline'),
    () => any('RenderBundleEncoder').finish(),
  ];
  const others = [
    () =>
      device.createBuffer({
        size: mostly(64, 32768),
        usage: one(B.MAP_READ | B.COPY_DST, B.MAP_WRITE | B.COPY_SRC, B.INDIRECT),
      }),
    () => device.createSampler({ maxAnisotropy: mostly(1), lodMinClamp: mostly(0) }),
    () => device.createComputePipelineAsync(compute()),
    () => device.createRenderPipelineAsync(render()),
    () => any(one('ComputePipeline', 'RenderPipeline')).getBindGroupLayout(mostly(0)),
    () => any('ShaderModule').getCompilationInfo(),
    () => device.queue.writeBuffer(any('Buffer'), mostly(0), data()),
    () => device.queue.writeTexture(texels(), data(), rows(), extent()),
    () => device.queue.onSubmittedWorkDone(),
    () => any('Buffer').mapAsync(mostly(1, 2), ...range()),
    () => new Uint8Array(any('Buffer').getMappedRange(...range())).fill(1).length,
    () => any('Buffer').unmap(),
    () => any(one('Buffer', 'Texture', 'QuerySet')).destroy(),
    () => Reflect.set(one(...Object.values(objects)).at(-1) ?? {}, 'label', mostly('new')),
    () => one(...Object.values(objects)).shift() && undefined,
  ];
  const routines = [computing, rendering, bundling, submitted(one(...encoding))];
  const loose = [...setUp, ...inPass, ...routines.flat(), ...others, ...others];
  // A routine is a sensible run of calls, into which another may break.
  const routine = one(...routines).flatMap((call) => (pick(10) ? [call] : [one(...others), call]));
  return { setUp, next: pick(3) ? [one(...loose)] : routine };
}

async function runProgram(kit, steps, tally) {
  const devices = [await kit.newDevice(), await kit.newDevice()];
  const [objects, promises] = [{}, []];
  const perform = (device, call) => {
    device.pushErrorScope('validation');
    let threw = false;
    try {
      const made = call();
      if (made instanceof Promise) promises.push(made.catch(expectRefusal));
      else if (typeof made === 'object') {
        const name = made[Symbol.toStringTag];
        objects[name] = [...(objects[name] ?? []), made];
      }
    } catch (error) {
      expectRefusal(error);
      threw = true;
    }
    promises.push(
      device.popErrorScope().then((error) => tally[threw ? 'thrown' : error ? 'refused' : 'accepted']++),
    );
  };
  const expectRefusal = (error) => {
    // Calling a method of an object that does not exist yet is the program's own TypeError.
    const isOurs = /^GPU\w+\.\w+: /.test(error.message) && error.name !== 'Error';
    if (!isOurs && !error.stack.split('\n')[1].includes(__filename)) throw error;
  };
  for (const device of devices) {
    device.onuncapturederror = ({ error }) => {
      // Using the other device's objects raises errors there.
      kit.assert.ok(error instanceof GPUValidationError, error.message);
      return false;
    };
  }

  for (const [index, number] of steps.entries()) {
    let state = number;
    const pick = (choices) => {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      return Math.floor((state / 2 ** 32) * choices);
    };
    const device = devices[pick(25) === 0 && index > 0 ? 1 : 0];
    const { setUp, next } = callsOn(device, pick, objects);
    for (const call of index === 0 ? setUp : next) perform(device, call);
    const pause = pick(120);
    if (pause === 0) await kit.collect();
    else if (pause === 1) devices[1].destroy();
    else if (pause < 10) await device.queue.onSubmittedWorkDone();
  }
  await Promise.all(promises);
  // A panic would have lost the device.
  await Promise.race([
    kit.assertWorks(devices[0]),
    devices[0].lost.then(({ message }) => kit.assert.fail(message)),
  ]);
  for (const device of devices) device.destroy();
  for (const { lost } of devices) kit.assert.equal((await lost).reason, 'destroyed');
}

/** Gives how many calls were accepted, refused by the device, and refused with an exception. */
async function run(kit, { seed, runs }) {
  const tally = { accepted: 0, refused: 0, thrown: 0 };
  const program = fc.array(fc.noBias(fc.nat()), { minLength: 2, maxLength: 300, size: 'max' });
  await fc.assert(
    fc.asyncProperty(program, (steps) => runProgram(kit, steps, tally)),
    { seed, numRuns: runs, endOnFailure: true },
  );
  return tally;
}

module.exports = { run };
