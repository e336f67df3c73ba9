// A shader that has workgroup memory gets a barrier at its start, unless it has one of its own.
var<workgroup> seen: u32;
@compute @workgroup_size(1)
fn without() { seen = 1; }
@compute @workgroup_size(1)
fn with_barrier() { seen = 1; storageBarrier(); }
@compute @workgroup_size(1)
fn with_uniform_load() { _ = workgroupUniformLoad(&seen); }
