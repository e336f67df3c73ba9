// A function ends in `return` even where control cannot get there.
fn pick(first: bool) -> vec2i {
  if first { return vec2(1); } else { return vec2(2); }
}
@compute @workgroup_size(1)
fn main() { _ = pick(true); }
