// Which values are uniform, and what calls do with them. `own` differs between invocations.
enable subgroups;
var<private> own: u32;
var<workgroup> tile: array<u32, 4>;
@group(0) @binding(0) var<storage> input: array<u32>;
@group(0) @binding(1) var<storage, read_write> output: array<u32>;

// == overrides, read-only memory and lengths are uniform
  override n = 1u; var<immediate> pushed: u32;
  @compute @workgroup_size(4) fn main() {
    if n + pushed + input[0] + arrayLength(&output) == 0 { workgroupBarrier(); }
  }

// == a writable buffer is not uniform
  fn f() { if output[0] == 0 { workgroupBarrier(); } }
//            ^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^^^ info: that depends on 'output[0]', which is 'read_write', so another invocation may write it
//                             ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == workgroup memory is not uniform
  fn f() { if tile[0] == 0 { workgroupBarrier(); } }
//            ^^^^^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^ info: that depends on 'tile[0]', which another invocation may write; 'workgroupUniformLoad' gives all of them one value
//                           ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == 'workgroupUniformLoad' gives a uniform value
  @compute @workgroup_size(4) fn main() { if workgroupUniformLoad(&tile[1]) == 0 { workgroupBarrier(); } }

// == 'workgroupUniformLoad' needs a uniform pointer
  fn f() { _ = workgroupUniformLoad(&tile[own]); }
//             ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'workgroupUniformLoad' needs a uniform value as its last argument
//                                        ^^^ info: that depends on 'own', which is 'private', so each invocation has its own

// == the result of an atomic update is not uniform
  var<workgroup> a: atomic<u32>; fn f() { if atomicAdd(&a, 1) == 0 { workgroupBarrier(); } }
//                                           ^^^^^^^^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//                                           ^^^^^^^^^^^^^^^^ info: that depends on the result of 'atomicAdd', which may differ between invocations
//                                                                   ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a read-only texture is uniform
  @group(1) @binding(0) var t: texture_storage_1d<r32uint, read>;
  @compute @workgroup_size(4) fn main() { if textureLoad(t, 0).x == 0 { workgroupBarrier(); } }

// == a writable texture is not uniform
  @group(1) @binding(0) var t: texture_storage_1d<r32uint, read_write>;
  fn f() { if textureLoad(t, 0).x == 0 { workgroupBarrier(); } }
//            ^^^^^^^^^^^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^^^^^^^^^^^ info: that depends on the result of 'textureLoad', which may differ between invocations
//                                       ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a derivative is not uniform
  fn f() { if dpdx(1.0) == 0 { _ = dpdy(1.0); } }
//            ^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^^^ info: that depends on the result of 'dpdx', which may differ between invocations
//                                 ^^^^^^^^^ error: 'dpdy' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'

// == what describes the workgroup is uniform
  struct In { @builtin(workgroup_id) a: vec3u, @builtin(num_workgroups) b: vec3u }
  @compute @workgroup_size(4) fn main(s: In, @builtin(subgroup_size) c: u32, @builtin(num_subgroups) d: u32) {
    if s.a.x + s.b.x + c + d == 0 { workgroupBarrier(); }
  }

// == what describes the invocation is not uniform
  @compute @workgroup_size(4) fn main(@builtin(local_invocation_index) i: u32) {
//                                                                     ^ info: that depends on the input 'i', which may differ between invocations
    if i == 0 { workgroupBarrier(); }
//     ^^^^^^ info: invocations may take different paths at this condition
//              ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
  }

// == one non-uniform member spoils an input structure
  struct In { @builtin(workgroup_id) a: vec3u, @builtin(local_invocation_id) b: vec3u }
  @compute @workgroup_size(4) fn main(s: In) { if s.a.x == 0 { workgroupBarrier(); } }
