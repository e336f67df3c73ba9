// How statements and variables carry non-uniformity to a barrier. `own` differs between invocations.
var<private> own: u32;
@group(0) @binding(0) var<uniform> same: u32;

@compute @workgroup_size(4) fn main() {
  // (each case)
}

// == a uniform branch can hold a barrier
  if same == 0 { workgroupBarrier(); } else { storageBarrier(); }

// == a non-uniform branch cannot hold a barrier
  if own == 0 { workgroupBarrier(); }
//   ^^^^^^^^ info: invocations may take different paths at this condition
//   ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//              ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == the 'else' of a non-uniform branch cannot hold a barrier
  if own == 0 {} else if same == 0 { textureBarrier(); }
//   ^^^^^^^^ info: invocations may take different paths at this condition
//   ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                   ^^^^^^^^^^^^^^ error: 'textureBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == branches meet again
  if own == 0 { own = 1; } workgroupBarrier();

// == branches do not meet again if one returns
  if own == 0 { return; } workgroupBarrier();
//   ^^^^^^^^ info: invocations may take different paths at this condition
//   ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                        ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == an unreachable barrier has no requirement
  if own == 0 { return; workgroupBarrier(); }
//                      ^^^^^^^^^^^^^^^^ warning: this code is unreachable; every path before it ends in a 'return', a 'break' or a 'continue'

// == a non-uniform 'switch' cannot hold a barrier
  switch own { default { workgroupBarrier(); } }
//       ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                       ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == cases meet again after 'break'
  switch own { case 1 { break; } default {} } workgroupBarrier();

// == cases do not meet again if one returns
  switch own { case 1 { return; } default {} } workgroupBarrier();
//       ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                             ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == cases do not meet again if one continues
  while same == 0 { switch own { case 1 { continue; } default {} } workgroupBarrier(); }
//                         ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                                                 ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a uniform loop can hold a barrier
  for (var i = 0u; i < same; i++) { workgroupBarrier(); }

// == a non-uniform loop cannot hold a barrier
  for (var i = 0u; i < own; i++) { workgroupBarrier(); }
//                 ^^^^^^^ info: invocations may take different paths at this condition
//                     ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                 ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a late exit affects the next iteration
  loop { workgroupBarrier(); if own == 0 { break; } }
//       ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
//                              ^^^^^^^^ info: invocations may take different paths at this condition
//                              ^^^ info: that depends on 'own', which is 'private', so each invocation has its own

// == 'break if' affects the next iteration
  loop { workgroupBarrier(); continuing { break if own == 0; } }
//       ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
//                                                 ^^^^^^^^ info: invocations may take different paths at this condition
//                                                 ^^^ info: that depends on 'own', which is 'private', so each invocation has its own

// == a loop that never repeats has no next iteration
  loop { workgroupBarrier(); if own == 0 { break; } break; }

// == invocations meet again after a loop
  while own < 4 { own++; } workgroupBarrier();

// == invocations do not meet again if the loop can return
  while same == 0 { if own == 0 { return; } } workgroupBarrier();
//                     ^^^^^^^^ info: invocations may take different paths at this condition
//                     ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                            ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a value passes through operators, constructors and 'let'
  let a = vec2(1, -i32(own)); if max(a.x, 1) == 1 { workgroupBarrier(); }
//                     ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                               ^^^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//                                                  ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == an index makes an element non-uniform
  if array(1, 2)[own] == 1 { workgroupBarrier(); }
//   ^^^^^^^^^^^^^^^^^^^^^ info: invocations may take different paths at this condition
//               ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                           ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == an assignment makes a variable non-uniform
  var a = same; a = own; if a == 0 { workgroupBarrier(); }
//                  ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                          ^^^^^^ info: invocations may take different paths at this condition
//                                   ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a full assignment makes a variable uniform again
  var a = own; a = same; if a == 0 { workgroupBarrier(); }

