// The operands that each operator takes, and the type that it gives.
enable f16;
@compute @workgroup_size(1) fn main() {
  var i = 1i;
  var u = 1u;
  var f = 1f;
  var b = true;
  // (each case)
}

// == unary operators work on scalars and vectors
  let x: vec2i = -vec2(i); let y: vec2u = ~vec2(u); let z: vec2<bool> = !vec2(b); f = -f;

// == an unsigned value has no negation
  _ = -u;
//    ^^ error: '-' cannot be applied to 'u32'

// == a matrix has no negation
  _ = -mat2x2f();
//    ^^^^^^^^^^ error: '-' cannot be applied to 'mat2x2<f32>'

// == '!' is for bools
  _ = !i;
//    ^^ error: '!' cannot be applied to 'i32'

// == '~' is for integers
  _ = ~b;
//    ^^ error: '~' cannot be applied to 'bool'

// == arithmetic mixes vectors with scalars
  let x: vec3f = f - vec3(f) % 2; let y: vec2u = vec2(1, 2) * u; let z: f16 = 1 + 0.5 / 2h;

// == concrete types never convert
  _ = f + 1h;
//    ^^^^^^ error: '+' cannot be applied to 'f32' and 'f16'

// == an abstract float does not meet an integer
  _ = i * 0.5;
//    ^^^^^^^ error: '*' cannot be applied to 'i32' and 'abstract-float'

// == vectors must be equally wide
  _ = vec2(f) - vec3(f);
//    ^^^^^^^^^^^^^^^^^ error: '-' cannot be applied to 'vec2<f32>' and 'vec3<f32>'

// == bools have no arithmetic
  _ = b % b;
//    ^^^^^ error: '%' cannot be applied to 'bool' and 'bool'

// == matrix products follow rows and columns
  let m = mat2x3(f, f, f, f, f, f);
  let x: vec3f = m * vec2(f); let y: vec2f = vec3(f) * m; let z: mat4x3f = m * mat4x2f();
  let w: mat2x3f = 2 * m + m * f - m;

// == a column vector has a component for each column
  _ = mat2x3f() * vec3f();
//    ^^^^^^^^^^^^^^^^^^^ error: '*' cannot be applied to 'mat2x3<f32>' and 'vec3<f32>'

// == a row vector has a component for each row
  _ = vec2f() * mat2x3f();
//    ^^^^^^^^^^^^^^^^^^^ error: '*' cannot be applied to 'vec2<f32>' and 'mat2x3<f32>'

// == multiplied matrices share their inner size
  _ = mat2x3f() * mat2x3f();
//    ^^^^^^^^^^^^^^^^^^^^^ error: '*' cannot be applied to 'mat2x3<f32>' and 'mat2x3<f32>'

// == added matrices have one shape
  _ = mat2x3f() + mat3x2f();
//    ^^^^^^^^^^^^^^^^^^^^^ error: '+' cannot be applied to 'mat2x3<f32>' and 'mat3x2<f32>'

// == a matrix cannot be divided
  _ = mat2x2f() / f;
//    ^^^^^^^^^^^^^ error: '/' cannot be applied to 'mat2x2<f32>' and 'f32'

// == comparisons give a bool for each component
  let x: vec2<bool> = vec2(f) <= vec2(1); let y: bool = b != b;

// == equality does not mix vectors with scalars
  _ = vec2(i) == i;
//    ^^^^^^^^^^^^ error: '==' cannot be applied to 'vec2<i32>' and 'i32'

// == order does not mix vectors with scalars
  _ = vec2(i) >= i;
//    ^^^^^^^^^^^^ error: '>=' cannot be applied to 'vec2<i32>' and 'i32'

// == arrays cannot be compared
  _ = array(i) != array(i);
//    ^^^^^^^^^^^^^^^^^^^^ error: '!=' cannot be applied to 'array<i32, 1>' and 'array<i32, 1>'

// == bools have no order
  _ = b < b;
//    ^^^^^ error: '<' cannot be applied to 'bool' and 'bool'

// == signed and unsigned values have no order
  _ = i > u;
//    ^^^^^ error: '>' cannot be applied to 'i32' and 'u32'

// == pointers have no order
  _ = &i <= &i;
//    ^^^^^^^^ error: '<=' cannot be applied to 'ptr<function, i32, read_write>' and 'ptr<function, i32, read_write>'

// == '&' and '|' take bools and integers
  let x: vec2<bool> = vec2(b) & vec2(b); b = b | b; u = u ^ 1;

// == floats have no bits to combine
  _ = f & f;
//    ^^^^^ error: '&' cannot be applied to 'f32' and 'f32'

// == bitwise operators do not mix vectors with scalars
  _ = vec2(u) | u;
//    ^^^^^^^^^^^ error: '|' cannot be applied to 'vec2<u32>' and 'u32'

// == '^' takes no bools
  _ = b ^ b;
//    ^^^^^ error: '^' cannot be applied to 'bool' and 'bool'

// == '^' does not mix vectors with scalars
  _ = u ^ vec2(u);
//    ^^^^^^^^^^^ error: '^' cannot be applied to 'u32' and 'vec2<u32>'

// == '&&' takes no vectors
  _ = vec2(b) && vec2(b);
//    ^^^^^^^^^^^^^^^^^^ error: '&&' cannot be applied to 'vec2<bool>' and 'vec2<bool>'

// == '||' takes no integers
  _ = i || i;
//    ^^^^^^ error: '||' cannot be applied to 'i32' and 'i32'

// == a shift has the type of its left operand
  let x: i32 = i << 31; let y: vec2u = vec2(u) >> vec2(u); let z: u32 = 1 << 31;

// == a shift at run time makes its left operand concrete
  let x: u32 = 1 << u;
//             ^^^^^^ error: expected 'u32', found 'i32'

// == a shift count is unsigned
  _ = i << i;
//    ^^^^^^ error: '<<' cannot be applied to 'i32' and 'i32'

// == a float cannot be shifted
  _ = f >> u;
//    ^^^^^^ error: '>>' cannot be applied to 'f32' and 'u32'

// == a constant operand can spoil a runtime operation
  _ = i / 0;
//    ^^^^^ error: division by zero

// == a constant operation fails where it stands
  _ = f + f32(1 / 0);
//            ^^^^^ error: division by zero

// == a decided short circuit does not evaluate its right side
  const_assert true || 1 / 0 == 0; const_assert !(false && 1 / 0 == 0);

// == an undecided short circuit evaluates its right side
  _ = true && 1 / 0 == 0;
//            ^^^^^ error: division by zero

// == evaluation resumes after a short circuit
  _ = (false && true) || 1 / 0 == 0;
//                       ^^^^^ error: division by zero

// == a decided short circuit still checks types
  _ = false && 1;
//    ^^^^^^^^^^ error: '&&' cannot be applied to 'bool' and 'abstract-int'

// == a decided short circuit still evaluates array counts
  _ = false && array<bool, 1 / 0>()[0];
//                         ^^^^^ error: division by zero
