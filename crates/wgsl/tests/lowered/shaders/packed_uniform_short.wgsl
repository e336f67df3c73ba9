// Less than one row. A composite is read scalar by scalar.
struct Inner { size: array<u32, 2> }
struct Outer { first: f32, inner: Inner }
@group(0) @binding(0) var<uniform> outer: Outer;
@fragment
fn main() -> @location(0) u32 { let inner = outer.inner; return inner.size[1]; }
