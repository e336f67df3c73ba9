// Each argument reaches its role. A bias is clamped to the range that the specification gives.
@group(0) @binding(0) var layers: texture_2d_array<f32>;
@group(0) @binding(1) var depths: texture_depth_2d;
@group(0) @binding(2) var filtering: sampler;
@group(0) @binding(3) var comparing: sampler_comparison;
@fragment
fn main(@location(0) at: vec2f, @location(1) bias: f32) {
  _ = textureSample(layers, filtering, at, 1, vec2(2, 3));
  _ = textureSampleBias(layers, filtering, at, 1u, bias);
  _ = textureSampleLevel(layers, filtering, at, 1, 2.5);
  _ = textureSampleGrad(layers, filtering, at, 1, vec2(2, 3), vec2(4, 5));
  _ = textureGather(2, layers, filtering, at, 1);
  _ = textureSampleLevel(depths, filtering, at, 2u);
  _ = textureSampleCompare(depths, comparing, at, 0.5);
  _ = textureSampleCompareLevel(depths, comparing, at, 0.5);
  _ = textureGather(depths, filtering, at);
  _ = textureGatherCompare(depths, comparing, at, 0.5);
}
