// The language extension 'buffer_view'.
requires buffer_view;
@group(0) @binding(0) var<storage, read_write> open: buffer;
@group(0) @binding(1) var<uniform> small: buffer<16>;
override bytes = 32;
var<workgroup> tile: buffer<bytes>;
struct List { count: vec2u, items: array<vec2f> }

// == a view is a pointer in each address space
  fn length(p: ptr<uniform, array<u32>>) -> u32 { return arrayLength(p); }
  @compute @workgroup_size(2) fn main(@builtin(local_invocation_index) i: u32) {
    bufferArrayView<List>(&open, i, 24).items[i].yx = *bufferView<vec2f>(&small, 8);
    *bufferView<u32>(&tile, 4 * i) += length(bufferView<array<u32>>(&small, 4i));
    if workgroupUniformLoad(bufferView<u32>(&tile, 4)) > bufferLength(&open) { workgroupBarrier(); }
  }

// == the names are not reserved
  fn f(buffer: u32) { let bufferView = buffer; }

// == a size is positive
  alias B = buffer<0>;
//                 ^ error: the size of a buffer must be positive, and is 0

// == a size is whole words
  alias B = buffer<6>;
//                 ^ error: the size of a buffer must be a multiple of 4 bytes, and is 6

// == a buffer has one template argument at most
  alias B = buffer<4, 4>;
//          ^^^^^^ error: 'buffer' takes a size in bytes, or nothing

// == only a storage variable is unsized
  var<workgroup> b: buffer;
//               ^ error: a 'workgroup' buffer needs a size in bytes, as in 'buffer<256>'

// == only a workgroup buffer is sized by an override
  fn f(p: ptr<storage, buffer<bytes>>) {}
//                     ^^^^^^^^^^^^^ error: only a 'workgroup' buffer can be sized by an override; use a 'const' size

// == a buffer is not private
  var<private> b: buffer<4>;
//             ^ error: a 'buffer' must be in the 'storage', 'uniform' or 'workgroup' address space

// == a buffer is in no other type
  struct S { b: buffer<4> }
//           ^ error: 'buffer<4>' cannot be in a structure
  alias A = array<buffer<4>, 2>;
//                ^^^^^^^^^ error: 'buffer<4>' cannot be the element of an array

// == a buffer is no value
  fn f(b: buffer<4>) { _ = small; _ = buffer<4>(); _ = bufferLength(small); }
//     ^ error: 'buffer<4>' cannot be passed by value; take a pointer to it
//                         ^^^^^ error: 'buffer<16>' cannot be read as a value; pass the pointer '&small', or use '*bufferView<T>(&small, offset)'
//                                    ^^^^^^^^^^^ error: 'buffer<4>' has no constructor, since a value of it cannot be copied
//                                                                  ^^^^^ error: 'buffer<16>' cannot be read as a value; pass the pointer '&small', or use '*bufferView<T>(&small, offset)'

// == a variable still cannot hold a runtime-sized array in a uniform
  @group(0) @binding(2) var<uniform> list: List;
//                                   ^^^^ error: 'List' is not valid in the 'uniform' address space, which cannot hold a runtime-sized array; give the array a count, or use '<storage>'
//| at 7:29, info: it holds 'items: array<vec2<f32>>'

// == a pointer is to an array that a view can have
  alias P = ptr<workgroup, array<bool>>;
//                         ^^^^^^^^^^^ error: 'array<bool>' is not valid in the 'workgroup' address space, which cannot hold a runtime-sized array; give the array a count, or use '<storage>'

// == an argument may be larger than its parameter
  fn whole(p: ptr<uniform, buffer>) -> u32 { return bufferLength(p); }
  fn half(p: ptr<uniform, buffer<8>>) -> u32 { return whole(p); }
  @compute @workgroup_size(1) fn main() { _ = half(&small) + whole(&small); }

// == an argument is not smaller than its parameter
  fn f(p: ptr<uniform, buffer<20>>) {}
//   ^ info: 'f' takes (p: ptr<uniform, buffer<20>, read>)
  fn g() { f(&small); }
//           ^^^^^^ error: argument 1 of 'f' must be 'ptr<uniform, buffer<20>, read>', and is 'ptr<uniform, buffer<16>, read>'

// == only a call narrows a buffer
  fn f() { let p: ptr<uniform, buffer> = &small; }
//                                       ^^^^^^ error: the initializer of 'p' must be 'ptr<uniform, buffer, read>', and is 'ptr<uniform, buffer<16>, read>'

// == a view needs its type and its arguments
  fn f() { _ = bufferView(&open, 0); _ = bufferView<u32>(&open); _ = bufferLength<u32>(&open); }
//             ^^^^^^^^^^ error: 'bufferView' takes 1 template argument, the type to see, as in 'bufferView<array<u32>>(…)'
//                                       ^^^^^^^^^^^^^^^^^^^^^^ error: 'bufferView' takes 2 arguments (buffer, offset), and is given 1
//                                                                   ^^^^^^^^^^^^ error: 'bufferLength' takes no template arguments

