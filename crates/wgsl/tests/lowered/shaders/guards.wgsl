// A loop that ends is left alone. One with a single exit gets its bound clamped, by a constant or by what its step
// allows, and any other has its turns counted.
@group(0) @binding(0) var<uniform> n: vec2u;
var<private> sum: u32;
@compute @workgroup_size(1)
fn main() {
  for (var s = n.x; s > 0; s >>= 1) { sum += s; }
  for (var k = 0u; k < n.x; k += 16) { sum += k; }
  for (var k = 0u; k < n.x; k += n.y) { sum += k; }
  while sum != 1 { sum = sum * sum + 1; }
}
