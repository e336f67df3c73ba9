// A chain of 17 links is the shortest that is made flat.
var<private> r: u32;
@compute @workgroup_size(1)
fn main(@builtin(local_invocation_index) i: u32) {
  if i == 0 { r = 0; }
  else if i == 1 { r = 1; }
  else if i == 2 { r = 2; }
  else if i == 3 { r = 3; }
  else if i == 4 { r = 4; }
  else if i == 5 { r = 5; }
  else if i == 6 { r = 6; }
  else if i == 7 { r = 7; }
  else if i == 8 { r = 8; }
  else if i == 9 { r = 9; }
  else if i == 10 { r = 10; }
  else if i == 11 { r = 11; }
  else if i == 12 { r = 12; }
  else if i == 13 { r = 13; }
  else if i == 14 { r = 14; }
  else if i == 15 { r = 15; }
  else if i == 16 { r = 16; }
  else { r = 99; }
}
