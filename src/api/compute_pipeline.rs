//! <https://gpuweb.github.io/gpuweb/#gpucomputepipeline>

use std::sync::Arc;

use navigator_gpu_wgsl as wgsl;
use wgpu::naga::ShaderStage;
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline as core;
use wgpu::wgt::Limits;

use crate::api::pipeline_base::{GPUPipelineBase, Pipeline, Recipe};
use crate::capabilities::features::Enabled;
use crate::error::{Fault, Outcome};
use crate::generated::idl::{ComputePipelineDescriptor, ErrorFilter, ProgrammableStage};
use crate::pipeline::explain::{PipelineDraft, describe_pipeline, in_entry_point};
use crate::pipeline::{Compiled, ComputePipeline, Layout, Program, Stage};
use crate::process::driver::subgroup_size;
use crate::rules::linear_index::DispatchLimit;

use crate::timeline::objects::Interface;
use crate::timeline::{Timeline, pipelines};

interface!(GPUComputePipeline as "GPUComputePipeline" wraps Arc<ComputePipeline>);

impl GPUPipelineBase<ComputePipeline> for GPUComputePipeline {}

impl Pipeline for ComputePipeline {
    type Descriptor = ComputePipelineDescriptor;

    fn label(descriptor: &ComputePipelineDescriptor) -> &str {
        &descriptor.label
    }

    fn program(&self) -> &Program {
        &self.program
    }

    fn recipe(t: &Timeline, descriptor: ComputePipelineDescriptor) -> Result<Recipe<Self>, Fault> {
        let ComputePipelineDescriptor { layout, compute, .. } = descriptor;
        let shader = t.objects.shader(compute.module).map_err(|fault| fault.member("compute.module"));
        let layout = layout.resolve(t).map_err(|fault| {
            fault.describing(describe_pipeline(shader.iter().map(|shader| stage(shader, &compute))))
        })?;
        let (shader, enabled) = (shader?, t.enabled());
        Ok(Box::new(move |device, label| {
            let stage = stage(&shader, &compute);
            make(device, enabled, label, layout, stage)
                .map_err(|fault| fault.describing(describe_pipeline([stage])))
        }))
    }
}

fn stage<'a>(shader: &'a Compiled, given: &'a ProgrammableStage) -> Stage<'a> {
    shader.stage(ShaderStage::Compute, given.entry_point.as_deref(), &given.constants)
}

fn make(
    device: &Arc<Device>,
    enabled: Enabled,
    label: &str,
    layout: Layout,
    stage: Stage,
) -> Result<ComputePipeline, Fault> {
    let index = stage.find(|shader, _, entry_point| shader.linear_index(entry_point));
    let (lowered, used) = stage.specialize()?;
    let program = layout.for_stages(device, GPUComputePipeline::NAME, label, vec![used])?;
    let limit = index
        .zip(lowered.module.entry_points.first())
        .map(|(index, entry)| DispatchLimit::new(index, entry.workgroup_size));
    check_subgroup_count(stage, &lowered, enabled, device.limits())?;
    let descriptor = core::ComputePipelineDescriptor {
        label: Some(label.into()),
        layout: Some(program.raw_layout()),
        stage: stage.load(device, lowered.module)?,
        cache: None,
    };
    // SAFETY: the compiler and `check_subgroup_count` have held the size to the driver's limits, and wgpu makes no pipeline
    // but this one.
    let made =
        unsafe { subgroup_size::requiring(lowered.subgroup_size, || pipelines::compute(device, descriptor)) };
    stage.save_if_valid(&made);
    let raw = made.map_err(|fault| {
        let draft =
            PipelineDraft { program: &program, stages: &[stage], render: None, limits: device.limits() };
        fault.explain(|error| draft.words(error))
    })?;
    Ok(ComputePipeline { raw, program, limit, pace: Arc::default(), indirect_pace: Arc::default() })
}

/// Vulkan limits the subgroups of a chosen size in a workgroup. WebGPU has no such limit, so it is no validation error.
fn check_subgroup_count(stage: Stage, lowered: &wgsl::Stage, enabled: Enabled, limits: &Limits) -> Outcome {
    let (Some(size), Some(most), [entry]) =
        (lowered.subgroup_size, enabled.most_subgroups, &lowered.module.entry_points[..])
    else {
        return Ok(());
    };
    let invocations = entry.workgroup_size.into_iter().fold(1, u32::saturating_mul);
    let count = invocations / size;
    // wgpu refuses the latter, and that is the mistake to report.
    if count <= most || invocations > limits.max_compute_invocations_per_workgroup {
        return Ok(());
    }
    let problem = format!(
        "a workgroup of {invocations} invocations has {count} subgroups of {size}, and with @subgroup_size this \
         driver can run {most}"
    );
    let fix = format!("give a workgroup at most {} invocations, or leave out @subgroup_size", most * size);
    Err(in_entry_point(stage, Fault::new(ErrorFilter::Internal, problem).fix(fix)))
}
