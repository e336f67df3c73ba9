// Inputs arrive one by one and are put back into their structures. Outputs keep theirs.
struct Varying { @builtin(position) @invariant position: vec4f, @location(1) @interpolate(linear, centroid) shade: f32 }
@vertex
fn place(@location(0) corner: vec4f, @builtin(instance_index) instance: u32) -> Varying {
  return Varying(corner, f32(instance));
}
@fragment
fn paint(given: Varying, @builtin(front_facing) front: bool) -> @builtin(frag_depth) f32 { return given.shade; }
