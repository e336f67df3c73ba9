// A uniform buffer that naga can lay out is left alone.
@group(0) @binding(0) var<uniform> colors: array<vec4f, 2>;
@fragment
fn main(@location(0) @interpolate(flat) i: u32) -> @location(0) vec4f { return colors[i]; }
