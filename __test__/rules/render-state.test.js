'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readTexture } = require('../../testing.js');
const { deviceFor, errorFrom, submit } = require('../helpers.js');

const format = 'rgba8unorm';

// Each instance draws a point in its own pixel of a 4×1 target.
const SHADER = `
  struct Point { @builtin(position) at: vec4f, @location(0) @interpolate(flat) index: u32 }
  @vertex fn vertex(@builtin(instance_index) index: u32) -> Point {
    return Point(vec4f(f32(index) / 2 - 0.75, 0, array(0.5, 0.5, -0.5, 1.5)[index], 1), index);
  }
  @fragment fn white() -> @location(0) vec4f { return vec4f(1); }
  @fragment fn depth(point: Point) -> @builtin(frag_depth) f32 { return f32(point.index); }
  struct Masked { @location(0) color: vec4f, @builtin(sample_mask) mask: u32 }
  @fragment fn masked() -> Masked { return Masked(); }`;

function descriptorOf(device, { code = SHADER, entryPoint = 'white', targets = [{ format }], ...state }) {
  const module = device.createShaderModule({ code });
  const primitive = { topology: 'point-list' };
  return {
    layout: 'auto',
    vertex: { module },
    fragment: { module, entryPoint, targets },
    primitive,
    ...state,
  };
}

const target = (device, format) =>
  device.createTexture({
    size: [4, 1],
    format,
    usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC,
  });

function render(device, descriptor, record) {
  submit(device, (encoder) => {
    const pass = encoder.beginRenderPass({ colorAttachments: [], ...descriptor });
    record(pass);
    pass.end();
  });
}

const cleared = (view, clearValue) => [{ view, clearValue, loadOp: 'clear', storeOp: 'store' }];
const firstPixel = async (texture) => [...(await readTexture(texture)).data.slice(0, 4)];

test('the blend constant starts at zero in each pass, and can be set', async (t) => {
  const device = await deviceFor(t);
  const component = { srcFactor: 'constant', dstFactor: 'zero' };
  const targets = [{ format, blend: { color: component, alpha: component } }];
  const pipeline = device.createRenderPipeline(descriptorOf(device, { targets }));
  const color = target(device, format);
  render(device, { colorAttachments: cleared(color) }, (pass) => {
    pass.setPipeline(pipeline);
    pass.setBlendConstant([0.2, 0.4, 0.6, 0.8]);
    pass.draw(1);
  });
  assert.deepEqual(await firstPixel(color), [51, 102, 153, 204]);
  render(device, { colorAttachments: cleared(color, [1, 1, 1, 1]) }, (pass) => {
    pass.setPipeline(pipeline);
    pass.draw(1);
  });
  assert.deepEqual(await firstPixel(color), [0, 0, 0, 0]);
});

test("a bundle uses its pass's stencil reference", async (t) => {
  const device = await deviceFor(t);
  const depthStencil = { format: 'stencil8', stencilFront: { compare: 'equal' } };
  const encoder = device.createRenderBundleEncoder({
    colorFormats: [format],
    depthStencilFormat: 'stencil8',
  });
  encoder.setPipeline(device.createRenderPipeline(descriptorOf(device, { depthStencil })));
  encoder.draw(1);
  const bundle = encoder.finish();
  const view = target(device, 'stencil8');
  const depthStencilAttachment = {
    view,
    stencilClearValue: 7,
    stencilLoadOp: 'clear',
    stencilStoreOp: 'store',
  };
  const color = target(device, format);
  for (const reference of [7, 8]) {
    render(device, { colorAttachments: cleared(color), depthStencilAttachment }, (pass) => {
      pass.setStencilReference(reference);
      pass.executeBundles([bundle]);
    });
    assert.equal((await firstPixel(color))[0], reference === 7 ? 255 : 0);
  }
});

test('a read-only pass takes only read-only bundles, even for an aspect that the format lacks', async (t) => {
  const device = await deviceFor(t);
  const readOnly = { depthReadOnly: true, stencilReadOnly: true };
  for (const [depthStencilFormat, lacking] of [
    ['stencil8', 'depthReadOnly'],
    ['depth32float', 'stencilReadOnly'],
  ]) {
    const depthStencilAttachment = { view: target(device, depthStencilFormat), ...readOnly };
    const run = (isReadOnly) => {
      const descriptor = { colorFormats: [], depthStencilFormat, ...readOnly, [lacking]: isReadOnly };
      const bundle = device.createRenderBundleEncoder(descriptor).finish();
      return errorFrom(device, () =>
        render(device, { depthStencilAttachment }, (pass) => pass.executeBundles([bundle])),
      );
    };
    assert.equal(await run(true), null);
    assert.match((await run(false)).message, RegExp(`the pass is ${lacking}`));
  }
});

