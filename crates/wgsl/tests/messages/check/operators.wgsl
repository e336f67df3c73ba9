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
//    ^^ error: '-' cannot be applied to 'u32'; write '-i32(u)'
//| '-' takes a signed number, or a vector of them

// == a matrix has no negation
  _ = -mat2x2f();
//    ^^^^^^^^^^ error: '-' cannot be applied to 'mat2x2<f32>'
//| '-' takes a signed number, or a vector of them

// == '!' is for bools
  _ = !i;
//    ^^ error: '!' cannot be applied to 'i32'; write 'i == 0'
//| '!' takes a 'bool', or a vector of them

// == '~' is for integers
  _ = ~b;
//    ^^ error: '~' cannot be applied to 'bool'
//| '~' takes an integer, or a vector of them

// == arithmetic mixes vectors with scalars
  let x: vec3f = f - vec3(f) % 2; let y: vec2u = vec2(1, 2) * u; let z: f16 = 1 + 0.5 / 2h;

// == concrete types never convert
  _ = f + 1h;
//    ^^^^^^ error: '+' cannot be applied to 'f32' and 'f16'; write 'f32(1h)'
//| '+' takes two numbers or vectors of one type, or a vector and a number of its component type

// == an abstract float does not meet an integer
  _ = i * 0.5;
//    ^^^^^^^ error: '*' cannot be applied to 'i32' and 'abstract-float'; write 'f32(i)'
//| '*' takes two numbers or vectors of one type, or a vector and a number of its component type

// == vectors must be equally wide
  _ = vec2(f) - vec3(f);
//    ^^^^^^^^^^^^^^^^^ error: '-' cannot be applied to 'vec2<f32>' and 'vec3<f32>'; write 'vec3(f).xy'
//| '-' takes two numbers or vectors of one type, or a vector and a number of its component type

// == bools have no arithmetic
  _ = b % b;
//    ^^^^^ error: '%' cannot be applied to 'bool' and 'bool'
//| '%' takes two numbers or vectors of one type, or a vector and a number of its component type

// == matrix products follow rows and columns
  let m = mat2x3(f, f, f, f, f, f);
  let x: vec3f = m * vec2(f); let y: vec2f = vec3(f) * m; let z: mat4x3f = m * mat4x2f();
  let w: mat2x3f = 2 * m + m * f - m;

// == a column vector has a component for each column
  _ = mat2x3f() * vec3f();
//    ^^^^^^^^^^^^^^^^^^^ error: '*' cannot be applied to 'mat2x3<f32>' and 'vec3<f32>'; write 'vec3f().xy'
//| '*' multiplies a matCxR by a scalar, by a vecC or a matKxC on its right, or by a vecR on its left, all of one floating-point type

// == a row vector has a component for each row
  _ = vec2f() * mat2x3f();
//    ^^^^^^^^^^^^^^^^^^^ error: '*' cannot be applied to 'vec2<f32>' and 'mat2x3<f32>'; write 'vec3f(vec2f(), …)'
//| '*' multiplies a matCxR by a scalar, by a vecC or a matKxC on its right, or by a vecR on its left, all of one floating-point type

// == multiplied matrices share their inner size
  _ = mat2x3f() * mat2x3f();
//    ^^^^^^^^^^^^^^^^^^^^^ error: '*' cannot be applied to 'mat2x3<f32>' and 'mat2x3<f32>'
//| '*' multiplies a matCxR by a scalar, by a vecC or a matKxC on its right, or by a vecR on its left, all of one floating-point type

// == added matrices have one shape
  _ = mat2x3f() + mat3x2f();
//    ^^^^^^^^^^^^^^^^^^^^^ error: '+' cannot be applied to 'mat2x3<f32>' and 'mat3x2<f32>'
//| '+' takes a matrix only with another of the same type

// == a matrix cannot be divided
  _ = mat2x2f() / f;
//    ^^^^^^^^^^^^^ error: '/' cannot be applied to 'mat2x2<f32>' and 'f32'
//| '/' takes two numbers or vectors of one type, or a vector and a number of its component type

// == comparisons give a bool for each component
  let x: vec2<bool> = vec2(f) <= vec2(1); let y: bool = b != b;

// == equality does not mix vectors with scalars
  _ = vec2(i) == i;
//    ^^^^^^^^^^^^ error: '==' cannot be applied to 'vec2<i32>' and 'i32'; write 'vec2i(i)'
//| '==' takes two scalars or two vectors of one type

// == order does not mix vectors with scalars
  _ = vec2(i) >= i;
//    ^^^^^^^^^^^^ error: '>=' cannot be applied to 'vec2<i32>' and 'i32'; write 'vec2i(i)'
//| '>=' takes two numbers or two vectors of one type