// == a view is of a buffer, at an integer
  fn f() { var a = 1; _ = bufferView<u32>(&a, 0); _ = bufferView<u32>(&open, 1.0); }
//                                        ^^ error: 'bufferView' needs a pointer to a 'buffer', and is given 'ptr<function, i32, read_write>'; declare the variable as a 'buffer' or a 'buffer<N>'
//                                                                           ^^^ error: the offset must be 'i32' or 'u32', and is 'abstract-float'; write 'u32(1.0)'

// == a view is of plain data
  fn f() { _ = bufferView<bool>(&open, 0); _ = bufferView<atomic<u32>>(&open, 0); }
//                        ^^^^ error: 'bufferView' cannot see a buffer as 'bool'; it holds a 'bool', so use a 'u32'
//                                                        ^^^^^^^^^^^ error: 'bufferView' cannot see a buffer as 'atomic<u32>'; it holds an atomic, which needs a variable of its own
  fn g() { _ = bufferView<buffer<4>>(&open, 0); _ = bufferView<array<u32, bytes>>(&tile, 0); }
//                        ^^^^^^^^^ error: 'bufferView' cannot see a buffer as 'buffer<4>'; it is not plain data
//                                                             ^^^^^^^^^^^^^^^^^ error: 'bufferView' cannot see a buffer as 'array<u32, an override-expression>'; an override sizes it, so use a runtime-sized array

// == an array view has a runtime-sized array
  fn f() { _ = bufferArrayView<array<u32, 2>>(&open, 0, 8); }
//                             ^^^^^^^^^^^^^ error: 'bufferArrayView' cannot see a buffer as 'array<u32, 2>'; it has no runtime-sized array, so use 'bufferView'

// == an offset is aligned and not negative
  fn f() { _ = bufferView<vec3f>(&open, 8); _ = bufferView<u32>(&open, -4); }
//             ^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: the offset must be a multiple of 16, the alignment of 'vec3<f32>', and is 8
//                                              ^^^^^^^^^^^^^^^^^^^^^^^^^^ error: the offset must not be negative, and is -4

// == a size is of whole elements, and at least one
  fn f() { _ = bufferArrayView<List>(&open, 0, 8); _ = bufferArrayView<List>(&open, 0, 20); }
//             ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: the size must be at least 16 bytes, for 'List' to have one element, and is 8
//                                                     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: the size must be 8 plus a multiple of 8 bytes, for 'List' to have whole elements, and is 20

// == a view fits its buffer
  fn f(n: u32) { _ = bufferView<u32>(&small, 16); _ = bufferView<mat2x4f>(&small, n); }
//                   ^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: this view of 'u32' needs a buffer of 20 bytes, and this one has 16
//                                                    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: this view of 'mat2x4<f32>' needs a buffer of 32 bytes, and this one has 16
  fn g(n: u32) { _ = bufferArrayView<array<u32>>(&small, n, 20); _ = bufferView<u32>(&open, 0xfffffffcu); }
//                   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: this view of 'array<u32>' needs a buffer of 20 bytes, and this one has 16
//                                                                   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: this view of 'u32' needs a buffer of 4294967296 bytes, and none is that large

// == a view fits the buffer of each call
  fn inner(p: ptr<uniform, buffer>) { _ = bufferView<u32>(p, 12); }
//                                        ^^^^^^^^^^^^^^^^^^^^^^ info: this view needs them
  fn outer(p: ptr<uniform, buffer>) { inner(p); }
  fn narrow(p: ptr<uniform, buffer<12>>) { outer(&small); outer(p); }
//                                                              ^ error: 'outer' needs a buffer of 16 bytes, and this one has 12

// == a view has the access of its buffer
  fn f() { *bufferView<u32>(&small, 0) = 1; }
//         ^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: '*bufferView<u32>(&small, 0)' is read-only, in the 'uniform' address space; copy it into a 'var', or use a '<storage, read_write>' buffer

// == two views of one buffer are aliases
  fn copy(to: ptr<workgroup, u32>, source: ptr<workgroup, u32>) { *to = *source; }
  fn f() { copy(bufferView<u32>(&tile, 0), bufferView<u32>(&tile, 4)); }
//              ^^^^^^^^^^^^^^^^^^^^^^^^^ info: this points into the same variable
//                                         ^^^^^^^^^^^^^^^^^^^^^^^^^ error: this pointer is an alias of an earlier argument, and 'copy' writes through one of them; pass a copy of the variable for one

// == a view is as uniform as its offset
  @compute @workgroup_size(2) fn main(@builtin(local_invocation_index) i: u32) {
//                                                                     ^ info: that depends on the input 'i', which may differ between invocations
    if arrayLength(bufferView<array<u32>>(&open, i)) > 1 { workgroupBarrier(); }
//     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//                                                         ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
  }
