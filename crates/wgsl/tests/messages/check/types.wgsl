// Type generators and their template arguments.
enable f16;
override count = 4;
struct Open { items: array<i32> }

// == short names are aliases
  const a: vec2<i32> = vec2i(); const b: vec3<u32> = vec3u(); const c: vec4<f32> = vec4f();
  const d: vec2<f16> = vec2h(); const e: mat2x3<f32> = mat2x3f(); const f: mat4x2<f16> = mat4x2h();

// == a vector has four components at most
  alias A = vec5<f32>;
//          ^^^^ error: unknown type 'vec5'; did you mean 'vec2'?

// == there is no short name for an integer matrix
  alias A = mat2x2i;
//          ^^^^^^^ error: unknown type 'mat2x2i'; did you mean 'mat2x2f'?

// == a vector type needs its component
  alias A = vec3;
//          ^^^^ error: 'vec3' takes 1 template argument, as in 'vec3<f32>'

// == a scalar takes no template list
  alias A = f32<f32>;
//          ^^^ error: 'f32' takes no template arguments

// == a component is a type
  alias A = vec2<2>;
//               ^ error: expected a type, found '2'

// == a vector is made of scalars
  alias A = vec2<vec2f>;
//               ^^^^^ error: 'vec2' cannot be made of 'vec2<f32>'; use 'f32', 'f16', 'i32', 'u32' or 'bool'

// == a matrix is made of floats
  alias A = mat2x2<i32>;
//                 ^^^ error: 'mat2x2' cannot be made of 'i32'; use 'f32' or 'f16'

// == an atomic is an integer
  alias A = atomic<f32>;
//                 ^^^ error: 'atomic' cannot be made of 'f32'; use 'i32' or 'u32'

// == an array needs its element
  alias A = array;
//          ^^^^^ error: 'array' takes an element type and, optionally, a count

// == an array has one count
  alias A = array<i32, 2, 2>;
//          ^^^^^ error: 'array' takes an element type and, optionally, a count

// == an array can hold atomics and arrays
  alias A = array<array<atomic<u32>, 1>>;

// == an array cannot hold samplers
  alias A = array<sampler, 2>;
//                ^^^^^^^ error: 'sampler' cannot be the element of an array

// == an array cannot hold pointers
  alias A = array<ptr<function, i32>, 2>;
//                ^^^^^^^^^^^^^^^^^^ error: 'ptr<function, i32, read_write>' cannot be the element of an array

// == an array cannot hold runtime-sized values
  alias A = array<Open, 2>;
//                ^^^^ error: 'Open' cannot be the element of an array

// == an array cannot hold arrays sized by an override
  alias A = array<array<i32, count>, 2>;
//                ^^^^^^^^^^^^^^^^^ error: 'array<i32, an override-expression>' cannot be the element of an array

// == an array cannot be empty
  alias A = array<i32, 0>;
//                     ^ error: the count of an array must be positive, and is 0

// == a count cannot be negative
  alias A = array<i32, 1 - 2>;
//                     ^^^^^ error: the count of an array must be positive, and is -1

// == a count is an integer
  alias A = array<i32, 2.0>;
//                     ^^^ error: the count of an array must be 'i32' or 'u32', and is 'abstract-float'; write 'u32(2.0)'

// == a count is known before the shader runs
  fn f() { let n = 2; var a: array<i32, n>; }
//                                      ^ error: the count of an array must be a const-expression or an override-expression
//| 'n' is a 'let', which has no value until the shader runs

// == equal counts make one type, whatever their own types
  const a: array<i32, 2u> = array<i32, 2i>();

// == different counts make different types
  const a: array<i32, 2> = array<i32, 3>();
//                         ^^^^^^^^^^^^^^^ error: the initializer of 'a' must be 'array<i32, 2>', and is 'array<i32, 3>'

// == a fixed count is not a runtime count
  @group(0) @binding(0) var<storage> a: array<i32, 2>;
  fn f() { let p: ptr<storage, array<i32>> = &a; }
//                                           ^^ error: the initializer of 'p' must be 'ptr<storage, array<i32>, read>', and is 'ptr<storage, array<i32, 2>, read>'

// == arrays sized by the same override are one type
  var<workgroup> a: array<i32, count>;
  @compute @workgroup_size(1) fn main() { let p: ptr<workgroup, array<i32, count>> = &a; p[0] = 1; }

// == arrays sized by equal override-expressions are different types
  var<workgroup> a: array<i32, count * 2>;
  fn f() { let p: ptr<workgroup, array<i32, count * 2>> = &a; }
//                                                        ^^ error: the initializer of 'p' must be 'ptr<workgroup, array<i32, an override-expression>, read_write>', and is 'ptr<workgroup, array<i32, an override-expression>, read_write>'

// == an alias of an array sized by an override-expression is one type
  alias A = array<i32, count * 2>; var<workgroup> a: A;
  @compute @workgroup_size(1) fn main() { let p: ptr<workgroup, A> = &a; p[0] = 1; }

