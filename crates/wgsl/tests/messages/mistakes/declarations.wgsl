// Variables, functions, entry points and their attributes.

// == no closing brace
  fn first() {
//           ^ info: this '{' is still open
  fn second() {}
//   ^^^^^^ error: expected an assignment, found 'second'; 'fn' is valid only at module scope, so a '}' may be missing before it

// == no closing brace at the end
  fn main() {
//          ^ info: this '{' is still open
    if true {
  }
// ^ error: expected '}', found the end of the shader

// == one brace too many
  fn main() {} }
//             ^ error: expected a declaration, found '}'; every '{' before it is already closed

// == no comma between members
  struct Light {
    color: vec3f
//         ^^^^^ info: the ',' belongs after this
    intensity: f32
//  ^^^^^^^^^ error: expected ',' or '}', found 'intensity'
  }

// == no closing angle bracket
  var<private> a: array<vec4<f32>, 4;
//                     ^ error: expected ';', found '<'; this '<' has no matching '>'

// == a parameter without a type
  fn square(x) {}
//           ^ error: expected ':', found ')'; 'x' needs a type, as in 'x: f32'

// == a misspelt attribute
  @compute @workgroupsize(1) fn main() {}
//          ^^^^^^^^^^^^^ error: unknown attribute 'workgroupsize'; did you mean 'workgroup_size'?
//| the choices are 'location', 'group', 'binding', 'builtin', 'vertex', 'fragment', 'compute', 'workgroup_size', 'interpolate', 'id', 'align', 'size', 'invariant', 'must_use', 'blend_src', 'diagnostic' and 'subgroup_size'

// == a misspelt stage
  @fragement fn main() {}
// ^^^^^^^^^ error: unknown attribute 'fragement'; did you mean 'fragment'?
//| the choices are 'location', 'group', 'binding', 'builtin', 'vertex', 'fragment', 'compute', 'workgroup_size', 'interpolate', 'id', 'align', 'size', 'invariant', 'must_use', 'blend_src', 'diagnostic' and 'subgroup_size'

// == a misspelt built-in value
  @compute @workgroup_size(1) fn main(@builtin(global_invocation_ID) id: vec3u) {}
//                                             ^^^^^^^^^^^^^^^^^^^^ error: unknown built-in value 'global_invocation_ID'; did you mean 'global_invocation_id'?
//| the choices are 'vertex_index', 'instance_index', 'clip_distances', 'position', 'front_facing', 'frag_depth', 'primitive_index', 'sample_index', 'sample_mask', 'local_invocation_id', 'local_invocation_index', 'global_invocation_id', 'global_invocation_index', 'workgroup_id', 'workgroup_index', 'num_workgroups', 'subgroup_invocation_id', 'subgroup_size', 'subgroup_id' and 'num_subgroups'

// == a built-in value from GLSL
  @fragment fn main(@builtin(frag_coord) at: vec4f) {}
//                           ^^^^^^^^^^ error: unknown built-in value 'frag_coord'; WGSL calls it 'position'
//| the choices are 'vertex_index', 'instance_index', 'clip_distances', 'position', 'front_facing', 'frag_depth', 'primitive_index', 'sample_index', 'sample_mask', 'local_invocation_id', 'local_invocation_index', 'global_invocation_id', 'global_invocation_index', 'workgroup_id', 'workgroup_index', 'num_workgroups', 'subgroup_invocation_id', 'subgroup_size', 'subgroup_id' and 'num_subgroups'

// == a misspelt address space
  @group(0) @binding(0) var<unifrom> a: f32;
//                          ^^^^^^^ error: unknown address space 'unifrom'; did you mean 'uniform'?
//| the choices are 'function', 'private', 'workgroup', 'uniform', 'storage' and 'immediate'

// == a misspelt access mode
  @group(0) @binding(0) var<storage, readwrite> a: f32;
//                                   ^^^^^^^^^ error: unknown access mode 'readwrite'; did you mean 'read_write'?
//| the choices are 'read' and 'read_write'

// == write-only storage
  @group(0) @binding(0) var<storage, write> a: f32;
//                                   ^^^^^ error: a buffer cannot be write-only; use 'read_write'

// == a misspelt texel format
  @group(0) @binding(0) var a: texture_storage_2d<rgba8norm, write>;
//                                                ^^^^^^^^^ error: unknown texel format 'rgba8norm'; did you mean 'rgba8unorm'?
//| the choices are 'r8unorm', 'r8snorm', 'r8uint', 'r8sint', 'r16unorm', 'r16snorm', 'r16uint', 'r16sint', 'r16float', 'rg8unorm', 'rg8snorm', 'rg8uint', 'rg8sint', 'r32uint', 'r32sint', 'r32float', 'rg16unorm', 'rg16snorm', 'rg16uint', 'rg16sint', 'rg16float', 'rgba8unorm', 'rgba8snorm', 'rgba8uint', 'rgba8sint', 'bgra8unorm', 'rgb10a2uint', 'rgb10a2unorm', 'rg11b10ufloat', 'rg32uint', 'rg32sint', 'rg32float', 'rgba16unorm', 'rgba16snorm', 'rgba16uint', 'rgba16sint', 'rgba16float', 'rgba32uint', 'rgba32sint' and 'rgba32float'

// == an sRGB storage texture
  @group(0) @binding(0) var a: texture_storage_2d<rgba8unorm_srgb, write>;
//                                                ^^^^^^^^^^^^^^^ error: unknown texel format 'rgba8unorm_srgb'; did you mean 'rgba8unorm'?
//| the choices are 'r8unorm', 'r8snorm', 'r8uint', 'r8sint', 'r16unorm', 'r16snorm', 'r16uint', 'r16sint', 'r16float', 'rg8unorm', 'rg8snorm', 'rg8uint', 'rg8sint', 'r32uint', 'r32sint', 'r32float', 'rg16unorm', 'rg16snorm', 'rg16uint', 'rg16sint', 'rg16float', 'rgba8unorm', 'rgba8snorm', 'rgba8uint', 'rgba8sint', 'bgra8unorm', 'rgb10a2uint', 'rgb10a2unorm', 'rg11b10ufloat', 'rg32uint', 'rg32sint', 'rg32float', 'rgba16unorm', 'rgba16snorm', 'rgba16uint', 'rgba16sint', 'rgba16float', 'rgba32uint', 'rgba32sint' and 'rgba32float'

// == a misspelt texture type
  @group(0) @binding(0) var a: texture2d<f32>;
//                             ^^^^^^^^^ error: unknown type 'texture2d'; did you mean 'texture_2d'?

// == a misspelt extension
  enable subgroup;
//       ^^^^^^^^ error: the extension 'subgroup' is not supported; did you mean 'subgroups'?
//| the supported ones are 'f16', 'clip_distances', 'dual_source_blending', 'primitive_index', 'subgroups', 'subgroup_size_control' and 'atomic_vec2u_min_max'

// == a feature for an extension
  enable shader_f16;
//       ^^^^^^^^^^ error: the extension 'shader_f16' is not supported; write 'enable f16;'
//| the supported ones are 'f16', 'clip_distances', 'dual_source_blending', 'primitive_index', 'subgroups', 'subgroup_size_control' and 'atomic_vec2u_min_max'

// == an extension that is required
  requires f16;
//         ^^^ error: the language extension 'f16' is not supported; write 'enable f16;'
//| the supported ones are 'buffer_view', 'fragment_depth', 'immediate_address_space', 'linear_indexing', 'packed_4x8_integer_dot_product', 'pointer_composite_access', 'readonly_and_readwrite_storage_textures', 'subgroup_id', 'subgroup_uniformity', 'swizzle_assignment', 'texture_and_sampler_let', 'texture_formats_tier1', 'uniform_buffer_standard_layout' and 'unrestricted_pointer_parameters'

// == a misspelt rule
  diagnostic(off, derivative_uniformty);
//                ^^^^^^^^^^^^^^^^^^^^ warning: unknown diagnostic rule 'derivative_uniformty'; did you mean 'derivative_uniformity'?
//| the choices are 'derivative_uniformity' and 'subgroup_uniformity'

// == a misspelt severity
  diagnostic(warn, derivative_uniformity);
//           ^^^^ error: unknown severity 'warn'; did you mean 'warning'?
//| the choices are 'error', 'warning', 'info' and 'off'

// == a misspelt interpolation
  @fragment fn main(@location(0) @interpolate(falt) a: f32) {}
//                                            ^^^^ error: unknown interpolation type 'falt'; did you mean 'flat'?
//| the choices are 'perspective', 'linear' and 'flat'

// == f16 without enable
  var<private> a: f16;
//                ^^^ error: 'f16' needs 'enable f16;' at the top of the shader, and a device with the 'shader-f16' feature

// == subgroups without enable
  fn sum(x: f32) -> f32 { return subgroupAdd(x); }
//                               ^^^^^^^^^^^ error: 'subgroupAdd' needs 'enable subgroups;' at the top of the shader, and a device with the 'subgroups' feature

// == enable after a declaration
  const a = 1;
  enable f16;
//^^^^^^ error: directives must come before all declarations; move this 'enable' to the top of the shader

// == a texture without its sampled type
  @group(0) @binding(0) var a: texture_2d;
//                             ^^^^^^^^^^ error: 'texture_2d' takes 1 template argument, as in 'texture_2d<f32>'

// == a texture of vectors
  @group(0) @binding(0) var a: texture_2d<vec4f>;
//                                        ^^^^^ error: 'texture_2d' cannot be made of 'vec4<f32>'; use 'f32', 'i32' or 'u32'

// == a storage texture without an access mode
  @group(0) @binding(0) var a: texture_storage_2d<rgba8unorm>;
//                             ^^^^^^^^^^^^^^^^^^ error: 'texture_storage_2d' takes 2 template arguments, as in 'texture_storage_2d<rgba8unorm, write>'

// == a shorthand with a template list
  var<private> a: vec3f<f32>;
//                ^^^^^ error: 'vec3f' takes no template arguments

// == a texture in the uniform address space
  @group(0) @binding(0) var<uniform> a: texture_2d<f32>;
//                                   ^ error: 'texture_2d<f32>' is not valid in the 'uniform' address space, which cannot hold a texture or a sampler; declare it at module scope, with a plain 'var'

// == a buffer without an address space
  @group(0) @binding(0) var a: array<f32>;
//                          ^ error: a module-scope variable of type 'array<f32>' needs an address space; write 'var<private>' or 'var<workgroup>', or for a buffer 'var<uniform>' or 'var<storage>'

// == a global without an address space
  var seed: u32;
//    ^^^^ error: a module-scope variable of type 'u32' needs an address space; write 'var<private>' or 'var<workgroup>', or for a buffer 'var<uniform>' or 'var<storage>'

// == a resource without a binding
  @group(0) var<uniform> a: f32;
//                       ^ error: 'a' is a resource, and needs '@binding' beside its '@group'

// == a binding on a private variable
  @group(0) @binding(0) var<private> a: f32;
//                                   ^ error: 'a' is 'private', and cannot have '@group' or '@binding'; a buffer is '<uniform>' or '<storage>'

// == one binding twice
  @group(0) @binding(0) var<uniform> a: f32;
//                                   ^ info: 'a' is declared here
  @group(0) @binding(0) var<uniform> b: f32;
//                                   ^ error: 'main' uses 'a' and 'b', which both have '@group(0) @binding(0)'
  @fragment fn main() { _ = a + b; }

// == a bool in a uniform
  struct Options { scale: f32, enabled: bool }
//                             ^^^^^^^ info: it holds 'enabled: bool'
  @group(0) @binding(0) var<uniform> options: Options;
//                                   ^^^^^^^ error: 'Options' is not valid in the 'uniform' address space, which cannot hold a 'bool'; use a 'u32'

// == a runtime-sized uniform
  @group(0) @binding(0) var<uniform> a: array<vec4f>;
//                                   ^ error: 'array<vec4<f32>>' is not valid in the 'uniform' address space, which cannot hold a runtime-sized array; give the array a count, or use '<storage>'

// == a runtime-sized array first
  struct Data { values: array<f32>, count: u32 }
//              ^^^^^^ error: a runtime-sized array must be the last member of the outermost structure; move 'values', or give the array a count

// == an atomic in read-only storage
  @group(0) @binding(0) var<storage> a: atomic<u32>;
//                                   ^ error: 'atomic<u32>' is not valid in the 'storage' address space, which cannot hold an atomic while it is read-only; write '<storage, read_write>'

// == an atomic float
  var<workgroup> a: atomic<f32>;
//                         ^^^ error: 'atomic' cannot be made of 'f32'; use 'i32' or 'u32'

// == an initialized workgroup variable
  var<workgroup> a: u32 = 0;
//               ^ error: a 'workgroup' variable cannot have an initializer; at module scope only a 'private' one can

// == a workgroup variable in a function
  fn main() { var<workgroup> a: u32; }
//                           ^ error: a 'workgroup' variable must be at module scope

// == an alignment that is no power of two
  struct Data { @align(12) a: f32 }
//                         ^ error: '@align' must be a power of two, and is 12

// == an alignment that is too small
  struct Data { a: f32, @align(4) b: vec3f }
//                             ^ error: '@align' must be at least 16 here, and is 4
//| 'vec3<f32>' has a size of 12 bytes and an alignment of 16

// == a size that is too small
  struct Data { @size(8) a: vec3f }
//                    ^ error: '@size' must be at least 12 here, and is 8
//| 'vec3<f32>' has a size of 12 bytes and an alignment of 16

// == an empty structure
  struct Empty {}
//       ^^^^^ error: a structure must have from 1 to 16383 members

// == a repeated member
  struct Data { a: f32, a: u32 }
//              ^ info: it is first declared here
//                      ^ error: the member 'a' is already declared

// == a vector override
  override tint: vec3f;
//         ^^^^ error: an 'override' must be a scalar, and 'tint' is a 'vec3<f32>'

// == one id twice
  @id(0) override a = 1;
//                ^ info: this is the other one
  @id(0) override b = 2;
//                ^ error: another override has '@id(0)'

// == a constant from an override
  override size = 8;
  const area = size * size;
//             ^^^^^^^^^^^ error: the initializer of a 'const' must be a const-expression; declare 'area' with 'override'
//| 'size' is an 'override', which has no value until a pipeline is created

// == a private array sized by an override
  override size = 8;
  var<private> a: array<f32, size>;
//             ^ error: 'array<f32, an override-expression>' is not valid in the 'private' address space, which cannot hold an array sized by an override; only '<workgroup>' can, so use a 'const' count

// == recursion
  fn factorial(n: u32) -> u32 { return n * factorial(n - 1); }
//                                         ^^^^^^^^^ error: 'factorial' depends on itself, and WGSL has no recursion; use a loop

// == mutual recursion
  fn even() { odd(); }
//            ^^^ info: 'even' uses 'odd' here
  fn odd() { even(); }
//           ^^^^ error: 'even' depends on itself, and WGSL has no recursion; use a loop

// == a path without a return
  fn sign_of(x: f32) -> f32 { if x > 0 { return 1; } }
//   ^^^^^^^ error: 'sign_of' can end without returning a value; every path needs a 'return' of 'f32'

// == a result of the wrong type
  @fragment fn main() -> @location(0) vec4f { return vec3f(1); }
//                                                   ^^^^^^^^ error: the returned value must be 'vec4<f32>', and is 'vec3<f32>'; write 'vec4f(vec3f(1), 1)'

// == no workgroup size
  @compute fn main() {}
//            ^^^^ error: a compute shader needs '@workgroup_size', as in '@workgroup_size(64)'

// == a workgroup size without a stage
  @workgroup_size(64) fn main() {}
// ^^^^^^^^^^^^^^ error: '@workgroup_size' needs '@compute'

// == an empty workgroup
  @compute @workgroup_size(0) fn main() {}
//                         ^ error: a workgroup size must be positive, and is 0

// == no stage
  fn main(@builtin(vertex_index) i: u32) {}
//         ^^^^^^^ error: '@builtin' is valid only for an entry point, and this function has no '@vertex', '@fragment' or '@compute'

// == an input without a location
  @vertex fn main(position: vec4f) -> @builtin(position) vec4f { return position; }
//                ^^^^^^^^ error: the input 'position' needs '@location' or '@builtin'

// == an output without a location
  @fragment fn main() -> vec4f { return vec4f(); }
//                       ^^^^^ error: the output of 'main' needs '@location' or '@builtin'

// == a member without a location
  struct Out { @builtin(position) at: vec4f, uv: vec2f }
//                                           ^^ info: 'uv' is declared here
  @vertex fn main() -> Out { return Out(); }
//                     ^^^ error: the member 'uv' of 'Out' needs '@location' or '@builtin'

// == no position
  @vertex fn main() -> @location(0) vec4f { return vec4f(); }
//                                  ^^^^^ error: a vertex shader must return '@builtin(position)', as a 'vec4f' or as a member of a structure

// == a short position
  @vertex fn main() -> @builtin(position) vec3f { return vec3f(); }
//                              ^^^^^^^^ error: 'position' must be a 'vec4<f32>', and is declared as 'vec3<f32>'

// == a position as a vertex input
  @vertex fn main(@builtin(position) at: vec4f) -> @builtin(position) vec4f { return at; }
//                                   ^^ error: the input 'at' cannot be a vertex shader input; its built-in value is only for a vertex output or a fragment input

// == a scalar invocation id
  @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: u32) {}