//                                    ^ info: that depends on 's', all of which counts as differing between invocations if one member may
//                                                ^^^^^^^^^^ info: invocations may take different paths at this condition
//                                                             ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a flat input is not uniform
  @fragment fn main(@location(0) @interpolate(flat) a: u32) { if a == 0 { _ = dpdx(1.0); } }
//                                                  ^ info: that depends on the input 'a', which may differ between invocations
//                                                               ^^^^^^ info: invocations may take different paths at this condition
//                                                                            ^^^^^^^^^ error: 'dpdx' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'

// == the subgroup size is not uniform across a draw
  @fragment fn main(@builtin(subgroup_size) a: u32) { if a == 0 { _ = dpdx(1.0); } }
//                                          ^ info: that depends on the input 'a', which may differ between invocations
//                                                       ^^^^^^ info: invocations may take different paths at this condition
//                                                                    ^^^^^^^^^ error: 'dpdx' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'

// == 'discard' leaves control flow uniform
  @fragment fn main() { if own == 0 { discard; } _ = dpdx(1.0); }

// == the right side of a short circuit is a branch
  fn f() { _ = own == 0 && dpdx(1.0) == 0; }
//             ^^^^^^^^ info: invocations may take different paths at this condition
//             ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                         ^^^^^^^^^ error: 'dpdx' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'

// == a short circuit ends with its expression
  @fragment fn main() { _ = own == 0 || own == 1; _ = dpdx(1.0) == 0 && own == 0; }

// == the right side of a short circuit may not get to overwrite a value
  fn clear(p: ptr<function, u32>) -> bool { *p = 0; return true; }
  fn f(c: bool) { var a = own; _ = c && clear(&a); if a == 0 { workgroupBarrier(); } }
//                        ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                                    ^^^^^^ info: invocations may take different paths at this condition
//                                                             ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == the left side of a short circuit always overwrites a value
  fn clear(p: ptr<function, u32>) -> bool { *p = 0; return true; }
  fn f(c: bool) { var a = own; _ = clear(&a) || c; if a == 0 { workgroupBarrier(); } }

// == only the last write on the right of a short circuit outlives it
  fn put(p: ptr<function, u32>, value: u32) -> bool { *p = value; return true; }
  fn f(c: bool) { var a = 0u; _ = c || (put(&a, own) == put(&a, 0)); if a == 0 { workgroupBarrier(); } }

// == a callee's barrier needs a uniform call
  fn wait() { workgroupBarrier(); } fn relay() { wait(); }
//            ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
  fn f() { if own == 0 { relay(); } }
//            ^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                       ^^^^^ info: it is reached through this call of 'relay'

// == a callee's early return ends with the call
  fn g() { if own == 0 { return; } own = 1; }
  @compute @workgroup_size(4) fn main() { g(); workgroupBarrier(); }

// == only the argument that decides must be uniform
  fn g(a: u32, b: u32) { if b == 0 { workgroupBarrier(); } }
  @compute @workgroup_size(4) fn main() { g(own, 1); }

// == the argument that decides must be uniform
  fn g(a: u32, b: u32) { if b == 0 { workgroupBarrier(); } }
//                          ^^^^^^ info: invocations may take different paths at this condition
//                                   ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
  fn f() { g(1, own); }
//         ^ info: it is reached through this call of 'g'
//              ^^^ info: that depends on 'own', which is 'private', so each invocation has its own

// == a result does not depend on an unused argument
  fn second(a: u32, b: u32) -> u32 { return b; }
  @compute @workgroup_size(4) fn main() { if second(own, 1) == 0 { workgroupBarrier(); } }

// == a result depends on the argument that it comes from
  fn second(a: u32, b: u32) -> u32 { return b; }
  fn f() { if second(1, own) == 0 { workgroupBarrier(); } }
//            ^^^^^^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//                      ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                  ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a result depends on which 'return' gives it
  fn pick() -> u32 { if own == 0 { return 1; } return 2; }
//                      ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
  fn f() { if pick() == 1 { workgroupBarrier(); } }
