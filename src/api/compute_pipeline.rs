//! <https://gpuweb.github.io/gpuweb/#gpucomputepipeline>

use std::sync::Arc;

use wgpu::naga::ShaderStage;
use wgpu::wgc::pipeline as core;

use crate::api::pipeline_base::{GPUPipelineBase, Pipeline, Recipe};
use crate::error::Fault;
use crate::generated::idl::{ComputePipelineDescriptor, ProgrammableStage};
use crate::pipeline::PipelineLayout;
use crate::rules::linear_index::DispatchLimit;
use crate::timeline::Timeline;

interface!(GPUComputePipeline as "GPUComputePipeline" wraps ComputePipeline);

impl GPUPipelineBase<ComputePipeline> for GPUComputePipeline {}

pub struct ComputePipeline {
    pub raw: Arc<core::ComputePipeline>,
    pub layout: Arc<PipelineLayout>,
    pub writing_groups: u32,
    pub limit: Option<Arc<DispatchLimit>>,
}

impl Pipeline for ComputePipeline {
    type Descriptor = ComputePipelineDescriptor;

    fn label(descriptor: &ComputePipelineDescriptor) -> &str {
        &descriptor.label
    }

    fn layout(&self) -> &PipelineLayout {
        &self.layout
    }

    fn recipe(t: &Timeline, descriptor: ComputePipelineDescriptor) -> Result<Recipe<Self>, Fault> {
        let layout = descriptor.layout.resolve(t)?;
        let ProgrammableStage { constants, entry_point, module } = descriptor.compute;
        let shader = t.objects.shader(module)?;
        Ok(Box::new(move |device, label| {
            let index = shader.shader.linear_index(entry_point.as_deref());
            let (stage, used) = shader.specialize(ShaderStage::Compute, entry_point, constants)?;
            let layout = layout.for_stages(device, format!("GPUComputePipeline{label}"), &[used])?;
            let limit = index
                .zip(stage.module.entry_points.first())
                .map(|(index, entry)| Arc::new(DispatchLimit::new(index, entry.workgroup_size)));
            let made = device.create_compute_pipeline_or_error(core::ComputePipelineDescriptor {
                label: Some(label.into()),
                layout: Some(layout.raw.clone()),
                stage: shader.load(device, stage.module)?,
                cache: None,
            });
            Ok(Self {
                raw: made.map_err(Fault::from_wgpu)?,
                writing_groups: layout.writing_groups(),
                layout,
                limit,
            })
        }))
    }
}
