// Conditions, loops, `switch`, and where control may leave them.
override fixed = 1;
@compute @workgroup_size(1) fn main() {
  var n = 1;
  var yes = true;
  // (each case)
}

// == the condition of an 'if' is a bool
  if n {}
//   ^ error: the condition must be 'bool', and is 'i32'; write 'n != 0'

// == the condition of a loop is a scalar
  while vec2(yes) {}
//      ^^^^^^^^^ error: the condition must be 'bool', and is 'vec2<bool>'; write 'all(vec2(yes))' or 'any(vec2(yes))'

// == the condition of 'break if' is a bool
  loop { continuing { break if n; } }
//                             ^ error: the condition must be 'bool', and is 'i32'; write 'n != 0'

// == unreachable code is still checked
  return; n = yes;
//        ^ warning: this code is unreachable; every path before it ends in a 'return', a 'break' or a 'continue'
//            ^^^ error: the value for 'n' must be 'i32', and is 'bool'; write 'i32(yes)'

// == 'break' needs something to leave
  if yes { break; }
//         ^^^^^ error: 'break' must be in a loop or a 'switch'

// == 'continue' needs a loop
  switch n { default { continue; } }
//                     ^^^^^^^^ error: 'continue' must be in the body of a loop

// == 'continue' passes through a 'switch'
  while n < 4 { n++; switch n { case 2 { continue; } default { break; } } }

// == 'break' cannot leave 'continuing'
  loop { continuing { if yes { break; } } }
//                             ^^^^^ error: 'break' cannot leave 'continuing'; use 'break if'

// == 'continue' cannot leave 'continuing'
  loop { break; continuing { continue; } }
//                           ^^^^^^^^ error: 'continue' must be in the body of a loop

// == 'return' cannot leave 'continuing' from any depth
  loop { break; continuing { loop { return; } } }
//                                  ^^^^^^ error: 'return' cannot leave 'continuing'

// == 'continuing' can hold loops and switches with exits of their own
  loop {
    continuing {
      loop { n++; if n < 3 { continue; } break; }
      switch n { default { break; } }
      break if yes;
    }
  }

// == a loop needs an exit
  loop { n++; }
//^^^^ error: this loop never ends; it needs a condition, a 'break' or a 'return'

// == a 'for' without a condition needs an exit
  for (;;) { continue; }
//^^^ error: this loop never ends; it needs a condition, a 'break' or a 'return'

// == an unreachable 'break' is no exit
  loop { continue; break; }
//^^^^ error: this loop never ends; it needs a condition, a 'break' or a 'return'
//                 ^^^^^ warning: this code is unreachable; every path before it ends in a 'return', a 'break' or a 'continue'

// == the 'break' of an inner 'switch' is no exit
  loop { switch n { default { break; } } }
//^^^^ error: this loop never ends; it needs a condition, a 'break' or a 'return'

// == 'continuing' sees what precedes every 'continue'
  loop { let by = 1; if yes { continue; } let later = 2; continuing { n += by; break if n > 3; } }

// == 'continuing' cannot use what a 'continue' skips
  loop { if yes { continue; } let by = 1; continuing { n += by; break if yes; } }
//                                                          ^^ error: a 'continue' skips the declaration of 'by', which 'continuing' uses

// == the first 'continue' decides what is skipped
  loop { if yes { continue; } let done = yes; if yes { continue; } continuing { break if done; } }
//                                                                                       ^^^^ error: a 'continue' skips the declaration of 'done', which 'continuing' uses

// == the 'continue' of an inner loop skips nothing of the outer
  loop { while n < 2 { n++; continue; } let done = yes; continuing { break if done; } }

// == selectors convert to one integer type
  switch 1 { case 1u, 2 {} default {} }
  switch u32(n) { case 4294967295 {} default {} }
  switch n { case -1, 1 + 1 {} default {} }

// == a 'switch' is on an integer
  switch 1.5 { default {} }
//       ^^^ error: the selector of this 'switch' must be 'i32', and is 'abstract-float'; write 'i32(1.5)'

// == selectors have the type of the value
  switch n { case 1u {} default {} }
//                ^^ error: a case of this 'switch' must be 'i32', and is 'u32'; write 'i32(1u)'

// == selectors have the type of an unsigned value too
  switch u32(n) { case 1i {} default {} }
//                     ^^ error: a case of this 'switch' must be 'u32', and is 'i32'; write 'u32(1i)'

// == a selector cannot be an override
  switch n { case fixed {} default {} }
//                ^^^^^ error: a case selector must be a const-expression
//| 'fixed' is an 'override', which has no value until a pipeline is created

// == selectors differ in value
  switch n { case 2 {} case 1 + 1 {} default {} }
//                ^ info: it is first given here
//                          ^^^^^ error: the case 2 is already in the 'switch'

// == a 'switch' has one 'default'
  switch n { default {} case 1, default {} }
//           ^^^^^^^ info: it is first given here
//                              ^^^^^^^ error: 'default' is already in the 'switch'

// == a 'switch' needs a 'default'
  switch n { case 1 {} }
//^^^^^^ error: a 'switch' needs a 'default'; add 'default {}'
