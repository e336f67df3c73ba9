// Nothing after the `discard` reads a neighbor, so it ends the invocation.
@group(0) @binding(0) var<storage, read_write> last: f32;
@fragment
fn main(@location(0) x: f32) {
  if dpdx(x) < 0 { discard; }
  last = x;
}