// == arrays cannot be compared
  _ = array(i) != array(i);
//    ^^^^^^^^^^^^^^^^^^^^ error: '!=' cannot be applied to 'array<i32, 1>' and 'array<i32, 1>'
//| '!=' takes two scalars or two vectors of one type

// == bools have no order
  _ = b < b;
//    ^^^^^ error: '<' cannot be applied to 'bool' and 'bool'
//| '<' takes two numbers or two vectors of one type

// == signed and unsigned values have no order
  _ = i > u;
//    ^^^^^ error: '>' cannot be applied to 'i32' and 'u32'; write 'i32(u)'
//| '>' takes two numbers or two vectors of one type

// == pointers have no order
  _ = &i <= &i;
//    ^^^^^^^^ error: '<=' cannot be applied to 'ptr<function, i32, read_write>' and 'ptr<function, i32, read_write>'
//| '<=' takes two numbers or two vectors of one type

// == '&' and '|' take bools and integers
  let x: vec2<bool> = vec2(b) & vec2(b); b = b | b; u = u ^ 1;

// == floats have no bits to combine
  _ = f & f;
//    ^^^^^ error: '&' cannot be applied to 'f32' and 'f32'
//| '&' takes two integers or two bools of one type, or two vectors of them

// == bitwise operators do not mix vectors with scalars
  _ = vec2(u) | u;
//    ^^^^^^^^^^^ error: '|' cannot be applied to 'vec2<u32>' and 'u32'; write 'vec2u(u)'
//| '|' takes two integers or two bools of one type, or two vectors of them

// == '^' takes no bools
  _ = b ^ b;
//    ^^^^^ error: '^' cannot be applied to 'bool' and 'bool'
//| '^' takes two integers of one type, or two vectors of them

// == '^' does not mix vectors with scalars
  _ = u ^ vec2(u);
//    ^^^^^^^^^^^ error: '^' cannot be applied to 'u32' and 'vec2<u32>'; write 'vec2u(u)'
//| '^' takes two integers of one type, or two vectors of them

// == '&&' takes no vectors
  _ = vec2(b) && vec2(b);
//    ^^^^^^^^^^^^^^^^^^ error: '&&' cannot be applied to 'vec2<bool>' and 'vec2<bool>'
//| '&&' takes two of 'bool'; for vectors there are '&' and '|'

// == '||' takes no integers
  _ = i || i;
//    ^^^^^^ error: '||' cannot be applied to 'i32' and 'i32'
//| '||' takes two of 'bool'; for vectors there are '&' and '|'

// == a shift has the type of its left operand
  let x: i32 = i << 31; let y: vec2u = vec2(u) >> vec2(u); let z: u32 = 1 << 31;

// == a shift at run time makes its left operand concrete
  let x: u32 = 1 << u;
//             ^^^^^^ error: the initializer of 'x' must be 'u32', and is 'i32'; write 'u32(1 << u)'

// == a shift count is unsigned
  _ = i << i;
//    ^^^^^^ error: '<<' cannot be applied to 'i32' and 'i32'; write 'u32(i)'
//| '<<' shifts an integer by a 'u32', or a vector of them by as many 'u32's

// == a float cannot be shifted
  _ = f >> u;
//    ^^^^^^ error: '>>' cannot be applied to 'f32' and 'u32'; write 'u32(f)'
//| '>>' shifts an integer by a 'u32', or a vector of them by as many 'u32's

// == a constant operand can spoil a runtime operation
  _ = i / 0;
//    ^^^^^ error: division by zero
//| the right operand is 0

// == a constant operation fails where it stands
  _ = f + f32(1 / 0);
//            ^^^^^ error: division by zero
//| the left operand is 1 and the right operand is 0

// == a decided short circuit does not evaluate its right side
  const_assert true || 1 / 0 == 0; const_assert !(false && 1 / 0 == 0);

// == an undecided short circuit evaluates its right side
  _ = true && 1 / 0 == 0;
//            ^^^^^ error: division by zero
//| the left operand is 1 and the right operand is 0

// == evaluation resumes after a short circuit
  _ = (false && true) || 1 / 0 == 0;
//                       ^^^^^ error: division by zero
//| the left operand is 1 and the right operand is 0

// == a decided short circuit still checks types
  _ = false && 1;
//    ^^^^^^^^^^ error: '&&' cannot be applied to 'bool' and 'abstract-int'; write '1 != 0'
//| '&&' takes two of 'bool'; for vectors there are '&' and '|'

// == a decided short circuit still evaluates array counts
  _ = false && array<bool, 1 / 0>()[0];
//                         ^^^^^ error: division by zero
//| the left operand is 1 and the right operand is 0
