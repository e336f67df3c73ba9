// Each draw adds 1 to one channel (chosen by its bind group) of one pixel (chosen by its vertex buffer).
import { bind, createBuffer, drainer, expectEach } from '../gpu.mjs';

const RESOURCES = 100;
const BYTES_PER_ROW = 256;
/** Past this, adding 1 no longer changes a 16-bit float. */
const F16_MAX_COUNT = 2048;

const code = /* wgsl */ `
  @group(0) @binding(0) var<uniform> color: vec4f;
  struct Vertex { @builtin(position) position: vec4f, @location(0) @interpolate(flat) color: vec4f }

  @vertex fn vertex(@location(0) position: vec2f) -> Vertex {
    return Vertex(vec4f(position.x / 2 - 1, 1 - position.y / 2, 0, 1), color);
  }
  @fragment fn fragment(in: Vertex) -> @location(0) vec4f { return in.color; }
`;

/** @param {number} bits a 16-bit float that holds a count */
const countOf = (bits) => bits && (1024 + (bits & 1023)) * 2 ** ((bits >> 10) - 25);

/** @param {number} draw */
const vertexBufferOf = (draw) => (draw + Math.floor(draw / RESOURCES)) % RESOURCES;

/** @type {import('../rows.mjs').Prepare} */
export function prepare(device, scale) {
  const draws = 10_000 * scale;
  const module = device.createShaderModule({ code });
  /** @type {GPUBlendComponent} */
  const add = { srcFactor: 'one', dstFactor: 'one' };
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: {
      module,
      buffers: [{ arrayStride: 8, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x2' }] }],
    },
    fragment: { module, targets: [{ format: 'rgba16float', blend: { color: add, alpha: add } }] },
  });
  const bindGroups = Array.from({ length: RESOURCES }, (_, i) => {
    const color = new Float32Array(4).with(i % 4, 1);
    return bind(device, pipeline, [createBuffer(device, GPUBufferUsage.UNIFORM, color)]);
  });
  const vertexBuffers = Array.from({ length: RESOURCES }, (_, i) => {
    const [x, y] = [i % 4, (i % 16) >> 2];
    return createBuffer(device, GPUBufferUsage.VERTEX, Float32Array.of(x, y, x + 1, y, x + 0.5, y + 1));
  });
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [4, 4], format: 'rgba16float', usage });
  const view = texture.createView();
  const pixels = createBuffer(device, 0, 4 * BYTES_PER_ROW);
  const drain = drainer(device, pixels);

  const counts = new Uint32Array(64);
  for (let i = 0; i < draws; i++) counts[(vertexBufferOf(i) % 16) * 4 + (i % 4)]++;

  return {
    async run(wait) {
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }],
      });
      pass.setPipeline(pipeline);
      for (let i = 0; i < draws; i++) {
        pass.setBindGroup(0, bindGroups[i % RESOURCES]);
        pass.setVertexBuffer(0, vertexBuffers[vertexBufferOf(i)]);
        pass.draw(3);
      }
      pass.end();
      encoder.copyTextureToBuffer({ texture }, { buffer: pixels, bytesPerRow: BYTES_PER_ROW }, [4, 4]);
      device.queue.submit([encoder.finish()]);
      await wait(device.queue.onSubmittedWorkDone());
    },
    async check() {
      const bytes = await drain();
      const channels = [0, 1, 2, 3].flatMap((y) => [...new Uint16Array(bytes, y * BYTES_PER_ROW, 16)]);
      expectEach(channels.map(countOf), (i) => Math.min(counts[i], F16_MAX_COUNT));
    },
  };
}
