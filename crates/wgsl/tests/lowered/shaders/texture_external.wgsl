// An external texture is a `texture_2d<f32>`, read at level 0.
@group(0) @binding(0) var video: texture_external;
@group(0) @binding(1) var filtering: sampler;
@fragment
fn main(@location(0) at: vec2f) -> @location(0) vec4f {
  return textureLoad(video, textureDimensions(video) / 2) + textureSampleBaseClampToEdge(video, filtering, at);
}
