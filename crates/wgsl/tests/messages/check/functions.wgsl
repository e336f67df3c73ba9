// Parameters, results and calls of the shader's own functions.

// == pointers, textures and samplers can be passed
  @group(0) @binding(0) var t: texture_2d<f32>;
  @group(0) @binding(1) var s: sampler;
  @group(0) @binding(2) var<storage, read_write> out: array<vec4f>;
  fn copy(t: texture_2d<f32>, s: sampler, to: ptr<storage, vec4f, read_write>) {
    *to = textureSampleLevel(t, s, vec2f(), 0);
  }
  @compute @workgroup_size(1) fn main() { copy(t, s, &out[1]); }

// == an atomic cannot be passed
  fn f(a: atomic<u32>) {}
//     ^ error: 'atomic<u32>' cannot be passed by value; take a pointer to it

// == a runtime-sized array cannot be passed
  fn f(a: array<u32>) {}
//     ^ error: 'array<u32>' cannot be passed by value; take a pointer to it

// == a pointer cannot be returned
  fn f(p: ptr<function, i32>) -> ptr<function, i32> { return p; }
//                               ^^^ error: 'ptr<function, i32, read_write>' cannot be returned

// == a parameter cannot be assigned to
  fn f(a: i32) { a = 1; }
//     ^ info: 'a' is declared here
//               ^ error: 'a' is a parameter, and cannot be assigned to; copy it into a 'var' first, or take a 'ptr<function, T>' to change the caller's

// == only an entry point has inputs
  fn f(@location(0) a: f32) {}
//      ^^^^^^^^ error: '@location' is valid only for an entry point, and this function has no '@vertex', '@fragment' or '@compute'

// == only an entry point has outputs
  fn f() -> @builtin(frag_depth) f32 { return 0; }
//           ^^^^^^^ error: '@builtin' is valid only for an entry point, and this function has no '@vertex', '@fragment' or '@compute'

// == a function has no group
  @group(0) fn f() {}
// ^^^^^ error: '@group' is not valid here; it is for a module-scope 'var'

// == a result has the return type
  fn f() -> u32 { return 1i; }
//                       ^^ error: the returned value must be 'u32', and is 'i32'; write 'u32(1i)'

// == a function with a return type returns a value
  fn f() -> u32 { return; }
//                ^^^^^^ error: this function must return a 'u32'

// == a function without one returns none
  fn f() { return 1; }
//                ^ error: this function has no return type; put '-> i32' before its body

// == every path can return in its own way
  fn a(n: i32) -> f32 { if n > 0 { return 1; } else { return 2; } }
  fn b(n: i32) -> f32 { switch n { case 1 { return 1; } default { return 2; } } }
  fn c(n: i32) -> f32 { loop { if n > 0 { return 1; } } }
  fn d() -> f32 { { return 1; } let unreached = 1; }
//                              ^^^ warning: this code is unreachable; every path before it ends in a 'return', a 'break' or a 'continue'
  fn e() -> f32 { loop { return 1; continuing { break if true; } } }
  @compute @workgroup_size(1) fn main() { _ = a(1) + b(1) + c(1) + d() + e(); }

// == a constant condition does not make a branch certain
  fn f() -> i32 { if true { return 1; } }
//   ^ error: 'f' can end without returning a value; every path needs a 'return' of 'i32'

// == a constant condition does not make a loop endless
  fn f() -> i32 { while true { return 1; } }
//   ^ error: 'f' can end without returning a value; every path needs a 'return' of 'i32'

// == a 'break' can skip the 'return' of a case
  fn f(n: i32) -> i32 { switch n { default { if n > 0 { break; } return 1; } } }
//   ^ error: 'f' can end without returning a value; every path needs a 'return' of 'i32'

// == 'discard' does not return
  fn f() -> i32 { discard; }
//   ^ error: 'f' can end without returning a value; every path needs a 'return' of 'i32'

// == a call gives every argument
  fn g(a: i32, b: i32) {} fn f() { g(1); }
//   ^ info: 'g' takes (a: i32, b: i32)
//                                 ^ error: 'g' takes 2 arguments, and is given 1

// == an argument has its parameter's type
  fn g(a: i32) {} fn f() { g(1u); }
//   ^ info: 'g' takes (a: i32)
//                           ^^ error: argument 1 of 'g' must be 'i32', and is 'u32'; write 'i32(1u)'

// == a pointer argument has its parameter's address space
  var<private> a: i32; fn g(p: ptr<function, i32>) {} fn f() { g(&a); }
//                        ^ info: 'g' takes (p: ptr<function, i32, read_write>)
//                                                               ^^ error: argument 1 of 'g' must be 'ptr<function, i32, read_write>', and is 'ptr<private, i32, read_write>'; a pointer's address space is part of its type

// == a call without a result is no value
  fn g() {} fn f() { _ = g(); }
//                       ^^^ error: 'g' returns no value

// == an entry point cannot be called
  @fragment fn main() {} fn f() { main(); }
//                                ^^^^ error: 'main' is an entry point, and cannot be called; move its body into a plain function

// == a result can be dropped
  fn g() -> i32 { return 1; } @must_use fn h() -> i32 { return 1; }
  @compute @workgroup_size(1) fn main() { g(); _ = h(); }

// == a '@must_use' result cannot be dropped
  @must_use fn g() -> i32 { return 1; } fn f() { g(); }
//                                               ^ error: the result of 'g' must be used; assign it, or drop it with '_ ='

// == '@must_use' needs a result
  @must_use fn f() {}
//             ^ error: '@must_use' needs a return type
