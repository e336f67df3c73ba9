// Queries, loads and stores.
@group(0) @binding(0) var layers: texture_2d_array<u32>;
@group(0) @binding(1) var samples: texture_multisampled_2d<f32>;
@group(0) @binding(2) var canvas: texture_storage_2d_array<r32uint, read_write>;
@compute @workgroup_size(1)
fn main() {
  _ = textureDimensions(layers, 1);
  _ = textureNumLayers(layers);
  _ = textureNumLevels(layers);
  _ = textureNumSamples(samples);
  _ = textureLoad(layers, vec2(1, 2), 3, 4);
  _ = textureLoad(samples, vec2u(1, 2), 3);
  textureStore(canvas, vec2(1, 2), 3, textureLoad(canvas, vec2(4, 5), 6));
}
