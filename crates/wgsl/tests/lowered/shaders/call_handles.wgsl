// Textures and samplers in parameters and in `let` are replaced by the variables themselves.
@group(0) @binding(0) var day: texture_2d<f32>;
@group(0) @binding(1) var night: texture_2d<f32>;
@group(0) @binding(2) var filtering: sampler;
fn look(image: texture_2d<f32>, at: vec2f, how: sampler) -> vec4f { return textureSample(image, how, at); }
@fragment
fn main(@location(0) at: vec2f) -> @location(0) vec4f {
  let sky = night;
  return look(day, at, filtering) + look(sky, at, filtering);
}
