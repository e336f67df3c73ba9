//! <https://gpuweb.github.io/gpuweb/#limits>

use wgpu::wgc::instance::Adapter;
use wgpu::wgt::Limits;

use crate::process::driver::quirks::Quirk;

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
    share_buffer_slots(&mut limits);
    let variables = &mut limits.max_inter_stage_shader_variables;
    if *variables > Limits::defaults().max_inter_stage_shader_variables
        && Quirk::CountsPointSize.affects(&adapter.get_info())
    {
        *variables -= 1;
    }
    limits
}

/// Metal has one table of buffers for each stage, and wgpu offers all of it to each kind. Uniform and vertex buffers
/// get WebGPU's default numbers, and storage buffers the rest.
fn share_buffer_slots(limits: &mut Limits) {
    let slots = limits.max_buffers_and_acceleration_structures_per_shader_stage;
    if slots == u32::MAX {
        return;
    }
    let (uniform, vertex) =
        (Limits::defaults().max_uniform_buffers_per_shader_stage, Limits::defaults().max_vertex_buffers);
    let storage = slots.saturating_sub(uniform + vertex);
    for (limit, most) in [
        (&mut limits.max_vertex_buffers, vertex),
        (&mut limits.max_uniform_buffers_per_shader_stage, uniform),
        (&mut limits.max_dynamic_uniform_buffers_per_pipeline_layout, uniform),
        (&mut limits.max_storage_buffers_per_shader_stage, storage),
        (&mut limits.max_storage_buffers_in_vertex_stage, storage),
        (&mut limits.max_storage_buffers_in_fragment_stage, storage),
        (&mut limits.max_dynamic_storage_buffers_per_pipeline_layout, storage),
    ] {
        *limit = most.min(*limit);
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    fn shared(slots: u32) -> [u32; 4] {
        let mut limits = Limits {
            max_buffers_and_acceleration_structures_per_shader_stage: slots,
            max_storage_buffers_per_shader_stage: 29,
            max_storage_buffers_in_vertex_stage: 29,
            max_uniform_buffers_per_shader_stage: 29,
            max_vertex_buffers: 16,
            ..Limits::defaults()
        };
        share_buffer_slots(&mut limits);
        [
            limits.max_storage_buffers_per_shader_stage,
            limits.max_storage_buffers_in_vertex_stage,
            limits.max_uniform_buffers_per_shader_stage,
            limits.max_vertex_buffers,
        ]
    }

    #[test]
    fn the_buffers_of_a_vertex_stage_fit_together_into_the_29_slots_of_metal() {
        assert_eq!(shared(29), [9, 9, 12, 8]);
    }

    #[test]
    fn other_back_ends_keep_their_limits() {
        assert_eq!(shared(u32::MAX), [29, 29, 29, 16]);
    }
}
