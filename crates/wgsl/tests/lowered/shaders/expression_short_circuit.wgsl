// The right side runs in a branch, unless the left is known when the pipeline is created.
override enabled = true;
fn check() -> bool { return true; }
@fragment
fn main(@builtin(front_facing) front: bool) {
  var both = front && check();
  var either = front || check();
  var always = enabled || check();
  var checked = enabled && check();
}
