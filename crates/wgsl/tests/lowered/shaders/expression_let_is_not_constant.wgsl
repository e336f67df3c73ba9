// A `let` is not a const-expression, so none of these is an error. `a | a` keeps naga from taking it for one.
@fragment
fn main(@location(0) @interpolate(flat) n: vec2i) -> @location(0) vec2i {
  let beyond = 9;
  let zero = 0;
  return n / zero + n[beyond] % zero;
}
