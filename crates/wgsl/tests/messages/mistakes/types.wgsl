// Values of the wrong type, and writes to what cannot be written.
struct Light { position: vec3f, color: vec3f, intensity: f32 }
@group(0) @binding(0) var<uniform> light: Light;
@group(0) @binding(1) var<storage> input: array<f32>;
@group(0) @binding(2) var<storage, read_write> output: array<f32>;
@group(0) @binding(3) var<storage, read_write> counter: atomic<u32>;
fn shade(normal: vec3f, amount: f32) -> f32 { return normal.x * amount; }
fn bump(p: ptr<function, f32>) { *p += 1; }
fn run(x: f32, i: i32, u: u32, uv: vec2f, v: vec3f, color: vec4f, m: mat4x4f) {
// (each case)
}

// == a float times an integer
  let a = x * i;
//        ^^^^^ error: '*' cannot be applied to 'f32' and 'i32'; write 'f32(i)'
//| '*' takes two numbers or vectors of one type, or a vector and a number of its component type

// == signed plus unsigned
  let a = i + u;
//        ^^^^^ error: '+' cannot be applied to 'i32' and 'u32'; write 'i32(u)'
//| '+' takes two numbers or vectors of one type, or a vector and a number of its component type

// == a signed counter and an unsigned bound
  for (var k = 0; k < arrayLength(&input); k++) {}
//             ^ info: this makes 'k' an 'i32'
//                ^^^^^^^^^^^^^^^^^^^^^^^ error: '<' cannot be applied to 'i32' and 'u32'; write 'i32(arrayLength(&input))'; or start 'k' at '0u'
//| '<' takes two numbers or two vectors of one type

// == a counter that was meant to be a float
  var sum = 0; sum += x;
//          ^ info: this makes 'sum' an 'i32'
//             ^^^^^^^^ error: '+=' cannot be applied to 'i32' and 'f32'; write 'i32(x)'; or start 'sum' at '0.0'
//| '+' takes two numbers or vectors of one type, or a vector and a number of its component type

// == an unsigned times a fraction
  let a = u * 0.5;
//        ^^^^^^^ error: '*' cannot be applied to 'u32' and 'abstract-float'; write 'f32(u)'
//| '*' takes two numbers or vectors of one type, or a vector and a number of its component type

// == vectors of two widths
  let a = v + color;
//        ^^^^^^^^^ error: '+' cannot be applied to 'vec3<f32>' and 'vec4<f32>'; write 'color.xyz'
//| '+' takes two numbers or vectors of one type, or a vector and a number of its component type

// == a float vector over an integer vector
  let a = uv / vec2u(u);
//        ^^^^^^^^^^^^^ error: '/' cannot be applied to 'vec2<f32>' and 'vec2<u32>'; write 'vec2f(vec2u(u))'
//| '/' takes two numbers or vectors of one type, or a vector and a number of its component type

// == a matrix times a short vector
  let a = m * v;
//        ^^^^^ error: '*' cannot be applied to 'mat4x4<f32>' and 'vec3<f32>'; write 'vec4f(v, 1)'
//| '*' multiplies a matCxR by a scalar, by a vecC or a matKxC on its right, or by a vecR on its left, all of one floating-point type

// == a vector against a scalar
  let a = v > 0.0;
//        ^^^^^^^ error: '>' cannot be applied to 'vec3<f32>' and 'abstract-float'; write 'vec3f(0.0)'
//| '>' takes two numbers or two vectors of one type

// == a vector as a condition
  if v == v {}
//   ^^^^^^ error: the condition must be 'bool', and is 'vec3<bool>'; write 'all(v == v)' or 'any(v == v)'

// == a signed shift
  let a = u << i;
//        ^^^^^^ error: '<<' cannot be applied to 'u32' and 'i32'; write 'u32(i)'
//| '<<' shifts an integer by a 'u32', or a vector of them by as many 'u32's

// == a negated unsigned
  let a = -u;
//        ^^ error: '-' cannot be applied to 'u32'; write '-i32(u)'
//| '-' takes a signed number, or a vector of them

