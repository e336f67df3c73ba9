//! <https://gpuweb.github.io/gpuweb/#limits>

use wgpu::wgc::instance::Adapter;
use wgpu::wgt::Limits;

/// The adapter's limits. Some drivers allow a million bindings of each kind, which is more than their compilers
/// can take, and libraries size tables by these numbers. Those are capped, at or above what browsers offer.
/// lavapipe needs minutes for a shader that pairs 128 textures with 32 samplers.
pub fn best(adapter: &Adapter) -> Limits {
    let mut limits = adapter.limits();
    for (limit, most) in [
        (&mut limits.max_bindings_per_bind_group, 1000),
        (&mut limits.max_dynamic_uniform_buffers_per_pipeline_layout, 32),
        (&mut limits.max_dynamic_storage_buffers_per_pipeline_layout, 32),
        (&mut limits.max_sampled_textures_per_shader_stage, 48),
        (&mut limits.max_samplers_per_shader_stage, 16),
        (&mut limits.max_uniform_buffers_per_shader_stage, 32),
        (&mut limits.max_storage_buffers_per_shader_stage, 64),
        (&mut limits.max_storage_buffers_in_vertex_stage, 64),
        (&mut limits.max_storage_buffers_in_fragment_stage, 64),
        (&mut limits.max_storage_textures_per_shader_stage, 64),
        (&mut limits.max_storage_textures_in_vertex_stage, 64),
        (&mut limits.max_storage_textures_in_fragment_stage, 64),
    ] {
        *limit = most.min(*limit);
    }
    limits
}

pub fn defaults(adapter: &Adapter) -> Limits {
    let best = adapter.limits();
    Limits {
        max_immediate_size: 64,
        // WebGPU has no such limit.
        max_buffers_and_acceleration_structures_per_shader_stage: best
            .max_buffers_and_acceleration_structures_per_shader_stage,
        ..Limits::defaults()
    }
    .or_worse_values_from(&best)
}