test('an empty list of bundles clears the pipeline and the buffers, and they can be set again', async (t) => {
  const device = await deviceFor(t);
  const pipeline = device.createRenderPipeline(descriptorOf(device, {}));
  const indices = device.createBuffer({ size: 4, usage: GPUBufferUsage.INDEX });
  const color = target(device, format);
  const setPipeline = (pass) => pass.setPipeline(pipeline);
  const setIndices = (pass) => pass.setIndexBuffer(indices, 'uint32');
  const drawAfter = (...again) =>
    errorFrom(device, () =>
      render(device, { colorAttachments: cleared(color) }, (pass) => {
        setPipeline(pass);
        setIndices(pass);
        pass.executeBundles([]);
        for (const set of again) set(pass);
        pass.drawIndexed(1);
      }),
    );
  assert.match((await drawAfter(setIndices)).message, /no pipeline is set/);
  assert.match((await drawAfter(setPipeline)).message, /no index buffer is set/);
  assert.equal(await drawAfter(setPipeline, setIndices), null);
  assert.deepEqual(await firstPixel(color), [255, 255, 255, 255]);
});

test('an empty list of bundles clears the state of a pass with any attachments', async (t) => {
  const device = await deviceFor(t);
  const srgb = 'rgba8unorm-srgb';
  const texture = (format, more) =>
    device.createTexture({ size: [4, 1], format, usage: GPUTextureUsage.RENDER_ATTACHMENT, ...more });
  const withDepth = (format, attachment, aspect) => [
    { depthStencilAttachment: { view: texture(format).createView({ aspect }), ...attachment } },
    { targets: [], depthStencil: { format, depthWriteEnabled: false } },
  ];
  const depth = { depthClearValue: 0, depthLoadOp: 'clear', depthStoreOp: 'store' };
  const stencil = { stencilLoadOp: 'clear', stencilStoreOp: 'store' };
  const viewedAsSrgb = texture(format, { viewFormats: [srgb] }).createView({ format: srgb });
  const passes = [
    [
      { colorAttachments: [null, ...cleared(texture(format)), null] },
      { targets: [null, { format, writeMask: 0 }, null] },
    ],
    [{ colorAttachments: cleared(texture(format, { sampleCount: 4 })) }, { multisample: { count: 4 } }],
    [{ colorAttachments: cleared(viewedAsSrgb) }, { targets: [{ format: srgb }] }],
    withDepth('depth32float', depth, 'depth-only'),
    withDepth('stencil8', stencil, 'stencil-only'),
    withDepth('depth24plus-stencil8', { ...depth, ...stencil }),
    withDepth('depth24plus-stencil8', { depthReadOnly: true, stencilReadOnly: true }),
  ];
  for (const [descriptor, state] of passes) {
    const pipeline = device.createRenderPipeline(descriptorOf(device, state));
    const draw = (setAgain) =>
      errorFrom(device, () =>
        render(device, descriptor, (pass) => {
          pass.setPipeline(pipeline);
          pass.executeBundles([]);
          if (setAgain) pass.setPipeline(pipeline);
          pass.draw(1);
        }),
      );
    assert.equal(await draw(true), null);
    assert.match((await draw(false)).message, /no pipeline is set/);
  }
});

test('an empty list of bundles does not hide what is wrong with the attachments', async (t) => {
  const device = await deviceFor(t);
  for (const colorAttachments of [[], cleared(target(device, 'depth32float'))]) {
    const run = (record) => errorFrom(device, () => render(device, { colorAttachments }, record));
    const { message } = await run(() => {});
    assert.equal((await run((pass) => pass.executeBundles([]))).message, message);
  }
});