//                                             ^^^^^^^^^^^^^^^^^^^^ error: 'global_invocation_id' must be a 'vec3<u32>', and is declared as 'u32'

// == a location in a compute shader
  @compute @workgroup_size(1) fn main(@location(0) a: f32) {}
//                                                 ^ error: the input 'a' cannot be a compute shader input; '@location' is only for a vertex input, a vertex output, a fragment input or a fragment output

// == one location twice in a structure
  struct In { @location(0) a: f32, @location(0) b: f32 }
//                         ^ info: it is first given here
//                                              ^ error: 'a' and 'b' both have '@location(0)'

// == one location twice in parameters
  @fragment fn main(@location(0) a: f32, @location(0) b: f32) {}
//                               ^ info: it is first given here
//                                                    ^ error: the input 'b' repeats '@location(0)'

// == an interpolated integer
  @fragment fn main(@location(0) id: u32) {}
//                               ^^ error: the input 'id' is an integer, and needs '@interpolate(flat)'

// == a matrix attribute
  struct In { @location(0) model: mat4x4f }
//             ^^^^^^^^ error: '@location' needs a numeric scalar or vector, found 'mat4x4<f32>'; pass each column at a location of its own

// == too many clip distances
  enable clip_distances;
  struct Out { @builtin(clip_distances) d: array<f32, 9> }
