// expect: 7 4 6 9 2
@group(0) @binding(0) var<storage, read_write> out: array<u32>;
struct Entry { id: u32, cells: array<u32, 2> }
const FLAT = array(3u, 5u, 7u);
const NESTED = array(array(1u, 2u), array(3u, 4u));
const ENTRIES = array(Entry(1, array(2, 3)), Entry(4, array(5, 6)));
const VECTORS = array(vec2u(), vec2u(8, 9));
fn at(table: array<u32, 2>, i: u32) -> u32 { return table[i]; }
@compute @workgroup_size(1) fn main() {
  let one = out[0] + 1;
  out[0] = FLAT[one + 1];
  out[1] = NESTED[one][one];
  out[2] = ENTRIES[one].cells[one];
  out[3] = VECTORS[one][one];
  out[4] = at(NESTED[one - 1], one);
}
