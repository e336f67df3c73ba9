// References, pointers, access to parts, and assignment.
struct Pair { first: i32, second: vec2f }
struct Counters { total: atomic<u32>, items: array<u32> }
@group(0) @binding(0) var<uniform> settings: Pair;
@group(0) @binding(1) var<storage> input: array<i32>;
@group(0) @binding(2) var<storage, read_write> counters: Counters;
@group(0) @binding(3) var nearest: sampler;

@compute @workgroup_size(1) fn main() {
  var n = 1;
  var v = vec3f();
  var pair = Pair();
  // (each case)
}

// == any part of a variable can be assigned to
  var m = mat2x2f();
  pair.second.y = 1; v[n] = 2; m[1][0] = 3; m[n] = vec2(4); counters.items[n] = 5;

// == a 'let' cannot be assigned to
  let a = v; a.x = 1;
//    ^ info: 'a' is declared here
//           ^^^ error: 'a' is a 'let', and cannot be assigned to; declare it with 'var'

// == a pointer cannot be assigned to
  let p = &n; p = 2;
//            ^ error: a pointer cannot be assigned to; use '*' to write through it

// == a uniform buffer is read-only
  settings.first = 1;
//^^^^^^^^^^^^^^ error: 'settings.first' is read-only, in the 'uniform' address space; copy it into a 'var', or use a '<storage, read_write>' buffer
//| at 4:36, info: 'settings' is declared here

// == a storage buffer is read-only by default
  input[0]++;
//^^^^^^^^ error: 'input[0]' is read-only, in the 'storage' address space; declare it with '<storage, read_write>'
//| at 5:36, info: 'input' is declared here

// == an atomic cannot be assigned to
  counters.total = 1;
//^^^^^^^^^^^^^^ error: 'atomic<u32>' cannot be assigned to; write 'atomicStore(&counters.total, …)', or 'atomicAdd' and its like

// == an atomic cannot be read
  let a = counters.total;
//        ^^^^^^^^^^^^^^ error: 'atomic<u32>' cannot be read as a value; write 'atomicLoad(&counters.total)'

// == a runtime-sized array cannot be read whole
  _ = input;
//    ^^^^^ error: 'array<i32>' cannot be read as a value; its size is not fixed, so use its parts one by one, or the pointer '&input'

// == a phony assignment takes pointers and handles
  _ = &input; _ = nearest; _ = settings; _ = 1;

// == an assigned value has the type of its target
  n = 1.5;
//    ^^^ error: the value for 'n' must be 'i32', and is 'abstract-float'; write 'i32(1.5)'; or start 'n' at '1.0'
//| at 10:11, info: this makes 'n' an 'i32'

// == a compound assignment follows its operator
  v *= 2; v *= mat3x3f(); v += v.x;

// == a compound assignment needs an overload
  n += 1u;
//^^^^^^^ error: '+=' cannot be applied to 'i32' and 'u32'; write 'i32(1u)'; or start 'n' at '1u'
//| '+' takes two numbers or vectors of one type, or a vector and a number of its component type
//| at 10:11, info: this makes 'n' an 'i32'

// == a compound assignment cannot widen its target
  v.x *= v;
//^^^^^^^^ error: the result is 'vec3<f32>', and cannot be assigned to 'v.x', which is 'f32'

// == a float cannot be incremented
  v.x++;
//^^^ error: '++' and '--' need an 'i32' or a 'u32', found 'f32'; use '+= 1' or '-= 1'

// == a vector cannot be decremented
  var a = vec2i(); a--;
//                 ^ error: '++' and '--' need an 'i32' or a 'u32', found 'vec2<i32>'; use '+= 1' or '-= 1'

// == a swizzle can be assigned to
  v.zx = vec2(1, 2); v.rg += 1; v.zyx.xy = vec2(3); v.yz.x = 4;

// == a component of a swizzle can be assigned to by its index
  v.zy[1] = 1; v.xx[n] += 2;

// == an index stays within the swizzle, though the vector is wider
  v.zy[2] = 1;
//^^^^^^^ error: the index 2 is out of bounds: it must be from 0 to 1

// == only the last swizzle of a chain has to name each component once
  v.xxy.yz = vec2(1); v.zz.x = 2;

// == a chain of swizzles can come to name a component twice
  v.xxy.xy = vec2(1);
//^^^^^^^^ error: a swizzle that is assigned to must not repeat a component

// == an assigned swizzle names each component once
  v.xx = vec2(1, 2);
//^^^^ error: a swizzle that is assigned to must not repeat a component

// == a swizzle that is read can repeat, chain and be indexed
  let a: vec4f = v.xxzz; let b: vec2f = v.xxy.zx; let c: f32 = v.bg[n];
  const_assert all(vec3(1, 2, 3).zzx.yz == vec2(3, 1));

// == a swizzle stays within the vector
  _ = v.w;
//      ^ error: 'vec3<f32>' has no member 'w'; its components are 'xyz', or 'rgb'

// == a swizzle uses one set of letters
  _ = v.xg;
//      ^^ error: 'vec3<f32>' has no member 'xg'; a swizzle's letters are all from 'xyzw' or all from 'rgba', so write 'xy'

// == a swizzle has four letters at most
  _ = v.xxxxx;
//      ^^^^^ error: 'vec3<f32>' has no member 'xxxxx'; a swizzle has at most 4 letters

// == a scalar has no components
  _ = n.x;
//      ^ error: 'i32' has no member 'x'; 'n' is already a single value

// == a member must be declared
  _ = pair.third;
//         ^^^^^ error: 'Pair' has no member 'third'
//| its members are 'first' and 'second'

// == a structure cannot be indexed
  _ = pair[0];
//    ^^^^^^^ error: 'Pair' cannot be indexed; only an array, a vector or a matrix can

// == an index is an integer
  _ = v[true];
//      ^^^^ error: an index must be 'i32' or 'u32', and is 'bool'; write 'u32(true)'

// == a constant index stays within a variable
  _ = v[3];
//    ^^^^ error: the index 3 is out of bounds: it must be from 0 to 2

// == a constant index stays within a constant
  _ = array(1, 2)[2];
//    ^^^^^^^^^^^^^^ error: the index 2 is out of bounds: it must be from 0 to 1

// == a constant index is never negative
  _ = input[-1];
//    ^^^^^^^^^ error: the index -1 is negative

// == a constant index keeps an element abstract
  let a: u32 = array(1, 2)[1];

// == a runtime index makes an element concrete
  let a: u32 = array(1, 2)[n];
//             ^^^^^^^^^^^^^^ error: the initializer of 'a' must be 'u32', and is 'i32'; write 'u32(array(1, 2)[n])'

// == a pointer reaches parts with or without '*'
  let p = &pair; let q = &p.second; (*p).first = 1; q[0] = q.y; *&*&n = p.first;

// == a value has no address
  let a = 1; _ = &a;
//    ^ info: 'a' is declared here
//               ^^ error: 'a' is a 'let', and cannot have its address taken; declare it with 'var'

// == a sampler has no address
  _ = &nearest;
//    ^^^^^^^^ error: a texture or a sampler has no address; pass it without '&'

// == a named component has no address
  _ = &v.x;
//    ^^^^ error: the components of a vector have no address; point to the whole vector

// == an indexed component has no address
  _ = &v[n];
//    ^^^^^ error: the components of a vector have no address; point to the whole vector

// == a column has an address
  var m = mat2x2f(); let p = &m[n]; *p = vec2(1);

// == only a pointer can be dereferenced
  _ = *n;
//    ^^ error: '*' needs a pointer, found 'i32'