// == partial assignments leave a variable non-uniform
  var a = vec2(own); a.x = 0; a.y = 0; if a.x == 0 { workgroupBarrier(); }
//             ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                        ^^^^^^^^ info: invocations may take different paths at this condition
//                                                   ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a swizzle of a whole column is still a partial assignment
  var a = mat2x2(vec2f(), vec2(f32(own))); a[0].yx = vec2(1); if a[1].x == 0 { workgroupBarrier(); }
//                                 ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                                               ^^^^^^^^^^^ info: invocations may take different paths at this condition
//                                                                             ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a compound assignment leaves a variable non-uniform
  var a = own; a *= 0; if a == 0 { workgroupBarrier(); }
//        ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                        ^^^^^^ info: invocations may take different paths at this condition
//                                 ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == the index of an assignment counts
  var a = vec2u(); a[own] = 1; if a.x == 0 { workgroupBarrier(); }
//                   ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                ^^^^^^^^ info: invocations may take different paths at this condition
//                                           ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == an assignment through a pointer counts
  var a = 0u; let p = &a; *p = own; if a == 0 { workgroupBarrier(); }
//                             ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                     ^^^^^^ info: invocations may take different paths at this condition
//                                              ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == an assignment in a non-uniform branch counts
  var a = 0; if own == 0 { a = 1; } if a == 0 { workgroupBarrier(); }
//              ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                     ^^^^^^ info: invocations may take different paths at this condition
//                                              ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == one branch does not overwrite for the other
  var a = own; if same == 0 { a = 0; } if a == 0 { workgroupBarrier(); }
//        ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
//                                        ^^^^^^ info: invocations may take different paths at this condition
//                                                 ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == both branches together overwrite
  var a = own; if same == 0 { a = 0; } else { a = 1; } if a == 0 { workgroupBarrier(); }

// == a branch that returns leaves no value behind
  var a = 0u; if same == 0 { a = own; return; } if a == 0 { workgroupBarrier(); }

// == a value leaves a 'switch' by 'break'
  var a = 0u; switch same { default { a = own; if same == 0 { break; } a = 0; } }
//                                        ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
  if a == 0 { workgroupBarrier(); }
//   ^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a value leaves a loop by 'break'
  var a = 0u; loop { a = own; if same == 0 { break; } a = 0; }
//                       ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
  if a == 0 { workgroupBarrier(); }
//   ^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a 'switch' after a 'break' does not lose its value
  var a = 0u; loop { a = own; if same == 0 { break; } a = 0; switch same { default {} } break; }
//                       ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
  if a == 0 { workgroupBarrier(); }
//   ^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == an inner loop after a 'break' does not lose its value
  var a = 0u; loop { a = own; if same == 0 { break; } a = 0; loop { break; } break; }
//                       ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
  if a == 0 { workgroupBarrier(); }
//   ^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a value leaves a loop by 'break if'
  var a = 0u; loop { continuing { a = own; break if same == 0; } }
//                                    ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
  if a == 0 { workgroupBarrier(); }
//   ^^^^^^ info: invocations may take different paths at this condition
//            ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit

// == a value reaches the next iteration
  var a = 0u; while same == 0 { if a == 0 { workgroupBarrier(); } a = own; }
//                                 ^^^^^^ info: invocations may take different paths at this condition
//                                          ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
//                                                                    ^^^ info: that depends on 'own', which is 'private', so each invocation has its own

// == a value reaches 'continuing' by 'continue'
  loop {
    var a = own; if same == 0 { continue; } a = 0;
//          ^^^ info: that depends on 'own', which is 'private', so each invocation has its own
    continuing { if a == 0 { workgroupBarrier(); } break if true; }
//                  ^^^^^^ info: invocations may take different paths at this condition
//                           ^^^^^^^^^^^^^^^^ error: 'workgroupBarrier' must only be called from uniform control flow
//| every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit
  }

// == a variable of the body starts afresh in each iteration
  while same == 0 { var a: u32; if a == 0 { workgroupBarrier(); } a = own; }
