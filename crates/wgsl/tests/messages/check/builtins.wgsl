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
//    ^^^^^^^ error: 'sqrt' cannot be called with (i32)

// == a float function takes no matrix
  _ = floor(mat2x2f());
//    ^^^^^^^^^^^^^^^^ error: 'floor' cannot be called with (mat2x2<f32>)

// == a function gets all its arguments
  _ = pow(f);
//    ^^^^^^ error: 'pow' cannot be called with (f32)

// == arguments share one scalar type
  _ = max(i, u);
//    ^^^^^^^^^ error: 'max' cannot be called with (i32, u32)

// == arguments share one width
  _ = min(v, f);
//    ^^^^^^^^^ error: 'min' cannot be called with (vec3<f32>, f32)

// == a built-in function takes no template list
  _ = abs<f32>(f);
//    ^^^ error: 'abs' takes no template arguments

// == the result of a pure function must be used
  abs(f);
//^^^ error: the result of 'abs' must be used

// == constant arguments keep a result abstract
  let a: u32 = max(1, 2); let b: f16 = sqrt(4); let c: u32 = select(1, 2, true);

// == a runtime argument makes a result concrete
  let a: u32 = select(1, 2, i > 0);
//             ^^^^^^^^^^^^^^^^^^^ error: expected 'u32', found 'i32'

// == number functions take integers too
  u = clamp(abs(u), min(u, 1), max(u, 2)); i = sign(i) + dot(vec2(i), vec2(1));

// == an unsigned value has no sign
  _ = sign(u);
//    ^^^^^^^ error: 'sign' cannot be called with (u32)

// == 'quantizeToF16' takes f32 only
  _ = quantizeToF16(1h);
//    ^^^^^^^^^^^^^^^^^ error: 'quantizeToF16' cannot be called with (f16)

// == 'mix' blends by a vector or a scalar
  v = mix(v, v, v) + mix(v, v, 0.5);

// == 'mix' does not blend scalars by a vector
  _ = mix(f, f, v);
//    ^^^^^^^^^^^^ error: 'mix' cannot be called with (f32, f32, vec3<f32>)

// == 'select' chooses by a vector or a scalar
  v = select(v, v, v > v) + select(v, v, all(v > v) || any(f > 0));

// == 'select' has a condition for each component
  _ = select(v, v, vec2(true));
//    ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'select' cannot be called with (vec3<f32>, vec3<f32>, vec2<bool>)

// == 'all' takes bools
  _ = all(1);
//    ^^^^^^ error: 'all' cannot be called with (abstract-int)

// == geometric functions take vectors
  v = refract(normalize(v), reflect(v, cross(v, v)), f) + faceForward(v, v, v);
  f = length(v) + length(f) + distance(v, v) + dot(v, v);

// == 'dot' takes no scalars
  _ = dot(f, f);
//    ^^^^^^^^^ error: 'dot' cannot be called with (f32, f32)

// == 'cross' is for three dimensions
  _ = cross(v.xy, v.xy);
//    ^^^^^^^^^^^^^^^^^ error: 'cross' cannot be called with (vec2<f32>, vec2<f32>)

// == 'transpose' swaps rows and columns
  let m: mat3x2f = transpose(mat2x3(v, v)); f = determinant(mat3x3(v, v, v));

// == 'determinant' needs a square
  _ = determinant(mat2x3(v, v));
//    ^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'determinant' cannot be called with (mat2x3<f32>)

// == 'ldexp' takes signed exponents
  v = ldexp(v, vec3(i)); f = ldexp(1.0, i); let h: f16 = ldexp(1.0, 2);

// == 'ldexp' takes no unsigned exponent
  _ = ldexp(f, u);
//    ^^^^^^^^^^^ error: 'ldexp' cannot be called with (f32, u32)

// == 'frexp' and 'modf' give structures
  let e: vec3i = frexp(v).exp; f = frexp(f).fract + modf(f).fract; v = modf(v).whole;

// == abstract result structures convert
  var a = frexp(1.5); a = frexp(f); var b = modf(1.5); b = modf(f);
  let h: f16 = modf(1.5).whole; u = frexp(1.5).exp;

