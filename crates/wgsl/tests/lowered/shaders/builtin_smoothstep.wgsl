// `smoothstep` is its formula, which holds for descending edges too.
@fragment
fn main(@location(0) x: f32) -> @location(0) f32 { return smoothstep(5, 1, x); }
