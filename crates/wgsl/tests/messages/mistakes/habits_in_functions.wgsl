// What people bring from GLSL, HLSL, Rust and JavaScript to the body of a function.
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

// == a C declaration
  float a = 1.0;
//      ^ error: expected an assignment, found 'a'; write 'var a: f32'

// == a GLSL vector declaration
  vec3 a = vec3(1.0);
//     ^ error: expected an assignment, found 'a'; write 'var a: vec3f'

// == a C constant
  const float a = 1.0;
//            ^ error: expected ';', found 'a'; write 'const a: f32'

// == a C loop variable
  for (int k = 0; k < 4; k++) {}
//         ^ error: expected an assignment, found 'k'; write 'var k: i32'

// == a declaration of a structure's value
  Light a;
//      ^ error: expected an assignment, found 'a'; write 'var a: Light'

// == float as a type
  let a: float = 1.0;
//       ^^^^^ error: unknown type 'float'; WGSL calls it 'f32'

// == int as a conversion
  let a = int(x);
//        ^^^ error: no function is named 'int'; WGSL calls it 'i32'

// == an HLSL vector
  let a = float3(1, 2, 3);
//        ^^^^^^ error: no function is named 'float3'; WGSL calls it 'vec3f'

// == a GLSL integer vector
  let a = ivec2(1, 2);
//        ^^^^^ error: no function is named 'ivec2'; WGSL calls it 'vec2i'

// == a GLSL matrix
  var a: mat4;
//       ^^^^ error: unknown type 'mat4'; WGSL calls it 'mat4x4f'

// == a double
  var a: f64;
//       ^^^ error: unknown type 'f64'; WGSL's widest floating-point type is 'f32'

// == a Rust index type
  var a: usize;
//       ^^^^^ error: unknown type 'usize'; WGSL calls it 'u32'

// == a conditional operator
  let a = x > 0.0 ? 1.0 : 0.0;
//                ^ error: invalid character '?' (U+003F); WGSL has no '?:', so write 'select(if_false, if_true, condition)'

// == an if expression
  let a = if x > 0.0 { 1.0 } else { 0.0 };
//           ^ error: expected ';', found 'x'; 'if' is not an expression, so write 'select(if_false, if_true, condition)'

// == let mut
  let mut a = 1.0;
//    ^^^ error: 'mut' is a reserved word; a variable that changes is declared with 'var'

// == as
  let a = i as f32;
//          ^^ error: expected ';', found 'as'; a conversion is written 'f32(…)'

// == a C cast
  let a = (f32)i;
//             ^ error: expected ';', found 'i'; a conversion is written 'f32(…)'

// == a range loop
  for k in 0..4 {}
//    ^ error: expected '(', found 'k'; write 'for (var i = 0; i < count; i++)'

// == a do loop
  do { } while (x > 0.0);
//   ^ error: expected an assignment, found '{'; write 'loop { … continuing { break if !condition; } }'

// == mul
  let a = mul(m, color);
//        ^^^ error: no function is named 'mul'; matrices and vectors are multiplied with '*'

// == lerp
  let a = lerp(x, 1.0, 0.5);
//        ^^^^ error: no function is named 'lerp'; WGSL calls it 'mix'

// == frac
  let a = frac(x);
//        ^^^^ error: no function is named 'frac'; WGSL calls it 'fract'

// == mod
  let a = mod(x, 2.0);
//        ^^^ error: no function is named 'mod'; write 'x - y * floor(x / y)', or 'x % y' to keep the sign of 'x'

// == inversesqrt
  let a = inversesqrt(x);
//        ^^^^^^^^^^^ error: no function is named 'inversesqrt'; did you mean 'inverseSqrt'?

// == dFdx
  let a = dFdx(x);
//        ^^^^ error: no function is named 'dFdx'; WGSL calls it 'dpdx'

// == inverse
  let a = inverse(m);
//        ^^^^^^^ error: no function is named 'inverse'; WGSL cannot invert a matrix, so pass the inverse in a buffer

// == atan of two
  let a = atan(uv.y, uv.x);
