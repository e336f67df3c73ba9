// An assignment to a swizzle stores each component, after it has read the whole right side.
var<private> v: vec4f;
@compute @workgroup_size(1)
fn main() {
  v.zx = v.xz;
  v.wzy.xz *= 2;
}
