// `var`, `let`, `const`, `override` and `const_assert`, and what each address space can hold.

// == each address space holds what it is for
  override n = 2;
  var<private> a: array<bool, 2>;
  var<workgroup> b: array<atomic<u32>, n>;
  var<immediate> c: vec4f;
  @group(0) @binding(0) var<uniform> d: mat4x4f;
  @group(0) @binding(1) var<storage, read> e: array<u32>;
  @group(0) @binding(2) var<storage, read_write> f: atomic<i32>;
  @compute @workgroup_size(1) fn main() {
    var<function> g = d * c;
    a[0] = atomicAdd(&b[0], e[0]) == u32(atomicLoad(&f));
  }

// == a variable needs a type or an initializer
  var<private> a;
//             ^ error: 'a' needs a type or an initializer

// == an initializer has the declared type
  var<private> a: u32 = 1i;
//                      ^^ error: the initializer of 'a' must be 'u32', and is 'i32'; write 'u32(1i)'

// == a variable makes an abstract value concrete
  var<private> a = 1; fn f() { let b: u32 = a; }
//                                          ^ error: the initializer of 'b' must be 'u32', and is 'i32'; write 'u32(a)'

// == a 'let' makes an abstract value concrete
  fn f() { let a = 1.0; let b: i32 = a; }
//                                   ^ error: the initializer of 'b' must be 'i32', and is 'f32'; write 'i32(a)'

// == a constant stays abstract
  const a = 1; const b: u32 = a; const c: f32 = a;

// == an abstract float never becomes an integer
  const a: i32 = 1.0;
//               ^^^ error: the initializer of 'a' must be 'i32', and is 'abstract-float'; write 'i32(1.0)'

// == an abstract integer never becomes a bool
  const a: bool = 1;
//                ^ error: the initializer of 'a' must be 'bool', and is 'abstract-int'; write '1 != 0'

// == a module-scope variable needs an address space
  var a: i32;
//    ^ error: a module-scope variable of type 'i32' needs an address space; write 'var<private>' or 'var<workgroup>', or for a buffer 'var<uniform>' or 'var<storage>'

// == 'var' has two template arguments at most
  @group(0) @binding(0) var<storage, read, read> a: i32;
//                                         ^^^^ error: 'var' takes an address space and an access mode at most

// == a uniform buffer has no access mode
  @group(0) @binding(0) var<uniform, read> a: i32;
//                                   ^^^^ error: only the 'storage' address space takes an access mode

// == a function variable cannot be at module scope
  var<function> a: i32;
//              ^ error: a 'function' variable must be in a function

// == a private variable cannot be in a function
  fn f() { var<private> a: i32; }
//                      ^ error: a 'private' variable must be at module scope

// == a private variable can start from an override
  override n = 2; var<private> a = n * 2;
  @compute @workgroup_size(1) fn main() { a++; }

// == a private variable cannot start from another
  var<private> a = 1; var<private> b = a;
//                                     ^ error: this initializer must be a const-expression or an override-expression
//| 'a' is not known until the shader runs

// == a workgroup variable has no initializer
  var<workgroup> a = 1;
//               ^ error: a 'workgroup' variable cannot have an initializer; at module scope only a 'private' one can

// == a resource needs a binding
  @group(0) var<uniform> a: i32;
//                       ^ error: 'a' is a resource, and needs '@binding' beside its '@group'

// == a resource needs a group
  @binding(0) var a: sampler;
//                ^ error: 'a' is a resource, and needs '@group' beside its '@binding'

// == only a resource has a binding
  @group(0) @binding(0) var<private> a: i32;
//                                   ^ error: 'a' is 'private', and cannot have '@group' or '@binding'; a buffer is '<uniform>' or '<storage>'

// == a group cannot be negative
  @group(-1) @binding(0) var a: sampler;
//       ^^ error: '@group' must be at least 0 here, and is -1

// == a variable has no id
  @id(0) var<private> a: i32;
// ^^ error: '@id' is not valid here; it is for an 'override'

// == a uniform buffer holds no bool
  @group(0) @binding(0) var<uniform> a: vec2<bool>;
//                                   ^ error: 'vec2<bool>' is not valid in the 'uniform' address space, which cannot hold a 'bool'; use a 'u32'

// == a storage buffer holds no bool at any depth
  struct S { a: array<bool, 2> } @group(0) @binding(0) var<storage, read_write> a: S;
//           ^ info: it holds 'a: array<bool, 2>'
//                                                                              ^ error: 'S' is not valid in the 'storage' address space, which cannot hold a 'bool'; use a 'u32'

