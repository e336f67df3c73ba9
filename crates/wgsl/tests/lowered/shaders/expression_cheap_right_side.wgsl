// A right side that only compares what is at hand takes no branch. A division, a read of storage or a run-time index
// keeps its branch.
@group(0) @binding(0) var<uniform> size: vec2u;
@group(0) @binding(1) var<storage> data: u32;
var<private> fits: bool;
@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3u) {
  fits = id.x < size.x && (id.y + 1 < size[1] || fits);
  fits = fits && id.x / size.x == 1;
  fits = fits && data == 1;
  fits = fits || size[id.x] == 1;
}
