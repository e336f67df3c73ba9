// Value constructors and `bitcast`.
enable f16;
struct Pair { first: i32, second: vec2f }
@compute @workgroup_size(1) fn main() {
  var i = 1i;
  var f = 1f;
  // (each case)
}

// == no arguments give zero
  const_assert !bool() && Pair().second.y == 0 && array<u32, 3>()[2] == 0 && mat2x2f()[1][1] == 0;
  let a: vec3u = vec3();

// == an atomic has no constructor
  _ = atomic<u32>();
//    ^^^^^^^^^^^^^ error: 'atomic<u32>' has no constructor, since a value of it cannot be copied

// == a runtime-sized array has no constructor
  _ = array<i32>(1);
//    ^^^^^^^^^^^^^ error: 'array<i32>' has no constructor, since a value of it cannot be copied

// == a constructed value must be used
  Pair();
//^^^^ error: the result of 'Pair' must be used; assign it, or drop it with '_ ='

// == one argument of the same shape is converted
  let a = bool(f); let b = vec2u(vec2(f)); let c = mat2x2h(mat2x2(f, f, f, f)); let d = i32(i);

// == a scalar is made of one scalar
  _ = f32(vec2(f));
//    ^^^^^^^^^^^^ error: 'f32' cannot be called with (vec2<f32>); it converts one scalar; write 'vec2(f).x'

// == a vector is made of one scalar, or of parts that fill it
  let a: vec4f = vec4(f); let b: vec4f = vec4(1, vec2(f), 0.5); let c: vec3i = vec3(vec2(), i);

// == too few parts leave a vector unfilled
  _ = vec3f(f, f);
//    ^^^^^^^^^^^ error: 'vec3<f32>' cannot be called with (f32, f32); it needs 3 components, or 1 to repeat, and these have 2

// == a vector is not cut to size
  _ = vec2f(vec3(f));
//    ^^^^^^^^^^^^^^ error: 'vec2<f32>' cannot be called with (vec3<f32>); it needs 2 components, or 1 to repeat, and these have 3; write 'vec3(f).xy'

// == the parts of a vector are not converted
  _ = vec2f(f, i);
//             ^ error: argument 2 of 'vec2<f32>' must be 'f32', and is 'i32'; write 'f32(i)'

// == an inferred vector needs one component type
  _ = vec2(f, i);
//    ^^^^^^^^^^ error: 'vec2' cannot be called with (f32, i32); its arguments must have one scalar type, so convert them, as with 'f32(…)'

// == a matrix is made of scalars or of columns
  let a: mat2x2h = mat2x2(1, 2, 3, 4); let b: mat3x2f = mat3x2(vec2(f), vec2(1), vec2());
  const_assert mat2x3(1, 2, 3, 4, 5, 6)[1][0] == 4;

// == a matrix does not mix scalars with columns
  _ = mat2x2f(vec2(f), f, f);
//    ^^^^^^^^^^^^^^^^^^^^^^ error: 'mat2x2<f32>' cannot be called with (vec2<f32>, f32, f32); it takes 2 columns of 'vec2<f32>', or 4 scalars

// == a column is as long as the matrix has rows
  _ = mat2x3f(vec3(f), vec2(f));
//                     ^^^^^^^ error: argument 2 of 'mat2x3<f32>' must be 'vec3<f32>', and is 'vec2<f32>'; write 'vec3f(vec2(f), …)'

// == a matrix is not inferred from integers
  _ = mat2x2(i, i, i, i);
//    ^^^^^^^^^^^^^^^^^^ error: 'mat2x2' cannot be called with (i32, i32, i32, i32); its arguments must have one floating-point type

// == a matrix is not inferred from nothing
  _ = mat2x2();
//    ^^^^^^^^ error: 'mat2x2' cannot be called with (); with no arguments it needs a template list to say its type

// == an array infers the type that all its elements convert to
  let a: array<f32, 3> = array(1, 0.5, f); let b: array<vec2u, 2> = array(vec2(1), vec2(2u));
  let c: array<Pair, 1> = array(Pair(i, vec2(1)));

// == an array is not inferred from nothing
  _ = array();
//    ^^^^^^^ error: 'array' cannot be called with (); with no arguments it needs a template list to say its type

// == the elements of an array have one type
  _ = array(i, f);
//             ^ error: argument 2 of 'array<i32, 2>' must be 'i32', and is 'f32'; write 'i32(f)'

// == an array gets every element
  _ = array<i32, 3>(i, i);
//    ^^^^^^^^^^^^^^^^^^^ error: 'array<i32, 3>' cannot be called with (i32, i32); it has 3 elements, and is given 2

// == a structure gets every member
  _ = Pair(i);
//    ^^^^^^^ error: 'Pair' cannot be called with (i32); it has 2 members, and is given 1
//| they are 'first: i32' and 'second: vec2<f32>'

// == a member has its declared type
  _ = Pair(i, f);
//            ^ error: the member 'second' of 'Pair' must be 'vec2<f32>', and is 'f32'; write 'vec2f(f)'

// == a long list of arguments is cut short in the message
  _ = u32(i, i, i, i, i, i, i, i, i, i, i, i, i, i, i, i, f, f);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'u32' cannot be called with (i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, and 2 more); it converts one scalar

// == a bitcast keeps the number of bits
  let a = bitcast<u32>(f); let b = bitcast<vec2f>(vec2(i)); let c = bitcast<i32>(i);

// == a bitcast can regroup halves
  let a = bitcast<vec2h>(i); let b = bitcast<vec2u>(vec4h(1));

// == a bitcast takes abstract values as halves where nothing else fits
  const_assert bitcast<u32>(vec2(1.0, -2.0)) == 0xc0003c00 && bitcast<f32>(vec2(0, 2)) == 2;
  const_assert bitcast<vec2u>(vec4(1, 2, 3, 4)).y == 0x44004200 && bitcast<f16>(3) == 3h;

// == a bitcast to u32 takes any abstract integer that fits
  const_assert bitcast<u32>(0xffffffff) == 4294967295u && bitcast<i32>(1.0) == 0x3f800000;

// == a bitcast cannot change the number of bits
  _ = bitcast<vec2u>(f);
//    ^^^^^^^^^^^^^^^^^ error: 'bitcast<vec2<u32>>' cannot be called with (f32); the result has 64 bits, and the argument 32

// == a bool has no bits to give
  _ = bitcast<u32>(true);
//    ^^^^^^^^^^^^^^^^^^ error: 'bitcast<u32>' cannot be called with (bool); both types must be numbers, or vectors of them

// == a bool has no bits to take
  _ = bitcast<bool>(true);
//    ^^^^^^^^^^^^^^^^^^^ error: 'bitcast<bool>' cannot be called with (bool); both types must be numbers, or vectors of them

// == a bitcast takes one value
  _ = bitcast<u32>(f, f);
//    ^^^^^^^^^^^^^^^^^^ error: 'bitcast<u32>' cannot be called with (f32, f32); it takes 1 argument

// == a bitcast needs its type
  _ = bitcast(f);
//    ^^^^^^^ error: 'bitcast' takes 1 template argument, the type of its result, as in 'bitcast<u32>(…)'
