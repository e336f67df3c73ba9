// The first two are spelled out, because drivers fold them wrongly. The third is naga's own.
@fragment
fn main(@location(0) x: vec4f, @location(1) @interpolate(flat) n: vec4i) -> @location(0) vec3u {
  return vec3(pack4x8snorm(x), pack4xI8Clamp(n), pack4x8unorm(x));
}
