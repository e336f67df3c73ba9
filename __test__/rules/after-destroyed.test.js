'use strict';
// Whether a resource has been destroyed changes nothing that finish() says.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor, errorFrom } = require('../helpers.js');

const B = GPUBufferUsage;
const T = GPUTextureUsage;
const format = 'rgba8unorm';

/** Everything that the commands below use. Views and groups are made when asked for, so perhaps of what is destroyed. */
function makeWorld(device) {
  const buffer = (label, usage) => device.createBuffer({ label, size: 512, usage });
  const texture = (label, more) => device.createTexture({ label, size: [4, 4], format, ...more });
  const [copied, drawn] = [T.COPY_SRC | T.COPY_DST, T.RENDER_ATTACHMENT];
  return {
    data: buffer('data', B.COPY_SRC | B.COPY_DST | B.STORAGE | B.INDIRECT | B.QUERY_RESOLVE),
    mesh: buffer('mesh', B.COPY_DST | B.VERTEX | B.INDEX | B.UNIFORM | B.INDIRECT),
    image: texture('image', { usage: copied | drawn | T.TEXTURE_BINDING | T.STORAGE_BINDING }),
    target: texture('target', { usage: copied | drawn }),
    samples: texture('samples', { usage: drawn, sampleCount: 4 }),
    depth: texture('depth', { usage: drawn, format: 'depth32float' }),
    queries: device.createQuerySet({ label: 'queries', type: 'occlusion', count: 2 }),
  };
}

