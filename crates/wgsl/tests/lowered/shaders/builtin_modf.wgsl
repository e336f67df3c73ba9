// `modf` is a truncation and a difference.
@fragment
fn main(@location(0) x: f32) -> @location(0) f32 { return modf(x).fract; }
