// What the pages share. Each page sets its title to 'drawn' when it has finished, which Playwright waits for.

const FRAMES = 10;

/** A triangle that covers the canvas, with `uv` from 0 to 1 across it. */
export const FULL_SCREEN = `
  struct Point { @builtin(position) position: vec4f, @location(0) uv: vec2f }
  @vertex fn cover(@builtin(vertex_index) i: u32) -> Point {
    let uv = vec2f(f32(i & 1) * 2, f32(i & 2));
    return Point(vec4f(uv.x * 2 - 1, 1 - uv.y * 2, 0, 1), uv);
  }`;

/** A triangle with a colour at each corner. */
export const TRIANGLE = `
  struct Corner { @builtin(position) position: vec4f, @location(0) color: vec4f }
  fn corner(i: u32, turn: f32) -> vec2f { let angle = turn + f32(i) * 2.0944; return vec2f(sin(angle), cos(angle)); }
  fn tint(i: u32) -> vec4f { return vec4f(vec3f(vec3u(i % 3) == vec3u(0, 1, 2)), 1); }
  @fragment fn paint(in: Corner) -> @location(0) vec4f { return in.color; }`;

const adapter = /** @type {GPUAdapter} */ (await navigator.gpu.requestAdapter());
export const device = await adapter.requestDevice();
const format = navigator.gpu.getPreferredCanvasFormat();
export const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector('canvas'));

/** @param {HTMLCanvasElement} element */
export function screen(element = canvas) {
  const context = /** @type {GPUCanvasContext} */ (element.getContext('webgpu'));
  if (!context.getConfiguration()) context.configure({ device, format });
  return context.getCurrentTexture();
}

/** @type {(size: number[], more?: Partial<GPUTextureDescriptor>) => GPUTexture} */
export const texture = (size, more) =>
  device.createTexture({
    size,
    format,
    usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    ...more,
  });

/** @type {(data: Float32Array<ArrayBuffer>, usage: number) => GPUBuffer} */
export function buffer(data, usage) {
  const made = device.createBuffer({ size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(made, 0, data);
  return made;
}

/**
 * @param {string} code
 * @param {Partial<GPURenderPipelineDescriptor> & { buffers?: GPUVertexBufferLayout[], blend?: GPUBlendState }} more
 */
export function pipeline(code, { buffers, blend, ...more } = {}) {
  const module = device.createShaderModule({ code });
  const fragment = { module, targets: [{ format, blend }] };
  return device.createRenderPipeline({ layout: 'auto', vertex: { module, buffers }, fragment, ...more });
}

/** @type {(user: GPUPipelineBase, resources: GPUBindingResource[]) => GPUBindGroup} */
const bind = (user, resources) =>
  device.createBindGroup({
    layout: user.getBindGroupLayout(0),
    entries: resources.map((resource, binding) => ({ binding, resource })),
  });

/**
 * @param {GPURenderPipeline} shaders
 * @param {object} [how]
 * @param {GPUBindingResource[]} [how.resources]
 * @param {(pass: GPURenderPassEncoder) => void} [how.record]
 * @param {GPUTexture} [how.target]
 * @param {GPUTexture} [how.resolve]
 * @param {GPUTexture} [how.depth]
 */
export function draw(
  shaders,
  { resources, record = (pass) => pass.draw(3), target = screen(), resolve, depth } = {},
) {
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginRenderPass({
    colorAttachments: [
      {
        view: target.createView(),
        resolveTarget: resolve?.createView(),
        clearValue: [0.1, 0.1, 0.2, 1],
        loadOp: 'clear',
        storeOp: 'store',
      },
    ],
    depthStencilAttachment: depth && {
      view: depth.createView(),
      depthClearValue: 1,
      depthLoadOp: 'clear',
      depthStoreOp: 'store',
    },
  });
  pass.setPipeline(shaders);
  if (resources) pass.setBindGroup(0, bind(shaders, resources));
  record(pass);
  pass.end();
  device.queue.submit([encoder.finish()]);
}

/** @type {(code: string) => (resources: GPUBindingResource[], x: number, y?: number) => void} */
export function kernel(code) {
  const compute = device.createComputePipeline({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }) },
  });
  return (resources, x, y) => {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(compute);
    pass.setBindGroup(0, bind(compute, resources));
    pass.dispatchWorkgroups(x, y);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}

/** @param {(frame: number) => void} step */
export async function animate(step) {
  for (let frame = 0; frame < FRAMES; frame++) {
    await new Promise(requestAnimationFrame);
    step(frame);
  }
}

/** @param {ImageBitmap | HTMLImageElement | HTMLCanvasElement} source */
export function upload(source) {
  const size = [source.width, source.height];
  const made = texture(size, { format: 'rgba8unorm' });
  device.queue.copyExternalImageToTexture({ source }, { texture: made }, size);
  return made;
}

/** Draws a texture, repeated. @type {(image: GPUTexture, times?: number) => void} */
export function show(image, times = 1) {
  const sampler = device.createSampler({
    magFilter: 'linear',
    addressModeU: 'repeat',
    addressModeV: 'repeat',
  });
  const code = `${FULL_SCREEN}
    @group(0) @binding(0) var image: texture_2d<f32>;
    @group(0) @binding(1) var smoothly: sampler;
    @fragment fn paint(in: Point) -> @location(0) vec4f { return textureSample(image, smoothly, in.uv * ${times}); }`;
  draw(pipeline(code), { resources: [image.createView(), sampler] });
}
