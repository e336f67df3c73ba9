// A scalar beside a vector is repeated, except in a product. A run-time shift is masked.
@fragment
fn main(@location(0) x: vec2f, @location(1) @interpolate(flat) n: vec2u) {
  var sum = 1 + x;
  var product = mat2x2(x, -x.yx) * x * 2;
  var shifted = (n << n) >> vec2(3);
  var converted = vec2i(x) ^ bitcast<vec2i>(x);
  var built = vec4(vec3(x.x).xy, x);
}