/** The depths of four points, drawn over 0.5 through a viewport from 0.25 to 0.75. */
async function depthsFrom(device, state) {
  const depthStencil = { format: 'depth32float', depthWriteEnabled: true, depthCompare: 'always' };
  const pipeline = device.createRenderPipeline(
    descriptorOf(device, { entryPoint: 'depth', targets: [], depthStencil, ...state }),
  );
  const view = target(device, 'depth32float');
  const depthStencilAttachment = { view, depthClearValue: 0.5, depthLoadOp: 'clear', depthStoreOp: 'store' };
  render(device, { depthStencilAttachment }, (pass) => {
    pass.setViewport(0, 0, 4, 1, 0.25, 0.75);
    pass.setPipeline(pipeline);
    pass.draw(1, 4);
  });
  const buffer = device.createBuffer({ size: 16, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  submit(device, (encoder) => encoder.copyTextureToBuffer({ texture: view }, { buffer }, view));
  await buffer.mapAsync(GPUMapMode.READ);
  return [...new Float32Array(buffer.getMappedRange())];
}

test("frag_depth is clamped to the viewport's range, and points beyond the planes are still clipped", async (t) => {
  assert.deepEqual(await depthsFrom(await deviceFor(t), {}), [0.25, 0.75, 0.5, 0.5]);
});

test('with unclippedDepth, frag_depth is clamped and no point is clipped', async (t) => {
  const device = await deviceFor(t, { requiredFeatures: ['depth-clip-control'] });
  const primitive = { topology: 'point-list', unclippedDepth: true };
  assert.deepEqual(await depthsFrom(device, { primitive }), [0.25, 0.75, 0.75, 0.75]);
});

/** A shader whose points have `w` = 2, and whose `vertex` returns `type`, made by `result` of the position `at`. */
const depthShader = (declarations, type, result) => `${declarations}
  @vertex fn vertex(@builtin(instance_index) index: u32) -> ${type} {
    let at = 2 * vec4f(f32(index) / 2 - 0.75, 0, array(0.625, 0.625, -0.5, 1.5)[index], 1);
    return ${result};
  }
  struct Depth { @builtin(frag_depth) depth: f32 }
  @fragment fn depth(@builtin(position) at: vec4f) -> Depth { return Depth(floor(at.x)); }`;

test('frag_depth is clamped wherever the shaders put it and the position', async (t) => {
  const device = await deviceFor(t);
  for (const code of [
    depthShader('', '@builtin(position) vec4f', 'at'),
    depthShader(
      'struct Out { @location(0) other: vec4f, @builtin(position) at: vec4f }',
      'Out',
      'Out(vec4f(1), at)',
    ),
  ]) {
    assert.deepEqual(await depthsFrom(device, { code }), [0.25, 0.75, 0.5, 0.5]);
  }
});

test('a pipeline that writes frag_depth can use every inter-stage variable, and is still clipped', async (t) => {
  const device = await deviceFor(t);
  // The size of a point takes one.
  const count = device.limits.maxInterStageShaderVariables - 1;
  const members = Array.from({ length: count }, (_, i) => `@location(${i}) v${i}: f32`);
  const code = depthShader(
    `struct Out { @builtin(position) at: vec4f, ${members} }`,
    'Out',
    `Out(at, ${Array(count).fill(0)})`,
  );
  const [near, far, ...clipped] = await depthsFrom(device, { code });
  // There is no room to clamp it here, unless the driver does.
  assert.ok(near <= 0.25 && far >= 0.75, `${near} and ${far}`);
  assert.deepEqual(clipped, [0.5, 0.5]);
});

test('unclippedDepth and clip distances need their features', async (t) => {
  const device = await deviceFor(t);
  const descriptor = descriptorOf(device, { primitive: { unclippedDepth: true } });
  await assert.rejects(device.createRenderPipelineAsync(descriptor), /depth-clip-control/);
  const error = await errorFrom(device, () => device.createShaderModule({ code: 'enable clip_distances;' }));
  assert.match(error.message, /'clip-distances' feature/);
});

test('alpha to coverage needs four samples, a target with alpha, and no sample mask output', async (t) => {
  const device = await deviceFor(t);
  const create = (count, state) =>
    device.createRenderPipelineAsync(
      descriptorOf(device, { multisample: { count, alphaToCoverageEnabled: true }, ...state }),
    );
  await create(4);
  await assert.rejects(create(1), /count must be 4/);
  await assert.rejects(create(4, { targets: [{ format: 'rg8unorm' }] }), /has no alpha/);
  await assert.rejects(create(4, { entryPoint: 'masked' }), /sample_mask/);
});

test('a multisampled pipeline for a format that cannot be multisampled is valid, and fits no pass', async (t) => {
  const device = await deviceFor(t);
  const state = { targets: [{ format: 'rgba32float' }], multisample: { count: 4 } };
  const pipeline = await device.createRenderPipelineAsync(descriptorOf(device, state));
  const colorAttachments = cleared(target(device, 'rgba32float'));
  const use = () => render(device, { colorAttachments }, (pass) => pass.setPipeline(pipeline));
  assert.match((await errorFrom(device, use)).message, /cannot be multisampled/);
  const bundler = device.createRenderBundleEncoder({ colorFormats: ['rgba32float'] });
  bundler.setPipeline(pipeline);
  assert.match((await errorFrom(device, () => bundler.finish())).message, /cannot be multisampled/);
});

test('an empty query set is valid, and has no query to begin or resolve', async (t) => {
  const device = await deviceFor(t);
  const occlusionQuerySet = device.createQuerySet({ type: 'occlusion', count: 0 });
  const descriptor = { colorAttachments: cleared(target(device, format)), occlusionQuerySet };
  render(device, descriptor, () => {});
  const query = (pass) => {
    pass.beginOcclusionQuery(0);
    pass.endOcclusionQuery();
  };
  assert.match((await errorFrom(device, () => render(device, descriptor, query))).message, /has no queries/);
  const buffer = device.createBuffer({ size: 8, usage: GPUBufferUsage.QUERY_RESOLVE });
  const resolve = (encoder) => encoder.resolveQuerySet(occlusionQuerySet, 0, 1, buffer, 0);
  assert.match((await errorFrom(device, () => submit(device, resolve))).message, /no queries/);
});

test('a resolve target cannot be 3D', async (t) => {
  const device = await deviceFor(t);
  const descriptor = { size: [1, 1], format, usage: GPUTextureUsage.RENDER_ATTACHMENT };
  const view = device.createTexture({ ...descriptor, sampleCount: 4 });
  const resolveTarget = device.createTexture({ ...descriptor, label: 'volume', dimension: '3d' });
  const colorAttachments = [{ view, resolveTarget, loadOp: 'clear', storeOp: 'store' }];
  const error = await errorFrom(device, () => render(device, { colorAttachments }, () => {}));
  assert.match(error.message, /resolveTarget: .*GPUTexture "volume" is '3d'/);
});

test('a texture that nothing can render to is refused as any attachment', async (t) => {
  const device = await deviceFor(t);
  const usage = GPUTextureUsage.TEXTURE_BINDING;
  const line = device.createTexture({ label: 'wrong', size: [4], dimension: '1d', format, usage });
  const packed = device.createTexture({ label: 'wrong', size: [4, 1], format: 'rgb9e5ufloat', usage });
  const color = (view, resolveTarget) => ({ view, resolveTarget, loadOp: 'clear', storeOp: 'store' });
  const right = target(device, format);
  for (const wrong of [line, packed]) {
    for (const descriptor of [
      { colorAttachments: [color(right), color(wrong)] },
      { colorAttachments: [color(right, wrong)] },
      { depthStencilAttachment: { view: wrong } },
    ]) {
      const error = await errorFrom(device, () => render(device, descriptor, () => {}));
      assert.match(error.message, /"wrong" lacks RENDER_ATTACHMENT: it is TEXTURE_BINDING/);
    }
  }
});

test('a depth format is refused in any color slot', async (t) => {
  const device = await deviceFor(t);
  const formats = [format, 'depth32float'];
  const colorAttachments = formats.map((each) => ({
    view: target(device, each),
    loadOp: 'clear',
    storeOp: 'store',
  }));
  const targets = formats.map((each) => ({ format: each }));
  for (const action of [
    () => render(device, { colorAttachments }, () => {}),
    () => device.createRenderBundleEncoder({ colorFormats: formats }),
    () => device.createRenderPipeline(descriptorOf(device, { targets })),
  ]) {
    assert.match((await errorFrom(device, action)).message, /'depth32float'/);
  }
});

test('16-bit indices may start in the middle of a word that was never written', async (t) => {
  const device = await deviceFor(t);
  const code = `
    @vertex fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
      return vec4f(f32(index) / 2 - 0.75, 0, 0, 1);
    }
    @fragment fn white() -> @location(0) vec4f { return vec4f(1); }`;
  const pipeline = device.createRenderPipeline(descriptorOf(device, { code }));
  for (const isBundled of [false, true]) {
    const indices = device.createBuffer({ size: 8, usage: GPUBufferUsage.INDEX | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(indices, 4, Uint16Array.of(2, 3));
    const view = target(device, format);
    render(device, { colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] }, (pass) => {
      const recorder = isBundled ? device.createRenderBundleEncoder({ colorFormats: [format] }) : pass;
      recorder.setPipeline(pipeline);
      recorder.setIndexBuffer(indices, 'uint16', 2, 4);
      recorder.drawIndexed(2);
      if (isBundled) pass.executeBundles([recorder.finish()]);
    });
    const { data } = await readTexture(view);
    assert.deepEqual([data[0], data[4], data[8], data[12]], [255, 0, 255, 0]);
  }
});
