// Stage attributes, and what an entry point may reach.
enable subgroups;

// == a function is for one stage
  @fragment @compute @workgroup_size(1) fn main() {}
//           ^^^^^^^ error: a function can be the entry point of one stage only

// == a compute shader has a workgroup size
  @compute fn main() {}
//            ^^^^ error: a compute shader needs '@workgroup_size'

// == no other function has a workgroup size
  @fragment @workgroup_size(1) fn main() {}
//           ^^^^^^^^^^^^^^ error: '@workgroup_size' needs '@compute'

// == sizes mix constants and overrides of one type
  override width = 2u; @compute @workgroup_size(width * 2, 1, 1u) fn main() {}

// == sizes do not mix signed with unsigned
  @compute @workgroup_size(1i, 1u) fn main() {}
//                             ^^ error: expected 'i32', found 'u32'

// == a size is an integer
  @compute @workgroup_size(1.0) fn main() {}
//                         ^^^ error: expected 'i32', found 'abstract-float'

// == a size is positive
  @compute @workgroup_size(1, 0) fn main() {}
//                            ^ error: a workgroup size must be positive

// == a size is known before the shader runs
  var<private> n = 1; @compute @workgroup_size(n) fn main() {}
//                                             ^ error: this must be a const-expression or an override-expression

// == stages can share a module with what they cannot use
  var<workgroup> tile: f32;
  fn soften() { _ = dpdx(1.0); discard; }
  @vertex fn emit() -> @builtin(position) vec4f { return vec4f(); }
  @fragment fn shade() { soften(); _ = subgroupAdd(1); }
  @compute @workgroup_size(1) fn count() { tile = 1; workgroupBarrier(); }

// == 'discard' is for fragments, through any call
  fn inner() { if false { discard; } } fn outer() { inner(); }
//                        ^^^^^^^ error: 'discard' cannot be used by the compute shader 'main'
  @compute @workgroup_size(1) fn main() { outer(); }

// == a derivative is for fragments
  @compute @workgroup_size(1) fn main() { _ = fwidth(1.0); }
//                                            ^^^^^^ error: 'fwidth' cannot be used by the compute shader 'main'

// == sampling with an implicit level is for fragments
  @group(0) @binding(0) var t: texture_2d<f32>; @group(0) @binding(1) var s: sampler;
  @vertex fn main() -> @builtin(position) vec4f { return textureSample(t, s, vec2f()); }
//                                                       ^^^^^^^^^^^^^ error: 'textureSample' cannot be used by the vertex shader 'main'

// == a barrier is for compute shaders
  @fragment fn main() { storageBarrier(); }
//                      ^^^^^^^^^^^^^^ error: 'storageBarrier' cannot be used by the fragment shader 'main'

// == workgroup memory is for compute shaders
  var<workgroup> tile: f32; @fragment fn main() { _ = &tile; }
//                                                     ^^^^ error: 'tile' cannot be used by the fragment shader 'main'

// == vertices have no subgroups
  @vertex fn main() -> @builtin(position) vec4f { return subgroupAdd(vec4f()); }
//                                                       ^^^^^^^^^^^ error: 'subgroupAdd' cannot be used by the vertex shader 'main'

// == a vertex shader can use read-only storage
  @group(0) @binding(0) var<storage> a: vec4f;
  @group(0) @binding(1) var t: texture_storage_1d<r32float, read>;
  @vertex fn main() -> @builtin(position) vec4f { return a + textureLoad(t, 0); }

// == a vertex shader cannot even read a writable buffer
  @group(0) @binding(0) var<storage, read_write> a: vec4f;
  @vertex fn main() -> @builtin(position) vec4f { return a; }
//                                                       ^ error: 'a' cannot be used by the vertex shader 'main'

// == a vertex shader cannot use a writable texture
  @group(0) @binding(0) var t: texture_storage_1d<r32float, write>;
  @vertex fn main() -> @builtin(position) vec4f { _ = t; return vec4f(); }
//                                                    ^ error: 't' cannot be used by the vertex shader 'main'

// == different entry points can reuse a binding, and each have immediate data
  @group(0) @binding(0) var<uniform> a: f32; var<immediate> c: f32;
  @group(0) @binding(0) var<storage> b: f32; var<immediate> d: f32;
  @fragment fn first() { _ = a + c; }
  @fragment fn second() { _ = b + d; }

// == one entry point uses a binding once
  @group(0) @binding(0) var<uniform> a: f32;
  @group(0) @binding(0) var<uniform> b: f32;
//                                   ^ error: 'main' uses 'a' and 'b', which have the same group and binding
  fn read() -> f32 { return b; } @fragment fn main() { _ = a + read(); }

// == one entry point has one immediate variable
  var<immediate> a: f32; var<immediate> b: f32; @fragment fn main() { _ = a + b; }
//                                      ^ error: 'main' uses 'a' and 'b', which are both 'immediate'
