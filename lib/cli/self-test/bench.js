'use strict';
// What a check works with: a device of its own, and short ways to give it work and read the results.

const { namespaces } = require('../../generated/faces.js');
const { readBuffer } = require('../../testing/read.js');
const { Findings } = require('./findings.js');

const {
  GPUBufferUsage: BUFFER,
  GPUTextureUsage: TEXTURE,
  GPUMapMode: MAP,
  GPUShaderStage: STAGE,
} = namespaces;

/**
 * @typedef {object} Check
 * @property {string} name
 * @property {GPUFeatureName[]} [needs] Its device has these features. An adapter that lacks one is not checked.
 * @property {boolean} [bestLimits] Whether its device has all the adapter's limits, and not the defaults.
 * @property {(bench: Bench) => Promise<string | void>} run May say what it found.
 */

/**
 * @typedef {Omit<Partial<GPURenderPipelineDescriptor>, 'vertex' | 'fragment'> & {
 *   buffers?: GPUVertexBufferLayout[], targets?: GPUColorTargetState[] }} RenderState
 */

/** A vertex shader for `draw(3)` that covers the target. Its depth is a quarter of the instance's number. */
const COVER = `
  @vertex fn cover(@builtin(vertex_index) i: u32, @builtin(instance_index) n: u32) -> @invariant @builtin(position) vec4f {
    return vec4f(f32(i & 1u) * 4 - 1, f32(i >> 1u) * 4 - 1, f32(n) / 4, 1);
  }`;

/** @param {GPUTexture} texture @param {number} mipLevel @param {number} block The side of a block, in texels. */
function levelSize({ width, height, depthOrArrayLayers, dimension }, mipLevel, block = 1) {
  const shrunk = (/** @type {number} */ side) => Math.max(side >> mipLevel, 1);
  const [columns, rows] = [width, height].map((side) => Math.ceil(shrunk(side) / block));
  const images = dimension === '3d' ? shrunk(depthOrArrayLayers) : depthOrArrayLayers;
  return { columns, rows, images, extent: [columns * block, rows * block, images] };
}

class Bench {
  expect = new Findings();

  /** @param {GPUDevice} device */
  constructor(device) {
    this.device = device;
  }

  /** @param {number | ArrayBufferView<ArrayBuffer>} contents Or the size. */
  buffer(contents, usage = BUFFER.STORAGE) {
    const size = typeof contents === 'number' ? contents : contents.byteLength;
    const buffer = this.device.createBuffer({ size, usage: usage | BUFFER.COPY_SRC | BUFFER.COPY_DST });
    if (typeof contents !== 'number') this.device.queue.writeBuffer(buffer, 0, contents);
    return buffer;
  }

  /** @param {GPUTextureFormat} format @param {number[]} size @param {Partial<GPUTextureDescriptor>} [more] */
  texture(format, size, { usage = 0, ...more } = {}) {
    usage |= TEXTURE.COPY_SRC | TEXTURE.COPY_DST | TEXTURE.TEXTURE_BINDING;
    return this.device.createTexture({ format, size, usage, ...more });
  }

  /** @param {GPUTextureFormat} format @param {number[]} size @param {Partial<GPUTextureDescriptor>} [more] */
  target(format, size, more) {
    return this.texture(format, size, { usage: TEXTURE.RENDER_ATTACHMENT, ...more });
  }

  /**
   * Fills a whole mip level.
   * @param {GPUTexture} texture
   * @param {ArrayBufferView<ArrayBuffer>} data
   * @param {{ mipLevel?: number, aspect?: GPUTextureAspect, block?: number }} [part]
   */
  fill(texture, data, { mipLevel = 0, aspect, block } = {}) {
    const { rows, images, extent } = levelSize(texture, mipLevel, block);
    const layout = { bytesPerRow: data.byteLength / rows / images, rowsPerImage: rows };
    this.device.queue.writeTexture({ texture, mipLevel, aspect }, data, layout, extent);
    return texture;
  }

  /** @param {(encoder: GPUCommandEncoder) => void} record */
  submit(record) {
    const encoder = this.device.createCommandEncoder();
    record(encoder);
    this.device.queue.submit([encoder.finish()]);
  }

  /** @param {GPUBuffer} buffer @returns {Promise<Uint32Array<ArrayBuffer>>} */
  words(buffer) {
    return readBuffer(buffer, Uint32Array);
  }

