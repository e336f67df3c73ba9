// Overloads of the built-in functions, other than those for textures.
enable f16, subgroups;
var<workgroup> counter: atomic<u32>;
var<workgroup> tile: array<f32, 4>;
var<workgroup> counters: array<atomic<u32>, 4>;
@group(0) @binding(0) var<storage, read_write> signed: atomic<i32>;
@group(0) @binding(1) var<storage> items: array<u32>;

@compute @workgroup_size(1) fn main() {
  var i = 1i;
  var u = 1u;
  var f = 1f;
  var v = vec3f(1);
  // (each case)
}

// == float functions keep the type of their arguments
  v = acos(acosh(asin(asinh(atan(atanh(cos(cosh(sin(sinh(tan(tanh(v))))))))))));
  f = ceil(floor(fract(round(trunc(saturate(degrees(radians(quantizeToF16(f)))))))));
  let h: f16 = exp(exp2(log(log2(sqrt(inverseSqrt(f16(f)))))));
  v = atan2(v, pow(v, step(v, fma(v, v, smoothstep(v, v, v)))));

// == a float function takes no integer
  _ = sqrt(i);
//    ^^^^^^^ error: 'sqrt' cannot be called with (i32); write 'f32(i)' for argument 1
//| its overloads are:
//|   sqrt(T) -> T
//|   sqrt(vecN<T>) -> vecN<T>
//|   where T is f32 or f16

// == a float function takes no matrix
  _ = floor(mat2x2f());
//    ^^^^^^^^^^^^^^^^ error: 'floor' cannot be called with (mat2x2<f32>)
//| its overloads are:
//|   floor(T) -> T
//|   floor(vecN<T>) -> vecN<T>
//|   where T is f32 or f16

// == a function gets all its arguments
  _ = pow(f);
//    ^^^^^^ error: 'pow' cannot be called with (f32); it takes 2 arguments
//| its overloads are:
//|   pow(base: T, exponent: T) -> T
//|   pow(base: vecN<T>, exponent: vecN<T>) -> vecN<T>
//|   where T is f32 or f16

// == arguments share one scalar type
  _ = max(i, u);
//    ^^^^^^^^^ error: 'max' cannot be called with (i32, u32); write 'i32(u)' for argument 2
//| its overloads are:
//|   max(T, T) -> T
//|   max(vecN<T>, vecN<T>) -> vecN<T>
//|   where T is i32, u32, f32 or f16

// == arguments share one width
  _ = min(v, f);
//    ^^^^^^^^^ error: 'min' cannot be called with (vec3<f32>, f32); write 'vec3f(f)' for argument 2
//| its overloads are:
//|   min(T, T) -> T
//|   min(vecN<T>, vecN<T>) -> vecN<T>
//|   where T is i32, u32, f32 or f16

// == a built-in function takes no template list
  _ = abs<f32>(f);
//    ^^^ error: 'abs' takes no template arguments

// == the result of a pure function must be used
  abs(f);
//^^^ error: the result of 'abs' must be used; assign it, or drop it with '_ ='

// == constant arguments keep a result abstract
  let a: u32 = max(1, 2); let b: f16 = sqrt(4); let c: u32 = select(1, 2, true);

// == a runtime argument makes a result concrete
  let a: u32 = select(1, 2, i > 0);
//             ^^^^^^^^^^^^^^^^^^^ error: the initializer of 'a' must be 'u32', and is 'i32'; write 'u32(select(1, 2, i > 0))'

// == number functions take integers too
  u = clamp(abs(u), min(u, 1), max(u, 2)); i = sign(i) + dot(vec2(i), vec2(1));

// == an unsigned value has no sign
  _ = sign(u);
//    ^^^^^^^ error: 'sign' cannot be called with (u32); write 'f32(u)' for argument 1
//| its overloads are:
//|   sign(T) -> T
//|   sign(vecN<T>) -> vecN<T>
//|   where T is i32, f32 or f16

// == 'quantizeToF16' takes f32 only
  _ = quantizeToF16(1h);
//    ^^^^^^^^^^^^^^^^^ error: 'quantizeToF16' cannot be called with (f16); write 'f32(1h)' for argument 1
//| its overloads are:
//|   quantizeToF16(T) -> T
//|   quantizeToF16(vecN<T>) -> vecN<T>
//|   where T is f32

// == 'mix' blends by a vector or a scalar
  v = mix(v, v, v) + mix(v, v, 0.5);

// == 'mix' does not blend scalars by a vector
  _ = mix(f, f, v);
//    ^^^^^^^^^^^^ error: 'mix' cannot be called with (f32, f32, vec3<f32>); write 'vec3f(f)' for argument 1 and 'vec3f(f)' for argument 2
//| its overloads are:
//|   mix(from: T, to: T, weight: T) -> T
//|   mix(from: vecN<T>, to: vecN<T>, weight: vecN<T> or T) -> vecN<T>
//|   where T is f32 or f16

