// The grammar of statements and expressions, and local scopes.
fn act() {}
@compute @workgroup_size(1) fn main() {
  var n = 1;
  var yes = true;
  // (each case)
}

// == statements and blocks can be empty
  ;; {} { ; }

// == a statement ends with a semicolon
  n = 2 n = 3;
//      ^ error: expected ';', found 'n'

// == an expression is no statement
  n + 1;
//  ^ error: expected an assignment, found '+'; an expression alone is not a statement, so give it to 'return', 'let' or '_ ='

// == a call in parentheses is no statement
  (act());
//       ^ error: expected an assignment, found ';'; an expression alone is not a statement, so give it to 'return', 'let' or '_ ='

// == an increment is one token
  n + +;
//  ^ error: expected an assignment, found '+'; an expression alone is not a statement, so give it to 'return', 'let' or '_ ='

// == an increment is no expression
  let a = n++;
//          ^ error: expected an expression, found '+'; '++' and '--' follow a variable, as a statement of their own

// == a phony assignment is never compound
  _ += 1;
//  ^^ error: expected '=', found '+='

// == every compound assignment is a token
  n += 1; n -= 1; n *= 2; n /= 2; n %= 2; n &= 1; n |= 1; n ^= 1; n <<= 1; n >>= 1; n++; (n)--;

// == a branch needs braces
  if yes n = 2;
//       ^ error: expected '{', found 'n'; a body needs braces, even around one statement

// == 'else if' chains
  if n == 1 { n = 2; } else if (n == 2) { n = 3; } else { n = 4; }

// == each part of a 'for' is optional
  for (;;) { break; }
  for (act(); n < 2; act()) { n++; }
  for (let last = 4; n < last; n += 1) {}

// == a 'for' has three parts
  for (var i = 0; i < 2) {}
//                     ^ error: expected ';', found ')'

// == the colon of a case is optional, and so is a last comma
  switch n { case 1, 2, {} case 3,: {} case 4: {} default {} }

// == 'default' can be among the selectors
  switch n { case 1, default, 2 {} }

// == a 'switch' holds only clauses
  switch n { n = 1; }
//           ^ error: expected 'case' or 'default', found 'n'

// == a 'default' clause has no list
  switch n { default, 1 {} }
//                  ^ error: expected '{', found ','

// == 'continuing' ends the loop
  loop { break; continuing {} n = 1; }
//                            ^ error: expected '}', found 'n'

// == 'continuing' belongs to 'loop' only
  while yes { continuing {} }
//            ^^^^^^^^^^ error: expected '}', found 'continuing'

// == 'break if' belongs to 'continuing'
  loop { break if yes; }
//       ^^^^^ error: expected '}', found 'break'

// == 'break if' ends 'continuing'
  loop { continuing { break if yes; n = 1; } }
//                                  ^ error: expected '}', found 'n'

// == '@diagnostic' can precede control flow and any block
  @diagnostic(off, a.b) {}
  @diagnostic(off, a.b) if yes @diagnostic(off, a.b) {} else @diagnostic(off, a.b) {}
  @diagnostic(off, a.b) switch n @diagnostic(off, a.b) { case default, @diagnostic(off, a.b) {} }
  @diagnostic(off, a.b) loop { continuing @diagnostic(off, a.b) { break if yes; } }

// == '@diagnostic' cannot precede a simple statement
  @diagnostic(off, a.b) n = 1;
//                      ^ error: this statement takes no attributes

// == no other attribute can precede a statement
  @must_use {}
// ^^^^^^^^ error: '@must_use' is not valid on a statement

// == an operator needs a right operand
  n = 1 + ;
//        ^ error: expected an expression, found ';'

// == a parenthesis must be closed
  n = (1 + 2;
//    ^ info: this '(' is still open
//          ^ error: expected ')', found ';'

// == an index must be closed
  n = vec2(1)[0;
//           ^ info: this '[' is still open
//             ^ error: expected ']', found ';'

// == a member is a name
  n = vec2(1).(x);
//            ^ error: expected a name, found '('

// == products bind tighter than sums, and sums than comparisons
  const_assert 1 + 2 * 3 == 7 && 7 - 6 / 2 % 2 == 6 && 1 << 2 <= 4 && 3 >= 8 >> 2;

// == operators of one level group from the left
  const_assert 8 - 4 - 2 == 2 && 8 / 4 / 2 == 1;

// == unary operators bind tighter than binary ones, and looser than access
  const_assert -vec2(1, 2).y + 3 == 1 && ~0 * 2 == -2 && !true != true;

// == one bitwise or logical operator can chain
  n = n & 1 & 3; n = n | 1 | 2; n = n ^ 1 ^ 2; yes = yes || yes || yes;

// == bitwise operators do not mix
  n = n & 1 | 2;
//          ^ error: '|' needs parentheses to be mixed with '&'; write '(a & b) | c' or 'a & (b | c)'

// == a bitwise operator does not mix with a sum
  n = n + 1 & 2;
//          ^ error: '&' needs parentheses to be mixed with '+'; write '(a + b) & c' or 'a + (b & c)'

// == logical operators do not mix
  yes = yes && yes || yes;
//                 ^^ error: '||' needs parentheses to be mixed with '&&'; write '(a && b) || c' or 'a && (b || c)'

// == comparisons do not chain
  yes = n == 1 == yes;
//             ^^ error: '==' needs parentheses to be mixed with '=='; comparisons do not chain, so write 'a == b && b == c'

// == shifts do not chain
  n = n << 1 << 1;
//           ^^ error: '<<' needs parentheses to be mixed with '<<'; write '(a << b) << c' or 'a << (b << c)'

// == a shift does not mix with a sum
  n = n << 1 + 1;
//           ^ error: '+' needs parentheses to be mixed with '<<'; write '(a << b) + c' or 'a << (b + c)'

// == a scope declares a name once
  let n = 2;
//    ^ error: 'n' is already declared in this scope
//| at 4:7, info: it is first declared here

// == an inner scope hides a name until it ends
  { let n = 2.5; let a: f32 = n; }
  let b: i32 = n;

// == an initializer sees the outer name
  { let n = n + 1; }

// == a name ends with its block
  { let a = 1; } n = a;
//      ^ info: this 'a' lasts only to the end of its block
//                   ^ error: no value is named 'a'

// == a local name is not visible before its declaration
  n = a; let a = 1;
//    ^ error: no value is named 'a'
//           ^ info: this 'a' can be used only after its declaration

// == the variable of a 'for' ends with the loop
  for (var i = 0; i < 2; i++) {} n = i;
//         ^ info: this 'i' lasts only to the end of its block
//                                   ^ error: no value is named 'i'

// == the update of a 'for' does not see into the body
  for (; n < 2; n += by) { let by = 1; }
//                   ^^ error: no value is named 'by'
//                             ^^ info: this 'by' can be used only after its declaration