function commandsFor(device) {
  const code = `@compute @workgroup_size(1) fn main() {}
    @vertex fn vs() -> @builtin(position) vec4f { return vec4f(); }
    @fragment fn fs() -> @location(0) vec4f { return vec4f(); }`;
  const module = device.createShaderModule({ code });
  const kinds = {
    storage: { buffer: { type: 'storage' } },
    dynamic: { buffer: { type: 'read-only-storage', hasDynamicOffset: true } },
    uniform: { buffer: {} },
    sampled: { texture: {} },
    written: { storageTexture: { format } },
  };
  const visibility = GPUShaderStage.COMPUTE | GPUShaderStage.FRAGMENT;
  const layoutOf = (kind) =>
    device.createBindGroupLayout({ entries: [{ binding: 0, visibility, ...kinds[kind] }] });
  const group = (kind, resource) =>
    device.createBindGroup({ layout: layoutOf(kind), entries: [{ binding: 0, resource }] });
  const kernel = (...groups) =>
    device.createComputePipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: groups.map(layoutOf) }),
      compute: { module },
    });
  const kernels = {
    none: kernel(),
    storage: kernel('storage'),
    dynamic: kernel('dynamic'),
    written: kernel('written', 'written'),
  };
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
  });

  const color = (texture, more) => ({
    view: texture.createView(),
    loadOp: 'clear',
    storeOp: 'store',
    ...more,
  });
  const compute = (name, record) => (encoder, w) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(kernels[name]);
    record(pass, w);
    pass.end();
  };
  const render =
    (record, describe = () => ({})) =>
    (encoder, w) => {
      const pass = encoder.beginRenderPass({ colorAttachments: [color(w.target)], ...describe(w) });
      record(pass, w);
      pass.end();
    };
  const attached = (describe) => render(() => {}, describe);
  const queried = (record) => render(record, (w) => ({ occlusionQuerySet: w.queries }));
  const bundle = (record, colorFormats = [format]) => {
    const encoder = device.createRenderBundleEncoder({ colorFormats });
    record(encoder);
    return [encoder.finish()];
  };
  const drawIndirect = (pass, buffer, offset = 0) => {
    pass.setPipeline(pipeline);
    pass.drawIndirect(buffer, offset);
  };
  const drawIndexed = (count) =>
    render((pass, w) => {
      pass.setPipeline(pipeline);
      pass.setIndexBuffer(w.mesh, 'uint32');
      pass.drawIndexed(count);
    });
  const dispatchWith = (kind, offsets, dispatch) =>
    compute(kind, (pass, w) => {
      pass.setBindGroup(0, group(kind, { buffer: w.data, size: 256 }), offsets);
      dispatch(pass, w);
    });
  const depth = (w, more) => ({ depthStencilAttachment: { view: w.depth, depthLoadOp: 'load', ...more } });
  const resolved = (source, w) => ({ colorAttachments: [color(source, { resolveTarget: w.image })] });
  const query = (pass, index) => {
    pass.beginOcclusionQuery(index);
    pass.endOcclusionQuery();
  };

  const valid = [
    (e, w) => e.copyBufferToBuffer(w.data, w.mesh, 16),
    (e, w) => e.clearBuffer(w.mesh, 0, 0),
    (e, w) => e.copyBufferToTexture({ buffer: w.data }, { texture: w.image }, [4]),
    (e, w) => e.copyTextureToBuffer({ texture: w.image }, { buffer: w.data }, [4]),
    (e, w) => e.copyTextureToTexture({ texture: w.image }, { texture: w.target }, [0]),
    (e, w) => e.resolveQuerySet(w.queries, 0, 2, w.data, 0),
    dispatchWith('storage', [], (pass, w) => pass.dispatchWorkgroupsIndirect(w.mesh, 0)),
    dispatchWith('dynamic', [256], (pass) => pass.dispatchWorkgroups(1)),
    drawIndexed(3),
    render((pass, w) => drawIndirect(pass, w.data)),
    render((pass, w) => pass.setBindGroup(0, group('sampled', w.image))),
    render((pass, w) => pass.executeBundles(bundle((it) => drawIndirect(it, w.data)))),
    render((pass, w) => pass.executeBundles(bundle((it) => drawIndirect(it, w.mesh)))),
    render((pass, w) => pass.executeBundles(bundle((it) => it.setBindGroup(0, group('uniform', w.mesh))))),
    attached((w) => depth(w, { depthStoreOp: 'store' })),
    attached((w) => resolved(w.samples, w)),
    queried((pass) => query(pass, 1)),
  ];
  const wrong = {
    'a copy beyond a buffer': (e, w) => e.copyBufferToBuffer(w.data, w.mesh, 1024),
    'a copy within a buffer': (e, w) => e.copyBufferToBuffer(w.data, 0, w.data, 16, 16),
    'a clear at an odd offset': (e, w) => e.clearBuffer(w.mesh, 2),
    'a copy to a texture with no bytesPerRow': (e, w) =>
      e.copyBufferToTexture({ buffer: w.data }, { texture: w.image }, [4, 4]),
    'a copy from a texture that overruns its buffer': (e, w) =>
      e.copyTextureToBuffer({ texture: w.image }, { buffer: w.data, bytesPerRow: 256 }, [4, 4]),
    'a copy beyond a texture': (e, w) =>
      e.copyTextureToTexture({ texture: w.image }, { texture: w.target }, [5]),
    'too many queries resolved': (e, w) => e.resolveQuerySet(w.queries, 1, 2, w.data, 0),
    'too many workgroups': dispatchWith('storage', [], (pass) => pass.dispatchWorkgroups(1 << 20)),
    'a dynamic offset beyond a buffer': dispatchWith('dynamic', [512], (pass) => pass.dispatchWorkgroups(1)),
    'a missing dynamic offset': dispatchWith('dynamic', [], (pass) => pass.dispatchWorkgroups(1)),
    'counts that the dispatch writes': dispatchWith('storage', [], (pass, w) =>
      pass.dispatchWorkgroupsIndirect(w.data, 256),
    ),
    'counts beyond a buffer': compute('none', (pass, w) => pass.dispatchWorkgroupsIndirect(w.data, 508)),
    'a texture written through two bindings': compute('written', (pass, w) => {
      for (const index of [0, 1]) pass.setBindGroup(index, group('written', w.image.createView()));
      pass.dispatchWorkgroups(1);
    }),
    'too many indices': drawIndexed(129),
    'a vertex buffer at an odd offset': render((pass, w) => pass.setVertexBuffer(0, w.mesh, 2)),
    'an indirect draw at an odd offset': render((pass, w) => drawIndirect(pass, w.mesh, 2)),
    'a draw with no pipeline': render((pass) => pass.draw(3)),
    'a scissor beyond the attachment': render((pass) => pass.setScissorRect(0, 0, 5, 5)),
    'an attachment that is sampled': render(
      (pass, w) => pass.setBindGroup(0, group('sampled', w.image.createView())),
      (w) => ({ colorAttachments: [color(w.image)] }),
    ),
    'an attachment given twice': attached((w) => ({ colorAttachments: [color(w.image), color(w.image)] })),
    'a resolve of one sample': attached((w) => resolved(w.target, w)),
    'attachments whose sample counts differ': attached((w) => ({
      colorAttachments: [color(w.image), color(w.samples)],
    })),
    'depth with no depthStoreOp': attached(depth),
    'a query beyond its set': queried((pass) => query(pass, 2)),
    'a query used twice': queried((pass) => [0, 0].map((index) => query(pass, index))),
    'a bundle of another format': render((pass, w) =>
      pass.executeBundles(bundle((it) => it.setVertexBuffer(0, w.mesh), ['r8unorm'])),
    ),
    'a bundle that samples the attachment': render(
      (pass, w) => pass.executeBundles(bundle((it) => it.setBindGroup(0, group('sampled', w.image)))),
      (w) => ({ colorAttachments: [color(w.image)] }),
    ),
    'a bundle that draws from what the pass writes': render((pass, w) => {
      pass.setBindGroup(0, group('storage', w.data));
      pass.executeBundles(bundle((it) => drawIndirect(it, w.data)));
    }),
    'a draw that counts on the pipeline of a bundle': render((pass, w) => {
      pass.executeBundles(bundle((it) => drawIndirect(it, w.mesh)));
      pass.draw(3);
    }),
    'a mistake in a bundle': render((pass, w) =>
      pass.executeBundles(
        bundle((it) => {
          drawIndirect(it, w.data);
          it.setIndexBuffer(w.mesh, 'uint32', 2);
        }),
      ),
    ),
  };
  return { valid, wrong };
}

