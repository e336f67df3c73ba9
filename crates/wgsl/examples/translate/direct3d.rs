//! HLSL, with the options of wgpu's D3D12 back end, after a line that names its profile and entry point.

use naga::back::hlsl::{self, ShaderModel};
use naga::valid::Capabilities;
use navigator_gpu_wgsl::{Hlsl, Target};

use crate::Result;
use crate::saved::Saved;

const SAMPLER_INDICES_SPACE: u8 = 9;

/// D3D12's `maxComputeWorkgroupSizeZ`. A test may have asked another adapter for more.
const MOST_WORKGROUP_DEPTH: u32 = 64;

pub fn translate(saved: &Saved, shader_model: ShaderModel) -> Result<Option<String>> {
    let (compiler, lacks) = match shader_model {
        ShaderModel::V5_1 => (
            Hlsl::Fxc,
            Capabilities::SHADER_FLOAT16 | Capabilities::SUBGROUP | Capabilities::SHADER_INT64_ATOMIC_MIN_MAX,
        ),
        _ => (Hlsl::Dxc, Capabilities::empty()),
    };
    let target = Target { hlsl: Some(compiler), ..Target::default() };
    let Some(lowered) = saved.lower(target, hlsl::supported_capabilities() - lacks)? else { return Ok(None) };
    if lowered.module.entry_points.iter().any(|entry| entry.workgroup_size[2] > MOST_WORKGROUP_DEPTH) {
        return Ok(None);
    }
    let at = |space, register| hlsl::BindTarget { space, register, ..Default::default() };
    let mut options = hlsl::Options {
        shader_model,
        fake_missing_bindings: false,
        immediates_target: Some(at(0, 0)),
        special_constants_binding: Some(at(0, 1)),
        zero_initialize_workgroup_memory: lowered.zeroes_workgroup_memory,
        force_loop_bounding: false,
        ..Default::default()
    };
    let bindings = lowered.module.global_variables.iter().filter_map(|(_, global)| global.binding);
    for (register, binding) in (2..).zip(bindings) {
        options.binding_map.insert(binding, at(0, register));
        let group = hlsl::SamplerIndexBufferKey { group: binding.group };
        options.sampler_buffer_binding_map.insert(group, at(SAMPLER_INDICES_SPACE, binding.group));
    }
    let entry_point = Some((saved.stage, saved.entry_point.clone()));
    let (mut text, pipeline) = (String::new(), hlsl::PipelineOptions { entry_point, multisampled: false });
    let info =
        hlsl::Writer::new(&mut text, &options, &pipeline).write(&lowered.module, &lowered.info, None)?;
    let name = info.entry_point_names.into_iter().next().ok_or("no entry point was written")??;
    let stage = hlsl::shader_stage_to_hlsl_str(saved.stage);
    Ok(Some(format!("// {stage}_{} {name}\n{text}", shader_model.to_str())))
}
