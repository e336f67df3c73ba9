// The words after the last whole row are members of their own.
@group(0) @binding(0) var<uniform> weights: array<i32, 6>;
@fragment
fn main(@location(0) @interpolate(flat) i: u32) -> @location(0) i32 { return weights[i]; }
