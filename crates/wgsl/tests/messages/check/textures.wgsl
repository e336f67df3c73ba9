// Overloads of the texture functions.
@group(0) @binding(0) var line: texture_1d<f32>;
@group(0) @binding(1) var plane: texture_2d<f32>;
@group(0) @binding(2) var layers: texture_2d_array<f32>;
@group(0) @binding(3) var volume: texture_3d<f32>;
@group(0) @binding(4) var cube: texture_cube<f32>;
@group(0) @binding(5) var cubes: texture_cube_array<f32>;
@group(0) @binding(6) var labels: texture_2d<u32>;
@group(0) @binding(7) var samples: texture_multisampled_2d<i32>;
@group(0) @binding(8) var video: texture_external;
@group(1) @binding(0) var depth: texture_depth_2d;
@group(1) @binding(1) var depths: texture_depth_2d_array;
@group(1) @binding(2) var depth_cube: texture_depth_cube;
@group(1) @binding(3) var depth_samples: texture_depth_multisampled_2d;
@group(2) @binding(0) var source: texture_storage_1d<rgba8sint, read>;
@group(2) @binding(1) var sink: texture_storage_2d_array<rgba8unorm, write>;
@group(2) @binding(2) var both: texture_storage_3d<r32uint, read_write>;
@group(3) @binding(0) var plain: sampler;
@group(3) @binding(1) var compare: sampler_comparison;

@fragment fn main() {
  var n = 1;
  var uv = vec2f();
  var uvw = vec3f();
  var color = vec4f();
  // (each case)
}

// == dimensions have a component for each axis of a face
  let a: u32 = textureDimensions(line, 0) + textureDimensions(source);
  let b: vec2u = textureDimensions(cubes, n) + textureDimensions(depth, 1u) + textureDimensions(video);
  let c: vec3u = textureDimensions(volume) + textureDimensions(both);

// == a storage texture has no level to measure
  _ = textureDimensions(both, 0);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureDimensions' cannot be called with (texture_storage_3d<r32uint, read_write>, abstract-int)

// == a texture function needs a texture
  _ = textureDimensions(plain);
//    ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureDimensions' cannot be called with (sampler)

// == layers, levels and samples can be counted
  let a: u32 = textureNumLayers(cubes) + textureNumLayers(sink) + textureNumLevels(line)
    + textureNumLevels(depth) + textureNumSamples(samples) + textureNumSamples(depth_samples);

// == only an array has layers
  _ = textureNumLayers(volume);
//    ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureNumLayers' cannot be called with (texture_3d<f32>)

// == a multisampled texture has no levels
  _ = textureNumLevels(samples);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureNumLevels' cannot be called with (texture_multisampled_2d<i32>)

// == only a multisampled texture has samples
  _ = textureNumSamples(depth);
//    ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureNumSamples' cannot be called with (texture_depth_2d)

// == a load gives the texture's channel type
  color = textureLoad(line, n, 0) + textureLoad(layers, vec2(n), 1u, n) + textureLoad(video, vec2u());
  let a: vec4u = textureLoad(labels, vec2u(), 0) + textureLoad(both, vec3(n));
  let b: vec4i = textureLoad(samples, vec2(0), n) + textureLoad(source, 0u);
  let c: f32 = textureLoad(depth, vec2(n), 0) + textureLoad(depth_samples, vec2(n), 0);

// == a load needs a level
  _ = textureLoad(plane, vec2(n));
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureLoad' cannot be called with (texture_2d<f32>, vec2<i32>)

// == a load takes integer coordinates
  _ = textureLoad(plane, uv, 0);
//                       ^^ error: expected 'vec2<i32>', found 'vec2<f32>'

// == a cube cannot be loaded from
  _ = textureLoad(cube, vec3(n), n);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureLoad' cannot be called with (texture_cube<f32>, vec3<i32>, i32)

// == a write-only texture cannot be loaded from
  _ = textureLoad(sink, vec2(n), n);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureLoad' cannot be called with (texture_storage_2d_array<rgba8unorm, write>, vec2<i32>, i32)

// == a store takes four channels of the format's type
  textureStore(sink, vec2(n), 0u, color); textureStore(both, vec3u(), vec4(1));

// == a store takes no other channel type
  textureStore(both, vec3(n), color);
//                            ^^^^^ error: expected 'vec4<u32>', found 'vec4<f32>'

// == a read-only texture cannot be stored to
  textureStore(source, n, vec4(n));
//^^^^^^^^^^^^ error: 'textureStore' cannot be called with (texture_storage_1d<rgba8sint, read>, i32, vec4<i32>)

// == sampling takes coordinates, then a layer, then an offset
  color = textureSample(line, plain, 0.5) + textureSample(layers, plain, uv, n, vec2(-8, 7))
    + textureSample(volume, plain, uvw, vec3(1)) + textureSample(cubes, plain, uvw, 1u);
  let a: f32 = textureSample(depth, plain, uv) + textureSample(depth_cube, plain, uvw);

// == a texture and a sampler can be named by 'let'
  let t = plane; let s = plain; color = textureSample(t, s, uv);

