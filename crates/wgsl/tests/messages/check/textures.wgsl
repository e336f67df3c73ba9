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
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureDimensions' cannot be called with (texture_storage_3d<r32uint, read_write>, abstract-int); it takes at most 1 argument
//| for this texture it takes:
//|   textureDimensions(texture: texture_storage_3d<r32uint, read_write>) -> vec3<u32>

// == a texture function needs a texture
  _ = textureDimensions(plain);
//    ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureDimensions' cannot be called with (sampler); it needs a texture
//| it is for 'texture_1d', 'texture_2d', 'texture_2d_array', 'texture_3d', 'texture_cube', 'texture_cube_array', 'texture_multisampled_2d', 'texture_depth_2d', 'texture_depth_2d_array', 'texture_depth_cube', 'texture_depth_cube_array', 'texture_depth_multisampled_2d', 'texture_storage_1d', 'texture_storage_2d', 'texture_storage_2d_array', 'texture_storage_3d' or 'texture_external'

// == layers, levels and samples can be counted
  let a: u32 = textureNumLayers(cubes) + textureNumLayers(sink) + textureNumLevels(line)
    + textureNumLevels(depth) + textureNumSamples(samples) + textureNumSamples(depth_samples);

// == only an array has layers
  _ = textureNumLayers(volume);
//    ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureNumLayers' cannot be called with (texture_3d<f32>); this texture has only one
//| it is for 'texture_2d_array', 'texture_cube_array', 'texture_depth_2d_array', 'texture_depth_cube_array' or 'texture_storage_2d_array'

// == a multisampled texture has no levels
  _ = textureNumLevels(samples);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureNumLevels' cannot be called with (texture_multisampled_2d<i32>); this texture has only one
//| it is for 'texture_1d', 'texture_2d', 'texture_2d_array', 'texture_3d', 'texture_cube', 'texture_cube_array', 'texture_depth_2d', 'texture_depth_2d_array', 'texture_depth_cube' or 'texture_depth_cube_array'

// == only a multisampled texture has samples
  _ = textureNumSamples(depth);
//    ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureNumSamples' cannot be called with (texture_depth_2d); this texture has only one
//| it is for 'texture_multisampled_2d' or 'texture_depth_multisampled_2d'

// == a load gives the texture's channel type
  color = textureLoad(line, n, 0) + textureLoad(layers, vec2(n), 1u, n) + textureLoad(video, vec2u());
  let a: vec4u = textureLoad(labels, vec2u(), 0) + textureLoad(both, vec3(n));
  let b: vec4i = textureLoad(samples, vec2(0), n) + textureLoad(source, 0u);
  let c: f32 = textureLoad(depth, vec2(n), 0) + textureLoad(depth_samples, vec2(n), 0);

// == a load needs a level
  _ = textureLoad(plane, vec2(n));
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureLoad' cannot be called with (texture_2d<f32>, vec2<i32>); it lacks 'level'
//| for this texture it takes:
//|   textureLoad(texture: texture_2d<f32>, coords: vec2<i32> or vec2<u32>, level: i32 or u32) -> vec4<f32>

// == a load takes integer coordinates
  _ = textureLoad(plane, uv, 0);
//                       ^^ error: the 'coords' of 'textureLoad' must be 'vec2<i32>', and is 'vec2<f32>'; write 'vec2i(uv)'
//| for this texture it takes:
//|   textureLoad(texture: texture_2d<f32>, coords: vec2<i32> or vec2<u32>, level: i32 or u32) -> vec4<f32>

// == a cube cannot be loaded from
  _ = textureLoad(cube, vec3(n), n);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureLoad' cannot be called with (texture_cube<f32>, vec3<i32>, i32); a cube can only be sampled
//| it is for 'texture_1d', 'texture_2d', 'texture_2d_array', 'texture_3d', 'texture_multisampled_2d', 'texture_depth_2d', 'texture_depth_2d_array', 'texture_depth_multisampled_2d', 'texture_storage_1d', 'texture_storage_2d', 'texture_storage_2d_array', 'texture_storage_3d' or 'texture_external'

// == a write-only texture cannot be loaded from
  _ = textureLoad(sink, vec2(n), n);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureLoad' cannot be called with (texture_storage_2d_array<rgba8unorm, write>, vec2<i32>, i32); its access mode must be 'read' or 'read_write'

// == a store takes four channels of the format's type
  textureStore(sink, vec2(n), 0u, color); textureStore(both, vec3u(), vec4(1));

// == a store takes no other channel type
  textureStore(both, vec3(n), color);
//                            ^^^^^ error: the 'value' of 'textureStore' must be 'vec4<u32>', and is 'vec4<f32>'; write 'vec4u(color)'
//| for this texture it takes:
//|   textureStore(texture: texture_storage_3d<r32uint, read_write>, coords: vec3<i32> or vec3<u32>, value: vec4<u32>)

