// What people bring from other languages, and from early drafts of WGSL, to module scope.

// == a define
  #define COUNT 4
//^ error: invalid character '#' (U+0023); WGSL has no preprocessor, so use 'const' or 'override', and join files in JavaScript

// == an include
  #include "common.wgsl"
//^ error: invalid character '#' (U+0023); WGSL has no preprocessor, so use 'const' or 'override', and join files in JavaScript

// == a version
  #version 450
//^ error: invalid character '#' (U+0023); WGSL has no preprocessor, so use 'const' or 'override', and join files in JavaScript

// == a placeholder left in
  const count = ${count};
//              ^ error: invalid character '$' (U+0024); JavaScript fills in '${…}' only between backticks

// == an interpolated undefined
  @compute @workgroup_size(undefined) fn main() {}
//                         ^^^^^^^^^ error: no value is named 'undefined'; JavaScript may have put it into the shader's text

// == a C function
  void main() {}
//^^^^ error: expected a declaration, found 'void'; write 'fn main(…)'

// == a C function with a result
  float square(float x) { return x * x; }
//^^^^^ error: expected a declaration, found 'float'; write 'fn square(…) -> f32'

// == a JavaScript function
  function main() {}
//^^^^^^^^ error: expected a declaration, found 'function'; write 'fn main(…)'

// == a C parameter
  fn square(f32 x) -> f32 { return x * x; }
//              ^ error: expected ':', found 'x'; write 'x: f32'

// == an inout parameter
  fn grow(inout x: f32) {}
//              ^ error: expected ':', found 'x'; parameters are values, and one that is written to is a 'ptr<function, T>'

// == a colon before the result
  fn one(): f32 { return 1; }
//        ^ error: expected '{', found ':'; a return type follows '->'

// == a void result
  fn main() -> void {}
//             ^^^^ error: unknown type 'void'; a function that returns nothing has no '->'

// == a GLSL uniform
  uniform mat4 projection;
//^^^^^^^ error: expected a declaration, found 'uniform'; write '@group(0) @binding(0) var<uniform> name: Type;'

// == a GLSL layout
  layout(location = 0) in vec3 position;
//^^^^^^ error: expected a declaration, found 'layout'; an input or an output is a parameter or the result of an entry point, with '@location', and a resource is a 'var' with '@group' and '@binding'

// == semicolons between members
  struct Light { color: vec3f; intensity: f32; }
//                           ^ error: expected ',' or '}', found ';'; members are separated by commas

// == a C member
  struct Light { vec3f color, }
//                     ^^^^^ error: expected ':', found 'color'; write 'color: vec3f'

// == old attributes
  [[stage(vertex)]] fn main() {}
//^ error: expected a declaration, found '['; an attribute is written with '@', as in '@vertex' or '@location(0)'

// == the old stage attribute
  @stage(compute) @workgroup_size(1) fn main() {}
// ^^^^^ error: unknown attribute 'stage'; write '@vertex', '@fragment' or '@compute'
//| the choices are 'location', 'group', 'binding', 'builtin', 'vertex', 'fragment', 'compute', 'workgroup_size', 'interpolate', 'id', 'align', 'size', 'invariant', 'must_use', 'blend_src', 'diagnostic' and 'subgroup_size'

// == the old type alias
  type Color = vec4f;
//^^^^ error: expected a declaration, found 'type'; write 'alias Name = Type;'

// == a module-scope let
  let pi = 3.14;
//^^^ error: 'let' is not valid at module scope; use 'const'

// == a tail expression
  fn square(x: f32) -> f32 { x * x }
//                             ^ error: expected an assignment, found '*'; an expression alone is not a statement, so give it to 'return', 'let' or '_ ='

// == numthreads
  @compute @numthreads(8, 8, 1) fn main() {}
//          ^^^^^^^^^^ error: unknown attribute 'numthreads'; WGSL calls it 'workgroup_size'
//| the choices are 'location', 'group', 'binding', 'builtin', 'vertex', 'fragment', 'compute', 'workgroup_size', 'interpolate', 'id', 'align', 'size', 'invariant', 'must_use', 'blend_src', 'diagnostic' and 'subgroup_size'

// == an HLSL texture
  @group(0) @binding(0) var image: Texture2D;
//                                 ^^^^^^^^^ error: unknown type 'Texture2D'; WGSL calls it 'texture_2d<f32>'

// == a combined sampler
  @group(0) @binding(0) var image: sampler2D;
//                                 ^^^^^^^^^ error: unknown type 'sampler2D'; WGSL has a texture, such as 'texture_2d<f32>', and a 'sampler' as two variables

// == an overloaded function
  fn half(x: f32) {}
//   ^^^^ info: it is first declared here
  fn half(x: i32) {}
//   ^^^^ error: 'half' is already declared; functions cannot be overloaded, so each needs its own name
