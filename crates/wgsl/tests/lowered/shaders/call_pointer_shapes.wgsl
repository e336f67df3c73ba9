// One copy of a function for each shape of pointer. Local roots and run-time indices become arguments.
struct Tally { total: u32, bins: array<u32, 4> }
fn bump(count: ptr<function, u32>, by: u32) { *count += by; }
@compute @workgroup_size(1)
fn main(@builtin(local_invocation_index) i: u32) {
  var alone: u32;
  var tally: Tally;
  bump(&alone, 1);
  bump(&tally.total, 2);
  bump(&tally.bins[i], 3);
  bump(&tally.bins[i + 1], 4);
}
