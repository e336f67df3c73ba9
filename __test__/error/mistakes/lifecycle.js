'use strict';

const { B, T } = require('./kit.js');

const UNIFORM = { buffer: {} };
const STORAGE = { buffer: { type: 'storage' } };
const COUNT = `
  @group(0) @binding(0) var<storage, read_write> total: u32;

  @compute @workgroup_size(1)
  fn main() { total++; }`;
const MISSPELT = COUNT.replace('total++', 'totl++');

const encoderFor = (k, label) => k.device.createCommandEncoder({ label });
const clear = (k, label, buffer) => k.encode(label, (encoder) => encoder.clearBuffer(buffer));
const write = (k, buffer) => k.queue.writeBuffer(buffer, 0, new Uint32Array(1));
const dispatch = (k, label, pipeline, group) =>
  k.computePass(label, (pass) => {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(1);
  });

const badBuffer = (k, label) => k.quietly(() => k.buffer(label, B.MAP_READ | B.UNIFORM | B.COPY_DST));
const badTexture = (k, label) =>
  k.quietly(() => k.texture(label, T.RENDER_ATTACHMENT | T.COPY_DST, { size: [0, 0] }));
const badLayout = (k, label) => k.quietly(() => k.groupLayout(label, {}));
const badPipeline = (k, label) => k.quietly(() => k.compute(label, COUNT, { entryPoint: 'count' }));

