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
//| the supported ones are 'f16', 'clip_distances', 'dual_source_blending', 'primitive_index', 'subgroups', 'subgroup_size_control' and 'atomic_vec2u_min_max'

// == an unknown language extension cannot be required
  requires generics;
//         ^^^^^^^^ error: the language extension 'generics' is not supported
//| the supported ones are 'buffer_view', 'fragment_depth', 'immediate_address_space', 'linear_indexing', 'packed_4x8_integer_dot_product', 'pointer_composite_access', 'readonly_and_readwrite_storage_textures', 'subgroup_id', 'subgroup_uniformity', 'swizzle_assignment', 'texture_and_sampler_let', 'texture_formats_tier1', 'uniform_buffer_standard_layout' and 'unrestricted_pointer_parameters'

// == an enable-extension cannot be required
  requires f16;
//         ^^^ error: the language extension 'f16' is not supported; write 'enable f16;'
//| the supported ones are 'buffer_view', 'fragment_depth', 'immediate_address_space', 'linear_indexing', 'packed_4x8_integer_dot_product', 'pointer_composite_access', 'readonly_and_readwrite_storage_textures', 'subgroup_id', 'subgroup_uniformity', 'swizzle_assignment', 'texture_and_sampler_let', 'texture_formats_tier1', 'uniform_buffer_standard_layout' and 'unrestricted_pointer_parameters'

// == a directive cannot follow a declaration
  const a = 1; enable f16;
//             ^^^^^^ error: directives must come before all declarations; move this 'enable' to the top of the shader

// == a directive cannot follow an empty declaration
  ; diagnostic(off, derivative_uniformity);
//  ^^^^^^^^^^ error: directives must come before all declarations; move this 'diagnostic' to the top of the shader

// == the f16 type needs its extension
  var<private> a: f16;
//                ^^^ error: 'f16' needs 'enable f16;' at the top of the shader, and a device with the 'shader-f16' feature

// == an f16 alias needs the extension
  alias A = mat2x2h;
//          ^^^^^^^ error: 'mat2x2h' needs 'enable f16;' at the top of the shader, and a device with the 'shader-f16' feature

// == an f16 literal needs the extension
  const a = 1h;
//          ^^ error: '1h' needs 'enable f16;' at the top of the shader, and a device with the 'shader-f16' feature

// == a subgroup function needs its extension
  fn f() { _ = subgroupElect(); }
//             ^^^^^^^^^^^^^ error: 'subgroupElect' needs 'enable subgroups;' at the top of the shader, and a device with the 'subgroups' feature

// == a subgroup input needs its extension
  struct S { @builtin(subgroup_size) a: u32 }
//                    ^^^^^^^^^^^^^ error: 'subgroup_size' needs 'enable subgroups;' at the top of the shader, and a device with the 'subgroups' feature

// == clip distances need their extension
  struct S { @builtin(clip_distances) a: array<f32, 1> }
//                    ^^^^^^^^^^^^^^ error: 'clip_distances' needs 'enable clip_distances;' at the top of the shader, and a device with the 'clip-distances' feature

// == the primitive index needs its extension
  struct S { @builtin(primitive_index) a: u32 }
//                    ^^^^^^^^^^^^^^^ error: 'primitive_index' needs 'enable primitive_index;' at the top of the shader, and a device with the 'primitive-index' feature

// == a blend source needs its extension
  struct S { @location(0) @blend_src(0) a: f32, @location(0) @blend_src(1) b: f32 }
//                         ^^^^^^^^^ error: 'blend_src' needs 'enable dual_source_blending;' at the top of the shader, and a device with the 'dual-source-blending' feature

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
//| the choices are 'error', 'warning', 'info' and 'off'

// == an unknown rule is a warning
  diagnostic(off, spelling);
//                ^^^^^^^^ warning: unknown diagnostic rule 'spelling'
//| the choices are 'derivative_uniformity' and 'subgroup_uniformity'

// == another implementation's rules pass in silence
  diagnostic(off, vendor.spelling); diagnostic(error, vendor.grammar);

// == a diagnostic directive needs a rule
  diagnostic(off);
//              ^ error: expected ',', found ')'
