// `frexp` always works in `f32`, so that its exponent is an `i32`.
enable f16;
@fragment
fn main(@location(0) x: vec2h, @location(1) y: f32) -> @location(0) i32 { return frexp(x).exp.x + frexp(y).exp; }