// == a uniform buffer has a fixed size
  @group(0) @binding(0) var<uniform> a: array<vec4f>;
//                                   ^ error: 'array<vec4<f32>>' is not valid in the 'uniform' address space, which cannot hold a runtime-sized array; give the array a count, or use '<storage>'

// == workgroup memory has a fixed size
  var<workgroup> a: array<u32>;
//               ^ error: 'array<u32>' is not valid in the 'workgroup' address space, which cannot hold a runtime-sized array; give the array a count, or use '<storage>'

// == a read-only buffer holds no atomic
  @group(0) @binding(0) var<storage> a: atomic<u32>;
//                                   ^ error: 'atomic<u32>' is not valid in the 'storage' address space, which cannot hold an atomic while it is read-only; write '<storage, read_write>'

// == a function variable holds no atomic
  fn f() { var a: atomic<i32>; }
//             ^ error: 'atomic<i32>' is not valid in the 'function' address space, which cannot hold an atomic; use '<storage, read_write>' or '<workgroup>'

// == immediate data holds no array
  var<immediate> a: array<u32, 2>;
//               ^ error: 'array<u32, 2>' is not valid in the 'immediate' address space, which cannot hold an array; use vectors, or a '<uniform>' buffer

// == only workgroup memory is sized by an override
  override n = 2; var<private> a: array<u32, n>;
//                             ^ error: 'array<u32, an override-expression>' is not valid in the 'private' address space, which cannot hold an array sized by an override; only '<workgroup>' can, so use a 'const' count

// == a sampler is in no named address space
  var<private> a: sampler;
//             ^ error: 'sampler' is not valid in the 'private' address space, which cannot hold a texture or a sampler; declare it at module scope, with a plain 'var'

// == a variable holds no pointer
  fn f() { var a = 1; var p = &a; }
//                        ^ error: 'ptr<function, i32, read_write>' is not valid in the 'function' address space, which cannot hold a pointer; keep a pointer in a 'let'

// == a 'let' needs an initializer
  fn f() { let a: i32; }
//             ^ error: 'a' needs an initializer; only a 'var' can get its value later

// == a constant needs an initializer
  const a: i32;
//      ^ error: 'a' needs an initializer; only a 'var' can get its value later

// == a constant cannot depend on an override
  override n = 2; const a = n + 1;
//                          ^^^^^ error: the initializer of a 'const' must be a const-expression; declare 'a' with 'override'
//| 'n' is an 'override', which has no value until a pipeline is created

// == a constant cannot depend on a 'let'
  fn f() { let a = 1; const b = a; }
//                              ^ error: the initializer of a 'const' must be a const-expression; declare 'b' with 'let'
//| 'a' is a 'let', which has no value until the shader runs

// == a constant cannot call the shader's functions
  fn one() -> i32 { return 1; } const a = one();
//                                        ^^^^^ error: the initializer of a 'const' must be a const-expression
//| 'one()' is a call of the shader's own function, which happens only when the shader runs

// == an override needs no initializer, and ids span 16 bits
  @id(0) override a: bool; @id(65535) override b: f32;

// == an override is a scalar
  override a = vec2(1, 2);
//         ^ error: an 'override' must be a scalar, and 'a' is a 'vec2<i32>'

// == an override cannot depend on a variable
  var<private> a = 1; override b = a;
//                                 ^ error: this initializer must be a const-expression or an override-expression
//| 'a' is not known until the shader runs

// == an id ends at 65535
  @id(65536) override a = 1;
//    ^^^^^ error: '@id' must be at most 65535, and is 65536

// == overrides have different ids
  @id(7) override a = 1; @id(3 + 4) override b = 1;
//                ^ info: this is the other one
//                                           ^ error: another override has '@id(7)'

// == an assertion can hold at either scope
  const_assert 1 < 2; const_assert(true);
  @compute @workgroup_size(1) fn main() { const a = 2; const_assert a == 2; }

// == a false assertion is an error
  const_assert 1 > 2;
//             ^^^^^ error: this assertion is false

// == an assertion counts where control never goes
  fn f() { return; const_assert false; }
//                 ^^^^^^^^^^^^ warning: this code is unreachable; every path before it ends in a 'return', a 'break' or a 'continue'
//                              ^^^^^ error: this assertion is false

// == an assertion is a bool
  const_assert 1;
//             ^ error: the condition must be 'bool', and is 'abstract-int'; write '1 != 0'

// == an assertion cannot depend on an override
  override a = true; const_assert a;
//                                ^ error: an assertion must be a const-expression
//| 'a' is an 'override', which has no value until a pipeline is created
