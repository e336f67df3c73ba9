// The GPU's part: VideoFrames in, RGBA bytes out.

const { COPY_DST, COPY_SRC, MAP_READ, STORAGE } = GPUBufferUsage;

/** While the GPU works on one frame, the next is read and the last is written. No more are taken than this. */
const IN_FLIGHT = 3;

const MAIN = /* wgsl */ `
  @group(0) @binding(0) var frame: texture_external;
  @group(0) @binding(1) var linear: sampler;
  @group(0) @binding(2) var<storage, read_write> pixels: array<u32>;

  @compute @workgroup_size(16, 8)
  fn main(@builtin(global_invocation_id) id: vec3u) {
    let size = textureDimensions(frame);
    if any(id.xy >= size) { return; }
    pixels[id.y * size.x + id.x] = pack4x8unorm(effect(frame, linear, (vec2f(id.xy) + 0.5) / vec2f(size)));
  }`;

/**
 * Gives a step for `stream.pipeline`, which takes frames of this display size and closes them.
 * @param {GPUDevice} device
 * @param {string} effect WGSL
 * @param {{ displayWidth: number, displayHeight: number }} size
 */
export async function shader(device, effect, { displayWidth: width, displayHeight: height }) {
  const module = device.createShaderModule({ label: 'effect', code: effect + MAIN });
  const pipeline = await device.createComputePipelineAsync({ layout: 'auto', compute: { module } });
  const layout = pipeline.getBindGroupLayout(0);
  const sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear' });

  /** @type {(frame: VideoFrame, pixels: GPUBuffer, readback: GPUBuffer) => Promise<Uint8Array>} */
  async function shade(frame, pixels, readback) {
    device.pushErrorScope('out-of-memory');
    device.pushErrorScope('validation');
    const resources = [device.importExternalTexture({ source: frame }), sampler, pixels];
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout, entries }));
    pass.dispatchWorkgroups(Math.ceil(width / 16), Math.ceil(height / 8));
    pass.end();
    encoder.copyBufferToBuffer(pixels, readback);
    device.queue.submit([encoder.finish()]);
    // The external texture expires with its frame, so that is closed only after the submit.
    frame.close();

    const scopes = [device.popErrorScope(), device.popErrorScope()];
    const [invalid, lacking] = await Promise.all([...scopes, readback.mapAsync(GPUMapMode.READ)]);
    const error = lacking ?? invalid;
    if (error) throw new Error(error.message);
    const bytes = new Uint8Array(readback.getMappedRange().slice(0));
    readback.unmap();
    return bytes;
  }

  /** @param {AsyncIterable<VideoFrame> | Iterable<VideoFrame>} frames */
  return async function* (frames) {
    const createBuffer = (/** @type {number} */ usage) =>
      device.createBuffer({ size: 4 * width * height, usage });
    const pixels = createBuffer(STORAGE | COPY_SRC);
    const readbacks = Array.from({ length: IN_FLIGHT }, () => createBuffer(MAP_READ | COPY_DST));
    /** @type {Promise<Uint8Array>[]} */
    const results = [];
    let count = 0;
    try {
      for await (const frame of frames) {
        const result = shade(frame, pixels, readbacks[count++ % IN_FLIGHT]);
        // A failure is thrown when its turn comes.
        result.catch(() => {});
        if (results.push(result) === IN_FLIGHT) yield* results.splice(0, 1);
      }
      yield* results;
    } finally {
      for (const buffer of [pixels, ...readbacks]) buffer.destroy();
    }
  };
}
