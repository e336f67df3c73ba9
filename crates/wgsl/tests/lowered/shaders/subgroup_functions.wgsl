// A lane is always a `u32`.
enable subgroups;
@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) i: u32) {
  _ = subgroupMax(i);
  _ = subgroupInclusiveMul(i);
  _ = subgroupAny(i > 1);
  _ = subgroupBallot(i > 2);
  _ = subgroupBroadcast(i, 3i);
  _ = subgroupBroadcastFirst(i);
  _ = subgroupShuffle(i, i32(i));
  _ = subgroupShuffleDown(i, 4);
  _ = subgroupShuffleUp(i, 5);
  _ = subgroupShuffleXor(i, 6);
  _ = quadBroadcast(i, 1);
  _ = quadSwapDiagonal(i);
}
