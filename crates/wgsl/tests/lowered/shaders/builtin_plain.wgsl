// Most functions are one node. `all` and `any` of a scalar are that scalar.
@fragment
fn main(@location(0) x: vec2f, @location(1) y: vec2f) -> @location(0) vec2f {
  var holds = vec3(all(x < y), any(x > y), all(x.x == 0));
  var bits = insertBits(u32(x.x), 1, 2, 3);
  return select(dpdyFine(x), fma(x, y, x), holds.xy);
}
