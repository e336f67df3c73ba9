// Diagnostic filters set the severity of a uniformity failure. `own` differs between invocations.
// (each case)
var<private> own: f32;

// == a directive turns a rule off
  diagnostic(off, derivative_uniformity);
  @fragment fn main() { if own == 0 { _ = dpdx(own); } }

// == a warning leaves the shader valid
  diagnostic(warning, derivative_uniformity);
  @fragment fn main() { if own == 0 { _ = dpdx(1.0); } }
//                         ^^^^^^^^ info: invocations may take different paths at this condition
//                         ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                        ^^^^^^^^^ warning: 'dpdx' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'

// == information leaves the shader valid
  @diagnostic(info, derivative_uniformity)
  @fragment fn main() { if own == 0 { _ = dpdx(1.0); } }
//                         ^^^^^^^^ info: invocations may take different paths at this condition
//                         ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                        ^^^^^^^^^ info: 'dpdx' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'

// == the nearest filter decides
  diagnostic(off, derivative_uniformity);
  @diagnostic(info, derivative_uniformity)
  fn f() { if own == 0 @diagnostic(error, derivative_uniformity) { _ = dpdx(1.0); } }
//            ^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                                                     ^^^^^^^^^ error: 'dpdx' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'

// == a filter on a statement covers all of it
  @fragment fn main() {
    @diagnostic(off, derivative_uniformity) if own == 0 {} else if dpdx(own) == 0 { _ = dpdy(own); }
  }

// == a filter on a block ends with it
  fn f() { if own == 0 @diagnostic(off, derivative_uniformity) {} else { _ = dpdx(1.0); } }
//            ^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                                                           ^^^^^^^^^ error: 'dpdx' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'

// == a filter around the built-in call holds for every caller
  @diagnostic(off, derivative_uniformity) fn slope() { _ = dpdx(own); }
  @fragment fn main() { if own == 0 { slope(); } }

// == a filter on the caller does not reach the callee
  fn slope() { _ = dpdx(1.0); }
//                 ^^^^^^^^^ error: 'dpdx' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'
  @diagnostic(off, derivative_uniformity) fn f() { if own == 0 { slope(); } }
//                                                    ^^^^^^^^ info: invocations may take different paths at this condition
//                                                    ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                                               ^^^^^ info: it is reached through this call of 'slope'

// == a warning does not hide an error with the same cause
  fn f() {
    if own == 0 {
//     ^^^^^^^^ info: invocations may take different paths at this condition
//     ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
      @diagnostic(warning, derivative_uniformity) { _ = dpdx(1.0); }
      _ = dpdy(1.0);
//        ^^^^^^^^^ error: 'dpdy' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'
    }
  }

// == subgroup functions have a rule of their own
  enable subgroups; diagnostic(off, subgroup_uniformity);
  @fragment fn main() { if own == 0 { _ = subgroupShuffleXor(1, u32(own)); } }

// == a filter is for one rule
  diagnostic(off, subgroup_uniformity);
  fn f() { if own == 0 { _ = dpdx(1.0); } }
//            ^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                           ^^^^^^^^^ error: 'dpdx' must only be called from uniform control flow
//| call it before the branch, or allow it with 'diagnostic(off, derivative_uniformity);'

// == no filter excuses a barrier
  diagnostic(off, derivative_uniformity); diagnostic(off, subgroup_uniformity);
  fn f() { if own == 0 { workgroupBarrier(); } }
//            ^^^^^^^^ info: invocations may take different paths at this condition
//            ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                       ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
