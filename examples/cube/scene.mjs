// Textured cubes that pass through each other, so that only the depth test can sort them out.
// Standard WebGPU: the same file runs in a browser and in Node.

const CUBES = 7;
const SAMPLES = 4;

const code = /* wgsl */ `
  struct Frame { seconds: f32, aspect: f32 }
  @group(0) @binding(0) var<uniform> frame: Frame;
  @group(0) @binding(1) var tile: texture_2d<f32>;
  @group(0) @binding(2) var bilinear: sampler;

  struct Vertex {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) light: vec3f,
  }

  fn rotation(pitch: f32, yaw: f32) -> mat3x3f {
    return mat3x3f(1, 0, 0, 0, cos(pitch), sin(pitch), 0, -sin(pitch), cos(pitch))
      * mat3x3f(cos(yaw), 0, -sin(yaw), 0, 1, 0, sin(yaw), 0, cos(yaw));
  }

  @vertex fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) cube: u32) -> Vertex {
    // Six corners make a face, and each axis has two faces.
    let uv = array(vec2f(0, 0), vec2f(1, 0), vec2f(0, 1), vec2f(0, 1), vec2f(1, 0), vec2f(1, 1))[index % 6];
    let face = index / 6;
    let axis = vec3f(vec3u(face / 2) == vec3u(0, 1, 2));
    let normal = axis * (f32(face % 2) * 2 - 1);
    let corner = normal + axis.zxy * (uv.x * 2 - 1) + axis.yzx * (uv.y * 2 - 1);

    let place = f32(cube) - ${(CUBES - 1) / 2};
    let turn = rotation(0.5 + place * 0.35, 0.7 + place * 0.5 + frame.seconds);
    let size = pow(0.68, abs(place));
    let centre = vec3f(sign(place) * 4.3 * (1 - size), sin(place * 1.1) * 0.45, -7);
    let eye = turn * corner * size + centre;

    let tint = 0.62 + 0.38 * cos(place * 0.9 + vec3f(3.6, 1.4, 0));
    let diffuse = max(dot(turn * normal, normalize(vec3f(-0.5, 0.8, 0.6))), 0);
    let clip = vec4f(eye.xy * vec2f(3.3 / frame.aspect, 3.3), (-eye.z - 1) * 1.05, -eye.z);
    return Vertex(clip, uv, tint * (0.42 + 0.7 * diffuse));
  }

  @fragment fn fragment(in: Vertex) -> @location(0) vec4f {
    return vec4f(textureSample(tile, bilinear, in.uv).rgb * in.light, 1);
  }
`;

/**
 * @param {GPUDevice} device
 * @param {HTMLCanvasElement | OffscreenCanvas} canvas
 * @param {ImageBitmap} tile
 * @returns {(seconds: number) => void} Draws the scene at a time.
 */
export function createScene(device, canvas, tile) {
  const context = /** @type {GPUCanvasContext} */ (canvas.getContext('webgpu'));
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format });

  const { COPY_DST, RENDER_ATTACHMENT, TEXTURE_BINDING } = GPUTextureUsage;
  const tileSize = [tile.width, tile.height];
  const usage = COPY_DST | RENDER_ATTACHMENT | TEXTURE_BINDING;
  const texture = device.createTexture({ size: tileSize, format: 'rgba8unorm', usage });
  device.queue.copyExternalImageToTexture({ source: tile }, { texture }, tileSize);

  const attachment = { size: [canvas.width, canvas.height], sampleCount: SAMPLES, usage: RENDER_ATTACHMENT };
  const color = device.createTexture({ ...attachment, format }).createView();
  const depth = device.createTexture({ ...attachment, format: 'depth24plus' }).createView();

  const module = device.createShaderModule({ code });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format }] },
    depthStencil: { format: 'depth24plus', depthWriteEnabled: true, depthCompare: 'less' },
    multisample: { count: SAMPLES },
  });
  const frame = device.createBuffer({ size: 8, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  const bindGroup = device.createBindGroup({
    layout: pipeline.getBindGroupLayout(0),
    entries: [
      { binding: 0, resource: { buffer: frame } },
      { binding: 1, resource: texture.createView() },
      { binding: 2, resource: device.createSampler({ magFilter: 'linear', minFilter: 'linear' }) },
    ],
  });

  return (seconds) => {
    device.queue.writeBuffer(frame, 0, new Float32Array([seconds, canvas.width / canvas.height]));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [
        {
          view: color,
          resolveTarget: context.getCurrentTexture().createView(),
          clearValue: [0.06, 0.07, 0.1, 1],
          loadOp: 'clear',
          storeOp: 'discard',
        },
      ],
      depthStencilAttachment: {
        view: depth,
        depthClearValue: 1,
        depthLoadOp: 'clear',
        depthStoreOp: 'discard',
      },
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroup);
    pass.draw(36, CUBES);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}
