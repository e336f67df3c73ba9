// A derivative follows the `discard`, so it sets a flag, and only writes to resources check that.
struct Totals { plain: f32, count: atomic<u32> }
@group(0) @binding(0) var<storage, read_write> totals: Totals;
@group(0) @binding(1) var marks: texture_storage_2d<r32float, write>;
var<private> slope: f32;
@fragment
fn main(@location(0) x: f32) -> @location(0) u32 {
  if x < 0 { discard; }
  slope = dpdx(x);
  totals.plain = x;
  textureStore(marks, vec2(0), vec4(x));
  atomicStore(&totals.count, 1);
  return atomicAdd(&totals.count, 2);
}
