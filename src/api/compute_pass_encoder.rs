//! <https://gpuweb.github.io/gpuweb/#gpucomputepassencoder>

use std::sync::Arc;

use wgpu::wgc::binding_model::BindGroup;
use wgpu::wgc::command;
use wgpu::wgc::pipeline::ComputePipeline;

use crate::api::binding_commands_mixin::GPUBindingCommandsMixin;
use crate::api::buffer::GPUBuffer;
use crate::api::command_encoder::GPUCommandEncoder;
use crate::api::compute_pipeline::GPUComputePipeline;
use crate::api::debug_commands_mixin::GPUDebugCommandsMixin;
use crate::encoding::{CommonState, Pass, Recording, begin_pass, end_pass, record};
use crate::error::Outcome;
use crate::generated::idl::ComputePassDescriptor;
use crate::rules::linear_index::DispatchLimit;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUComputePassEncoder as "GPUComputePassEncoder" wraps Pass<ComputePass>);

impl GPUDebugCommandsMixin<ComputePass> for GPUComputePassEncoder {}
impl GPUBindingCommandsMixin<ComputePass> for GPUComputePassEncoder {}

pub struct ComputePass {
    raw: command::ComputePass,
    common: CommonState,
    /// The pipeline, if it limits the size of a dispatch.
    limited: Option<(Arc<ComputePipeline>, Arc<DispatchLimit>)>,
    /// Bind group 0 and its offsets, which must be set again after `DispatchLimit::filter`.
    first_group: Option<Arc<BindGroup>>,
    first_offsets: Vec<u32>,
}

impl Recording for ComputePass {
    fn common(&mut self) -> &mut CommonState {
        &mut self.common
    }

    fn set_bind_group(&mut self, index: u32, group: Option<Arc<BindGroup>>, offsets: &[u32]) {
        if index == 0 {
            self.first_group.clone_from(&group);
            offsets.clone_into(&mut self.first_offsets);
        }
        self.raw.set_bind_group(index, group, offsets);
    }

    fn set_immediates(&mut self, offset: u32, bytes: &[u8]) {
        self.raw.set_immediates(offset, bytes);
    }
}

impl GPUComputePassEncoder {
    pub fn begin(
        t: &mut Timeline,
        id: Id<Self>,
        encoder: Id<GPUCommandEncoder>,
        descriptor: ComputePassDescriptor,
    ) -> Outcome {
        begin_pass(t, id, encoder, &descriptor.label, |t, encoder, label| {
            let descriptor = command::ComputePassDescriptor {
                label: Some(label.into()),
                timestamp_writes: descriptor
                    .timestamp_writes
                    .map(|writes| writes.resolve(&t.objects))
                    .transpose()?,
            };
            Ok(ComputePass {
                raw: encoder.begin_compute_pass(&descriptor),
                common: CommonState::default(),
                limited: None,
                first_group: None,
                first_offsets: Vec::new(),
            })
        })
    }

    pub fn end(t: &mut Timeline, id: Id<Self>) -> Outcome {
        end_pass(t, id, |mut pass| {
            pass.raw.end();
            Ok(())
        })
    }

    pub fn set_pipeline(t: &mut Timeline, id: Id<Self>, pipeline: Id<GPUComputePipeline>) -> Outcome {
        record(t, id, |pass| {
            let pipeline = t.objects.get(pipeline)?;
            pass.common.writes.set_pipeline(pipeline.writing_groups);
            pass.common.layouts.set_pipeline(&pipeline.layout.expected);
            pass.limited = pipeline.limit.clone().map(|limit| (pipeline.raw.clone(), limit));
            pass.raw.set_pipeline(pipeline.raw.clone());
            Ok(())
        })
    }

    pub fn dispatch_workgroups(t: &mut Timeline, id: Id<Self>, x: u32, y: u32, z: u32) -> Outcome {
        record(t, id, |pass| {
            pass.common.layouts.check()?;
            pass.common.writes.check()?;
            if let Some((_, limit)) = &pass.limited {
                limit.check([x, y, z])?;
            }
            pass.raw.dispatch_workgroups(x, y, z);
            Ok(())
        })
    }

    pub fn dispatch_workgroups_indirect(
        t: &mut Timeline,
        id: Id<Self>,
        buffer: Id<GPUBuffer>,
        offset: u64,
    ) -> Outcome {
        record(t, id, |pass| {
            pass.common.layouts.check()?;
            pass.common.writes.check()?;
            let buffer = t.objects.get(buffer)?;
            match &pass.limited {
                None => pass.raw.dispatch_workgroups_indirect(buffer.raw.clone(), offset),
                Some((pipeline, limit)) => {
                    let counts = limit.filter(t.device(), &mut pass.raw, buffer, offset)?;
                    pass.raw.set_pipeline(pipeline.clone());
                    pass.raw.set_bind_group(0, pass.first_group.clone(), &pass.first_offsets);
                    pass.raw.dispatch_workgroups_indirect(counts, 0);
                }
            }
            Ok(())
        })
    }
}
