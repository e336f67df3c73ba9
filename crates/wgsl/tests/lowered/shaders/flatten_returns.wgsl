// A body with 17 returns is the first that goes into a loop that counts to one.
@fragment
fn main(@location(0) @interpolate(flat) i: u32) -> @location(0) u32 {
  if i == 0 { return 0; }
  if i == 1 { return 1; }
  if i == 2 { return 2; }
  if i == 3 { return 3; }
  if i == 4 { return 4; }
  if i == 5 { return 5; }
  if i == 6 { return 6; }
  if i == 7 { return 7; }
  if i == 8 { return 8; }
  if i == 9 { return 9; }
  if i == 10 { return 10; }
  if i == 11 { return 11; }
  if i == 12 { return 12; }
  if i == 13 { return 13; }
  if i == 14 { return 14; }
  if i == 15 { return 15; }
  return 99;
}
