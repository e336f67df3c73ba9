// The inputs and outputs of entry points.
enable clip_distances, dual_source_blending, primitive_index, subgroups;

// == a vertex shader has its built-in values
  struct Out { @builtin(position) @invariant at: vec4f, @builtin(clip_distances) clip: array<f32, 8> }
  @vertex fn main(@builtin(vertex_index) a: u32, @builtin(instance_index) b: u32) -> Out { return Out(); }

// == a fragment shader has its built-in values
  struct Out { @builtin(frag_depth) depth: f32, @builtin(sample_mask) mask: u32 }
  @fragment fn main(
    @builtin(position) a: vec4f, @builtin(front_facing) b: bool, @builtin(primitive_index) c: u32,
    @builtin(sample_index) d: u32, @builtin(sample_mask) e: u32,
    @builtin(subgroup_size) f: u32, @builtin(subgroup_invocation_id) g: u32,
  ) -> Out { return Out(); }

// == a compute shader has its built-in values
  @compute @workgroup_size(1) fn main(
    @builtin(local_invocation_id) a: vec3u, @builtin(local_invocation_index) b: u32,
    @builtin(global_invocation_id) c: vec3u, @builtin(global_invocation_index) d: u32,
    @builtin(workgroup_id) e: vec3u, @builtin(workgroup_index) f: u32, @builtin(num_workgroups) g: vec3u,
    @builtin(subgroup_id) h: u32, @builtin(num_subgroups) i: u32,
    @builtin(subgroup_size) j: u32, @builtin(subgroup_invocation_id) k: u32,
  ) {}

// == a built-in value must be known
  struct S { @builtin(point_size) a: f32 }
//                    ^^^^^^^^^^ error: unknown built-in value 'point_size'

// == a built-in value has one type
  struct S { @builtin(vertex_index) a: i32 }
//                    ^^^^^^^^^^^^ error: 'vertex_index' must be a 'u32', and is declared as 'i32'

// == there are eight clip distances at most
  struct S { @builtin(clip_distances) a: array<f32, 9> }
//                    ^^^^^^^^^^^^^^ error: 'clip_distances' must be a 'array<f32, 8>', and is declared as 'array<f32, 9>'

// == the depth can promise a direction
  @fragment fn near() -> @builtin(frag_depth, less) f32 { return 0; }
  @fragment fn far() -> @builtin(frag_depth, greater) f32 { return 1; }

// == the depth promises nothing else
  struct S { @builtin(frag_depth, equal) a: f32 }
//                                ^^^^^ error: only 'frag_depth' takes a second argument: 'less' or 'greater'

// == no other built-in value promises a direction
  struct S { @builtin(position, less) a: vec4f }
//                              ^^^^ error: only 'frag_depth' takes a second argument: 'less' or 'greater'

// == only the position is invariant
  struct S { @builtin(frag_depth) @invariant a: f32 }
//                                 ^^^^^^^^^ error: '@invariant' needs '@builtin(position)'

// == a built-in value belongs to its stage
  @fragment fn main(@builtin(vertex_index) a: u32) {}
//                                         ^ error: this input cannot be a fragment shader input

// == an output is no input
  @fragment fn main(@builtin(frag_depth) a: f32) {}
//                                       ^ error: this input cannot be a fragment shader input

// == an input is no output
  @fragment fn main() -> @builtin(position) vec4f { return vec4f(); }
//                                          ^^^^^ error: this output cannot be a fragment shader output

// == a member's built-in value belongs to its stage
  struct In { @builtin(workgroup_index) a: u32 } @fragment fn main(input: In) {}
//                                                                 ^^^^^ error: the member 'a' cannot be a fragment shader input

// == a compute shader has no locations
  @compute @workgroup_size(1) fn main(@location(0) a: f32) {}
//                                                 ^ error: this input cannot be a compute shader input

// == an input needs an attribute
  @fragment fn main(a: f32) {}
//                  ^ error: this input needs '@location' or '@builtin'

// == an output needs an attribute
  @fragment fn main() -> f32 { return 0; }
//                       ^^^ error: this output needs '@location' or '@builtin'

// == interface structures do not nest
  struct Inner { @location(0) a: f32 } struct In { inner: Inner }
  @fragment fn main(input: In) {}
//                  ^^^^^ error: the member 'inner' needs '@location' or '@builtin'

// == an input has no layout
  @fragment fn main(@location(0) @size(4) a: f32) {}
//                                ^^^^ error: '@size' is not valid here

// == a vertex shader returns something
  @vertex fn main() {}
//           ^^^^ error: a vertex shader must return '@builtin(position)'

// == a vertex shader returns a position
  @vertex fn main() -> @location(0) vec4f { return vec4f(); }
//                                  ^^^^^ error: a vertex shader must return '@builtin(position)'

// == a value is built in or located
  struct S { @builtin(position) @location(0) a: vec4f }
