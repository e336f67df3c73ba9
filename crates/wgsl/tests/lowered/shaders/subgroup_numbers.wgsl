// naga has these two for a workgroup of one dimension. In others, a scan and a ticket stand in.
enable subgroups;
@compute @workgroup_size(64)
fn line(@builtin(subgroup_id) group: u32, @builtin(subgroup_invocation_id) lane: u32) {}
@compute @workgroup_size(8, 8)
fn square(@builtin(subgroup_id) group: u32, @builtin(subgroup_invocation_id) lane: u32) {}
