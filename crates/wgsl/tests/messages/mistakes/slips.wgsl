// Typos and lost punctuation.
struct Light { position: vec3f, color: vec3f, intensity: f32 }
@group(0) @binding(0) var<uniform> light: Light;
@group(0) @binding(1) var<storage> input: array<f32>;
@group(0) @binding(2) var<storage, read_write> output: array<f32>;
@group(0) @binding(3) var<storage, read_write> counter: atomic<u32>;
fn shade(normal: vec3f, amount: f32) -> f32 { return normal.x * amount; }
fn bump(p: ptr<function, f32>) { *p += 1; }
fn run(x: f32, i: i32, u: u32, uv: vec2f, v: vec3f, color: vec4f, m: mat4x4f) {
// (each case)
}

// == no semicolon
  let a = 1.0
//        ^^^ info: the ';' belongs after this
  let b = 2.0;
//^^^ error: expected ';', found 'let'

// == no semicolon after a call
  shade(v, x)
//          ^ info: the ';' belongs after this
  return;
//^^^^^^ error: expected ';', found 'return'

// == no closing parenthesis
  let a = max(x, min(x, 1.0);
//           ^ info: this '(' is still open
//                          ^ error: expected ',' or ')', found ';'

// == one parenthesis too many
  let a = max(x, 1.0));
//                   ^ error: expected ';', found ')'; every '(' before it is already closed

// == no comma
  let a = vec2f(1.0 2.0);
//                  ^^^ error: expected ',' or ')', found '2.0'

// == no operand
  let a = x + ;
//            ^ error: expected an expression, found ';'

// == an assignment as a condition
  if (i = 1) {}
//      ^ error: expected ')', found '='; '=' assigns, and '==' compares

// == mixed logic
  if x > 0 && i > 0 || u > 0 {}
//                  ^^ error: '||' needs parentheses to be mixed with '&&'; write '(a && b) || c' or 'a && (b || c)'

// == a mask in a comparison
  if u & 1 == 0 {}
//         ^^ error: '==' needs parentheses to be mixed with '&'; write '(a & b) == c' or 'a & (b == c)'

// == a chained comparison
  if 0 < i < 4 {}
//         ^ error: '<' needs parentheses to be mixed with '<'; comparisons do not chain, so write 'a < b && b < c'

// == a typographic minus
  let a = x − 1.0;
//          ^ error: invalid character '−' (U+2212); write a plain '-'

// == a leading zero
  let a = 010;
//        ^^^ error: an integer literal must not start with 0

// == a local name
  let radius = 1.0; let a = raduis;
//                          ^^^^^^ error: no value is named 'raduis'; did you mean 'radius'?

// == a global name
  let a = ligth.color;
//        ^^^^^ error: no value is named 'ligth'; did you mean 'light'?

// == a name out of scope
  if x > 0 { let inner = 1.0; }
//               ^^^^^ info: this 'inner' lasts only to the end of its block
  let a = inner;
//        ^^^^^ error: no value is named 'inner'

// == a name before its declaration
  let a = later;
//        ^^^^^ error: no value is named 'later'
  let later = 1.0;
//    ^^^^^ info: this 'later' can be used only after its declaration

// == no declaration
  total = 1.0;
//^^^^^ error: no value is named 'total'; declare it with 'var total'

// == a member
  let a = light.colour;
//              ^^^^^^ error: 'Light' has no member 'colour'; did you mean 'color'?
//| its members are 'position', 'color' and 'intensity'

// == a member that is not there
  let a = light.range;
//              ^^^^^ error: 'Light' has no member 'range'
//| its members are 'position', 'color' and 'intensity'

// == a member without its variable
  let a = intensity;
//        ^^^^^^^^^ error: no value is named 'intensity'; did you mean 'light.intensity'?

// == a component beyond the vector
  let a = uv.z;
//           ^ error: 'vec2<f32>' has no member 'z'; its components are 'xy', or 'rg'

// == mixed swizzle letters
  let a = color.xyb;
//              ^^^ error: 'vec4<f32>' has no member 'xyb'; a swizzle's letters are all from 'xyzw' or all from 'rgba', so write 'xyz'

// == a long swizzle
  let a = color.xyzwx;
//              ^^^^^ error: 'vec4<f32>' has no member 'xyzwx'; a swizzle has at most 4 letters

// == a swizzle of a scalar
  let a = x.xxx;
//          ^^^ error: 'f32' has no member 'xxx'; write 'vec3(x)'

// == a member of a matrix
  let a = m.x;
//          ^ error: 'mat4x4<f32>' has no member 'x'; a matrix is indexed by column, as in 'm[0]'

// == a built-in function
  let a = normalise(v);
//        ^^^^^^^^^ error: no function is named 'normalise'; did you mean 'normalize'?

// == the case of a built-in function
  let a = smoothStep(0.0, 1.0, x);
//        ^^^^^^^^^^ error: no function is named 'smoothStep'; did you mean 'smoothstep'?

// == a function
  let a = shaed(v, x);
//        ^^^^^ error: no function is named 'shaed'; did you mean 'shade'?

// == a type
  var a: vec3ff;
//       ^^^^^^ error: unknown type 'vec3ff'; did you mean 'vec3f'?

// == the case of a type
  var a: light;
//       ^^^^^ error: 'light' is a variable, and not a type; did you mean 'Light'?
//| at 3:36, info: 'light' is declared here

// == a keyword
  retrun x;
//       ^ error: expected an assignment, found 'x'; did you mean 'return' for 'retrun'?

// == a reserved word
  let target = v;
//    ^^^^^^ error: 'target' is a reserved word; choose another name, such as 'target_'

// == another reserved word
  var filter = 1.0;
//    ^^^^^^ error: 'filter' is a reserved word; choose another name, such as 'filter_'

// == a keyword as a name
  let default = 1.0;
//    ^^^^^^^ error: 'default' is a reserved word; choose another name, such as 'default_'

// == a second declaration
  let a = 1;
//    ^ info: it is first declared here
  let a = 2;
//    ^ error: 'a' is already declared in this scope

// == a variable that hides a function
  let length = 2.0;
//    ^^^^^^ info: 'length' is declared here
  let a = length(v);
//        ^^^^^^ error: 'length' is a 'let', and not a function; it hides the function of that name, so rename it

// == a function without a call
  let a = shade;
//        ^^^^^ error: 'shade' is a function, and not a value; 'shade(…)' calls it
//| at 7:4, info: 'shade' is declared here

// == a type as a value
  let a = vec3f;
//        ^^^^^ error: 'vec3f' is a type, and not a value; 'vec3f(…)' makes one
