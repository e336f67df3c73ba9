// Calls of the texture functions.
@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var linear: sampler;
@group(0) @binding(2) var shadow: texture_depth_2d;
@group(0) @binding(3) var layers: texture_2d_array<f32>;
@group(0) @binding(4) var ids: texture_2d<u32>;
@group(0) @binding(5) var canvas: texture_storage_2d<rgba8unorm, write>;
@group(0) @binding(6) var video: texture_external;
@group(0) @binding(7) var sky: texture_cube<f32>;
@fragment fn main(@location(0) uv: vec2f, @builtin(position) at: vec4f) {
// (each case)
}

// == GLSL's texture
  let a = texture(image, uv);
//        ^^^^^^^ error: no function is named 'texture'; write 'textureSample(texture, sampler, coords)'

// == GLSL's texelFetch
  let a = texelFetch(image, vec2i(), 0);
//        ^^^^^^^^^^ error: no function is named 'texelFetch'; WGSL calls it 'textureLoad'

// == HLSL's method
  let a = image.Sample(linear, uv);
//                    ^ error: expected ';', found '('; WGSL has no methods; write 'textureSample(texture, sampler, coords)'

// == no sampler
  let a = textureSample(image, uv);
//        ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_2d<f32>, vec2<f32>); it lacks 'sampler'
//| for this texture it takes:
//|   textureSample(texture: texture_2d<f32>, sampler: sampler, coords: vec2<f32>[, offset: vec2<i32>]) -> vec4<f32>

// == the sampler first
  let a = textureSample(linear, image, uv);
//                      ^^^^^^ error: the 'texture' of 'textureSample' must be 'texture_2d<f32>', and is 'sampler'
//| for this texture it takes:
//|   textureSample(texture: texture_2d<f32>, sampler: sampler, coords: vec2<f32>[, offset: vec2<i32>]) -> vec4<f32>

// == no texture
  let a = textureSample(linear, uv);
//        ^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (sampler, vec2<f32>); it needs a texture
//| it is for 'texture_1d', 'texture_2d', 'texture_2d_array', 'texture_3d', 'texture_cube', 'texture_cube_array', 'texture_depth_2d', 'texture_depth_2d_array', 'texture_depth_cube' or 'texture_depth_cube_array'

// == no level to load
  let a = textureLoad(image, vec2i());
//        ^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureLoad' cannot be called with (texture_2d<f32>, vec2<i32>); it lacks 'level'
//| for this texture it takes:
//|   textureLoad(texture: texture_2d<f32>, coords: vec2<i32> or vec2<u32>, level: i32 or u32) -> vec4<f32>

// == float coordinates to load
  let a = textureLoad(image, at.xy, 0);
//                           ^^^^^ error: the 'coords' of 'textureLoad' must be 'vec2<i32>', and is 'vec2<f32>'; write 'vec2i(at.xy)'
//| for this texture it takes:
//|   textureLoad(texture: texture_2d<f32>, coords: vec2<i32> or vec2<u32>, level: i32 or u32) -> vec4<f32>

// == no layer
  let a = textureSample(layers, linear, uv);
//        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_2d_array<f32>, sampler, vec2<f32>); it lacks 'array_index'
//| for this texture it takes:
//|   textureSample(texture: texture_2d_array<f32>, sampler: sampler, coords: vec2<f32>, array_index: i32 or u32[, offset: vec2<i32>]) -> vec4<f32>

// == no level to sample
  let a = textureSampleLevel(image, linear, uv);
//        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSampleLevel' cannot be called with (texture_2d<f32>, sampler, vec2<f32>); it lacks 'level'
//| for this texture it takes:
//|   textureSampleLevel(texture: texture_2d<f32>, sampler: sampler, coords: vec2<f32>, level: f32[, offset: vec2<i32>]) -> vec4<f32>

// == an integer level
  let a = textureSampleLevel(image, linear, uv, 1i);
//                                              ^^ error: the 'level' of 'textureSampleLevel' must be 'f32', and is 'i32'; write 'f32(1i)'
//| for this texture it takes:
//|   textureSampleLevel(texture: texture_2d<f32>, sampler: sampler, coords: vec2<f32>, level: f32[, offset: vec2<i32>]) -> vec4<f32>

// == sampling integers
  let a = textureSample(ids, linear, uv);
//        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_2d<u32>, sampler, vec2<f32>); integers cannot be filtered, so use 'textureLoad'

// == sampling a video
  let a = textureSample(video, linear, uv);