// == not of an integer
  let a = !i;
//        ^^ error: '!' cannot be applied to 'i32'; write 'i == 0'
//| '!' takes a 'bool', or a vector of them

// == a bool as a number
  let a = x * (i > 0);
//        ^^^^^^^^^^^ error: '*' cannot be applied to 'f32' and 'bool'; write 'f32(i > 0)'
//| '*' takes two numbers or vectors of one type, or a vector and a number of its component type

// == an integer for a float
  let a: f32 = i;
//             ^ error: the initializer of 'a' must be 'f32', and is 'i32'; write 'f32(i)'

// == a fraction for an integer
  let a: u32 = 1.5;
//             ^^^ error: the initializer of 'a' must be 'u32', and is 'abstract-float'; write 'u32(1.5)'

// == a negative unsigned
  let a: u32 = -1;
//             ^^ error: -1 cannot be represented as 'u32'

// == a hash constant that is too large
  let a = 0x9e3779b9;
//        ^^^^^^^^^^ error: 2654435769 cannot be represented as 'i32'
//| a 'u32' can hold it, with the suffix 'u'

// == a long vector for a short one
  let a: vec3f = color;
//               ^^^^^ error: the initializer of 'a' must be 'vec3<f32>', and is 'vec4<f32>'; write 'color.xyz'

// == a scalar for a vector
  var a = v; a = 0.0;
//               ^^^ error: the value for 'a' must be 'vec3<f32>', and is 'abstract-float'; write 'vec3f(0.0)'

// == a float index
  let a = input[x];
//              ^ error: an index must be 'i32' or 'u32', and is 'f32'; write 'u32(x)'

// == a vector index
  let a = input[vec3u(u)];
//              ^^^^^^^^ error: an index must be 'i32' or 'u32', and is 'vec3<u32>'; write 'vec3u(u).x'

// == an index out of bounds
  let a = v[3];
//        ^^^^ error: the index 3 is out of bounds: it must be from 0 to 2

// == too few components
  let a = vec4f(uv, 1.0);
//        ^^^^^^^^^^^^^^ error: 'vec4<f32>' cannot be called with (vec2<f32>, abstract-float); it needs 4 components, or 1 to repeat, and these have 3

// == too many components
  let a = vec3f(color);
//        ^^^^^^^^^^^^ error: 'vec3<f32>' cannot be called with (vec4<f32>); it needs 3 components, or 1 to repeat, and these have 4; write 'color.xyz'

// == mixed components
  let a = vec2f(i, x);
//              ^ error: argument 1 of 'vec2<f32>' must be 'f32', and is 'i32'; write 'f32(i)'

// == inferred mixed components
  let a = vec2(i, u);
//        ^^^^^^^^^^ error: 'vec2' cannot be called with (i32, u32); its arguments must have one scalar type, so convert them, as with 'f32(…)'

// == a smaller matrix
  let a = mat3x3f(m);
//        ^^^^^^^^^^ error: 'mat3x3<f32>' cannot be called with (mat4x4<f32>); it takes 3 columns of 'vec3<f32>', or 9 scalars
//| for the upper left part, write 'mat3x3f(m[0].xyz, m[1].xyz, m[2].xyz)'

// == a diagonal matrix
  let a = mat4x4f(1.0);
//        ^^^^^^^^^^^^ error: 'mat4x4<f32>' cannot be called with (abstract-float); it takes 4 columns of 'vec4<f32>', or 16 scalars

// == too few members
  let a = Light(v, v);
//        ^^^^^^^^^^^ error: 'Light' cannot be called with (vec3<f32>, vec3<f32>); it has 3 members, and is given 2
//| they are 'position: vec3<f32>', 'color: vec3<f32>' and 'intensity: f32'

// == members out of order
  let a = Light(x, v, v);
//              ^ error: the member 'position' of 'Light' must be 'vec3<f32>', and is 'f32'; write 'vec3f(x)'

// == too few elements
  let a = array<f32, 3>(1, 2);
//        ^^^^^^^^^^^^^^^^^^^ error: 'array<f32, 3>' cannot be called with (abstract-int, abstract-int); it has 3 elements, and is given 2