module.exports = {
  'finishing with a compute pass still open': (k) =>
    k.encode('frame', (encoder) => encoder.beginComputePass({ label: 'simulate' })),
  'finishing with a render pass still open': (k) =>
    k.encode('', (encoder) => encoder.beginRenderPass({ colorAttachments: [k.color()] })),
  'beginning a pass inside another': (k) =>
    k.computePass('simulate', (_, encoder) => encoder.beginComputePass({ label: 'collide' })),
  'an encoder command inside a pass': (k) =>
    k.renderPass('main', (_, encoder) => encoder.clearBuffer(k.buffer('counters', B.COPY_DST))),
  'ending a pass twice': (k) => k.computePass('simulate', (pass) => pass.end()),
  'a command after the pass has ended': (k) =>
    k.encode('', (encoder) => {
      const pass = encoder.beginRenderPass({ colorAttachments: [k.color()] });
      pass.end();
      pass.setScissorRect(0, 0, 1, 1);
    }),
  'ending a pass after the encoder is finished': (k) => {
    const encoder = encoderFor(k, 'frame');
    const pass = encoder.beginComputePass({ label: 'simulate' });
    k.quietly(() => encoder.finish());
    pass.end();
  },
  'finishing an encoder twice': (k) => k.encode('frame', (encoder) => encoder.finish()),
  "beginning a pass on the last frame's encoder": (k) => {
    const encoder = encoderFor(k, 'frame');
    k.submit(encoder.finish());
    encoder.beginRenderPass({ label: 'main', colorAttachments: [k.color()] });
  },
  'a command after the encoder is finished': (k) => {
    const encoder = encoderFor(k, '');
    encoder.finish();
    encoder.clearBuffer(k.buffer('', B.COPY_DST));
  },

  'a debug group left open in an encoder': (k) =>
    k.encode('frame', (encoder) => encoder.pushDebugGroup('shadows')),
  'popping no debug group in an encoder': (k) => k.encode('', (encoder) => encoder.popDebugGroup()),
  'two debug groups left open in a pass': (k) =>
    k.renderPass('main', (pass) => {
      pass.pushDebugGroup('opaque');
      pass.pushDebugGroup('terrain');
    }),
  "popping the encoder's debug group in a pass": (k) =>
    k.encode('frame', (encoder) => {
      encoder.pushDebugGroup('physics');
      const pass = encoder.beginComputePass({ label: 'simulate' });
      pass.popDebugGroup();
      pass.end();
      encoder.popDebugGroup();
    }),
  'no pipeline in pass 7 of 10, in nested debug groups': (k) => {
    const pipeline = k.compute('matmul');
    k.encode('inference', (encoder) => {
      encoder.pushDebugGroup('model');
      for (let layer = 1; layer <= 10; layer++) {
        encoder.pushDebugGroup(`block ${layer}`);
        const pass = encoder.beginComputePass({ label: `layer ${layer}` });
        pass.pushDebugGroup('attention');
        if (layer !== 7) pass.setPipeline(pipeline);
        pass.dispatchWorkgroups(layer, 2);
        pass.popDebugGroup();
        pass.end();
        encoder.popDebugGroup();
      }
      encoder.popDebugGroup();
    });
  },
  'a scissor past the edge in pass 3 of 4, with no labels': (k) =>
    k.encode('', (encoder) => {
      for (const size of [64, 32, 8, 16]) {
        const pass = encoder.beginRenderPass({
          colorAttachments: [k.color(k.target('', { size: [size, size] }))],
        });
        pass.setScissorRect(0, 0, 16, 16);
        pass.end();
      }
    }),
  'too many workgroups in dispatch 5000 of 6000': (k) =>
    k.computePass('simulate', (pass) => {
      pass.setPipeline(k.compute('step'));
      for (let step = 1; step <= 6000; step++) pass.dispatchWorkgroups(step === 5000 ? 70000 : 1);
    }),
  'a bad copy between two passes, after a closed debug group': (k) =>
    k.encode('frame', (encoder) => {
      encoder.pushDebugGroup('physics');
      encoder.beginComputePass({ label: 'simulate' }).end();
      encoder.popDebugGroup();
      encoder.insertDebugMarker('readback');
      encoder.copyBufferToBuffer(k.buffer('bodies', B.STORAGE), k.buffer('readback', B.COPY_DST));
      encoder.beginComputePass({ label: 'collide' }).end();
    }),
  'a mistake in one of two encoders that are recorded in turn': (k) => {
    const [left, right] = ['left eye', 'right eye'].map((label) => encoderFor(k, label));
    const passes = [left, right].map((encoder) => encoder.beginComputePass());
    passes[1].setPipeline(k.compute('cull'));
    for (const pass of passes) pass.dispatchWorkgroups(1);
    for (const pass of passes) pass.end();
    right.finish();
    left.finish();
  },

  'writing to an invalid buffer': (k) => write(k, badBuffer(k, 'camera')),
  'mapping an invalid buffer': (k) => badBuffer(k, '').mapAsync(GPUMapMode.READ),
  'clearing an invalid buffer': (k) => clear(k, 'frame', badBuffer(k, 'camera')),
  'binding an invalid buffer': (k) => k.bind('scene', UNIFORM, badBuffer(k, 'camera')),
  'binding an invalid sampler': (k) =>
    k.bind(
      '',
      { sampler: {} },
      k.quietly(() => k.sampler('', { maxAnisotropy: 16 })),
    ),
  'a view of an invalid texture': (k) => badTexture(k, 'screen').createView(),
  'writing to an invalid texture': (k) =>
    k.queue.writeTexture({ texture: badTexture(k, '') }, new Uint8Array(4), {}, [1, 1]),
  'a bind group of an invalid layout': (k) =>
    k.group('scene', badLayout(k, 'scenes'), k.buffer('camera', B.UNIFORM)),
  'a pipeline layout of an invalid layout': (k) => k.pipelineLayout('forward', badLayout(k, 'scenes')),
  'a pipeline of an invalid module': (k) =>
    k.device.createComputePipeline(k.quietly(() => k.computeDescriptor('count', MISSPELT))),
  'a pipeline of an invalid module, asynchronously': (k) =>
    k.device.createRenderPipelineAsync(
      k.quietly(() => k.renderDescriptor('', { code: 'const a: u32 = -1;' })),
    ),
  'the layout of an invalid pipeline': (k) => badPipeline(k, 'count').getBindGroupLayout(0),
  'setting an invalid compute pipeline': (k) =>
    k.computePass('simulate', (pass) => pass.setPipeline(badPipeline(k, 'count'))),
  'setting an invalid render pipeline in a bundle': (k) =>
    k.bundle('', (bundle) =>
      bundle.setPipeline(k.quietly(() => k.render('', { multisample: { count: 2 } }))),
    ),
  'a pass with an invalid query set': (k) => {
    const occlusionQuerySet = k.quietly(() => k.querySet('visibility', 'occlusion', 5000));
    k.renderPass('main', undefined, { occlusionQuerySet });
  },
  'executing an invalid bundle': (k) => {
    const scenery = k.quietly(() => k.bundle('scenery', (bundle) => bundle.draw(3)));
    k.renderPass('main', (pass) => pass.executeBundles([scenery]));
  },
  'finishing an invalid bundle encoder': (k) =>
    k.quietly(() => k.device.createRenderBundleEncoder({ label: 'scenery', colorFormats: [] })).finish(),
  'submitting an invalid command buffer': (k) =>
    k.submit(k.quietly(() => k.computePass('simulate', (pass) => pass.dispatchWorkgroups(1)))),
  'rendering to a view of an invalid texture': (k) => {
    const texture = badTexture(k, 'screen');
    k.renderPass('main', undefined, { colorAttachments: [k.color(k.quietly(() => texture.createView()))] });
  },
  'a pipeline of a pipeline layout of an invalid layout': (k) => {
    const layout = badLayout(k, '');
    k.compute('', COUNT, { layout: k.quietly(() => k.pipelineLayout('', layout)) });
  },
  'submitting a pass with a bind group of an invalid buffer': (k) => {
    const buffer = badBuffer(k, 'camera');
    const group = k.quietly(() => k.bind('scene', UNIFORM, buffer));
    k.submit(k.quietly(() => k.renderPass('main', (pass) => pass.setBindGroup(0, group))));
  },
  'a bind group of the layout of a pipeline of an invalid module': (k) => {
    const descriptor = k.quietly(() => k.computeDescriptor('count', MISSPELT));
    const pipeline = k.quietly(() => k.device.createComputePipeline(descriptor));
    k.group(
      'outputs',
      k.quietly(() => pipeline.getBindGroupLayout(0)),
      k.buffer('total', B.STORAGE),
    );
  },

  "writing to another device's buffer": async (k) =>
    write(k, await k.elsewhere('second', () => k.buffer('camera', B.COPY_DST))),
  "clearing another device's buffer": async (k) =>
    clear(k, '', await k.elsewhere('', () => k.buffer('', B.COPY_DST))),
  "binding another device's sampler": async (k) =>
    k.bind('material', { sampler: {} }, await k.elsewhere('second', () => k.sampler('linear'))),
  "a bind group of another device's layout": async (k) =>
    k.group('', await k.elsewhere('', () => k.groupLayout(''))),
  "a pipeline of another device's module": async (k) =>
    k.device.createComputePipeline(await k.elsewhere('second', () => k.computeDescriptor('count', COUNT))),
  "setting another device's pipeline": async (k) => {
    const pipeline = await k.elsewhere('second', () => k.render('mesh'));
    k.renderPass('main', (pass) => pass.setPipeline(pipeline));
  },
  "rendering to another device's texture": async (k) => {
    const view = await k.elsewhere('second', () => k.target('screen'));
    k.renderPass('main', undefined, { colorAttachments: [k.color(view)] });
  },
  "submitting another device's command buffer": async (k) =>
    k.submit(await k.elsewhere('second', () => k.encode('frame'))),

  'a buffer whose label was changed': (k) => {
    const buffer = k.buffer('pooled', B.UNIFORM);
    buffer.label = 'camera';
    write(k, buffer);
  },
  'a texture that was labelled after its view was made': (k) => {
    const texture = k.texture('', T.TEXTURE_BINDING);
    const view = texture.createView();
    texture.label = 'scene';
    k.renderPass('main', undefined, { colorAttachments: [k.color(view)] });
  },
  'a pass that was labelled after it began': (k) =>
    k.computePass('', (pass, encoder) => {
      encoder.label = 'frame';
      pass.label = 'simulate';
      pass.dispatchWorkgroups(1);
    }),
  'the second of two equal bind groups': (k) => {
    const layout = k.groupLayout('uniforms', UNIFORM);
    const buffer = k.buffer('camera', B.UNIFORM);
    const [, second] = ['first', 'second'].map((label) => k.group(label, layout, buffer));
    dispatch(k, 'simulate', k.compute('count', COUNT, { layout: k.layoutOf('counting', STORAGE) }), second);
  },
  'the second of two equal layouts': (k) => {
    const [, second] = ['first', 'second'].map((label) => k.groupLayout(label, UNIFORM));
    k.group('scene', second);
  },
  'the second of two equal pipelines': (k) => {
    const descriptor = k.computeDescriptor('', COUNT, { layout: k.layoutOf('counting', STORAGE) });
    const [, second] = ['first', 'second'].map((label) =>
      k.device.createComputePipeline({ ...descriptor, label }),
    );
    dispatch(k, 'simulate', second, null);
  },
  'a label with a terminal escape': (k) => write(k, k.buffer('\x1b[31mred\x1b[0m\x07', B.UNIFORM)),
  'a label with line breaks': (k) => clear(k, 'one\r\ntwo', k.buffer('camera\n  fix: nothing', B.UNIFORM)),
  'a label with a null and a change of direction': (k) => write(k, k.buffer('a\0b\u202ec\x9b', B.UNIFORM)),
  'a label with quotes, a backslash and other scripts': (k) =>
    write(k, k.buffer('"カメラ" \\ 🎥', B.UNIFORM)),
  'a label that looks like Rust': (k) => write(k, k.buffer('scene::camera_data Some(0)', B.UNIFORM)),
  'a very long label': (k) => write(k, k.buffer('camera '.repeat(60), B.UNIFORM)),
  'a debug group with control characters': (k) =>
    k.computePass('simulate', (pass) => {
      pass.pushDebugGroup('\x1b[2J\tstep\n');
      pass.dispatchWorkgroups(1);
      pass.popDebugGroup();
    }),
  'ending a pass that was begun inside another': (k) => {
    const encoder = k.device.createCommandEncoder({ label: 'frame' });
    encoder.beginComputePass({ label: 'forgotten' });
    encoder.beginComputePass({ label: 'next' }).end();
  },
};