//        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' cannot be called with (texture_external, sampler, vec2<f32>); an external texture is sampled with 'textureSampleBaseClampToEdge'
//| it is for 'texture_1d', 'texture_2d', 'texture_2d_array', 'texture_3d', 'texture_cube', 'texture_cube_array', 'texture_depth_2d', 'texture_depth_2d_array', 'texture_depth_cube' or 'texture_depth_cube_array'

// == flat coordinates for a cube
  let a = textureSample(sky, linear, uv);
//                                   ^^ error: the 'coords' of 'textureSample' must be 'vec3<f32>', and is 'vec2<f32>'; write 'vec3f(uv, …)'
//| for this texture it takes:
//|   textureSample(texture: texture_cube<f32>, sampler: sampler, coords: vec3<f32>) -> vec4<f32>

// == comparing with a plain sampler
  let a = textureSampleCompare(shadow, linear, uv, 0.5);
//                                     ^^^^^^ error: the 'sampler' of 'textureSampleCompare' must be 'sampler_comparison', and is 'sampler'
//| for this texture it takes:
//|   textureSampleCompare(texture: texture_depth_2d, sampler: sampler_comparison, coords: vec2<f32>, depth_ref: f32[, offset: vec2<i32>]) -> f32

// == a channel of a depth
  let a = textureSample(shadow, linear, uv).r;
//                                          ^ error: 'f32' has no member 'r'; 'textureSample(shadow, linear, uv)' is already a single value

// == storing to a sampled texture
  textureStore(image, vec2i(), vec4f());
//^^^^^^^^^^^^ error: 'textureStore' cannot be called with (texture_2d<f32>, vec2<i32>, vec4<f32>); only a storage texture can be written to
//| it is for 'texture_storage_1d', 'texture_storage_2d', 'texture_storage_2d_array' or 'texture_storage_3d'

// == storing three channels
  textureStore(canvas, vec2i(), vec3f());
//                              ^^^^^^^ error: the 'value' of 'textureStore' must be 'vec4<f32>', and is 'vec3<f32>'; write 'vec4f(vec3f(), 1)'
//| for this texture it takes:
//|   textureStore(texture: texture_storage_2d<rgba8unorm, write>, coords: vec2<i32> or vec2<u32>, value: vec4<f32>)

// == loading from a write-only texture
  let a = textureLoad(canvas, vec2i());
//        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureLoad' cannot be called with (texture_storage_2d<rgba8unorm, write>, vec2<i32>); its access mode must be 'read' or 'read_write'

// == a varying offset
  let a = textureSample(image, linear, uv, vec2i(uv));
//                                         ^^^^^^^^^ error: the offset must be a const-expression
//| 'uv' is a parameter, which has no value until the shader runs

// == dividing by the dimensions
  let a = at.xy / textureDimensions(image);
//        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: '/' cannot be applied to 'vec2<f32>' and 'vec2<u32>'; write 'vec2f(textureDimensions(image))'
//| '/' takes two numbers or vectors of one type, or a vector and a number of its component type

// == indexing a texture
  let a = image[vec2i()];
//        ^^^^^^^^^^^^^^ error: 'texture_2d<f32>' cannot be indexed; use 'textureLoad' or 'textureStore'

// == sampling in a branch
  if uv.x > 0.5 {
//   ^^^^^^^^^^ info: invocations may take different paths at this condition
    let a = textureSample(image, linear, uv);
//          ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' must only be called from uniform control flow
//| call it before the branch, use 'textureSampleLevel', or allow it with 'diagnostic(off, derivative_uniformity);'
  }
//| at 10:32, info: that depends on the input 'uv', which may differ between invocations

// == sampling after an early return
  let edge = uv.x * 2;
  if edge > 0.5 { return; }
//   ^^^^^^^^^^ info: invocations may take different paths at this condition
  let a = textureSample(image, linear, uv);
//        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'textureSample' must only be called from uniform control flow
//| call it before the branch, use 'textureSampleLevel', or allow it with 'diagnostic(off, derivative_uniformity);'
//| at 10:32, info: that depends on the input 'uv', which may differ between invocations

// == a derivative in a loop
  for (var t = 0.0; t < uv.x; t += 0.1) {
//                  ^^^^^^^^ info: invocations may take different paths at this condition
    let a = dpdx(t);
//          ^^^^^^^ error: 'dpdx' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'
  }
//| at 10:32, info: that depends on the input 'uv', which may differ between invocations
