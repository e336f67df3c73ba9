// A buffer is words, which are atomic only where half of one may be stored.
enable f16;
@group(0) @binding(0) var<storage, read_write> open: buffer;
var<workgroup> tile: buffer<64>;
fn first(list: ptr<storage, array<vec2h>, read_write>) -> vec2h { return list[0]; }
@compute @workgroup_size(1)
fn main(@builtin(local_invocation_index) i: u32) {
  *bufferView<f16>(&tile, i) = first(bufferArrayView<array<vec2h>>(&open, 8, i)).y;
  *bufferView<vec4h>(&open, 0) = vec4(1);
}