//        ^^^^^^^^^^^^^^^^ error: 'atan' cannot be called with (f32, f32); WGSL calls that 'atan2'
//| its overloads are:
//|   atan(T) -> T
//|   atan(vecN<T>) -> vecN<T>
//|   where T is f32 or f16

// == barrier
  barrier();
//^^^^^^^ error: no function is named 'barrier'; WGSL calls it 'workgroupBarrier'

// == floatBitsToUint
  let a = floatBitsToUint(x);
//        ^^^^^^^^^^^^^^^ error: no function is named 'floatBitsToUint'; WGSL calls it 'bitcast<u32>'

// == gl_FragCoord
  let a = gl_FragCoord.xy;
//        ^^^^^^^^^^^^ error: no value is named 'gl_FragCoord'; in WGSL it is a parameter or the result of the entry point, with '@builtin(position)'

// == Math
  let a = Math.sin(x);
//                ^ error: expected ';', found '('; write 'sin(…)', without 'Math.'

// == a method
  let a = v.length();
//                ^ error: expected ';', found '('; WGSL has no methods; call a function, as in 'length(…)'

// == the length of an array
  let a = input.length;
//              ^^^^^^ error: 'array<f32>' has no member 'length'; write 'arrayLength(&input)'

// == an if without braces
  if (x > 0.0) return;
//             ^^^^^^ error: expected '{', found 'return'; a body needs braces, even around one statement

// == elif
  if x > 0.0 {} elif x < 0.0 {}
//                   ^ error: expected an assignment, found 'x'; write 'else if'

// == a case without braces
  switch i { case 0: break; default: break; }
//                   ^^^^^ error: expected '{', found 'break'; the body of a case needs braces, and no 'break'

// == a prefix increment
  var a = 0; ++a;
//           ^ error: expected an expression, found '+'; '++' and '--' follow a variable, as a statement of their own

// == an increment as a value
  var a = 0; let b = a++;
//                     ^ error: expected an expression, found '+'; '++' and '--' follow a variable, as a statement of their own

// == strict equality
  if i === 1 {}
//       ^ error: expected an expression, found '='; write '=='

// == a power operator
  let a = x ** 2.0;
//           ^^^^^ error: '*' needs a pointer, found 'abstract-float'; WGSL has no '**', so write 'pow(base, exponent)'

// == a power by caret
  let a = x ^ 2.0;
//        ^^^^^^^ error: '^' cannot be applied to 'f32' and 'abstract-float'; a power is 'pow(x, 2.0)'
//| '^' takes two integers of one type, or two vectors of them

// == an array literal
  let a = [1.0, 2.0];
//        ^ error: expected an expression, found '['; write 'array(a, b, …)'

// == a brace initializer
  let a: array<f32, 2> = {1.0, 2.0};
//                       ^ error: expected an expression, found '{'; write a constructor, such as 'array(a, b, …)' or 'Name(a, b, …)'

// == a C array
  var a: f32[4];
//          ^ error: expected ';', found '['; write 'array<f32, N>'

// == a structure literal
  let a = Light { position: v, color: v, intensity: x };
//              ^ error: expected ';', found '{'; write 'Light(…)', with a value for each member in order

// == two variables at once
  var a = 1, b = 2;
//         ^ error: expected ';', found ','; each declaration or assignment is a statement of its own

// == a string
  let a = "red";
//        ^ error: invalid character '"' (U+0022); WGSL has no strings

// == a texture swizzle
  let a = color.st;
//              ^^ error: 'vec4<f32>' has no member 'st'; a swizzle's letters are all from 'xyzw' or all from 'rgba', so write 'xy'

// == a Rust suffix
  let a = 1u32;
//          ^^ error: expected ';', found '32'; a number's only suffixes are 'i' and 'u' for integers, and 'f' and 'h'

// == an integer as a condition
  if i {}
//   ^ error: the condition must be 'bool', and is 'i32'; write 'i != 0'

// == an arrow through a pointer
  var a = light; let p = &a; let b = p->color;
//                                    ^^ error: expected ';', found '->'; members are reached with '.', even through a pointer

// == a function in a function
  fn inner() {}
//   ^^^^^ error: expected an assignment, found 'inner'; 'fn' is valid only at module scope, so a '}' may be missing before it
//| at 9:79, info: this '{' is still open
