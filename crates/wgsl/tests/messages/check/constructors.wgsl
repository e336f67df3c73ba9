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
//    ^^^^^^^^^^^^^ error: 'atomic<u32>' has no constructor

// == a runtime-sized array has no constructor
  _ = array<i32>(1);
//    ^^^^^^^^^^^^^ error: 'array<i32>' has no constructor

// == a constructed value must be used
  Pair();
//^^^^ error: the result of 'Pair' must be used

// == one argument of the same shape is converted
  let a = bool(f); let b = vec2u(vec2(f)); let c = mat2x2h(mat2x2(f, f, f, f)); let d = i32(i);

// == a scalar is made of one scalar
  _ = f32(vec2(f));
//    ^^^^^^^^^^^^ error: 'f32' cannot be called with (vec2<f32>)

// == a vector is made of one scalar, or of parts that fill it
  let a: vec4f = vec4(f); let b: vec4f = vec4(1, vec2(f), 0.5); let c: vec3i = vec3(vec2(), i);

// == too few parts leave a vector unfilled
  _ = vec3f(f, f);
//    ^^^^^^^^^^^ error: 'vec3<f32>' cannot be called with (f32, f32)

// == a vector is not cut to size
  _ = vec2f(vec3(f));
//    ^^^^^^^^^^^^^^ error: 'vec2<f32>' cannot be called with (vec3<f32>)

// == the parts of a vector are not converted
  _ = vec2f(f, i);
//             ^ error: expected 'f32', found 'i32'

// == an inferred vector needs one component type
  _ = vec2(f, i);
//    ^^^^^^^^^^ error: 'vec2' cannot be called with (f32, i32)

// == a matrix is made of scalars or of columns
  let a: mat2x2h = mat2x2(1, 2, 3, 4); let b: mat3x2f = mat3x2(vec2(f), vec2(1), vec2());
  const_assert mat2x3(1, 2, 3, 4, 5, 6)[1][0] == 4;

// == a matrix does not mix scalars with columns
  _ = mat2x2f(vec2(f), f, f);
//    ^^^^^^^^^^^^^^^^^^^^^^ error: 'mat2x2<f32>' cannot be called with (vec2<f32>, f32, f32)

// == a column is as long as the matrix has rows
  _ = mat2x3f(vec3(f), vec2(f));
//                     ^^^^^^^ error: expected 'vec3<f32>', found 'vec2<f32>'

// == a matrix is not inferred from integers
  _ = mat2x2(i, i, i, i);
//    ^^^^^^^^^^^^^^^^^^ error: 'mat2x2' cannot be called with (i32, i32, i32, i32)

// == a matrix is not inferred from nothing
  _ = mat2x2();
//    ^^^^^^^^ error: 'mat2x2' cannot be called with ()

// == an array infers the type that all its elements convert to
  let a: array<f32, 3> = array(1, 0.5, f); let b: array<vec2u, 2> = array(vec2(1), vec2(2u));
  let c: array<Pair, 1> = array(Pair(i, vec2(1)));

// == an array is not inferred from nothing
  _ = array();
//    ^^^^^^^ error: 'array' cannot be called with ()

// == the elements of an array have one type
  _ = array(i, f);
//             ^ error: expected 'i32', found 'f32'

// == an array gets every element
  _ = array<i32, 3>(i, i);
//    ^^^^^^^^^^^^^^^^^^^ error: 'array<i32, 3>' cannot be called with (i32, i32)

// == a structure gets every member
  _ = Pair(i);
//    ^^^^^^^ error: 'Pair' cannot be called with (i32)

// == a member has its declared type
  _ = Pair(i, f);
//            ^ error: expected 'vec2<f32>', found 'f32'

// == a long list of arguments is cut short in the message
  _ = u32(i, i, i, i, i, i, i, i, i, i, i, i, i, i, i, i, f, f);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'u32' cannot be called with (i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, i32, and 2 more)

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
//    ^^^^^^^^^^^^^^^^^ error: 'bitcast<vec2<u32>>' cannot be called with (f32)

// == a bool has no bits to give
  _ = bitcast<u32>(true);
//    ^^^^^^^^^^^^^^^^^^ error: 'bitcast<u32>' cannot be called with (bool)

// == a bool has no bits to take
  _ = bitcast<bool>(true);
//    ^^^^^^^^^^^^^^^^^^^ error: 'bitcast<bool>' cannot be called with (bool)

// == a bitcast takes one value
  _ = bitcast<u32>(f, f);
//    ^^^^^^^^^^^^^^^^^^ error: 'bitcast<u32>' cannot be called with (f32, f32)

// == a bitcast needs its type
  _ = bitcast(f);
//    ^^^^^^^ error: 'bitcast' takes 1 template argument