  /** @param {GPUBuffer} buffer @returns {Promise<Float32Array<ArrayBuffer>>} */
  floats(buffer) {
    return readBuffer(buffer, Float32Array);
  }

  /**
   * The bytes of a whole mip level, with no padding.
   * @param {GPUTexture} texture
   * @param {{ bytes?: number, mipLevel?: number, aspect?: GPUTextureAspect, block?: number }} [part] `bytes` of a block.
   */
  async texels(texture, { bytes = 4, mipLevel = 0, aspect, block } = {}) {
    const { columns, rows, images, extent } = levelSize(texture, mipLevel, block);
    const rowBytes = columns * bytes;
    const bytesPerRow = Math.ceil(rowBytes / 256) * 256;
    const size = bytesPerRow * rows * images;
    const buffer = this.device.createBuffer({ size, usage: BUFFER.COPY_DST | BUFFER.MAP_READ });
    this.submit((encoder) =>
      encoder.copyTextureToBuffer(
        { texture, mipLevel, aspect },
        { buffer, bytesPerRow, rowsPerImage: rows },
        extent,
      ),
    );
    const padded = await readBuffer(buffer);
    buffer.destroy();
    const tight = new Uint8Array(rowBytes * rows * images);
    for (let row = 0; row < rows * images; row++)
      tight.set(padded.subarray(row * bytesPerRow, row * bytesPerRow + rowBytes), row * rowBytes);
    return tight;
  }

  /** @param {GPUPipelineBase} pipeline @param {GPUBindingResource[]} resources By binding number, in group 0. */
  group(pipeline, resources) {
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    return this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  }

  /** @param {string} code @param {GPUPipelineLayout | 'auto'} [layout] */
  computePipeline(code, layout = 'auto') {
    return this.device.createComputePipelineAsync({
      layout,
      compute: { module: this.device.createShaderModule({ code }) },
    });
  }

  /** @param {GPUComputePipeline} pipeline @param {GPUBindingResource[]} resources @param {number[]} [workgroups] */
  dispatch(pipeline, resources, [x, y, z] = [1]) {
    this.submit((encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, this.group(pipeline, resources));
      pass.dispatchWorkgroups(x, y, z);
      pass.end();
    });
  }

  /** @param {string} code @param {GPUBindingResource[]} resources @param {number[]} [workgroups] */
  async compute(code, resources, workgroups) {
    this.dispatch(await this.computePipeline(code), resources, workgroups);
  }

  /** @param {string} code With one entry point for each stage. @param {RenderState} [state] */
  renderPipeline(code, { buffers, targets = [{ format: 'rgba8unorm' }], ...state } = {}) {
    const module = this.device.createShaderModule({ code });
    const stages = { vertex: { module, buffers }, fragment: { module, targets } };
    return this.device.createRenderPipelineAsync({ layout: 'auto', ...stages, ...state });
  }

  /**
   * Submits one render pass.
   * @param {(GPUTexture | Partial<GPURenderPassColorAttachment>)[]} colors Cleared and stored, unless they say otherwise.
   * @param {(pass: GPURenderPassEncoder) => void} record
   * @param {Partial<GPURenderPassDescriptor>} [more]
   */
  render(colors, record, more) {
    const colorAttachments = colors.map((color) => {
      const attachment = 'createView' in color ? { view: color.createView() } : color;
      return /** @type {GPURenderPassColorAttachment} */ ({
        loadOp: 'clear',
        storeOp: 'store',
        ...attachment,
      });
    });
    this.submit((encoder) => {
      const pass = encoder.beginRenderPass({ colorAttachments, ...more });
      record(pass);
      pass.end();
    });
  }

  /**
   * Submits a pass that draws one triangle.
   * @param {Parameters<Bench['render']>[0]} colors
   * @param {GPURenderPipeline} pipeline
   * @param {GPUBindingResource[]} [resources]
   */
  triangle(colors, pipeline, resources) {
    this.render(colors, (pass) => {
      pass.setPipeline(pipeline);
      if (resources) pass.setBindGroup(0, this.group(pipeline, resources));
      pass.draw(3);
    });
  }
}

exports.BUFFER = BUFFER;
exports.Bench = Bench;
exports.COVER = COVER;
exports.MAP = MAP;
exports.STAGE = STAGE;
exports.TEXTURE = TEXTURE;
exports.levelSize = levelSize;
