//! <https://gpuweb.github.io/gpuweb/#gpucomputepipeline>

use std::sync::Arc;

use wgpu::naga::ShaderStage;
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline as core;

use crate::api::pipeline_base::{GPUPipelineBase, Pipeline, Recipe};
use crate::error::Fault;
use crate::generated::idl::{ComputePipelineDescriptor, ProgrammableStage};
use crate::pipeline::explain::{PipelineDraft, describe_pipeline};
use crate::pipeline::{Compiled, ComputePipeline, Layout, Program, Stage};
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
        let shader = shader?;
        Ok(Box::new(move |device, label| {
            let stage = stage(&shader, &compute);
            make(device, label, layout, stage).map_err(|fault| fault.describing(describe_pipeline([stage])))
        }))
    }
}

fn stage<'a>(shader: &'a Compiled, given: &'a ProgrammableStage) -> Stage<'a> {
    shader.stage(ShaderStage::Compute, given.entry_point.as_deref(), &given.constants)
}

fn make(device: &Arc<Device>, label: &str, layout: Layout, stage: Stage) -> Result<ComputePipeline, Fault> {
    let index = stage.find(|shader, _, entry_point| shader.linear_index(entry_point));
    let (lowered, used) = stage.specialize()?;
    let program = layout.for_stages(device, GPUComputePipeline::NAME, label, vec![used])?;
    let limit = index
        .zip(lowered.module.entry_points.first())
        .map(|(index, entry)| DispatchLimit::new(index, entry.workgroup_size));
    let made = pipelines::compute(
        device,
        core::ComputePipelineDescriptor {
            label: Some(label.into()),
            layout: Some(program.raw_layout()),
            stage: stage.load(device, lowered.module)?,
            cache: None,
        },
    );
    stage.save_if_valid(&made);
    let raw = made.map_err(|fault| {
        let draft =
            PipelineDraft { program: &program, stages: &[stage], render: None, limits: device.limits() };
        fault.explain(|error| draft.words(error))
    })?;
    Ok(ComputePipeline { raw, program, limit, pace: Arc::default(), indirect_pace: Arc::default() })
}