//                      ^^^^^^^^^^^^^^ error: 'clip_distances' must be an 'array<f32, N>' with N from 1 to 8, and is declared as 'array<f32, 9>'

// == calling an entry point
  @fragment fn main() {}
  fn again() { main(); }
//             ^^^^ error: 'main' is an entry point, and cannot be called; move its body into a plain function

// == sampling in a compute shader
  @group(0) @binding(0) var t: texture_2d<f32>; @group(0) @binding(1) var s: sampler;
  fn fetch() -> vec4f { return textureSample(t, s, vec2f()); }
//                             ^^^^^^^^^^^^^ error: 'textureSample' cannot be used by the compute shader 'main'; it is only for fragment shaders, so use 'textureSampleLevel'
  @compute @workgroup_size(1) fn main() { _ = fetch(); }
//                                            ^^^^^ info: 'main' calls 'fetch' here

// == writable storage in a vertex shader
  @group(0) @binding(0) var<storage, read_write> at: vec4f;
//                                               ^^ info: 'at' is declared here
  @vertex fn main() -> @builtin(position) vec4f { return at; }
//                                                       ^^ error: 'at' cannot be used by the vertex shader 'main'; that stage cannot have a writable resource, so make its access mode 'read'

// == discard in a compute shader
  @compute @workgroup_size(1) fn main() { discard; }
//                                        ^^^^^^^ error: 'discard' cannot be used by the compute shader 'main'; it is only for fragment shaders

// == a barrier after a bounds check
  @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
//                                                                    ^^ info: that depends on the input 'id', which may differ between invocations
    if id.x >= 100 { return; }
//     ^^^^^^^^^^^ info: invocations may take different paths at this condition
    workgroupBarrier();
//  ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
  }

// == a barrier behind workgroup memory
  var<workgroup> done: bool;
  fn wait() { workgroupBarrier(); }
//            ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
  fn turn() { wait(); }
  @compute @workgroup_size(64) fn main() { while !done { turn(); } }
//                                               ^^^^^ info: invocations may take different paths at this condition
//                                                ^^^^ info: that depends on 'done', which another invocation may write; 'workgroupUniformLoad' gives all of them one value
//                                                       ^^^^ info: it is reached through this call of 'turn'

// == one variable for two pointers
  fn swap(a: ptr<function, f32>, b: ptr<function, f32>) { *a = *b; }
  fn main() { var x = 1.0; swap(&x, &x); }
//                              ^^ info: this points into the same variable
//                                  ^^ error: this pointer is an alias of an earlier argument, and 'swap' writes through one of them; pass a copy of the variable for one
