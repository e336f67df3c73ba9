// Stage attributes, and what an entry point may reach.
enable subgroups;

// == a function is for one stage
  @fragment @compute @workgroup_size(1) fn main() {}
//           ^^^^^^^ error: a function can be the entry point of one stage only

// == a compute shader has a workgroup size
  @compute fn main() {}
//            ^^^^ error: a compute shader needs '@workgroup_size', as in '@workgroup_size(64)'

// == no other function has a workgroup size
  @fragment @workgroup_size(1) fn main() {}
//           ^^^^^^^^^^^^^^ error: '@workgroup_size' needs '@compute'

// == sizes mix constants and overrides of one type
  override width = 2u; @compute @workgroup_size(width * 2, 1, 1u) fn main() {}

// == sizes do not mix signed with unsigned
  @compute @workgroup_size(1i, 1u) fn main() {}
//                             ^^ error: this workgroup size must be 'i32', and is 'u32'; write 'i32(1u)'

// == a size is an integer
  @compute @workgroup_size(1.0) fn main() {}
//                         ^^^ error: this workgroup size must be 'i32', and is 'abstract-float'; write 'i32(1.0)'

// == a size is positive
  @compute @workgroup_size(1, 0) fn main() {}
//                            ^ error: a workgroup size must be positive, and is 0

// == a size is known before the shader runs
  var<private> n = 1; @compute @workgroup_size(n) fn main() {}
//                                             ^ error: a workgroup size must be a const-expression or an override-expression
//| 'n' is not known until the shader runs

// == stages can share a module with what they cannot use
  var<workgroup> tile: f32;
  fn soften() { _ = dpdx(1.0); discard; }
  @vertex fn emit() -> @builtin(position) vec4f { return vec4f(); }
  @fragment fn shade() { soften(); _ = subgroupAdd(1); }
  @compute @workgroup_size(1) fn count() { tile = 1; workgroupBarrier(); }

// == 'discard' is for fragments, through any call
  fn inner() { if false { discard; } } fn outer() { inner(); }
//                        ^^^^^^^ error: 'discard' cannot be used by the compute shader 'main'; it is only for fragment shaders
//                                                  ^^^^^ info: 'outer' calls 'inner' here
  @compute @workgroup_size(1) fn main() { outer(); }
//                                        ^^^^^ info: 'main' calls 'outer' here

// == a derivative is for fragments
  @compute @workgroup_size(1) fn main() { _ = fwidth(1.0); }
//                                            ^^^^^^ error: 'fwidth' cannot be used by the compute shader 'main'; only a fragment shader has derivatives

// == sampling with an implicit level is for fragments
  @group(0) @binding(0) var t: texture_2d<f32>; @group(0) @binding(1) var s: sampler;
  @vertex fn main() -> @builtin(position) vec4f { return textureSample(t, s, vec2f()); }
//                                                       ^^^^^^^^^^^^^ error: 'textureSample' cannot be used by the vertex shader 'main'; it is only for fragment shaders, so use 'textureSampleLevel'

// == a barrier is for compute shaders
  @fragment fn main() { storageBarrier(); }
//                      ^^^^^^^^^^^^^^ error: 'storageBarrier' cannot be used by the fragment shader 'main'; it is only for compute shaders

// == workgroup memory is for compute shaders
  var<workgroup> tile: f32; @fragment fn main() { _ = &tile; }
//               ^^^^ info: 'tile' is declared here
//                                                     ^^^^ error: 'tile' cannot be used by the fragment shader 'main'; only a compute shader has 'workgroup' memory

// == vertices have no subgroups
  @vertex fn main() -> @builtin(position) vec4f { return subgroupAdd(vec4f()); }
//                                                       ^^^^^^^^^^^ error: 'subgroupAdd' cannot be used by the vertex shader 'main'; it is only for compute and fragment shaders

// == a vertex shader can use read-only storage
  @group(0) @binding(0) var<storage> a: vec4f;
  @group(0) @binding(1) var t: texture_storage_1d<r32float, read>;
  @vertex fn main() -> @builtin(position) vec4f { return a + textureLoad(t, 0); }

// == a vertex shader cannot even read a writable buffer
  @group(0) @binding(0) var<storage, read_write> a: vec4f;
//                                               ^ info: 'a' is declared here
  @vertex fn main() -> @builtin(position) vec4f { return a; }
//                                                       ^ error: 'a' cannot be used by the vertex shader 'main'; that stage cannot have a writable resource, so make its access mode 'read'

// == a vertex shader cannot use a writable texture
  @group(0) @binding(0) var t: texture_storage_1d<r32float, write>;
//                          ^ info: 't' is declared here
  @vertex fn main() -> @builtin(position) vec4f { _ = t; return vec4f(); }
//                                                    ^ error: 't' cannot be used by the vertex shader 'main'; that stage cannot have a writable resource, so make its access mode 'read'

// == different entry points can reuse a binding, and each have immediate data
  @group(0) @binding(0) var<uniform> a: f32; var<immediate> c: f32;
  @group(0) @binding(0) var<storage> b: f32; var<immediate> d: f32;
  @fragment fn first() { _ = a + c; }
  @fragment fn second() { _ = b + d; }

// == one entry point uses a binding once
  @group(0) @binding(0) var<uniform> a: f32;
//                                   ^ info: 'a' is declared here
  @group(0) @binding(0) var<uniform> b: f32;
//                                   ^ error: 'main' uses 'a' and 'b', which both have '@group(0) @binding(0)'
  fn read() -> f32 { return b; } @fragment fn main() { _ = a + read(); }

// == one entry point has one immediate variable
  var<immediate> a: f32; var<immediate> b: f32; @fragment fn main() { _ = a + b; }
//               ^ info: 'a' is declared here
//                                      ^ error: 'main' uses 'a' and 'b', which are both 'immediate'