// == a vector without its component type
  var a: vec3;
//       ^^^^ error: 'vec3' takes 1 template argument, as in 'vec3<f32>'

// == an array of a size known too late
  let n = 4; var a: array<f32, n>;
//                             ^ error: the count of an array must be a const-expression or an override-expression
//| 'n' is a 'let', which has no value until the shader runs

// == a constant from a parameter
  const a = x * 2;
//          ^^^^^ error: the initializer of a 'const' must be a const-expression; declare 'a' with 'let'
//| 'x' is a parameter, which has no value until the shader runs

// == too few arguments
  let a = shade(v);
//        ^^^^^^^^ error: 'shade' takes 2 arguments, and is given 1
//| at 7:4, info: 'shade' takes (normal: vec3<f32>, amount: f32)

// == too many arguments
  var a = x; bump(&a, 1);
//           ^^^^ error: 'bump' takes 1 argument, and is given 2
//| at 8:4, info: 'bump' takes (p: ptr<function, f32, read_write>)

// == an argument of the wrong type
  let a = shade(color, x);
//              ^^^^^ error: argument 1 of 'shade' must be 'vec3<f32>', and is 'vec4<f32>'; write 'color.xyz'
//| at 7:4, info: 'shade' takes (normal: vec3<f32>, amount: f32)

// == a value for a pointer
  var a = x; bump(a);
//                ^ error: argument 1 of 'bump' must be 'ptr<function, f32, read_write>', and is 'f32'; write '&a'
//| at 8:4, info: 'bump' takes (p: ptr<function, f32, read_write>)

// == a pointer to a let
  let a = x; bump(&a);
//    ^ info: 'a' is declared here
//                ^^ error: 'a' is a 'let', and cannot have its address taken; declare it with 'var'

// == a pointer into another address space
  bump(&output[0]);
//     ^^^^^^^^^^ error: argument 1 of 'bump' must be 'ptr<function, f32, read_write>', and is 'ptr<storage, f32, read_write>'; a pointer's address space is part of its type
//| at 8:4, info: 'bump' takes (p: ptr<function, f32, read_write>)

// == a pointer for a value
  var a = x; let p = &a; let b = p + 1.0;
//                               ^^^^^^^ error: '+' cannot be applied to 'ptr<function, f32, read_write>' and 'abstract-float'; write '*p'
//| '+' takes two numbers or vectors of one type, or a vector and a number of its component type

// == a pointer to a component
  var a = v; bump(&a.x);
//                ^^^^ error: the components of a vector have no address; point to the whole vector

// == assigning to a let
  let a = 1.0;
//    ^ info: 'a' is declared here
  a = 2.0;
//^ error: 'a' is a 'let', and cannot be assigned to; declare it with 'var'

// == assigning to a part of a let
  let a = v;
//    ^ info: 'a' is declared here
  a.x = 2.0;
//^^^ error: 'a' is a 'let', and cannot be assigned to; declare it with 'var'

// == incrementing a let
  for (let k = 0; k < 4; k++) {}
//         ^ info: 'k' is declared here
//                       ^ error: 'k' is a 'let', and cannot be assigned to; declare it with 'var'

// == assigning to a const
  const a = 1.0;
//      ^ info: 'a' is declared here
  a += 2.0;
//^ error: 'a' is a 'const', and cannot be assigned to; declare it with 'var'

// == assigning to a parameter
  x = 2.0;
//^ error: 'x' is a parameter, and cannot be assigned to; copy it into a 'var' first, or take a 'ptr<function, T>' to change the caller's
//| at 9:8, info: 'x' is declared here

// == assigning to a uniform
  light.intensity = 2.0;
//^^^^^^^^^^^^^^^ error: 'light.intensity' is read-only, in the 'uniform' address space; copy it into a 'var', or use a '<storage, read_write>' buffer
//| at 3:36, info: 'light' is declared here

// == assigning to read-only storage
  input[0] = 2.0;
