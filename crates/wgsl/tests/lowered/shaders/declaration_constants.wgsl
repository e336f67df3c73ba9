// Constants are folded and take the type of their use. naga's writer spells a shared table at each use.
const PRIMES = array(2u, 3u, 5u);
const UP = vec2(0, 1);
struct Light { on: bool, color: vec2f }
var<private> light = Light(true, UP);
@compute @workgroup_size(1)
fn main(@builtin(local_invocation_index) i: u32) {
  var sum = PRIMES[i] + PRIMES[i + 1] + PRIMES[2];
  light = Light();
  light.color = UP;
}
