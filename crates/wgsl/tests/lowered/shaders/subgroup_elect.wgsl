// The elected invocation is the one with no active invocation before it.
enable subgroups;
@compute @workgroup_size(1)
fn main() { if subgroupElect() { return; } }
