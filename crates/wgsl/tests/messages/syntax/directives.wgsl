// `enable`, `requires` and `diagnostic`, on a device with every feature.

// == extensions come in lists, and may repeat
  enable f16, subgroups,; enable f16;
  requires pointer_composite_access, swizzle_assignment;

// == a list of extensions cannot be empty
  enable ;
//       ^ error: expected the name of an extension, found ';'

// == extensions need commas
  enable f16 subgroups;
//           ^^^^^^^^^ error: expected ',' or ';', found 'subgroups'

// == an unknown extension cannot be enabled
  enable f64;
//       ^^^ error: the extension 'f64' is not supported

// == an unknown language extension cannot be required
  requires generics;
//         ^^^^^^^^ error: the language extension 'generics' is not supported

// == an enable-extension cannot be required
  requires f16;
//         ^^^ error: the language extension 'f16' is not supported

// == a directive cannot follow a declaration
  const a = 1; enable f16;
//             ^^^^^^ error: directives must come before all declarations

// == a directive cannot follow an empty declaration
  ; diagnostic(off, derivative_uniformity);
//  ^^^^^^^^^^ error: directives must come before all declarations

// == the f16 type needs its extension
  var<private> a: f16;
//                ^^^ error: this needs 'enable f16;' at the top of the shader

// == an f16 alias needs the extension
  alias A = mat2x2h;
//          ^^^^^^^ error: this needs 'enable f16;' at the top of the shader

// == an f16 literal needs the extension
  const a = 1h;
//          ^^ error: this needs 'enable f16;' at the top of the shader

// == a subgroup function needs its extension
  fn f() { _ = subgroupElect(); }
//             ^^^^^^^^^^^^^ error: this needs 'enable subgroups;' at the top of the shader

// == a subgroup input needs its extension
  struct S { @builtin(subgroup_size) a: u32 }
//                    ^^^^^^^^^^^^^ error: this needs 'enable subgroups;' at the top of the shader

// == clip distances need their extension
  struct S { @builtin(clip_distances) a: array<f32, 1> }
//                    ^^^^^^^^^^^^^^ error: this needs 'enable clip_distances;' at the top of the shader

// == the primitive index needs its extension
  struct S { @builtin(primitive_index) a: u32 }
//                    ^^^^^^^^^^^^^^^ error: this needs 'enable primitive_index;' at the top of the shader

// == a blend source needs its extension
  struct S { @location(0) @blend_src(0) a: f32, @location(0) @blend_src(1) b: f32 }
//                         ^^^^^^^^^ error: this needs 'enable dual_source_blending;' at the top of the shader

// == directives for one rule may agree
  diagnostic(off, derivative_uniformity); diagnostic(off, derivative_uniformity,);

// == directives for two rules may differ
  diagnostic(info, derivative_uniformity); diagnostic(error, subgroup_uniformity);

// == directives for one rule cannot differ
  diagnostic(off, derivative_uniformity); diagnostic(info, derivative_uniformity);
//                                                   ^^^^ error: an earlier directive gives this rule another severity

// == a severity must be known
  diagnostic(fatal, derivative_uniformity);
//           ^^^^^ error: unknown severity 'fatal'

// == an unknown rule is a warning
  diagnostic(off, spelling);
//                ^^^^^^^^ warning: unknown diagnostic rule 'spelling'

// == another implementation's rules pass in silence
  diagnostic(off, vendor.spelling); diagnostic(error, vendor.grammar);

// == a diagnostic directive needs a rule
  diagnostic(off);
//              ^ error: expected ',', found ')'
