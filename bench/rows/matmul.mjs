// Long work with few calls, so its time is that of the code that the shader compiler made.
import { N, prepareProduct } from '../product.mjs';

const code = /* wgsl */ `
  const n = ${N}u;
  @group(0) @binding(0) var<storage, read> a: array<f32>;
  @group(0) @binding(1) var<storage, read> b: array<f32>;
  @group(0) @binding(2) var<storage, read_write> c: array<f32>;

  @compute @workgroup_size(8, 8)
  fn main(@builtin(global_invocation_id) id: vec3u) {
    var sum = 0.0;
    for (var k = 0u; k < n; k++) {
      sum += a[id.y * n + k] * b[k * n + id.x];
    }
    c[id.y * n + id.x] = sum;
  }
`;

/** @type {import('../rows.mjs').Prepare} */
export const prepare = (device, scale) => prepareProduct(device, scale, { code, tile: 8 });
