// The grammar of module-scope declarations and their attributes.

// == stray semicolons are empty declarations
  ; struct S { a: i32 }; fn f() {};;

// == lists can have trailing commas
  struct S { @size(8,) a: i32, }
  fn f(a: i32,) {}
  @compute @workgroup_size(1, 1, 1,) fn main() { f(1,); }

// == a statement is no declaration
  return;
//^^^^^^ error: expected a declaration, found 'return'; a statement must be in a function

// == 'let' is for functions
  let a = 1;
//^^^ error: 'let' is not valid at module scope; use 'const'

// == a declaration ends with a semicolon
  const a = 1 const b = 2;
//            ^^^^^ error: expected ';', found 'const'

// == a shader cannot end within a declaration
  fn f() {
//       ^ info: this '{' is still open
//        ^ error: expected '}', found the end of the shader

// == an attribute needs a declaration
  @compute
//        ^ error: expected a declaration, found the end of the shader; one starts with 'fn', 'var', 'const', 'override', 'struct', 'alias' or 'const_assert'

// == an alias needs an equals sign
  alias A i32;
//        ^^^ error: expected '=', found 'i32'

// == members are separated by commas
  struct S { a: i32; b: i32 }
//                 ^ error: expected ',' or '}', found ';'; members are separated by commas

// == a parameter needs a type
  fn f(a) {}
//      ^ error: expected ':', found ')'; 'a' needs a type, as in 'a: f32'

// == a function needs a body
  fn f();
//      ^ error: expected '{', found ';'

// == only 'var' takes a template list
  const<private> a = 1;
//     ^ error: expected a name, found '<'

// == an attribute must be known
  @inline fn f() {}
// ^^^^^^ error: unknown attribute 'inline'
//| the choices are 'location', 'group', 'binding', 'builtin', 'vertex', 'fragment', 'compute', 'workgroup_size', 'interpolate', 'id', 'align', 'size', 'invariant', 'must_use', 'blend_src', 'diagnostic' and 'subgroup_size'

// == '@const' is not for a shader's own functions
  @const fn f() {}
// ^^^^^ error: unknown attribute 'const'
//| the choices are 'location', 'group', 'binding', 'builtin', 'vertex', 'fragment', 'compute', 'workgroup_size', 'interpolate', 'id', 'align', 'size', 'invariant', 'must_use', 'blend_src', 'diagnostic' and 'subgroup_size'

// == an attribute is given once
  @id(1) @id(1) override a = 1;
//        ^^ error: '@id' is given twice

// == '@diagnostic' can repeat for different rules
  @diagnostic(off, derivative_uniformity) @diagnostic(off, subgroup_uniformity) fn f() {}

// == '@diagnostic' cannot repeat for one rule
  @diagnostic(off, derivative_uniformity) @diagnostic(info, derivative_uniformity) fn f() {}
//                                         ^^^^^^^^^^ error: '@diagnostic' is given twice

// == an attribute with parameters needs parentheses
  @id override a = 1;
//    ^^^^^^^^ error: expected '(', found 'override'

// == an attribute without parameters takes no parentheses
  @fragment() fn f() {}
//         ^ error: expected a declaration, found '('; one starts with 'fn', 'var', 'const', 'override', 'struct', 'alias' or 'const_assert'

// == an attribute's arguments cannot be left out
  @id() override a = 1;
// ^^ error: '@id' needs an argument

// == '@id' takes one argument
  @id(1, 2) override a = 1;
// ^^ error: '@id' takes at most 1 argument, and is given 2

// == '@interpolate' takes two arguments at most
  struct S { @location(0) @interpolate(flat, first, first) a: f32 }
//                         ^^^^^^^^^^^ error: '@interpolate' takes at most 2 arguments, and is given 3

// == a workgroup has three dimensions at most
  @compute @workgroup_size(1, 1, 1, 1) fn f() {}
//          ^^^^^^^^^^^^^^ error: '@workgroup_size' takes at most 3 arguments, and is given 4

// == a built-in value is a name
  struct S { @builtin(0) a: u32 }
//                    ^ error: expected a name, found '0'
