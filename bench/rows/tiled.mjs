// A matrix product as libraries write it: tiles in workgroup memory, sums in registers, and the size in a uniform.
import { prepareProduct } from '../product.mjs';

const code = /* wgsl */ `
  @group(0) @binding(0) var<storage, read> a: array<f32>;
  @group(0) @binding(1) var<storage, read> b: array<f32>;
  @group(0) @binding(2) var<storage, read_write> c: array<f32>;
  @group(0) @binding(3) var<uniform> n: u32;
  var<workgroup> tileA: array<array<f32, 16>, 64>;
  var<workgroup> tileB: array<array<f32, 64>, 16>;

  @compute @workgroup_size(16, 16)
  fn main(@builtin(local_invocation_id) lane: vec3u, @builtin(workgroup_id) group: vec3u) {
    let inTile = lane.xy * 4;
    let corner = group.xy * 64 + inTile;
    var sums: array<array<f32, 4>, 4>;
    for (var k = 0u; k < n; k += 16) {
      for (var i = 0u; i < 4; i++) {
        tileA[inTile.y + i][lane.x] = a[(corner.y + i) * n + k + lane.x];
        tileB[lane.y][inTile.x + i] = b[(k + lane.y) * n + corner.x + i];
      }
      workgroupBarrier();
      for (var t = 0u; t < 16; t++) {
        for (var i = 0u; i < 4; i++) {
          for (var j = 0u; j < 4; j++) {
            sums[i][j] += tileA[inTile.y + i][t] * tileB[t][inTile.x + j];
          }
        }
      }
      workgroupBarrier();
    }
    for (var i = 0u; i < 4; i++) {
      for (var j = 0u; j < 4; j++) {
        c[(corner.y + i) * n + corner.x + j] = sums[i][j];
      }
    }
  }
`;

/** @type {import('../rows.mjs').Prepare} */
export const prepare = (device, scale) => prepareProduct(device, scale, { code, tile: 64, sized: true });