// == 'select' chooses by a vector or a scalar
  v = select(v, v, v > v) + select(v, v, all(v > v) || any(f > 0));

// == 'select' has a condition for each component
  _ = select(v, v, vec2(true));
//    ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'select' cannot be called with (vec3<f32>, vec3<f32>, vec2<bool>); write 'vec3<bool>(vec2(true), …)' for argument 3
//| its overloads are:
//|   select(if_false: T, if_true: T, condition: bool) -> T
//|   select(if_false: vecN<T>, if_true: vecN<T>, condition: vecN<bool> or bool) -> vecN<T>
//|   where T is i32, u32, f32, f16 or bool

// == 'all' takes bools
  _ = all(1);
//    ^^^^^^ error: 'all' cannot be called with (abstract-int); write '1 != 0' for argument 1
//| its overloads are:
//|   all(T) -> T
//|   all(vecN<T>) -> T
//|   where T is bool

// == geometric functions take vectors
  v = refract(normalize(v), reflect(v, cross(v, v)), f) + faceForward(v, v, v);
  f = length(v) + length(f) + distance(v, v) + dot(v, v);

// == 'dot' takes no scalars
  _ = dot(f, f);
//    ^^^^^^^^^ error: 'dot' cannot be called with (f32, f32); write 'vec2f(f)' for argument 1 and 'vec2f(f)' for argument 2
//| it takes:
//|   dot(vecN<T>, vecN<T>) -> T
//|   where T is i32, u32, f32 or f16

// == 'cross' is for three dimensions
  _ = cross(v.xy, v.xy);
//    ^^^^^^^^^^^^^^^^^ error: 'cross' cannot be called with (vec2<f32>, vec2<f32>); write 'vec3f(v.xy, …)' for argument 1 and 'vec3f(v.xy, …)' for argument 2
//| it takes:
//|   cross(vec3<T>, vec3<T>) -> vec3<T>
//|   where T is f32 or f16

// == 'transpose' swaps rows and columns
  let m: mat3x2f = transpose(mat2x3(v, v)); f = determinant(mat3x3(v, v, v));

// == 'determinant' needs a square
  _ = determinant(mat2x3(v, v));
//    ^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'determinant' cannot be called with (mat2x3<f32>)
//| it takes:
//|   determinant(matNxN<T>) -> T
//|   where T is f32 or f16

// == 'ldexp' takes signed exponents
  v = ldexp(v, vec3(i)); f = ldexp(1.0, i); let h: f16 = ldexp(1.0, 2);

// == 'ldexp' takes no unsigned exponent
  _ = ldexp(f, u);
//    ^^^^^^^^^^^ error: 'ldexp' cannot be called with (f32, u32); write 'i32(u)' for argument 2
//| its overloads are:
//|   ldexp(fraction: T, exponent: i32) -> T
//|   ldexp(fraction: vecN<T>, exponent: vecN<i32>) -> vecN<T>
//|   where T is f32 or f16

// == 'frexp' and 'modf' give structures
  let e: vec3i = frexp(v).exp; f = frexp(f).fract + modf(f).fract; v = modf(v).whole;

// == abstract result structures convert
  var a = frexp(1.5); a = frexp(f); var b = modf(1.5); b = modf(f);
  let h: f16 = modf(1.5).whole; u = frexp(1.5).exp;

// == result structures of two functions differ
  var a = modf(f); a = frexp(f);
//                     ^^^^^^^^ error: the value for 'a' must be '__modf_result<f32>', and is '__frexp_result<f32>'

// == bit functions keep the integer type
  u = countLeadingZeros(countOneBits(countTrailingZeros(reverseBits(u))));
  i = firstLeadingBit(firstTrailingBit(extractBits(insertBits(i, 1, u, 2), 0, u)));

// == a bit offset is unsigned
  _ = extractBits(i, i, u);
//    ^^^^^^^^^^^^^^^^^^^^ error: 'extractBits' cannot be called with (i32, i32, u32); write 'u32(i)' for argument 2
//| its overloads are:
//|   extractBits(value: T, offset: u32, count: u32) -> T
//|   extractBits(value: vecN<T>, offset: u32, count: u32) -> vecN<T>
//|   where T is i32 or u32

// == packing and unpacking are inverse in type
  u = pack4x8snorm(unpack4x8snorm(pack4x8unorm(unpack4x8unorm(u))));
  u = pack2x16snorm(unpack2x16snorm(pack2x16unorm(unpack2x16unorm(pack2x16float(unpack2x16float(u))))));
  u = pack4xI8(unpack4xI8(pack4xI8Clamp(vec4(i)))) + pack4xU8(unpack4xU8(pack4xU8Clamp(vec4(u))));
  u = dot4U8Packed(u, 1); i = dot4I8Packed(u, 1);

// == packing takes an exact width
  _ = pack4x8unorm(v);
//    ^^^^^^^^^^^^^^^ error: 'pack4x8unorm' cannot be called with (vec3<f32>); write 'vec4f(v, 1)' for argument 1
//| it takes:
//|   pack4x8unorm(vec4<f32>) -> u32

