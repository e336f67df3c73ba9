// Comments, names, and telling template lists from comparisons.

// == an empty module is valid
  // Nothing but a comment.

// == block comments nest
  /* outer /* inner */ still a comment */ const a = 1;

// == a nested comment needs an end of its own
  /* outer /* inner */ const a = 1;
//^^ error: this comment is never closed

// == a line comment hides the start of a block comment
  const a = 1; // /*
  const b = a;

// == a dollar sign is no token
  const a = $1;
//          ^ error: invalid character '$' (U+0024); JavaScript fills in '${…}' only between backticks

// == there are no strings
  const a = "text";
//          ^ error: invalid character '"' (U+0022); WGSL has no strings

// == a symbol cannot be part of a name
  const price€ = 1;
//           ^ error: invalid character '€' (U+20AC)

// == a name can be in any script
  const größe = 1; const 幅 = größe; const_assert 幅 == 1;

// == a name can start with one underscore
  const _a = 1; const a__b = _a;

// == a name cannot start with two underscores
  const __a = 1;
//      ^^^ error: a name must not start with two underscores

// == an underscore alone is no name
  const _ = 1;
//      ^ error: expected a name, found '_'

// == a name cannot start with a digit
  const 2d = 1;
//      ^ error: expected a name, found '2'

// == a keyword cannot be declared
  const loop = 1;
//      ^^^^ error: 'loop' is a reserved word; choose another name, such as 'loop_'

// == a reserved word cannot be declared
  fn filter() {}
//   ^^^^^^ error: 'filter' is a reserved word; choose another name, such as 'filter_'

// == a member cannot have a reserved name
  struct S { type: u32 }
//           ^^^^ error: 'type' is a reserved word; choose another name, such as 'type_'

// == context-dependent names are not reserved
  const vertex = 1; const position = 2; const flat = 3; const off = 4; const Filter = 5;

// == two template lists can end together
  const a = array<vec2<i32>, 1>(); alias B = array<vec2<i32>>;

// == a template list can end right before an equals sign
  const a: vec2<i32>= vec2(1, 2);

// == a template list can have a trailing comma
  alias A = array<i32, 2,>;

// == a template list cannot be empty
  alias A = vec2<>;
//               ^ error: expected a template argument, found '>'

// == template arguments need commas
  alias A = array<i32 2>;
//                    ^ error: expected ',' or '>', found '2'

// == a comparison in parentheses does not end a template list
  alias A = array<i32, select(1, 2, 4 > 3)>; const_assert A()[1] == 0;

// == a left shift does not start a template list
  const n = 1; alias A = array<i32, n << 1>; const_assert A()[1] == 0;

// == a short-circuit operator keeps two comparisons apart
  const a = 1; const_assert a < 2 && a > 0; const_assert a < 0 || a > 0;

// == a closing bracket keeps two comparisons apart
  const a = 1; const_assert (a < 2) == (a > 0);

// == a semicolon keeps two comparisons apart
  const a = 1; const b = a < 2; const c = a > 0;

// == two comparisons in an argument list read as a template list
  const a = 1; const b = vec2(a < 2, a > (0));
//                            ^ error: 'a' takes no template arguments

// == two minus signs between operands subtract a negation
  const_assert 5--2 == 7;
