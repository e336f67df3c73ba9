// What module-scope names stand for, and the order of declarations.

// == declarations can come in any order
  @compute @workgroup_size(width) fn main() { cells[0] = make(); }
  fn make() -> Cell { return Cell(width); }
  var<private> cells: Row;
  alias Row = array<Cell, width>;
  struct Cell { a: i32 }
  const width = 2;

// == a module declares a name once
  const a = 1; fn a() {}
//      ^ info: it is first declared here
//                ^ error: 'a' is already declared

// == parameters have different names
  fn f(a: i32, a: i32) {}
//     ^ info: it is first declared here
//             ^ error: 'a' is already declared in this scope

// == parameters share the scope of the body
  fn f(a: i32) { var a = 1; }
//     ^ info: it is first declared here
//                   ^ error: 'a' is already declared in this scope

// == a parameter is not visible in the parameter list
  const n = 2; fn f(n: i32, a: array<i32, n>) {}

// == a function cannot call itself
  fn f() { f(); }
//         ^ error: 'f' depends on itself, and WGSL has no recursion; use a loop

// == functions cannot call each other
  fn f() { g(); } fn g() { f(); }
//         ^ info: 'f' uses 'g' here
//                         ^ error: 'f' depends on itself, and WGSL has no recursion; use a loop

// == a structure cannot hold itself
  struct S { a: array<S, 2> }
//                    ^ error: 'S' depends on itself, and WGSL has no recursion

// == constants cannot form a cycle
  const a = b; const b = a + 1;
//          ^ info: 'a' uses 'b' here
//                       ^ error: 'a' depends on itself, and WGSL has no recursion

// == a local name that hides its function is no recursion
  fn f() -> i32 { let f = 1; return f; }

// == a declaration can hide a predeclared name
  alias f32 = u32; fn sin(a: f32) -> f32 { return a; }
  @compute @workgroup_size(1) fn main() { let a: u32 = sin(1u); }

// == a hidden type is no longer a type
  const i32 = 1; var<private> a: i32;
//      ^^^ info: 'i32' is declared here
//                               ^^^ error: 'i32' is a 'const', and not a type; it hides the type of that name, so rename it

// == a hidden function is no longer a function
  fn f() { let max = 1; _ = max(1, 2); }
//             ^^^ info: 'max' is declared here
//                          ^^^ error: 'max' is a 'let', and not a function; it hides the function of that name, so rename it

// == a hidden address space is no longer one
  const workgroup = 1; var<workgroup> a: i32;
//                         ^^^^^^^^^ error: a declaration named 'workgroup' hides the address space; rename it

// == a type is no value
  struct S { a: i32 } const a = S;
//       ^ info: 'S' is declared here
//                              ^ error: 'S' is a type, and not a value; 'S(…)' makes one

// == a function is no value
  fn f() {} const a = f;
//   ^ info: 'f' is declared here
//                    ^ error: 'f' is a function, and not a value; 'f(…)' calls it

// == a value must be declared
  const a = b;
//          ^ error: no value is named 'b'

// == a type must be declared
  alias A = float;
//          ^^^^^ error: unknown type 'float'; WGSL calls it 'f32'

// == a function must be declared
  const a = lerp(1, 2);
//          ^^^^ error: no function is named 'lerp'; WGSL calls it 'mix'

// == a declared type takes no template list
  struct S { a: i32 } alias A = S<i32>;
//                              ^ error: 'S' takes no template arguments