// == a read-only texture cannot be stored to
  textureStore(source, n, vec4(n));
//^^^^^^^^^^^^ error: 'textureStore' cannot be called with (texture_storage_1d<rgba8sint, read>, i32, vec4<i32>); its access mode must be 'write' or 'read_write'

// == sampling takes coordinates, then a layer, then an offset
  color = textureSample(line, plain, 0.5) + textureSample(layers, plain, uv, n, vec2(-8, 7))
    + textureSample(volume, plain, uvw, vec3(1)) + textureSample(cubes, plain, uvw, 1u);
  let a: f32 = textureSample(depth, plain, uv) + textureSample(depth_cube, plain, uvw);

// == a texture and a sampler can be named by 'let'
  let t = plane; let s = plain; color = textureSample(t, s, uv);

// == an integer texture cannot be sampled
  _ = textureSample(labels, plain, uv);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_2d<u32>, sampler, vec2<f32>); integers cannot be filtered, so use 'textureLoad'

// == an external texture cannot be sampled freely
  _ = textureSample(video, plain, uv);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_external, sampler, vec2<f32>); an external texture is sampled with 'textureSampleBaseClampToEdge'
//| it is for 'texture_1d', 'texture_2d', 'texture_2d_array', 'texture_3d', 'texture_cube', 'texture_cube_array', 'texture_depth_2d', 'texture_depth_2d_array', 'texture_depth_cube' or 'texture_depth_cube_array'

// == an array is sampled at a layer
  _ = textureSample(layers, plain, uv);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_2d_array<f32>, sampler, vec2<f32>); it lacks 'array_index'
//| for this texture it takes:
//|   textureSample(texture: texture_2d_array<f32>, sampler: sampler, coords: vec2<f32>, array_index: i32 or u32[, offset: vec2<i32>]) -> vec4<f32>

// == a cube is sampled in a direction
  _ = textureSample(cube, plain, uv);
//                               ^^ error: the 'coords' of 'textureSample' must be 'vec3<f32>', and is 'vec2<f32>'; write 'vec3f(uv, …)'
//| for this texture it takes:
//|   textureSample(texture: texture_cube<f32>, sampler: sampler, coords: vec3<f32>) -> vec4<f32>

// == a cube takes no offset
  _ = textureSample(cube, plain, uvw, vec3i());
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_cube<f32>, sampler, vec3<f32>, vec3<i32>); it takes at most 3 arguments
//| for this texture it takes:
//|   textureSample(texture: texture_cube<f32>, sampler: sampler, coords: vec3<f32>) -> vec4<f32>

// == an offset is constant
  _ = textureSample(plane, plain, uv, vec2(n));
//                                    ^^^^^^^ error: the offset must be a const-expression
//| 'n' is a variable, which has no value until the shader runs

// == an offset ends at 7
  _ = textureSample(plane, plain, uv, vec2(0, 8));
//                                    ^^^^^^^^^^ error: the offset must be from -8 to 7, and is 8

// == an offset starts at -8
  _ = textureSample(plane, plain, uv, vec2(-9, 0));
//                                    ^^^^^^^^^^^ error: the offset must be from -8 to 7, and is -9

// == a bias, gradients or a level come before the offset
  color = textureSampleBias(layers, plain, uv, n, 0.5, vec2(1))
    + textureSampleGrad(plane, plain, uv, uv, uv, vec2(1)) + textureSampleGrad(cube, plain, uvw, uvw, uvw)
    + textureSampleLevel(volume, plain, uvw, 0.5, vec3(1)) + textureSampleLevel(depth, plain, uv, n);

// == a line takes no bias
  _ = textureSampleBias(line, plain, 0f, 0f);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleBias' cannot be called with (texture_1d<f32>, sampler, f32, f32); it has no overload for this texture
//| it is for 'texture_2d', 'texture_2d_array', 'texture_3d', 'texture_cube' or 'texture_cube_array'

// == a depth texture takes no gradients
  _ = textureSampleGrad(depth, plain, uv, uv, uv);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleGrad' cannot be called with (texture_depth_2d, sampler, vec2<f32>, vec2<f32>, vec2<f32>); it has no overload for this texture
//| it is for 'texture_2d', 'texture_2d_array', 'texture_3d', 'texture_cube' or 'texture_cube_array'

// == the level of a depth texture is an integer
  _ = textureSampleLevel(depth, plain, uv, 0.5);
//                                         ^^^ error: the 'level' of 'textureSampleLevel' must be 'i32', and is 'abstract-float'; write 'i32(0.5)'
//| for this texture it takes:
//|   textureSampleLevel(texture: texture_depth_2d, sampler: sampler, coords: vec2<f32>, level: i32 or u32[, offset: vec2<i32>]) -> f32

// == the level of a color texture is a float
  _ = textureSampleLevel(plane, plain, uv, n);