// == structures with the same members are different types
  struct A { a: i32 } struct B { a: i32 } const a: A = B();
//                                                     ^^^ error: the initializer of 'a' must be 'A', and is 'B'

// == a pointer needs a space and a type
  alias A = ptr<function>;
//          ^^^ error: 'ptr' takes an address space, a type and, optionally, an access mode

// == the handle space has no name
  alias A = ptr<handle, sampler>;
//              ^^^^^^ error: unknown address space 'handle'
//| the choices are 'function', 'private', 'workgroup', 'uniform', 'storage' and 'immediate'

// == a private pointer has no access mode
  alias A = ptr<private, i32, read_write>;
//                            ^^^^^^^^^^ error: only the 'storage' address space takes an access mode

// == storage memory is never write-only
  alias A = ptr<storage, i32, write>;
//                            ^^^^^ error: a buffer cannot be write-only; use 'read_write'

// == a pointer cannot point to a pointer
  alias A = ptr<function, ptr<function, i32>>;
//                        ^^^^^^^^^^^^^^^^^^ error: 'ptr<function, i32, read_write>' is not valid in the 'function' address space, which cannot hold a pointer; keep a pointer in a 'let'

// == a sampled texture needs its channel type
  alias A = texture_2d;
//          ^^^^^^^^^^ error: 'texture_2d' takes 1 template argument, as in 'texture_2d<f32>'

// == a sampled texture has 32-bit channels
  alias A = texture_2d<f16>;
//                     ^^^ error: 'texture_2d' cannot be made of 'f16'; use 'f32', 'i32' or 'u32'

// == a sampled texture has numeric channels
  alias A = texture_3d<bool>;
//                     ^^^^ error: 'texture_3d' cannot be made of 'bool'; use 'f32', 'i32' or 'u32'

// == a depth texture has no channel type
  alias A = texture_depth_2d<f32>;
//          ^^^^^^^^^^^^^^^^ error: 'texture_depth_2d' takes no template arguments

// == an external texture has no channel type
  alias A = texture_external<f32>;
//          ^^^^^^^^^^^^^^^^ error: 'texture_external' takes no template arguments

// == there is no array of 3D textures
  alias A = texture_3d_array<f32>;
//          ^^^^^^^^^^^^^^^^ error: unknown type 'texture_3d_array'; did you mean 'texture_2d_array'?

// == there is no 3D depth texture
  alias A = texture_depth_3d;
//          ^^^^^^^^^^^^^^^^ error: unknown type 'texture_depth_3d'; did you mean 'texture_depth_2d'?

// == there is no storage cube
  alias A = texture_storage_cube<r32float, read>;
//          ^^^^^^^^^^^^^^^^^^^^ error: unknown type 'texture_storage_cube'; did you mean 'texture_storage_1d'?

// == there is no multisampled storage texture
  alias A = texture_storage_multisampled_2d<r32float, read>;
//          ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: unknown type 'texture_storage_multisampled_2d'; did you mean 'texture_multisampled_2d'?

// == a storage texture needs an access mode
  alias A = texture_storage_2d<r32float>;
//          ^^^^^^^^^^^^^^^^^^ error: 'texture_storage_2d' takes 2 template arguments, as in 'texture_storage_2d<rgba8unorm, write>'

// == a storage texture's access mode must be known
  alias A = texture_storage_2d<r32float, append>;
//                                       ^^^^^^ error: unknown access mode 'append'
//| the choices are 'read', 'write' and 'read_write'

// == sRGB is no texel format
  alias A = texture_storage_2d<rgba8unorm_srgb, write>;
//                             ^^^^^^^^^^^^^^^ error: unknown texel format 'rgba8unorm_srgb'; did you mean 'rgba8unorm'?
//| the choices are 'r8unorm', 'r8snorm', 'r8uint', 'r8sint', 'r16unorm', 'r16snorm', 'r16uint', 'r16sint', 'r16float', 'rg8unorm', 'rg8snorm', 'rg8uint', 'rg8sint', 'r32uint', 'r32sint', 'r32float', 'rg16unorm', 'rg16snorm', 'rg16uint', 'rg16sint', 'rg16float', 'rgba8unorm', 'rgba8snorm', 'rgba8uint', 'rgba8sint', 'bgra8unorm', 'rgb10a2uint', 'rgb10a2unorm', 'rg11b10ufloat', 'rg32uint', 'rg32sint', 'rg32float', 'rgba16unorm', 'rgba16snorm', 'rgba16uint', 'rgba16sint', 'rgba16float', 'rgba32uint', 'rgba32sint' and 'rgba32float'

// == a type can be just under 4 GiB
  alias A = array<u32, 0x3fffffff>;

// == an array cannot reach 4 GiB
  alias A = array<u32, 0x40000000>;
//          ^^^^^ error: this type is larger than 4294967295 bytes

// == a structure cannot reach 4 GiB
  struct S { a: array<u32, 0x3fffffff>, b: u32 }
//       ^ error: this type is larger than 4294967295 bytes
