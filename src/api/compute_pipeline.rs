//! <https://gpuweb.github.io/gpuweb/#gpucomputepipeline>

use std::sync::Arc;

use wgpu::naga::ShaderStage;
use wgpu::wgc::pipeline as core;

use crate::api::pipeline_base::{GPUPipelineBase, Pipeline, Recipe};
use crate::error::Fault;
use crate::generated::idl::{ComputePipelineDescriptor, ProgrammableStage};
use crate::pipeline::{ComputePipeline, PipelineLayout};
use crate::rules::linear_index::DispatchLimit;
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;

interface!(GPUComputePipeline as "GPUComputePipeline" wraps Arc<ComputePipeline>);

impl GPUPipelineBase<ComputePipeline> for GPUComputePipeline {}

impl Pipeline for ComputePipeline {
    type Descriptor = ComputePipelineDescriptor;

    fn label(descriptor: &ComputePipelineDescriptor) -> &str {
        &descriptor.label
    }

    fn layout(&self) -> &PipelineLayout {
        &self.program.layout
    }

    fn recipe(t: &Timeline, descriptor: ComputePipelineDescriptor) -> Result<Recipe<Self>, Fault> {
        let layout = descriptor.layout.resolve(t)?;
        let ProgrammableStage { constants, entry_point, module } = descriptor.compute;
        let shader = t.objects.shader(module)?;
        Ok(Box::new(move |device, label| {
            let index = shader.shader.linear_index(entry_point.as_deref());
            let (stage, used) = shader.specialize(ShaderStage::Compute, entry_point, constants)?;
            let program = layout.for_stages(device, GPUComputePipeline::NAME, label, vec![used])?;
            let limit = index
                .zip(stage.module.entry_points.first())
                .map(|(index, entry)| DispatchLimit::new(index, entry.workgroup_size));
            let made = device.create_compute_pipeline_or_error(core::ComputePipelineDescriptor {
                label: Some(label.into()),
                layout: Some(program.layout.raw.clone()),
                stage: shader.load(device, stage.module)?,
                cache: None,
            });
            Ok(Self { raw: made.map_err(Fault::from_wgpu)?, program, limit })
        }))
    }
}
