// Atomics of 64 bits.

// == the type needs its extension
  alias Wide = atomic<vec2u>;
//                    ^^^^^ error: 'atomic<vec2<u32>>' needs 'enable atomic_vec2u_min_max;' at the top of the shader, and a device with the 'atomic-vec2u-min-max' feature

// == only a pair of unsigned words is wide
  enable atomic_vec2u_min_max;
  alias Wide = atomic<vec2i>;
//                    ^^^^^ error: 'atomic' cannot be made of 'vec2<i32>'; use 'i32' or 'u32'

// == it has the size and alignment of its vector
  enable atomic_vec2u_min_max;
  struct Slot { a: u32, @size(8) wide: atomic<vec2u> }
  struct Short { @size(7) wide: atomic<vec2u> }
//                     ^ error: '@size' must be at least 8 here, and is 7
//| 'atomic<vec2<u32>>' has a size of 8 bytes and an alignment of 8

// == a compute shader and a fragment shader can store to it
  enable atomic_vec2u_min_max;
  @group(0) @binding(0) var<storage, read_write> wide: atomic<vec2u>;
  @compute @workgroup_size(1) fn main() { atomicStoreMin(&wide, vec2(1, 2)); }
  @fragment fn shade() { atomicStoreMax(&wide, vec2u()); }

// == a vertex shader cannot
  enable atomic_vec2u_min_max;
  @group(0) @binding(0) var<storage, read_write> wide: atomic<vec2u>;
//                                               ^^^^ info: 'wide' is declared here
  @vertex fn main() -> @builtin(position) vec4f { atomicStoreMin(&wide, vec2u()); return vec4f(); }
//                                                                ^^^^ error: 'wide' cannot be used by the vertex shader 'main'; that stage cannot have a writable resource, so make its access mode 'read'

// == workgroup memory cannot hold it
  enable atomic_vec2u_min_max;
  struct Slot { wide: atomic<vec2u> }
//              ^^^^ info: it holds 'wide: atomic<vec2<u32>>'
  var<workgroup> slots: array<Slot, 4>;
//               ^^^^^ error: 'array<Slot, 4>' is not valid in the 'workgroup' address space, which cannot hold an atomic of 64 bits; use '<storage, read_write>'

// == nor can private memory
  enable atomic_vec2u_min_max;
  var<private> wide: atomic<vec2u>;
//             ^^^^ error: 'atomic<vec2<u32>>' is not valid in the 'private' address space, which cannot hold an atomic of 64 bits; use '<storage, read_write>'

// == nor a read-only buffer
  enable atomic_vec2u_min_max;
  @group(0) @binding(0) var<storage> wide: atomic<vec2u>;
//                                   ^^^^ error: 'atomic<vec2<u32>>' is not valid in the 'storage' address space, which cannot hold an atomic while it is read-only; write '<storage, read_write>'

// == it has no other atomic function
  enable atomic_vec2u_min_max;
  @group(0) @binding(0) var<storage, read_write> wide: atomic<vec2u>;
  fn f() { atomicMax(&wide, vec2u()); }
//         ^^^^^^^^^ error: 'atomicMax' cannot be called with (ptr<storage, atomic<vec2<u32>>, read_write>, vec2<u32>); an atomic of 64 bits has only 'atomicStoreMin' and 'atomicStoreMax'
//| it takes:
//|   atomicMax(ptr<storage or workgroup, atomic<T>, read_write>, T) -> T
//|   where T is i32 or u32

// == it cannot be read
  enable atomic_vec2u_min_max;
  @group(0) @binding(0) var<storage, read_write> wide: atomic<vec2u>;
  fn f() { let value = wide; }
//                     ^^^^ error: 'atomic<vec2<u32>>' cannot be read as a value; bind its buffer as 'vec2u' in a later dispatch, and read that

// == it cannot be assigned to
  enable atomic_vec2u_min_max;
  @group(0) @binding(0) var<storage, read_write> wide: atomic<vec2u>;
  fn f() { wide = vec2u(); }
//         ^^^^ error: 'atomic<vec2<u32>>' cannot be assigned to; write 'atomicStoreMin(&wide, …)' or 'atomicStoreMax'

// == its functions take a pointer
  enable atomic_vec2u_min_max;
  @group(0) @binding(0) var<storage, read_write> wide: atomic<vec2u>;
  fn f() { atomicStoreMax(wide, vec2u()); }
//                        ^^^^ error: 'atomicStoreMax' takes a pointer; write '&wide'

// == its functions take no narrow atomic
  enable atomic_vec2u_min_max;
  var<workgroup> narrow: atomic<u32>;
  fn f() { atomicStoreMax(&narrow, 1); }
//         ^^^^^^^^^^^^^^ error: 'atomicStoreMax' cannot be called with (ptr<workgroup, atomic<u32>, read_write>, abstract-int); what it points to must be declared as 'atomic<vec2u>'; one of 32 bits has 'atomicMin' and 'atomicMax'
//| it takes:
//|   atomicStoreMax(ptr<storage, atomic<vec2<u32>>, read_write>, vec2<u32>)

// == the value is a pair of unsigned words
  enable atomic_vec2u_min_max;
  @group(0) @binding(0) var<storage, read_write> wide: atomic<vec2u>;
  fn f() { atomicStoreMax(&wide, vec2i()); }
//         ^^^^^^^^^^^^^^ error: 'atomicStoreMax' cannot be called with (ptr<storage, atomic<vec2<u32>>, read_write>, vec2<i32>); write 'vec2u(vec2i())' for argument 2
//| it takes:
//|   atomicStoreMax(ptr<storage, atomic<vec2<u32>>, read_write>, vec2<u32>)

// == there is no result
  enable atomic_vec2u_min_max;
  @group(0) @binding(0) var<storage, read_write> wide: atomic<vec2u>;
  fn f() { let old = atomicStoreMax(&wide, vec2u()); }
//                   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'atomicStoreMax' returns no value

// == a store is a write to alias analysis
  enable atomic_vec2u_min_max;
  @group(0) @binding(0) var<storage, read_write> wide: atomic<vec2u>;
//                                               ^^^^ info: 'wide' is declared here
  fn f(p: ptr<storage, atomic<vec2u>, read_write>) { atomicStoreMin(p, vec2u()); atomicStoreMax(&wide, vec2u()); }
  fn g() { f(&wide); }
//           ^^^^^ error: this pointer is an alias of 'wide', which 'f' also uses by name, and one of them is written