// == constant arguments can spoil a runtime call
  _ = clamp(f, 2, 1);
//    ^^^^^^^^^^^^^^ error: 'low' must not be greater than 'high'
//| argument 2 is 2 and argument 3 is 1

// == 'arrayLength' takes a pointer to a runtime-sized array
  u = arrayLength(&items);

// == 'arrayLength' takes no fixed array
  _ = arrayLength(&tile);
//    ^^^^^^^^^^^^^^^^^^ error: 'arrayLength' cannot be called with (ptr<workgroup, array<f32, 4>, read_write>); it is only for an array without a count, in a storage buffer
//| it takes:
//|   arrayLength(ptr<storage, array<E>>) -> u32

// == the results of atomic updates can be used or dropped
  atomicStore(&counter, 1); u = atomicLoad(&counter); i = atomicAdd(&signed, i);
  atomicSub(&signed, 1); atomicMax(&signed, 1); atomicMin(&signed, 1); atomicExchange(&signed, 1);
  atomicAnd(&counter, u); atomicOr(&counter, u); atomicXor(&counter, u);
  let swap = atomicCompareExchangeWeak(&counter, 1, 2);
  if swap.exchanged { u = swap.old_value; }

// == an atomic function needs an atomic
  _ = atomicAdd(&u, 1);
//    ^^^^^^^^^^^^^^^^ error: 'atomicAdd' cannot be called with (ptr<function, u32, read_write>, abstract-int); what it points to must be declared as 'atomic<u32>' or 'atomic<i32>'
//| it takes:
//|   atomicAdd(ptr<storage or workgroup, atomic<T>, read_write>, T) -> T
//|   where T is i32 or u32

// == an operand has the type of the atomic
  _ = atomicAdd(&counter, i);
//    ^^^^^^^^^^^^^^^^^^^^^^ error: 'atomicAdd' cannot be called with (ptr<workgroup, atomic<u32>, read_write>, i32); write 'u32(i)' for argument 2
//| it takes:
//|   atomicAdd(ptr<storage or workgroup, atomic<T>, read_write>, T) -> T
//|   where T is i32 or u32

// == a barrier has no value
  _ = storageBarrier();
//    ^^^^^^^^^^^^^^^^ error: 'storageBarrier' returns no value

// == 'workgroupUniformLoad' reads values and atomics
  f = workgroupUniformLoad(&tile)[0]; u = workgroupUniformLoad(&counter);
  workgroupBarrier(); storageBarrier(); textureBarrier();

// == 'workgroupUniformLoad' reads workgroup memory only
  _ = workgroupUniformLoad(&f);
//    ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'workgroupUniformLoad' cannot be called with (ptr<function, f32, read_write>)
//| it takes:
//|   workgroupUniformLoad(ptr<workgroup, E>) -> E

// == 'workgroupUniformLoad' reads no composite of atomics
  _ = workgroupUniformLoad(&counters);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'workgroupUniformLoad' cannot be called with (ptr<workgroup, array<atomic<u32>, 4>, read_write>)
//| it takes:
//|   workgroupUniformLoad(ptr<workgroup, E>) -> E

// == subgroup functions keep the type of their value
  v = subgroupAdd(subgroupInclusiveAdd(subgroupExclusiveAdd(subgroupMin(subgroupMax(v)))));
  i = subgroupMul(subgroupInclusiveMul(subgroupExclusiveMul(subgroupAnd(subgroupOr(subgroupXor(i))))));
  f = subgroupShuffleUp(subgroupShuffleDown(subgroupShuffleXor(subgroupShuffle(f, u), 1), 1), 1);
  u = quadSwapX(quadSwapY(quadSwapDiagonal(subgroupBroadcastFirst(u))));
  let votes: vec4u = subgroupBallot(subgroupAll(subgroupAny(subgroupElect())));

// == a lane is signed or unsigned
  f = subgroupShuffle(f, i) + subgroupBroadcast(f, 127u) + quadBroadcast(f, 3i);

// == a broadcast lane is constant
  _ = subgroupBroadcast(f, u);
//                         ^ error: this argument must be a const-expression
//| 'u' is a variable, which has no value until the shader runs

// == a subgroup does not sum bools
  _ = subgroupAdd(true);
//    ^^^^^^^^^^^^^^^^^ error: 'subgroupAdd' cannot be called with (bool); write 'f32(true)' for argument 1
//| its overloads are:
//|   subgroupAdd(T) -> T
//|   subgroupAdd(vecN<T>) -> vecN<T>
//|   where T is i32, u32, f32 or f16

// == a subgroup votes on scalars
  _ = subgroupAll(v > v);
//    ^^^^^^^^^^^^^^^^^^ error: 'subgroupAll' cannot be called with (vec3<bool>); write 'all(v > v)' or 'any(v > v)' for argument 1
//| it takes:
//|   subgroupAll(T) -> T
//|   where T is bool
