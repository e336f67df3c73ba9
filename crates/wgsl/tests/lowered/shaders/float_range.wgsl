enable f16;
var<private> x: f32;
var<private> h: vec2h;
@compute @workgroup_size(1) fn hyperbolic() { x = tanh(x) + cosh(x) + asinh(x); }
@compute @workgroup_size(1) fn powers() { x = pow(x, 3) + atan2(x, x); }
@compute @workgroup_size(1) fn lengths() { x = length(x) + f32(length(h)) + length(vec2(x)); }
@compute @workgroup_size(1) fn equality() { x = f32(x != 1) + f32(all(h != h)); }