//            ^^^^^^^^^^^ info: invocations may take different paths at this condition
//                          ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a result and a variable can depend on one argument
  fn g(p: ptr<function, u32>, b: u32) -> u32 { *p = b; return b; }
  fn f() { var a = 0u; if g(&a, own) == 0 { workgroupBarrier(); } }
//                        ^^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//                              ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                          ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a callee reads what a pointer points to
  fn g(p: ptr<function, u32>) { if *p == 0 { workgroupBarrier(); } }
//                                 ^^^^^^^ info: invocations may take different paths at this condition
//                                           ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
  fn f() { var a = own; g(&a); }
//                 ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                      ^ info: it is reached through this call of 'g'

// == a callee can spoil a variable
  fn g(p: ptr<function, u32>) { *p = own; }
//                                   ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
  fn f() { var a = 0u; g(&a); if a == 0 { workgroupBarrier(); } }
//                               ^^^^^^ info: invocations may take different paths at this condition
//                                        ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a callee can spoil a variable before an early return
  fn g(p: ptr<function, u32>) { *p = own; if input[0] == 0 { return; } *p = 0; }
//                                   ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
  fn f() { var a = 0u; g(&a); if a == 0 { workgroupBarrier(); } }
//                               ^^^^^^ info: invocations may take different paths at this condition
//                                        ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a callee can copy one variable to another
  fn g(to: ptr<function, u32>, source: ptr<function, u32>) { *to = *source; }
  fn f() { var a = 0u; var b = own; g(&a, &b); if a == 0 { workgroupBarrier(); } }
//                             ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                                ^^^^^^ info: invocations may take different paths at this condition
//                                                         ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a callee can make a variable uniform
  fn clear(p: ptr<function, u32>) { *p = 0; }
  @compute @workgroup_size(4) fn main() { var a = own; clear(&a); if a == 0 { workgroupBarrier(); } }

// == a subgroup function needs uniform control flow
  fn f() { if own == 0 { _ = subgroupAdd(1); } }
//            ^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                           ^^^^^^^^^^^^^^ error: 'subgroupAdd' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, subgroup_uniformity);'

// == the subgroup's id is uniform within it
  @compute @workgroup_size(4) fn main(@builtin(subgroup_id) a: u32) { if a == 0 { _ = subgroupAdd(own); } }

// == the subgroup's id is not uniform in the workgroup
  @compute @workgroup_size(4) fn main(@builtin(subgroup_id) a: u32) {
//                                                          ^ info: that depends on the input 'a', which may differ between invocations
    if a == 0 { workgroupBarrier(); }
//     ^^^^^^ info: invocations may take different paths at this condition
//              ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
  }

// == a reduction is uniform within the subgroup
  @compute @workgroup_size(4) fn main() { if subgroupAdd(1) == 0 { _ = subgroupElect(); } }

// == a reduction is not uniform in the workgroup
  fn f() { if subgroupAdd(1) == 0 { workgroupBarrier(); } }
//            ^^^^^^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^^^^^^^^ info: that depends on the result of 'subgroupAdd', which may differ between invocations
//                                  ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a scan is not uniform within the subgroup
  fn f() { if subgroupInclusiveAdd(1) == 0 { _ = quadSwapX(1); } }
//            ^^^^^^^^^^^^^^^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^^^^^^^^^^^^^^^^^ info: that depends on the result of 'subgroupInclusiveAdd', which may differ between invocations
//                                               ^^^^^^^^^^^^ error: 'quadSwapX' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, subgroup_uniformity);'

// == a shuffle takes any value, and an absolute one any lane
  @compute @workgroup_size(4) fn main() { _ = subgroupShuffleUp(own, input[0]) + subgroupShuffle(own, own); }

// == a relative shuffle needs a uniform distance
  fn f() { _ = subgroupShuffleDown(1, own); }
//             ^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 'subgroupShuffleDown' needs a uniform value as its last argument
//                                    ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
