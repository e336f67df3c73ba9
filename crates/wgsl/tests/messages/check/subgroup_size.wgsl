// The attribute that chooses the size of subgroups.

// == it needs its extension
  enable subgroups;
  @compute @workgroup_size(8) @subgroup_size(8) fn main() {}
//                             ^^^^^^^^^^^^^ error: '@subgroup_size' needs 'enable subgroup_size_control;' at the top of the shader, and a device with the 'subgroup-size-control' feature

// == the extension enables subgroups
  enable subgroup_size_control;
  @compute @workgroup_size(8) @subgroup_size(8) fn main() { _ = subgroupAdd(1); }

// == an override can give the size
  enable subgroup_size_control;
  override half = 2u;
  @compute @workgroup_size(8) @subgroup_size(half * 2,) fn main() {}

// == it is only for a compute shader
  enable subgroup_size_control;
  @fragment @subgroup_size(8) fn main() {}
//           ^^^^^^^^^^^^^ error: '@subgroup_size' needs '@compute'

// == it is not for a plain function
  enable subgroup_size_control;
  @subgroup_size(8) fn f() {}
// ^^^^^^^^^^^^^ error: '@subgroup_size' needs '@compute'

// == the size is a power of two
  enable subgroup_size_control;
  @compute @workgroup_size(12) @subgroup_size(12) fn main() {}
//                                            ^^ error: a subgroup size must be a power of two, and is 12

// == the size is positive
  enable subgroup_size_control;
  @compute @workgroup_size(8) @subgroup_size(-2147483648) fn main() {}
//                                           ^^^^^^^^^^^ error: a subgroup size must be a power of two, and is -2147483648

// == the size is an integer
  enable subgroup_size_control;
  @compute @workgroup_size(8) @subgroup_size(8.0) fn main() {}
//                                           ^^^ error: a subgroup size must be 'i32' or 'u32', and is 'abstract-float'; write 'u32(8.0)'

// == the size is known before the shader runs
  enable subgroup_size_control;
  var<private> size = 8;
  @compute @workgroup_size(8) @subgroup_size(size) fn main() {}
//                                           ^^^^ error: a subgroup size must be a const-expression or an override-expression
//| 'size' is not known until the shader runs