//^^^^^^^^ error: 'input[0]' is read-only, in the 'storage' address space; declare it with '<storage, read_write>'
//| at 4:36, info: 'input' is declared here

// == incrementing a float
  var a = x; a++;
//           ^ error: '++' and '--' need an 'i32' or a 'u32', found 'f32'; use '+= 1' or '-= 1'

// == reading an atomic
  let a = counter + 1;
//        ^^^^^^^ error: 'atomic<u32>' cannot be read as a value; write 'atomicLoad(&counter)'

// == writing an atomic
  counter = 0;
//^^^^^^^ error: 'atomic<u32>' cannot be assigned to; write 'atomicStore(&counter, …)', or 'atomicAdd' and its like

// == incrementing an atomic
  counter++;
//^^^^^^^ error: 'atomic<u32>' cannot be assigned to; write 'atomicStore(&counter, …)', or 'atomicAdd' and its like

// == an atomic without its address
  atomicAdd(&counter, 1); atomicAdd(counter, 1);
//                                  ^^^^^^^ error: 'atomicAdd' takes a pointer; write '&counter'

// == an atomic function of a float
  atomicAdd(&output[0], 1.0);
//^^^^^^^^^ error: 'atomicAdd' cannot be called with (ptr<storage, f32, read_write>, abstract-float); what it points to must be declared as 'atomic<u32>' or 'atomic<i32>'
//| it takes:
//|   atomicAdd(ptr<storage or workgroup, atomic<T>, read_write>, T) -> T
//|   where T is i32 or u32

// == a signed operand for an unsigned atomic
  atomicAdd(&counter, i);
//^^^^^^^^^ error: 'atomicAdd' cannot be called with (ptr<storage, atomic<u32>, read_write>, i32); write 'u32(i)' for argument 2
//| it takes:
//|   atomicAdd(ptr<storage or workgroup, atomic<T>, read_write>, T) -> T
//|   where T is i32 or u32

// == arrayLength without an address
  let a = arrayLength(input);
//                    ^^^^^ error: 'arrayLength' takes a pointer; write '&input'

// == arrayLength of a fixed array
  var a: array<f32, 4>; let n = arrayLength(&a);
//                              ^^^^^^^^^^^^^^^ error: 'arrayLength' cannot be called with (ptr<function, array<f32, 4>, read_write>); it is only for an array without a count, in a storage buffer
//| it takes:
//|   arrayLength(ptr<storage, array<E>>) -> u32

// == copying a runtime-sized array
  let a = input;
//        ^^^^^ error: 'array<f32>' cannot be read as a value; its size is not fixed, so use its parts one by one, or the pointer '&input'

// == max of mixed types
  let a = max(x, i);
//        ^^^^^^^^^ error: 'max' cannot be called with (f32, i32); write 'f32(i)' for argument 2
//| its overloads are:
//|   max(T, T) -> T
//|   max(vecN<T>, vecN<T>) -> vecN<T>
//|   where T is i32, u32, f32 or f16

// == clamp with scalar bounds
  let a = clamp(v, 0.0, 1.0);
//        ^^^^^^^^^^^^^^^^^^ error: 'clamp' cannot be called with (vec3<f32>, abstract-float, abstract-float); write 'vec3f(0.0)' for argument 2 and 'vec3f(1.0)' for argument 3
//| its overloads are:
//|   clamp(value: T, low: T, high: T) -> T
//|   clamp(value: vecN<T>, low: vecN<T>, high: vecN<T>) -> vecN<T>
//|   where T is i32, u32, f32 or f16

// == pow with a scalar exponent
  let a = pow(v, 2.2);
//        ^^^^^^^^^^^ error: 'pow' cannot be called with (vec3<f32>, abstract-float); write 'vec3f(2.2)' for argument 2
//| its overloads are:
//|   pow(base: T, exponent: T) -> T
//|   pow(base: vecN<T>, exponent: vecN<T>) -> vecN<T>
//|   where T is f32 or f16

// == sqrt of an integer
  let a = sqrt(i);