//                                         ^ error: the 'level' of 'textureSampleLevel' must be 'f32', and is 'i32'; write 'f32(n)'; or start 'n' at '1.0'
//| for this texture it takes:
//|   textureSampleLevel(texture: texture_2d<f32>, sampler: sampler, coords: vec2<f32>, level: f32[, offset: vec2<i32>]) -> vec4<f32>
//| at 22:11, info: this makes 'n' an 'i32'

// == a comparison takes a depth reference
  let a: f32 = textureSampleCompare(depths, compare, uv, n, 0.5, vec2(1))
    + textureSampleCompareLevel(depth_cube, compare, uvw, 0.5);
  color = textureGatherCompare(depth, compare, uv, 0.5, vec2(1));

// == a comparison needs a comparison sampler
  _ = textureSampleCompare(depth, plain, uv, 0.5);
//                                ^^^^^ error: the 'sampler' of 'textureSampleCompare' must be 'sampler_comparison', and is 'sampler'
//| for this texture it takes:
//|   textureSampleCompare(texture: texture_depth_2d, sampler: sampler_comparison, coords: vec2<f32>, depth_ref: f32[, offset: vec2<i32>]) -> f32

// == only a comparison takes a comparison sampler
  _ = textureSample(depth, compare, uv);
//                         ^^^^^^^ error: the 'sampler' of 'textureSample' must be 'sampler', and is 'sampler_comparison'
//| for this texture it takes:
//|   textureSample(texture: texture_depth_2d, sampler: sampler, coords: vec2<f32>[, offset: vec2<i32>]) -> f32

// == a comparison needs a depth texture
  _ = textureSampleCompare(plane, compare, uv, 0f);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleCompare' cannot be called with (texture_2d<f32>, sampler_comparison, vec2<f32>, f32); it needs a depth texture with one sample
//| it is for 'texture_depth_2d', 'texture_depth_2d_array', 'texture_depth_cube' or 'texture_depth_cube_array'

// == a gather takes a component first, unless it is of depth
  color = textureGather(0, cubes, plain, uvw, n) + textureGather(depths, plain, uv, n, vec2(1));
  let a: vec4u = textureGather(3u, labels, plain, uv);

// == a color gather needs a component
  _ = textureGather(plane, plain, uv);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureGather' cannot be called with (texture_2d<f32>, sampler, vec2<f32>); it lacks 'component'
//| for this texture it takes:
//|   textureGather(component: i32 or u32, texture: texture_2d<f32>, sampler: sampler, coords: vec2<f32>[, offset: vec2<i32>]) -> vec4<f32>

// == a volume cannot be gathered from
  _ = textureGather(0i, volume, plain, uvw);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureGather' cannot be called with (i32, texture_3d<f32>, sampler, vec3<f32>); it has no overload for this texture
//| it is for 'texture_2d', 'texture_2d_array', 'texture_cube', 'texture_cube_array', 'texture_depth_2d', 'texture_depth_2d_array', 'texture_depth_cube' or 'texture_depth_cube_array'

// == a component is constant
  _ = textureGather(n, plane, plain, uv);
//                  ^ error: the component must be a const-expression
//| 'n' is a variable, which has no value until the shader runs

// == a component ends at 3
  _ = textureGather(4, plane, plain, uv);
//                  ^ error: the component must be from 0 to 3, and is 4

// == clamping to the edge is for planes and video
  color = textureSampleBaseClampToEdge(plane, plain, uv) + textureSampleBaseClampToEdge(video, plain, uv);

// == clamping to the edge takes no offset
  _ = textureSampleBaseClampToEdge(plane, plain, uv, vec2i());
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleBaseClampToEdge' cannot be called with (texture_2d<f32>, sampler, vec2<f32>, vec2<i32>); it takes at most 3 arguments
//| for this texture it takes:
//|   textureSampleBaseClampToEdge(texture: texture_2d<f32>, sampler: sampler, coords: vec2<f32>) -> vec4<f32>

// == clamping to the edge is not for arrays
  _ = textureSampleBaseClampToEdge(layers, plain, uv, n);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleBaseClampToEdge' cannot be called with (texture_2d_array<f32>, sampler, vec2<f32>, i32); it has no overload for this texture
//| it is for 'texture_2d' or 'texture_external'

// == derivatives keep their type
  uv = dpdx(dpdxCoarse(dpdxFine(dpdy(dpdyCoarse(dpdyFine(fwidth(fwidthCoarse(fwidthFine(uv)))))))));

// == an integer has no derivative
  _ = dpdx(n);
//    ^^^^^^^ error: 'dpdx' cannot be called with (i32); write 'f32(n)' for argument 1
//| its overloads are:
//|   dpdx(T) -> T
//|   dpdx(vecN<T>) -> vecN<T>
//|   where T is f32
