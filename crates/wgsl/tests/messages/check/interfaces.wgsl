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
//| the choices are 'vertex_index', 'instance_index', 'clip_distances', 'position', 'front_facing', 'frag_depth', 'primitive_index', 'sample_index', 'sample_mask', 'local_invocation_id', 'local_invocation_index', 'global_invocation_id', 'global_invocation_index', 'workgroup_id', 'workgroup_index', 'num_workgroups', 'subgroup_invocation_id', 'subgroup_size', 'subgroup_id' and 'num_subgroups'

// == a built-in value has one type
  struct S { @builtin(vertex_index) a: i32 }
//                    ^^^^^^^^^^^^ error: 'vertex_index' must be a 'u32', and is declared as 'i32'

// == there are eight clip distances at most
  struct S { @builtin(clip_distances) a: array<f32, 9> }
//                    ^^^^^^^^^^^^^^ error: 'clip_distances' must be an 'array<f32, N>' with N from 1 to 8, and is declared as 'array<f32, 9>'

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
//                                         ^ error: the input 'a' cannot be a fragment shader input; its built-in value is only for a vertex input

// == an output is no input
  @fragment fn main(@builtin(frag_depth) a: f32) {}
//                                       ^ error: the input 'a' cannot be a fragment shader input; its built-in value is only for a fragment output

// == an input is no output
  @fragment fn main() -> @builtin(position) vec4f { return vec4f(); }
//                                          ^^^^^ error: the output of 'main' cannot be a fragment shader output; its built-in value is only for a vertex output or a fragment input

// == a member's built-in value belongs to its stage
  struct In { @builtin(workgroup_index) a: u32 } @fragment fn main(input: In) {}
//                                      ^ info: 'a' is declared here
//                                                                 ^^^^^ error: the member 'a' of 'In' cannot be a fragment shader input; its built-in value is only for a compute input

// == a compute shader has no locations
  @compute @workgroup_size(1) fn main(@location(0) a: f32) {}
//                                                 ^ error: the input 'a' cannot be a compute shader input; '@location' is only for a vertex input, a vertex output, a fragment input or a fragment output

// == an input needs an attribute
  @fragment fn main(a: f32) {}
//                  ^ error: the input 'a' needs '@location' or '@builtin'

// == an output needs an attribute
  @fragment fn main() -> f32 { return 0; }
//                       ^^^ error: the output of 'main' needs '@location' or '@builtin'

// == interface structures do not nest
  struct Inner { @location(0) a: f32 } struct In { inner: Inner }
//                                                 ^^^^^ info: 'inner' is declared here
  @fragment fn main(input: In) {}
//                  ^^^^^ error: the member 'inner' of 'In' is a structure, which an input or an output cannot hold

// == an input has no layout
  @fragment fn main(@location(0) @size(4) a: f32) {}
//                                ^^^^ error: '@size' is not valid here; it is for a member of a structure

// == a vertex shader returns something
  @vertex fn main() {}
//           ^^^^ error: a vertex shader must return '@builtin(position)', as a 'vec4f' or as a member of a structure

// == a vertex shader returns a position
  @vertex fn main() -> @location(0) vec4f { return vec4f(); }
//                                  ^^^^^ error: a vertex shader must return '@builtin(position)', as a 'vec4f' or as a member of a structure

// == a value is built in or located
  struct S { @builtin(position) @location(0) a: vec4f }
//                               ^^^^^^^^ error: '@location' and '@builtin' exclude each other

// == a location holds no bool
  struct S { @location(0) a: bool }
//            ^^^^^^^^ error: '@location' needs a numeric scalar or vector, found 'bool'; use a 'u32'

// == a location holds no matrix
  struct S { @location(0) a: mat2x2f }
//            ^^^^^^^^ error: '@location' needs a numeric scalar or vector, found 'mat2x2<f32>'; pass each column at a location of its own

// == members have different locations, even outside an interface
  struct S { @location(1) a: f32, @location(1) b: f32 }
//                        ^ info: it is first given here
//                                             ^ error: 'a' and 'b' both have '@location(1)'

// == parameters have different locations
  struct In { @location(0) a: f32 } @fragment fn main(@location(0) a: f32, b: In) {}
//                         ^ info: 'a' is declared here
//                                                                 ^ info: it is first given here
//                                                                         ^ error: the member 'a' of 'In' repeats '@location(0)'

// == a built-in value is taken once
  @fragment fn main(@builtin(sample_index) a: u32, @builtin(sample_index) b: u32) {}
//                                         ^ info: it is first given here
//                                                                        ^ error: the input 'b' repeats a built-in value

// == an invariant position is still the position
  @fragment fn main(@builtin(position) a: vec4f, @builtin(position) @invariant b: vec4f) {}
//                                     ^ info: it is first given here
//                                                                             ^ error: the input 'b' repeats a built-in value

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
//                                     ^^^^^ error: unknown interpolation type 'cubic'
//| the choices are 'perspective', 'linear' and 'flat'

// == a flat value has no centroid
  struct S { @location(0) @interpolate(flat, centroid) a: f32 }
//                                           ^^^^^^^^ error: 'centroid' is not a sampling for 'flat' interpolation; use 'first' or 'either'

// == a linear value has no first vertex
  struct S { @location(0) @interpolate(linear, first) a: f32 }
//                                             ^^^^^ error: 'first' is not a sampling for 'linear' interpolation; use 'center', 'centroid' or 'sample'

// == an integer enters a fragment shader flat
  @fragment fn main(@location(0) a: u32) {}
//                               ^ error: the input 'a' is an integer, and needs '@interpolate(flat)'

// == an integer leaves a vertex shader flat
  struct Out { @builtin(position) at: vec4f, @location(0) @interpolate(linear) a: vec2i }
//                                                                             ^ info: 'a' is declared here
  @vertex fn main() -> Out { return Out(); }
//                     ^^^ error: the member 'a' of 'Out' is an integer, and needs '@interpolate(flat)'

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
//                                     ^^^^^^^^^ error: '@blend_src' is not valid here; it is for a member of a structure

// == a blend source is no input
  struct In { @location(0) @blend_src(0) a: f32, @location(0) @blend_src(1) b: f32 }
//                                       ^ info: 'a' is declared here
  @fragment fn main(input: In) {}
//                  ^^^^^ error: the member 'a' of 'In' cannot be a fragment shader input; '@blend_src' is only for a fragment output
