// What programs call beside WebGPU. Each of these is printed with a program that uses it, so each stands alone.

/** Bytes that make no NaN, infinity or subnormal float, and no -128, all of which a copy may change. */
export function pattern(/** @type {number} */ seed, /** @type {number} */ length) {
  const bytes = new Uint8Array(length);
  for (let i = 0, state = seed; i < length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    bytes[i] = (4 + (((state >>> 16) & 0x7fff) % 120)) | ((state >>> 24) & 0x80);
  }
  return bytes;
}

/** The bytes of small 32-bit numbers. */
export function counts(/** @type {number} */ seed, /** @type {number} */ length, /** @type {number} */ most) {
  const bytes = new Uint8Array(length);
  for (let i = 0, state = seed; i < length; i += 4) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    bytes[i] = (state >>> 16) % (most + 1);
  }
  return bytes;
}

/** Reads resources back, all in one submission at the end. */
export class Reader {
  /** @type {Record<string, Uint8Array>} */
  results = {};
  /** @type {{ name: string, offset: number, size: number, record: Function, tidy?: Function }[]} */
  requests = [];
  size = 0;

  constructor(/** @type {GPUDevice} */ device) {
    this.device = device;
  }

  /** @type {(name: string, range: ArrayBuffer) => void} */
  keep(name, range) {
    this.results[name] = new Uint8Array(range).slice();
  }

  /** @type {(name: string, size: number, record: (encoder: GPUCommandEncoder, to: GPUBuffer, offset: number) => void, tidy?: (bytes: Uint8Array) => Uint8Array) => void} */
  request(name, size, record, tidy) {
    this.requests.push({ name, offset: this.size, size, record, tidy });
    this.size += Math.ceil(size / 16) * 16;
  }

  /** @type {(name: string, buffer: GPUBuffer, tidy?: (bytes: Uint8Array) => Uint8Array) => void} */
  buffer(name, buffer, tidy) {
    this.request(
      name,
      buffer.size,
      (encoder, to, offset) => encoder.copyBufferToBuffer(buffer, 0, to, offset, buffer.size),
      tidy,
    );
  }

  /** Whether each 64-bit result is other than zero. @type {(name: string, buffer: GPUBuffer) => void} */
  queries(name, buffer) {
    this.buffer(name, buffer, (bytes) =>
      new Uint8Array(bytes.length >> 3).map((_, i) => Number(bytes.subarray(8 * i, 8 * i + 8).some(Boolean))),
    );
  }

  /** @type {(name: string, source: GPUTexelCopyTextureInfo, size: number[], rowBytes: number, rowsPerImage: number) => void} */
  copy(name, source, size, rowBytes, rowsPerImage) {
    const [bytesPerRow, rows] = [Math.ceil(rowBytes / 256) * 256, rowsPerImage * size[2]];
    this.request(
      name,
      bytesPerRow * rows,
      (encoder, buffer, offset) =>
        encoder.copyTextureToBuffer(source, { buffer, offset, bytesPerRow, rowsPerImage }, size),
      (padded) => {
        const bytes = new Uint8Array(rowBytes * rows);
        for (let row = 0; row < rows; row++) {
          for (let i = 0; i < rowBytes; i++) bytes[row * rowBytes + i] = padded[row * bytesPerRow + i];
        }
        return bytes;
      },
    );
  }

  /**
   * What cannot be copied, as four words for each sample. Depths are in 1024ths, since their precision may vary.
   * @type {(name: string, source: GPUTexelCopyTextureInfo, size: number[], scalar: string) => void}
   */
  load(name, { texture, mipLevel, aspect }, [width, height, layers], scalar) {
    const { device } = this;
    const samples = texture.sampleCount;
    const texel = samples > 1 ? 'textureLoad(t, id.xy, id.z)' : 'textureLoad(t, id.xy, id.z, 0)';
    const depth = `vec4u(u32(${texel}.x * 1024 + 0.5))`;
    const code = `@group(0) @binding(0) var t: texture_${samples > 1 ? 'multisampled_2d' : '2d_array'}<${scalar}>;
      @group(0) @binding(1) var<storage, read_write> out: array<vec4u>;
      @compute @workgroup_size(8) fn main(@builtin(global_invocation_id) id: vec3u) {
        let size = textureDimensions(t);
        if (id.x >= size.x) { return; }
        out[(id.z * size.y + id.y) * size.x + id.x] =
          ${aspect === 'all' ? `bitcast<vec4u>(${texel})` : aspect === 'depth-only' ? depth : `${texel}.xxxx`};
      }`;
    const size = 16 * width * height * layers * samples;
    this.request(name, size, (encoder, to, offset) => {
      const pipeline = device.createComputePipeline({
        layout: 'auto',
        compute: { module: device.createShaderModule({ code }) },
      });
      const buffer = device.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
      const view = texture.createView({
        dimension: samples > 1 ? '2d' : '2d-array',
        aspect,
        baseMipLevel: mipLevel,
        mipLevelCount: 1,
      });
      const entries = [view, { buffer }].map((resource, binding) => ({ binding, resource }));
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(Math.ceil(width / 8), height, layers * samples);
      pass.end();
      encoder.copyBufferToBuffer(buffer, 0, to, offset, size);
    });
  }

  async finish() {
    const { device, requests, results } = this;
    const buffer = device.createBuffer({
      size: this.size + 4,
      usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
    });
    const encoder = device.createCommandEncoder();
    for (const { record, offset } of requests) record(encoder, buffer, offset);
    device.queue.submit([encoder.finish()]);
    await buffer.mapAsync(GPUMapMode.READ);
    const bytes = new Uint8Array(buffer.getMappedRange());
    for (const { name, offset, size, tidy } of requests) {
      results[name] = tidy?.(bytes.subarray(offset, offset + size)) ?? bytes.slice(offset, offset + size);
    }
    buffer.destroy();
    return results;
  }
}

/**
 * @param {GPUDevice} device
 * @param {Reader} reader
 * @param {{ code: string, constants: Record<string, number>, workgroups: number, bindings: { binding: number, usage: string, hex: string }[] }} kernel
 */
export function runKernel(device, reader, { code, constants, workgroups, bindings }) {
  const module = device.createShaderModule({ code });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module, constants } });
  const entries = bindings.map(({ binding, usage, hex }) => {
    const { UNIFORM, STORAGE, COPY_SRC, COPY_DST } = GPUBufferUsage;
    const buffer = device.createBuffer({
      size: hex.length / 2,
      usage: (usage === 'uniform' ? UNIFORM : STORAGE) | COPY_SRC | COPY_DST,
    });
    device.queue.writeBuffer(buffer, 0, new Uint8Array(Buffer.from(hex, 'hex')));
    if (usage === 'storage') reader.buffer(`binding ${binding}`, buffer);
    return { binding, resource: { buffer } };
  });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(workgroups);
  pass.end();
  device.queue.submit([encoder.finish()]);
}
