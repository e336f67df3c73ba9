// The result of a compare-exchange is copied from naga's structure into the shader's.
@group(0) @binding(0) var<storage, read_write> lock: atomic<i32>;
@compute @workgroup_size(1)
fn main() {
  atomicStore(&lock, atomicLoad(&lock));
  atomicMax(&lock, 1);
  if atomicCompareExchangeWeak(&lock, 2, 3).exchanged { atomicExchange(&lock, 4); }
}
