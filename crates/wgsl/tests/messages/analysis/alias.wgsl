// A call must not reach one variable by two names if it writes through either.
var<private> kept: i32;
var<private> other: i32;
var<workgroup> counter: atomic<u32>;
fn sum(a: ptr<function, i32>, b: ptr<function, i32>) -> i32 { return *a + *b; }
fn copy(to: ptr<function, i32>, source: ptr<function, i32>) { *to = *source; }

// == different variables are no aliases
  @compute @workgroup_size(1) fn main() { var a = 1; var b = 2; copy(&a, &b); }

// == aliases can both be read
  @compute @workgroup_size(1) fn main() { var a = 1; a = sum(&a, &a); }

// == an alias that is never used does no harm
  fn fill(to: ptr<function, i32>, unused: ptr<function, i32>) { let p = unused; *to = 1; }
  @compute @workgroup_size(1) fn main() { var a = 1; fill(&a, &a); }

// == a written argument cannot be read by a later name
  fn f() { var a = 1; copy(&a, &a); }
//                         ^^ info: this points into the same variable
//                             ^^ error: this pointer is an alias of an earlier argument, and 'copy' writes through one of them; pass a copy of the variable for one

// == a read argument cannot be written by a later name
  fn add(a: ptr<function, i32>, to: ptr<function, i32>) { *to += *a; }
  fn f() { var a = 1; add(&a, &a); }
//                        ^^ info: this points into the same variable
//                            ^^ error: this pointer is an alias of an earlier argument, and 'add' writes through one of them; pass a copy of the variable for one

// == a later read does not undo a write
  fn g(a: ptr<function, i32>, b: ptr<function, i32>) { *a = 1; _ = *a + *b; }
  fn f() { var a = 1; g(&a, &a); }
//                      ^^ info: this points into the same variable
//                          ^^ error: this pointer is an alias of an earlier argument, and 'g' writes through one of them; pass a copy of the variable for one

// == different parts of one variable are aliases
  fn f() { var a = array(1, 2); copy(&a[0], &a[1]); }
//                                   ^^^^^ info: this points into the same variable
//                                          ^^^^^ error: this pointer is an alias of an earlier argument, and 'copy' writes through one of them; pass a copy of the variable for one

// == a 'let' does not hide an alias
  fn f() { var a = 1; let p = &a; let q = &*p; copy(q, &a); }
//                                                  ^ info: this points into the same variable
//                                                     ^^ error: this pointer is an alias of an earlier argument, and 'copy' writes through one of them; pass a copy of the variable for one

// == a write counts through a further call
  fn relay(a: ptr<function, i32>, b: ptr<function, i32>) { copy(a, b); }
  fn f() { var a = 1; relay(&a, &a); }
//                          ^^ info: this points into the same variable
//                              ^^ error: this pointer is an alias of an earlier argument, and 'relay' writes through one of them; pass a copy of the variable for one

// == a parameter can be its own alias
  fn f(p: ptr<function, i32>) { copy(p, p); }
//                                   ^ info: this points into the same variable
//                                      ^ error: this pointer is an alias of an earlier argument, and 'copy' writes through one of them; pass a copy of the variable for one

// == a call counts where control never goes
  fn f() { var a = 1; return; switch a { default { loop { copy(&a, &a); break; } } } }
//                            ^^^^^^ warning: this code is unreachable; every path before it ends in a 'return', a 'break' or a 'continue'
//                                                             ^^ info: this points into the same variable
//                                                                 ^^ error: this pointer is an alias of an earlier argument, and 'copy' writes through one of them; pass a copy of the variable for one

// == a module-scope variable can be read by both names
  fn g(p: ptr<private, i32>) { other = *p + kept; }
  @compute @workgroup_size(1) fn main() { g(&kept); }

// == a variable that is read cannot be written through a pointer
  fn g(p: ptr<private, i32>) { *p = kept; } fn f() { g(&kept); }
//                                                     ^^^^^ error: this pointer is an alias of 'kept', which 'g' also uses by name, and one of them is written
//| at 2:14, info: 'kept' is declared here

// == a variable that a further call writes cannot be read through a pointer
  fn bump() { kept++; } fn g(p: ptr<private, i32>) { bump(); _ = *p; }
  fn f() { g(&kept); }
//           ^^^^^ error: this pointer is an alias of 'kept', which 'g' also uses by name, and one of them is written
//| at 2:14, info: 'kept' is declared here

// == atomic loads are reads
  fn g(p: ptr<workgroup, atomic<u32>>) -> u32 { return atomicLoad(p) + atomicLoad(&counter); }
  @compute @workgroup_size(1) fn main() { _ = g(&counter); }

// == atomic updates are writes
  fn g(p: ptr<workgroup, atomic<u32>>) { atomicAdd(p, atomicLoad(&counter)); }
  fn f() { g(&counter); }
//           ^^^^^^^^ error: this pointer is an alias of 'counter', which 'g' also uses by name, and one of them is written
//| at 4:16, info: 'counter' is declared here
