enable f16;
struct Data { a: f16, b: f16, @align(8) v: vec3h }
var<immediate> data: Data;
@group(0) @binding(0) var<storage, read_write> out: u32;
@compute @workgroup_size(1) fn main() { out = u32(data.v[out]); }
