//! <https://gpuweb.github.io/gpuweb/#gpucomputepipeline>

use std::sync::Arc;

use wgpu::naga::ShaderStage;
use wgpu::wgc::pipeline as core;

use crate::api::bind_group_layout::{BindGroupLayout, GPUBindGroupLayout};
use crate::error::{Fault, Outcome};
use crate::generated::idl::{ComputePipelineDescriptor, ProgrammableStage};
use crate::pipeline::{self, Layout, Recipe};
use crate::rules::bindings::LayoutRules;
use crate::rules::linear_index::DispatchLimit;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUComputePipeline as "GPUComputePipeline" wraps ComputePipeline);

pub struct ComputePipeline {
    pub raw: Arc<core::ComputePipeline>,
    rules: LayoutRules,
    pub writing_groups: u32,
    pub limit: Option<Arc<DispatchLimit>>,
}

impl GPUComputePipeline {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: ComputePipelineDescriptor) -> Outcome {
        pipeline::create(t, id, &descriptor.label.clone(), recipe(t, descriptor))
    }

    pub fn create_async(
        t: &mut Timeline,
        id: Id<Self>,
        descriptor: ComputePipelineDescriptor,
        request: u32,
    ) -> Outcome {
        pipeline::create_async(t, id, &descriptor.label.clone(), recipe(t, descriptor), request)
    }

    pub fn get_bind_group_layout(
        t: &mut Timeline,
        id: Id<GPUBindGroupLayout>,
        of: Id<Self>,
        index: u32,
    ) -> Outcome {
        t.create(id, "", |t, _| {
            let pipeline = t.objects.get(of)?;
            let raw = pipeline.raw.get_bind_group_layout_inner(index).map_err(Fault::from_wgpu)?;
            Ok(BindGroupLayout { raw, rules: pipeline.rules.group(index) })
        })
    }
}

fn recipe(t: &Timeline, descriptor: ComputePipelineDescriptor) -> Result<Recipe<GPUComputePipeline>, Fault> {
    let mut layout = Layout::new(t, descriptor.layout)?;
    let ProgrammableStage { constants, entry_point, module } = descriptor.compute;
    let shader = t.objects.shader(module)?;
    Ok(Box::new(move |device, label| {
        let index = shader.shader.linear_index(entry_point.as_deref());
        let stage = shader.specialize(ShaderStage::Compute, entry_point, constants)?;
        layout.admit(device, &stage)?;
        let limit = index
            .zip(stage.module.entry_points.first())
            .map(|(index, entry)| Arc::new(DispatchLimit::new(index, entry.workgroup_size)));
        let made = device.create_compute_pipeline_or_error(core::ComputePipelineDescriptor {
            label: Some(label.into()),
            layout: layout.raw,
            stage: shader.load(device, stage.module)?,
            cache: None,
        });
        Ok(ComputePipeline {
            raw: made.map_err(Fault::from_wgpu)?,
            writing_groups: layout.rules.writing_groups(),
            rules: layout.rules,
            limit,
        })
    }))
}
