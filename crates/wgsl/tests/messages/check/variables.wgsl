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
//                      ^^ error: expected 'u32', found 'i32'

// == a variable makes an abstract value concrete
  var<private> a = 1; fn f() { let b: u32 = a; }
//                                          ^ error: expected 'u32', found 'i32'

// == a 'let' makes an abstract value concrete
  fn f() { let a = 1.0; let b: i32 = a; }
//                                   ^ error: expected 'i32', found 'f32'

// == a constant stays abstract
  const a = 1; const b: u32 = a; const c: f32 = a;

// == an abstract float never becomes an integer
  const a: i32 = 1.0;
//               ^^^ error: expected 'i32', found 'abstract-float'

// == an abstract integer never becomes a bool
  const a: bool = 1;
//                ^ error: expected 'bool', found 'abstract-int'

// == a module-scope variable needs an address space
  var a: i32;
//    ^ error: a module-scope variable of type 'i32' needs an address space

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

// == a workgroup variable has no initializer
  var<workgroup> a = 1;
//               ^ error: only a 'private' variable can have an initializer here

// == a resource needs a binding
  @group(0) var<uniform> a: i32;
//                       ^ error: 'a' is a resource, and needs '@group' and '@binding'

// == a resource needs a group
  @binding(0) var a: sampler;
//                ^ error: 'a' is a resource, and needs '@group' and '@binding'

// == only a resource has a binding
  @group(0) @binding(0) var<private> a: i32;
//                                   ^ error: 'a' is not a resource, and cannot have '@group' or '@binding'

// == a group cannot be negative
  @group(-1) @binding(0) var a: sampler;
//       ^^ error: '@group' must be at least 0 here, and is -1

// == a variable has no id
  @id(0) var<private> a: i32;
// ^^ error: '@id' is not valid here

// == a uniform buffer holds no bool
  @group(0) @binding(0) var<uniform> a: vec2<bool>;
//                                   ^ error: 'vec2<bool>' is not valid in the 'uniform' address space, which cannot hold a 'bool'

// == a storage buffer holds no bool at any depth
  struct S { a: array<bool, 2> } @group(0) @binding(0) var<storage, read_write> a: S;
//                                                                              ^ error: 'S' is not valid in the 'storage' address space, which cannot hold a 'bool'

// == a uniform buffer has a fixed size
  @group(0) @binding(0) var<uniform> a: array<vec4f>;
//                                   ^ error: 'array<vec4<f32>>' is not valid in the 'uniform' address space, which cannot hold a runtime-sized array

// == workgroup memory has a fixed size
  var<workgroup> a: array<u32>;
//               ^ error: 'array<u32>' is not valid in the 'workgroup' address space, which cannot hold a runtime-sized array

// == a read-only buffer holds no atomic
  @group(0) @binding(0) var<storage> a: atomic<u32>;
//                                   ^ error: 'atomic<u32>' is not valid in the 'storage' address space, which cannot hold an atomic, unless its access mode is 'read_write'

// == a function variable holds no atomic
  fn f() { var a: atomic<i32>; }
//             ^ error: 'atomic<i32>' is not valid in the 'function' address space, which cannot hold an atomic

// == immediate data holds no array
  var<immediate> a: array<u32, 2>;
//               ^ error: 'array<u32, 2>' is not valid in the 'immediate' address space, which cannot hold an array

// == only workgroup memory is sized by an override
  override n = 2; var<private> a: array<u32, n>;
//                             ^ error: 'array<u32, an override-expression>' is not valid in the 'private' address space, which cannot hold an array sized by an override

// == a sampler is in no named address space
  var<private> a: sampler;
//             ^ error: 'sampler' is not valid in the 'private' address space, which cannot hold a pointer, a texture or a sampler

// == a variable holds no pointer
  fn f() { var a = 1; var p = &a; }
//                        ^ error: 'ptr<function, i32, read_write>' is not valid in the 'function' address space, which cannot hold a pointer, a texture or a sampler

// == a 'let' needs an initializer
  fn f() { let a: i32; }
//             ^ error: 'a' needs an initializer

// == a constant needs an initializer
  const a: i32;
//      ^ error: 'a' needs an initializer

// == a constant cannot depend on an override
  override n = 2; const a = n + 1;
//                          ^^^^^ error: the initializer of a 'const' must be a const-expression

// == a constant cannot depend on a 'let'
  fn f() { let a = 1; const b = a; }
//                              ^ error: the initializer of a 'const' must be a const-expression

// == a constant cannot call the shader's functions
  fn one() -> i32 { return 1; } const a = one();
//                                        ^^^^^ error: the initializer of a 'const' must be a const-expression

// == an override needs no initializer, and ids span 16 bits
  @id(0) override a: bool; @id(65535) override b: f32;

// == an override is a scalar
  override a = vec2(1, 2);
//         ^ error: an 'override' must be a scalar, and 'a' is a 'vec2<i32>'

// == an override cannot depend on a variable
  var<private> a = 1; override b = a;
//                                 ^ error: this initializer must be a const-expression or an override-expression

// == an id ends at 65535
  @id(65536) override a = 1;
//    ^^^^^ error: '@id' must be at most 65535, and is 65536

// == overrides have different ids
  @id(7) override a = 1; @id(3 + 4) override b = 1;
//                                           ^ error: another override has '@id(7)'

// == an assertion can hold at either scope
  const_assert 1 < 2; const_assert(true);
  @compute @workgroup_size(1) fn main() { const a = 2; const_assert a == 2; }

// == a false assertion is an error
  const_assert 1 > 2;
//             ^^^^^ error: this assertion is false

// == an assertion counts where control never goes
  fn f() { return; const_assert false; }
//                              ^^^^^ error: this assertion is false

// == an assertion is a bool
  const_assert 1;
//             ^ error: expected 'bool', found 'abstract-int'

// == an assertion cannot depend on an override
  override a = true; const_assert a;
//                                ^ error: an assertion must be a const-expression
