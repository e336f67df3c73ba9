// An `f16` is one half of its word.
enable f16;
@group(0) @binding(0) var<uniform> halves: array<f16, 8>;
@fragment
fn main() -> @location(0) f16 { return halves[5]; }