// == an integer texture cannot be sampled
  _ = textureSample(labels, plain, uv);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_2d<u32>, sampler, vec2<f32>)

// == an external texture cannot be sampled freely
  _ = textureSample(video, plain, uv);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_external, sampler, vec2<f32>)

// == an array is sampled at a layer
  _ = textureSample(layers, plain, uv);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_2d_array<f32>, sampler, vec2<f32>)

// == a cube is sampled in a direction
  _ = textureSample(cube, plain, uv);
//                               ^^ error: expected 'vec3<f32>', found 'vec2<f32>'

// == a cube takes no offset
  _ = textureSample(cube, plain, uvw, vec3i());
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_cube<f32>, sampler, vec3<f32>, vec3<i32>)

// == an offset is constant
  _ = textureSample(plane, plain, uv, vec2(n));
//                                    ^^^^^^^ error: the offset must be a const-expression

// == an offset ends at 7
  _ = textureSample(plane, plain, uv, vec2(0, 8));
//                                    ^^^^^^^^^^ error: the offset must be from -8 to 7

// == an offset starts at -8
  _ = textureSample(plane, plain, uv, vec2(-9, 0));
//                                    ^^^^^^^^^^^ error: the offset must be from -8 to 7

// == a bias, gradients or a level come before the offset
  color = textureSampleBias(layers, plain, uv, n, 0.5, vec2(1))
    + textureSampleGrad(plane, plain, uv, uv, uv, vec2(1)) + textureSampleGrad(cube, plain, uvw, uvw, uvw)
    + textureSampleLevel(volume, plain, uvw, 0.5, vec3(1)) + textureSampleLevel(depth, plain, uv, n);

// == a line takes no bias
  _ = textureSampleBias(line, plain, 0f, 0f);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleBias' cannot be called with (texture_1d<f32>, sampler, f32, f32)

// == a depth texture takes no gradients
  _ = textureSampleGrad(depth, plain, uv, uv, uv);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleGrad' cannot be called with (texture_depth_2d, sampler, vec2<f32>, vec2<f32>, vec2<f32>)

// == the level of a depth texture is an integer
  _ = textureSampleLevel(depth, plain, uv, 0.5);
//                                         ^^^ error: expected 'i32', found 'abstract-float'

// == the level of a color texture is a float
  _ = textureSampleLevel(plane, plain, uv, n);
//                                         ^ error: expected 'f32', found 'i32'

// == a comparison takes a depth reference
  let a: f32 = textureSampleCompare(depths, compare, uv, n, 0.5, vec2(1))
    + textureSampleCompareLevel(depth_cube, compare, uvw, 0.5);
  color = textureGatherCompare(depth, compare, uv, 0.5, vec2(1));

// == a comparison needs a comparison sampler
  _ = textureSampleCompare(depth, plain, uv, 0.5);
//                                ^^^^^ error: expected 'sampler_comparison', found 'sampler'

// == only a comparison takes a comparison sampler
  _ = textureSample(depth, compare, uv);
//                         ^^^^^^^ error: expected 'sampler', found 'sampler_comparison'

// == a comparison needs a depth texture
  _ = textureSampleCompare(plane, compare, uv, 0f);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleCompare' cannot be called with (texture_2d<f32>, sampler_comparison, vec2<f32>, f32)

// == a gather takes a component first, unless it is of depth
  color = textureGather(0, cubes, plain, uvw, n) + textureGather(depths, plain, uv, n, vec2(1));
  let a: vec4u = textureGather(3u, labels, plain, uv);

// == a color gather needs a component
  _ = textureGather(plane, plain, uv);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureGather' cannot be called with (texture_2d<f32>, sampler, vec2<f32>)

// == a volume cannot be gathered from
  _ = textureGather(0i, volume, plain, uvw);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureGather' cannot be called with (i32, texture_3d<f32>, sampler, vec3<f32>)

// == a component is constant
  _ = textureGather(n, plane, plain, uv);
//                  ^ error: the component must be a const-expression

// == a component ends at 3
  _ = textureGather(4, plane, plain, uv);
//                  ^ error: the component must be from 0 to 3

// == clamping to the edge is for planes and video
  color = textureSampleBaseClampToEdge(plane, plain, uv) + textureSampleBaseClampToEdge(video, plain, uv);

// == clamping to the edge takes no offset
  _ = textureSampleBaseClampToEdge(plane, plain, uv, vec2i());
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleBaseClampToEdge' cannot be called with (texture_2d<f32>, sampler, vec2<f32>, vec2<i32>)

// == clamping to the edge is not for arrays
  _ = textureSampleBaseClampToEdge(layers, plain, uv, n);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleBaseClampToEdge' cannot be called with (texture_2d_array<f32>, sampler, vec2<f32>, i32)

// == derivatives keep their type
  uv = dpdx(dpdxCoarse(dpdxFine(dpdy(dpdyCoarse(dpdyFine(fwidth(fwidthCoarse(fwidthFine(uv)))))))));

// == an integer has no derivative
  _ = dpdx(n);
//    ^^^^^^^ error: 'dpdx' cannot be called with (i32)
