// Members and their layout. The least `@size` and `@align` that a member accepts show its type's own.
enable f16;

// == a structure needs a member
  struct S {}
//       ^ error: a structure must have from 1 to 16383 members

// == members have different names
  struct S { a: i32, a: u32 }
//           ^ info: it is first declared here
//                   ^ error: the member 'a' is already declared

// == a structure cannot hold a texture
  struct S { a: texture_2d<f32> }
//           ^ error: 'texture_2d<f32>' cannot be in a structure

// == a structure cannot hold an array sized by an override
  override n = 2; struct S { a: array<i32, n> }
//                           ^ error: 'array<i32, an override-expression>' cannot be in a structure

// == a runtime-sized array can be last
  struct S { a: u32, @align(16) b: array<u32> }
  @group(0) @binding(0) var<storage> s: S;
  @compute @workgroup_size(1) fn main() { _ = s.b[s.a]; }

// == nothing can follow a runtime-sized array
  struct S { a: array<u32>, b: u32 }
//           ^ error: a runtime-sized array must be the last member of the outermost structure; move 'a', or give the array a count

// == a runtime-sized structure cannot be a member
  struct Inner { a: array<u32> } struct S { inner: Inner }
//                                          ^^^^^ error: a runtime-sized array must be the last member of the outermost structure; move 'inner', or give the array a count

// == a member takes no binding
  struct S { @binding(0) a: u32 }
//            ^^^^^^^ error: '@binding' is not valid here; it is for a module-scope 'var'

// == a structure itself takes no attributes
  @align(16) struct S { a: u32 }
// ^^^^^ error: '@align' is not valid here; it is for a member of a structure

// == size and alignment can be the type's own, or more
  const wide = 32u;
  struct S { @size(12) @align(16) a: vec3f, @size(5) b: u32, @align(wide) c: f16 }

// == an alignment is a power of two
  struct S { @align(12) a: u32 }
//                      ^ error: '@align' must be a power of two, and is 12

// == an alignment is an integer
  struct S { @align(4.0) a: u32 }
//                  ^^^ error: the argument of this attribute must be 'i32' or 'u32', and is 'abstract-float'; write 'u32(4.0)'
//| 'u32' has a size of 4 bytes and an alignment of 4

// == an alignment cannot be an override
  override n = 4; struct S { @align(n) a: u32 }
//                                  ^ error: the argument of this attribute must be a const-expression
//| 'n' is an 'override', which has no value until a pipeline is created
//| 'u32' has a size of 4 bytes and an alignment of 4

// == a runtime-sized array has no size to pad
  struct S { @size(16) a: array<u32> }
//                     ^ error: a runtime-sized array cannot have '@size'

// == a three-component vector is aligned like four
  struct S { @align(8) a: vec3f }
//                  ^ error: '@align' must be at least 16 here, and is 8
//| 'vec3<f32>' has a size of 12 bytes and an alignment of 16

// == a three-component vector is not padded
  struct S { @size(5) a: vec3h }
//                 ^ error: '@size' must be at least 6 here, and is 5
//| 'vec3<f16>' has a size of 6 bytes and an alignment of 8

// == a matrix pads its columns
  struct S { @size(24) a: mat2x3f }
//                 ^^ error: '@size' must be at least 32 here, and is 24
//| 'mat2x3<f32>' has a size of 32 bytes and an alignment of 16

// == an array pads its elements
  struct S { @size(36) a: array<vec3u, 3> }
//                 ^^ error: '@size' must be at least 48 here, and is 36
//| 'array<vec3<u32>, 3>' has a size of 48 bytes and an alignment of 16

// == a scalar fills the gap after three components
  struct Inner { a: vec3f, b: f32 } struct S { @size(1) inner: Inner }
//                                                   ^ error: '@size' must be at least 16 here, and is 1
//| 'Inner' has a size of 16 bytes and an alignment of 16

// == a structure is padded to its alignment
  struct Inner { a: f32, b: vec2f, c: f16 } struct S { @size(1) inner: Inner }
//                                                           ^ error: '@size' must be at least 24 here, and is 1
//| 'Inner' has a size of 24 bytes and an alignment of 8

// == attributes move the members that follow
  struct Inner { @size(20) a: u32, @align(16) b: u32 } struct S { @size(1) inner: Inner }
//                                                                      ^ error: '@size' must be at least 48 here, and is 1
//| 'Inner' has a size of 48 bytes and an alignment of 16

// == a uniform buffer can be packed like a storage buffer
  struct Inner { a: f32 }
  struct S { a: f32, inner: Inner, b: f32, list: array<f32, 3> }
  @group(0) @binding(0) var<uniform> s: S;
  @compute @workgroup_size(1) fn main() { var copy = s; copy.a = s.inner.a + s.list[2]; }