/** What is said up to finish(), and by submit(), if the resources with these names are destroyed at that moment. */
async function messagesOf(device, commands, names = [], moment = '') {
  const world = makeWorld(device);
  const destroy = () => names.map((name) => world[name].destroy());
  let finished;
  const atFinish = errorFrom(device, () => {
    if (moment === 'before') destroy();
    const encoder = device.createCommandEncoder();
    for (const record of commands) record(encoder, world);
    if (moment === 'after') destroy();
    finished = encoder.finish();
  });
  const atSubmit = errorFrom(device, () => device.queue.submit([finished]));
  return [(await atFinish)?.message, (await atSubmit)?.message];
}

const NAMES = ['data', 'mesh', 'image', 'target', 'samples', 'depth', 'queries'];
const LOSSES = [...NAMES.map((name) => [name]), NAMES].flatMap((names) => [
  [names, 'before'],
  [names, 'after'],
]);

test('valid commands with a destroyed resource pass finish(), and fail at submit()', async (t) => {
  const device = await deviceFor(t);
  const { valid } = commandsFor(device);
  assert.deepEqual(await messagesOf(device, valid), [undefined, undefined]);
  for (const [names, moment] of LOSSES) {
    const [atFinish, atSubmit] = await messagesOf(device, valid, names, moment);
    assert.equal(atFinish, undefined);
    assert.match(atSubmit, new RegExp(`^GPUQueue.submit: \\w+ "${names[0]}" has been destroyed`));
  }
});

test('a mistake with a destroyed resource, or after one, gets the message that it would with none', async (t) => {
  const device = await deviceFor(t);
  const { valid, wrong } = commandsFor(device);
  for (const [name, mistake] of Object.entries(wrong)) {
    for (const commands of [[mistake], [...valid, mistake]]) {
      const [expected] = await messagesOf(device, commands);
      assert.ok(expected, name);
      for (const [names, moment] of commands.length === 1 ? LOSSES : LOSSES.slice(-2)) {
        const [message] = await messagesOf(device, commands, names, moment);
        assert.deepEqual({ name, names, moment, message }, { name, names, moment, message: expected });
      }
    }
  }
});
