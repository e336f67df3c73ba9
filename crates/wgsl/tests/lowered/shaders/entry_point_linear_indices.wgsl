// Both are computed from the ids and the number of workgroups. An input that is needed twice is declared once.
@compute @workgroup_size(2, 3, 4)
fn main(
  @builtin(global_invocation_index) invocation: u32,
  @builtin(workgroup_index) group: u32,
  @builtin(workgroup_id) id: vec3u,
) {}