//                               ^^^^^^^^ error: '@location' and '@builtin' exclude each other

// == a location holds no bool
  struct S { @location(0) a: bool }
//            ^^^^^^^^ error: '@location' needs a numeric scalar or vector, found 'bool'

// == a location holds no matrix
  struct S { @location(0) a: mat2x2f }
//            ^^^^^^^^ error: '@location' needs a numeric scalar or vector, found 'mat2x2<f32>'

// == members have different locations, even outside an interface
  struct S { @location(1) a: f32, @location(1) b: f32 }
//       ^ error: two members have '@location(1)'

// == parameters have different locations
  struct In { @location(0) a: f32 } @fragment fn main(@location(0) a: f32, b: In) {}
//                                                                         ^ error: the member 'a' repeats the location or built-in value of another

// == a built-in value is taken once
  @fragment fn main(@builtin(sample_index) a: u32, @builtin(sample_index) b: u32) {}
//                                                                        ^ error: this input repeats the location or built-in value of another

// == an invariant position is still the position
  @fragment fn main(@builtin(position) a: vec4f, @builtin(position) @invariant b: vec4f) {}
//                                                                             ^ error: this input repeats the location or built-in value of another

// == each interpolation has its samplings
  struct Between {
    @builtin(position) at: vec4f,
    @location(0) a: f32,
    @location(1) @interpolate(perspective, centroid) b: f32,
    @location(2) @interpolate(linear, sample) c: vec2f,
    @location(3) @interpolate(linear, center) d: f32,
    @location(4) @interpolate(flat, first) e: u32,
    @location(5) @interpolate(flat, either) f: vec2i,
    @location(6) @interpolate(flat) g: f32,
  }
  @vertex fn emit() -> Between { return Between(); }
  @fragment fn shade(input: Between) {}

// == only a location is interpolated
  struct S { @builtin(position) @interpolate(flat) a: vec4f }
//                               ^^^^^^^^^^^ error: '@interpolate' needs '@location'

// == an interpolation must be known
  struct S { @location(0) @interpolate(cubic) a: f32 }
//                                     ^^^^^ error: expected an interpolation type: perspective, linear, flat

// == a flat value has no centroid
  struct S { @location(0) @interpolate(flat, centroid) a: f32 }
//                                           ^^^^^^^^ error: 'centroid' is not a sampling for 'flat' interpolation

// == a linear value has no first vertex
  struct S { @location(0) @interpolate(linear, first) a: f32 }
//                                             ^^^^^ error: 'first' is not a sampling for 'linear' interpolation

// == an integer enters a fragment shader flat
  @fragment fn main(@location(0) a: u32) {}
//                               ^ error: this input is an integer, and needs '@interpolate(flat)'

// == an integer leaves a vertex shader flat
  struct Out { @builtin(position) at: vec4f, @location(0) @interpolate(linear) a: vec2i }
  @vertex fn main() -> Out { return Out(); }
//                     ^^^ error: the member 'a' is an integer, and needs '@interpolate(flat)'

// == integers at the two ends of a pipeline are not interpolated
  @vertex fn emit(@location(0) a: vec4i) -> @builtin(position) vec4f { return vec4f(a); }
  @fragment fn shade() -> @location(0) u32 { return 1; }

// == two blend sources share location 0
  struct Out { @location(0) @blend_src(1) a: vec4f, @location(0) @blend_src(0) b: vec4f }
  @fragment fn main() -> Out { return Out(); }

// == a blend source needs a location
  struct S { @blend_src(0) a: f32 }
//            ^^^^^^^^^ error: '@blend_src' needs '@location'

// == there is no third blend source
  struct S { @location(0) @blend_src(2) a: f32 }
//                                   ^ error: '@blend_src' must be at most 1, and is 2

// == a blend source needs its partner
  struct S { @location(0) @blend_src(0) a: f32 }
//       ^ error: with '@blend_src', exactly two members must have a location: both '@location(0)', and of one type

// == blend sources have one type
  struct S { @location(0) @blend_src(0) a: f32, @location(0) @blend_src(1) b: vec2f }
//       ^ error: with '@blend_src', exactly two members must have a location: both '@location(0)', and of one type

// == blend sources are at no other location
  struct S { @location(1) @blend_src(0) a: f32, @location(1) @blend_src(1) b: f32 }
//       ^ error: with '@blend_src', exactly two members must have a location: both '@location(0)', and of one type

// == a blend source is a member
  @fragment fn main() -> @location(0) @blend_src(0) f32 { return 0; }
//                                     ^^^^^^^^^ error: '@blend_src' is not valid here

// == a blend source is no input
  struct In { @location(0) @blend_src(0) a: f32, @location(0) @blend_src(1) b: f32 }
  @fragment fn main(input: In) {}
//                  ^^^^^ error: the member 'a' cannot be a fragment shader input
