//! WebGPU's rules that wgpu lacks or gets wrong. Each can be deleted alone, once wgpu keeps it.

pub mod aliasing;
pub mod bindings;
pub mod cube_resolve;
pub mod default_layout;
pub mod depth_layers;
pub mod dynamic_length;
pub mod empty_copy;
pub mod exclusive_pipeline;
pub mod external_texture;
pub mod fixed_state;
pub mod frag_depth;
pub mod linear_index;
pub mod lone_discard;
pub mod map_only;
pub mod outputs;
pub mod row_gaps;
pub mod sample_mask;
pub mod stand_in;
pub mod static_use;
pub mod stencil_reference;
pub mod stencil_test;
pub mod texture_copy;
pub mod timestamp_gap;
pub mod trailing_nulls;
pub mod unaligned;