//        ^^^^^^^ error: 'sqrt' cannot be called with (i32); write 'f32(i)' for argument 1
//| its overloads are:
//|   sqrt(T) -> T
//|   sqrt(vecN<T>) -> vecN<T>
//|   where T is f32 or f16

// == dot of two widths
  let a = dot(v, color);
//        ^^^^^^^^^^^^^ error: 'dot' cannot be called with (vec3<f32>, vec4<f32>); write 'color.xyz' for argument 2
//| it takes:
//|   dot(vecN<T>, vecN<T>) -> T
//|   where T is i32, u32, f32 or f16

// == cross of short vectors
  let a = cross(uv, uv);
//        ^^^^^^^^^^^^^ error: 'cross' cannot be called with (vec2<f32>, vec2<f32>); write 'vec3f(uv, …)' for argument 1 and 'vec3f(uv, …)' for argument 2
//| it takes:
//|   cross(vec3<T>, vec3<T>) -> vec3<T>
//|   where T is f32 or f16

// == mix without a weight
  let a = mix(v, v);
//        ^^^^^^^^^ error: 'mix' cannot be called with (vec3<f32>, vec3<f32>); it takes 3 arguments
//| its overloads are:
//|   mix(from: T, to: T, weight: T) -> T
//|   mix(from: vecN<T>, to: vecN<T>, weight: vecN<T> or T) -> vecN<T>
//|   where T is f32 or f16

// == select with the condition first
  let a = select(x > 0.0, 1.0, 0.0);
//        ^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'select' cannot be called with (bool, abstract-float, abstract-float); the condition comes last
//| its overloads are:
//|   select(if_false: T, if_true: T, condition: bool) -> T
//|   select(if_false: vecN<T>, if_true: vecN<T>, condition: vecN<bool> or bool) -> vecN<T>
//|   where T is i32, u32, f32, f16 or bool

// == an unused result
  normalize(v);
//^^^^^^^^^ error: the result of 'normalize' must be used; assign it, or drop it with '_ ='

// == a bitcast of another size
  let a = bitcast<u32>(uv);
//        ^^^^^^^^^^^^^^^^ error: 'bitcast<u32>' cannot be called with (vec2<f32>); the result has 32 bits, and the argument 64

// == a bitcast without a type
  let a = bitcast(x);
//        ^^^^^^^ error: 'bitcast' takes 1 template argument, the type of its result, as in 'bitcast<u32>(…)'

// == log of zero
  let a = log(0.0);
//        ^^^^^^^^ error: 'log' needs an argument above 0
//| the argument is 0

// == the root of a negative
  let a = sqrt(-1.0);
//        ^^^^^^^^^^ error: 'sqrt' needs an argument of 0 or more
//| the argument is -1

// == infinity by division
  let a = 1.0 / 0.0;
//        ^^^^^^^^^ error: division by zero
//| the left operand is 1 and the right operand is 0

// == a product that overflows
  let a = 1e30f * 1e30f;
//        ^^^^^^^^^^^^^ error: the result is too large for 'f32'
//| the left operand is 1e30 and the right operand is 1e30

// == a shift by the whole width
  let a = u << 32;
//        ^^^^^^^ error: a 32-bit value must be shifted by less than 32 bits
//| the right operand is 32

// == clamp with its bounds swapped
  let a = clamp(x, 1.0, 0.0);
//        ^^^^^^^^^^^^^^^^^^ error: 'low' must not be greater than 'high'
//| argument 2 is 1 and argument 3 is 0

// == a switch without a default
  switch i { case 0 {} }
//^^^^^^ error: a 'switch' needs a 'default'; add 'default {}'

// == a repeated case
  switch i { case 0 {} case 0 {} default {} }
//                ^ info: it is first given here
//                          ^ error: the case 0 is already in the 'switch'

// == a switch on a float
  switch x { default {} }
//       ^ error: the selector of this 'switch' must be 'i32', and is 'f32'; write 'i32(x)'

// == a loop without an exit
  loop { }
//^^^^ error: this loop never ends; it needs a condition, a 'break' or a 'return'

// == a value from a function without a result
  return x;
//       ^ error: this function has no return type; put '-> f32' before its body
