// What the entry point names is in the module even if nothing reads it, and nothing else is.
@group(0) @binding(0) var<storage> named: array<u32, 100>;
@group(0) @binding(1) var<uniform> unreached: f32;
@group(0) @binding(2) var<uniform> unused: f32;
var<immediate> step_size: u32;
fn uncalled() -> f32 { return unused; }
@compute @workgroup_size(1)
fn main() {
  _ = named;
  _ = step_size;
  return;
  _ = unreached;
}
