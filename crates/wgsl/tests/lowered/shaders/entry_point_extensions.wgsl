// The inputs and outputs that need an `enable`.
enable clip_distances, dual_source_blending, primitive_index;
struct Clipped { @builtin(position) position: vec4f, @builtin(clip_distances) planes: array<f32, 2> }
struct Blend { @location(0) @blend_src(0) color: vec4f, @location(0) @blend_src(1) weight: vec4f }
@vertex
fn place() -> Clipped { return Clipped(); }
@fragment
fn paint(@builtin(primitive_index) triangle: u32) -> Blend { return Blend(); }
