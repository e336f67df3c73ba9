// Every loop has one form. A variable in a loop is zeroed each time round, and a `continuing` that cannot be
// reached is dropped.
var<private> n: i32;
@compute @workgroup_size(1)
fn main() {
  for (var i = 0; i < 4; i++) {
    var fresh: i32;
    if i == 2 { continue; }
  }
  while n > 0 { n--; }
  loop {
    let next = n + 1;
    continuing { n = next; break if next > 8; }
  }
  loop {
    break;
    continuing { n = 99; }
  }
}
