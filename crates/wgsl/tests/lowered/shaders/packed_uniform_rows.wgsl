// A buffer of whole rows. Run-time indices add up to one offset.
@group(0) @binding(0) var<uniform> grid: array<array<f32, 2>, 4>;
@fragment
fn main(@location(0) @interpolate(flat) at: vec2i) -> @location(0) f32 { return grid[at.y][at.x]; }
