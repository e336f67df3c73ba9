// No override is left: each is folded into sizes, initializers and expressions.
override width = 4u;
override area = width * width;
var<workgroup> tile: array<f32, area>;
var<private> scale = 1 / f32(area);
@compute @workgroup_size(width, width / 2)
fn main() { tile[area - 1] = scale * sqrt(f32(area)); }
