// A copy names module-scope variables directly, in any address space and through further calls.
@group(0) @binding(0) var<storage, read_write> left: array<u32>;
@group(0) @binding(1) var<storage, read_write> right: array<u32>;
fn put(slot: ptr<storage, u32, read_write>) { *slot = 7; }
fn put_last(list: ptr<storage, array<u32>, read_write>) { put(&list[arrayLength(list) - 1]); }
@compute @workgroup_size(1)
fn main() {
  put_last(&left);
  put(&right[2]);
}