// == result structures of two functions differ
  var a = modf(f); a = frexp(f);
//                     ^^^^^^^^ error: expected '__modf_result<f32>', found '__frexp_result<f32>'

// == bit functions keep the integer type
  u = countLeadingZeros(countOneBits(countTrailingZeros(reverseBits(u))));
  i = firstLeadingBit(firstTrailingBit(extractBits(insertBits(i, 1, u, 2), 0, u)));

// == a bit offset is unsigned
  _ = extractBits(i, i, u);
//    ^^^^^^^^^^^^^^^^^^^^ error: 'extractBits' cannot be called with (i32, i32, u32)

// == packing and unpacking are inverse in type
  u = pack4x8snorm(unpack4x8snorm(pack4x8unorm(unpack4x8unorm(u))));
  u = pack2x16snorm(unpack2x16snorm(pack2x16unorm(unpack2x16unorm(pack2x16float(unpack2x16float(u))))));
  u = pack4xI8(unpack4xI8(pack4xI8Clamp(vec4(i)))) + pack4xU8(unpack4xU8(pack4xU8Clamp(vec4(u))));
  u = dot4U8Packed(u, 1); i = dot4I8Packed(u, 1);

// == packing takes an exact width
  _ = pack4x8unorm(v);
//    ^^^^^^^^^^^^^^^ error: 'pack4x8unorm' cannot be called with (vec3<f32>)

// == constant arguments can spoil a runtime call
  _ = clamp(f, 2, 1);
//    ^^^^^^^^^^^^^^ error: 'low' must not be greater than 'high'

// == 'arrayLength' takes a pointer to a runtime-sized array
  u = arrayLength(&items);

// == 'arrayLength' takes no fixed array
  _ = arrayLength(&tile);
//    ^^^^^^^^^^^^^^^^^^ error: 'arrayLength' cannot be called with (ptr<workgroup, array<f32, 4>, read_write>)

// == the results of atomic updates can be used or dropped
  atomicStore(&counter, 1); u = atomicLoad(&counter); i = atomicAdd(&signed, i);
  atomicSub(&signed, 1); atomicMax(&signed, 1); atomicMin(&signed, 1); atomicExchange(&signed, 1);
  atomicAnd(&counter, u); atomicOr(&counter, u); atomicXor(&counter, u);
  let swap = atomicCompareExchangeWeak(&counter, 1, 2);
  if swap.exchanged { u = swap.old_value; }

// == an atomic function needs an atomic
  _ = atomicAdd(&u, 1);
//    ^^^^^^^^^^^^^^^^ error: 'atomicAdd' cannot be called with (ptr<function, u32, read_write>, abstract-int)

// == an operand has the type of the atomic
  _ = atomicAdd(&counter, i);
//    ^^^^^^^^^^^^^^^^^^^^^^ error: 'atomicAdd' cannot be called with (ptr<workgroup, atomic<u32>, read_write>, i32)

// == a barrier has no value
  _ = storageBarrier();
//    ^^^^^^^^^^^^^^^^ error: 'storageBarrier' returns no value

// == 'workgroupUniformLoad' reads values and atomics
  f = workgroupUniformLoad(&tile)[0]; u = workgroupUniformLoad(&counter);
  workgroupBarrier(); storageBarrier(); textureBarrier();

// == 'workgroupUniformLoad' reads workgroup memory only
  _ = workgroupUniformLoad(&f);
//    ^^^^^^^^^^^^^^^^^^^^^^^^ error: 'workgroupUniformLoad' cannot be called with (ptr<function, f32, read_write>)

// == 'workgroupUniformLoad' reads no composite of atomics
  _ = workgroupUniformLoad(&counters);
//    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'workgroupUniformLoad' cannot be called with (ptr<workgroup, array<atomic<u32>, 4>, read_write>)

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

// == a subgroup does not sum bools
  _ = subgroupAdd(true);
//    ^^^^^^^^^^^^^^^^^ error: 'subgroupAdd' cannot be called with (bool)

// == a subgroup votes on scalars
  _ = subgroupAll(v > v);
//    ^^^^^^^^^^^^^^^^^^ error: 'subgroupAll' cannot be called with (vec3<bool>)
