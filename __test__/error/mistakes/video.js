'use strict';

const { S, T, times } = require('./kit.js');

const INIT = { format: 'I420', codedWidth: 16, codedHeight: 8, timestamp: 0 };
const frame = (init, length = 192) => new VideoFrame(new Uint8Array(length), { ...INIT, ...init });
const external = (k, label, source = frame()) => k.device.importExternalTexture({ label, source });
const planes = (...pairs) => pairs.map(([offset, stride]) => ({ offset, stride }));

const reading = (type) => `
  @group(0) @binding(0) var picture: ${type};

  @compute @workgroup_size(1)
  fn main() { _ = textureDimensions(picture); }`;

function dispatch(k, pipeline, group) {
  return k.computePass('filter', (pass) => {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(1);
  });
}

module.exports = {
  'a chunk of a stream is given as a frame': () => frame({ codedWidth: 1920, codedHeight: 1080 }, 65536),
  "ffmpeg's name for a format": () => frame({ format: 'yuv420p' }),
  'a format that there is not': () => frame({ format: 'RGB24' }),
  'width in place of codedWidth': () =>
    new VideoFrame(new Uint8Array(192), { format: 'I420', width: 16, codedHeight: 8, timestamp: 0 }),
  'a frame of a canvas has no timestamp': () => new VideoFrame(new OffscreenCanvas(4, 4)),
  'a frame of an ImageData': () => new VideoFrame(new ImageData(4, 4), { timestamp: 0 }),
  'a visible rectangle goes beyond the frame': () => frame({ visibleRect: { y: 2, width: 16, height: 8 } }),
  'a visible rectangle starts within a sample of chroma': () =>
    frame({ visibleRect: { x: 1, width: 4, height: 4 } }),
  'a display width without a height': () => frame({ displayWidth: 32 }),
  'a layout has too few planes': () => frame({ layout: planes([0, 16], [128, 16]) }),
  'a stride is shorter than a row': () => frame({ layout: planes([0, 16], [128, 4], [160, 8]) }),
  'two planes overlap': () => frame({ layout: planes([0, 16], [128, 8], [128, 8]) }),
  'a matrix that there is not': () => frame({ colorSpace: { matrix: 'bt601' } }),
  'a copy to a buffer that is too small': () => frame().copyTo(new Uint8Array(192), { format: 'RGBA' }),
  'a copy to another YUV format': () => frame().copyTo(new Uint8Array(192), { format: 'NV12' }),
  'importing HDR': (k) => external(k, '', frame({ colorSpace: { transfer: 'pq' } })),
  'importing a closed frame': (k) => {
    const source = frame();
    source.close();
    external(k, '', source);
  },
  'importing a frame that is too large': (k) =>
    external(k, 'camera', frame({ displayWidth: 10000, displayHeight: 8 })),
  'a frame is closed before the submit': (k) => {
    const [source, pipeline] = [frame(), k.compute('grade', reading('texture_external'))];
    const commands = dispatch(k, pipeline, k.group('inputs', pipeline, external(k, 'camera', source)));
    source.close();
    k.submit(commands);
  },
  'an external texture is bound to a texture_2d': (k) =>
    k.group('inputs', k.compute('grade', reading('texture_2d<f32>')), external(k, '')),
  'the frame itself is bound': (k) => k.bind('inputs', { externalTexture: {} }, frame()),
  'an external texture of another device': async (k) =>
    k.bind('inputs', { externalTexture: {} }, await k.elsewhere('other', () => external(k, 'camera'))),
  'too many external textures': (k) =>
    k.groupLayout('cameras', ...times(5, () => ({ visibility: S.FRAGMENT, externalTexture: {} }))),
  "a group has a texture where the pipeline's layout has an external one": (k) => {
    const layout = k.layoutOf('video', { externalTexture: {} });
    dispatch(
      k,
      k.compute('grade', reading('texture_external'), { layout }),
      k.bind('inputs', { texture: {} }, k.view('', T.TEXTURE_BINDING)),
    );
  },
  "a group has an external texture where the pipeline's layout has a plain one": (k) => {
    const layout = k.layoutOf('still', { texture: {} });
    dispatch(
      k,
      k.compute('grade', reading('texture_2d<f32>'), { layout }),
      k.bind('inputs', { externalTexture: {} }, external(k, 'camera')),
    );
  },
};
