// A pair of words is one integer of 64 bits, and the operation has no result.
enable atomic_vec2u_min_max;
@group(0) @binding(0) var<storage, read_write> nearest: array<atomic<vec2u>>;
@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3u) {
  atomicStoreMin(&nearest[id.z], id.xy);
  atomicStoreMax(&nearest[0], vec2(1, 2));
}
