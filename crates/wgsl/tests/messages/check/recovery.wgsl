// Several errors in one shader, and none that follows from another.

// == each faulty declaration and statement is reported
  const a: u32 = -1;
//               ^^ error: -1 cannot be represented as 'u32'
  struct S { m: float }
//              ^^^^^ error: unknown type 'float'; WGSL calls it 'f32'
  fn f() { let b: bool = 1; if 1 { _ = 1u + 1i; } else { _ = sin(); } }
//                       ^ error: the initializer of 'b' must be 'bool', and is 'abstract-int'; write '1 != 0'
//                             ^ error: the condition must be 'bool', and is 'abstract-int'; write '1 != 0'
//                                     ^^^^^^^ error: '+' cannot be applied to 'u32' and 'i32'; write 'u32(1i)'
//| '+' takes two numbers or vectors of one type, or a vector and a number of its component type
//                                                           ^^^^^ error: 'sin' cannot be called with (); it takes 1 argument
//| its overloads are:
//|   sin(T) -> T
//|   sin(vecN<T>) -> vecN<T>
//|   where T is f32 or f16

// == what uses a faulty declaration is not reported
  struct S { m: float }
//              ^^^^^ error: unknown type 'float'; WGSL calls it 'f32'
  alias T = array<S, 2>;
  var<private> v: T;
  fn f(s: S) -> T { let a = v[0].m; var b = a + s.m; b++; return v; }
  fn g() { _ = f(S()); let c = 1; c = 2; }
//                         ^ info: 'c' is declared here
//                                ^ error: 'c' is a 'let', and cannot be assigned to; declare it with 'var'

// == locals keep their meanings after a faulty one
  fn f() { let a = no; if no2 { let b = 1.0; } switch no3 { case no4 { let c = 1; } } let d = true; _ = d + 1; }
//                 ^^ error: no value is named 'no'
//                        ^^^ error: no value is named 'no2'
//                                                    ^^^ error: no value is named 'no3'
//                                                               ^^^ error: no value is named 'no4'
//                                                                                                      ^^^^^ error: '+' cannot be applied to 'bool' and 'abstract-int'; write 'f32(d)'
//| '+' takes two numbers or vectors of one type, or a vector and a number of its component type

// == an unknown name is reported once
  fn f() { let colour = 1; _ = color; _ = color + 1; }
//                             ^^^^^ error: no value is named 'color'; did you mean 'colour'?
  fn g() { _ = color; }

// == a missing 'enable' is reported once
  var<private> a: f16;
//                ^^^ error: 'f16' needs 'enable f16;' at the top of the shader, and a device with the 'shader-f16' feature
  const b = 1h;

// == the calls of a function with a faulty body are checked
  fn f(a: u32) -> u32 { return a + 1.5; }
//   ^ info: 'f' takes (a: u32)
//                             ^^^^^^^ error: '+' cannot be applied to 'u32' and 'abstract-float'; write 'f32(a)'
//| '+' takes two numbers or vectors of one type, or a vector and a number of its component type
  fn g() { _ = f(1); _ = f(true); }
//                         ^^^^ error: argument 1 of 'f' must be 'u32', and is 'bool'; write 'u32(true)'

// == the body of a function with a faulty heading is checked
  fn f(a: int, b: u32) -> float { _ = a; _ = b + 1.5; return b; }
//        ^^^ error: unknown type 'int'; WGSL calls it 'i32'
//                        ^^^^^ error: unknown type 'float'; WGSL calls it 'f32'
//                                           ^^^^^^^ error: '+' cannot be applied to 'u32' and 'abstract-float'; write 'f32(b)'
//| '+' takes two numbers or vectors of one type, or a vector and a number of its component type

// == a missing return type is reported once
  fn f(a: bool) { if a { return 1; } return 2; }
//                              ^ error: this function has no return type; put '-> i32' before its body
  fn g() { _ = f(true); }

// == a faulty jump leaves no verdict on the paths
  fn f() -> u32 { loop { continuing { break; } } }
//                                    ^^^^^ error: 'break' cannot leave 'continuing'; use 'break if'
  fn g() -> u32 { switch 1 { case 1 { return 1; } } }
//                ^^^^^^ error: a 'switch' needs a 'default'; add 'default {}'

// == a name that is declared twice means neither
  fn f(a: u32) { f(a, 1); }
//   ^ info: it is first declared here
  fn f(a: u32, b: u32) { _ = no; }
//   ^ error: 'f' is already declared; functions cannot be overloaded, so each needs its own name
//                           ^^ error: no value is named 'no'
  fn g() { f(1); f(1, 2); }

// == each cycle is reported once
  fn f() { f(); f(); _ = no; }
//         ^ error: 'f' depends on itself, and WGSL has no recursion; use a loop
//                       ^^ error: no value is named 'no'
  const a = b;
//          ^ info: 'a' uses 'b' here
  const b = a + a;
//          ^ error: 'a' depends on itself, and WGSL has no recursion

// == two entry points that reach one mistake get one error
  fn f() { discard; }
//         ^^^^^^^ error: 'discard' cannot be used by the compute shader 'a'; it is only for fragment shaders
  @compute @workgroup_size(1) fn a() { f(); }
//                                     ^ info: 'a' calls 'f' here
  @compute @workgroup_size(1) fn b() { f(); }

// == a failure on the right of a decided '&&' hides no later error
  fn f() { _ = false && no; _ = 1 / 0; }
//                      ^^ error: no value is named 'no'
//                              ^^^^^ error: division by zero
//| the left operand is 1 and the right operand is 0

// == the analyses report each function
  var<private> own: bool;
  fn copy(to: ptr<function, i32>, source: ptr<function, i32>) { *to = *source; }
  fn f() { if own { workgroupBarrier(); workgroupBarrier(); } }
//            ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                  ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
  fn g() { var a = 1; copy(&a, &a); f(); }
//                         ^^ info: this points into the same variable
//                             ^^ error: this pointer is an alias of an earlier argument, and 'copy' writes through one of them; pass a copy of the variable for one
  fn h() { if own { storageBarrier(); } }
//            ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                  ^^^^^^^^^^^^^^ error: 'storageBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == the analyses wait until the types are right
  var<private> own: bool;
  fn f() { var a = own; a = 1; if a { workgroupBarrier(); } }
//                          ^ error: the value for 'a' must be 'bool', and is 'abstract-int'; write '1 != 0'

// == each block warns of its first unreachable statement
  fn f() { return; if true { return; _ = 1; } _ = 2; }
//                 ^^ warning: this code is unreachable; every path before it ends in a 'return', a 'break' or a 'continue'
//                                   ^ warning: this code is unreachable; every path before it ends in a 'return', a 'break' or a 'continue'

// == what follows 'discard' and the update of a 'for' get no warning
  fn f() { discard; for (var i = 0; i < 2; i++) { break; } return; ; }

// == Chrome's rule sets the severity of unreachable code
  diagnostic(off, chromium.unreachable_code);
  fn f() { return; _ = 1; }
  @diagnostic(error, chromium.unreachable_code) fn g() { return; _ = 1; }
//                                                               ^ error: this code is unreachable; every path before it ends in a 'return', a 'break' or a 'continue'

// == an unknown member is reported once
  struct S { colour: f32 }
  fn f(s: S) { _ = s.color; _ = s.color; }
//                   ^^^^^ error: 'S' has no member 'color'; did you mean 'colour'?
//| its members are 'colour'

// == a missing 'return' is one error
  fn f() -> f32 { sin(1.0); }
//                ^^^ error: the result of 'sin' must be used; assign it, or drop it with '_ ='
