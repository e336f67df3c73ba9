// Several syntax errors in one shader, and none that follows from another.

// == each faulty statement is reported
  fn f() { let a = ; let b = 1; b + 1; if b > 0 { let c = (1; let d = 2 3; } }
//                 ^ error: expected an expression, found ';'
//                                ^ error: expected an assignment, found '+'; an expression alone is not a statement, so give it to 'return', 'let' or '_ ='
//                                                        ^ info: this '(' is still open
//                                                          ^ error: expected ')', found ';'
//                                                                      ^ error: expected ';', found '3'

// == each faulty declaration is reported
  const a = ;
//          ^ error: expected an expression, found ';'
  struct S { a: f32; b: f32; }
//                 ^ error: expected ',' or '}', found ';'; members are separated by commas
  @group(0) @bindng(0) var<uniform> u: f32;
//           ^^^^^^ error: unknown attribute 'bindng'; did you mean 'binding'?
//| the choices are 'location', 'group', 'binding', 'builtin', 'vertex', 'fragment', 'compute', 'workgroup_size', 'interpolate', 'id', 'align', 'size', 'invariant', 'must_use', 'blend_src', 'diagnostic' and 'subgroup_size'
  fn f() { return 1 1; }
//                  ^ error: expected ';', found '1'

// == a missing semicolon costs only its own statement
  const a = 1
//          ^ info: the ';' belongs after this
  const b = 2
//^^^^^ error: expected ';', found 'const'
//          ^ info: the ';' belongs after this
  fn f() {
//^^ error: expected ';', found 'fn'
    let c = 1
//          ^ info: the ';' belongs after this
    let d = 2
//  ^^^ error: expected ';', found 'let'
//          ^ info: the ';' belongs after this
  }
//^ error: expected ';', found '}'

// == the body after a faulty heading is parsed
  fn f(
    f32 a,
//      ^ error: expected ':', found 'a'; write 'a: f32'
    @location(0) b: f32
  ) -> @location(0) f32 {
    for (int i = 0; i < 4; i++) { let c = ; }
//           ^ error: expected an assignment, found 'i'; write 'var i: i32'
//                                        ^ error: expected an expression, found ';'
    if (a = 1) { let d = ; } else { let e = ; }
//        ^ error: expected ')', found '='; '=' assigns, and '==' compares
//                       ^ error: expected an expression, found ';'
//                                          ^ error: expected an expression, found ';'
  }

// == the parts of one statement are one error
  fn f() {
    if (true) return; else return;
//            ^^^^^^ error: expected '{', found 'return'; a body needs braces, even around one statement
    do {
//     ^ error: expected an assignment, found '{'; write 'loop { … continuing { break if !condition; } }'
    } while (true);
    let s = S { 1, 2 }.a;
//            ^ error: expected ';', found '{'; write 'S(…)', with a value for each member in order
    g(1; 2);
//   ^ info: this '(' is still open
//     ^ error: expected ',' or ')', found ';'
    switch 1 { case 1: return; default: return; }
//                     ^^^^^^ error: expected '{', found 'return'; the body of a case needs braces, and no 'break'
  }

// == a missing closing brace is one error
  fn f() { if true { let a = 1; }
  @compute @workgroup_size(1) fn g() { let b = 1; }
// ^^^^^^^ error: '@compute' is not valid on a statement; the function before this one may lack its '}'
  fn h() { let c = ; }
//                 ^ error: expected an expression, found ';'

// == a missing opening brace is one error
  fn f() { if true let a = 1; } var b = 1; b = 2; }
//                 ^^^ error: expected '{', found 'let'; a body needs braces, even around one statement
  fn g() { let c = ; }
//                 ^ error: expected an expression, found ';'

// == a statement with invalid characters is one error
  #version 450
//^ error: invalid character '#' (U+0023); WGSL has no preprocessor, so use 'const' or 'override', and join files in JavaScript
  enable f16;
  fn f() { let a = true ? 1 : 2; let b = "text"; }
//                      ^ error: invalid character '?' (U+003F); WGSL has no '?:', so write 'select(if_false, if_true, condition)'
//                                       ^ error: invalid character '"' (U+0022); WGSL has no strings

// == a name that is declared twice stays in its scope
  fn f() { { let a = 1; let a = 2; } let a = 3; for (var i = 0; ; i +) {} var i = 0; }
//               ^ info: it is first declared here
//                          ^ error: 'a' is already declared in this scope
//                                                                  ^ error: expected an assignment, found '+'; an expression alone is not a statement, so give it to 'return', 'let' or '_ ='

// == names and types wait until the syntax is right
  fn f() { let a = ; _ = a + unknown; }
//                 ^ error: expected an expression, found ';'
