// Selectors share a body. Short chains stay nested, braces vanish, and so does what follows a jump.
var<private> n: u32;
@compute @workgroup_size(1)
fn main(@builtin(local_invocation_index) i: u32) {
  switch i {
    case 1, 2 { n = 1; }
    case 3, default { break; n = 99; }
  }
  if i == 4 { n = 4; } else if i == 5 { n = 5; } else { { n = 6; } }
}
