//! <https://gpuweb.github.io/gpuweb/#gpucomputepassencoder>

use std::sync::Arc;

use wgpu::wgc::binding_model::BindGroup;
use wgpu::wgc::command;
use wgpu::wgc::pipeline::ComputePipeline;

use crate::api::buffer::GPUBuffer;
use crate::api::command_encoder::GPUCommandEncoder;
use crate::api::compute_pipeline::GPUComputePipeline;
use crate::encoding::pass::{self, Pass};
use crate::error::Outcome;
use crate::generated::idl::ComputePassDescriptor;
use crate::rules::linear_index::DispatchLimit;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUComputePassEncoder as "GPUComputePassEncoder" wraps Pass<ComputePass>);

/// wgpu's pass, with the state that `DispatchLimit::filter` disturbs.
pub struct ComputePass {
    raw: command::ComputePass,
    /// The pipeline, if it limits the size of a dispatch.
    limited: Option<(Arc<ComputePipeline>, Arc<DispatchLimit>)>,
    first_group: (Option<Arc<BindGroup>>, Vec<u32>),
}

deref_to_raw!(ComputePass => command::ComputePass);

impl ComputePass {
    fn set_bind_group(&mut self, index: u32, group: Option<Arc<BindGroup>>, offsets: &[u32]) {
        if index == 0 {
            self.first_group.0.clone_from(&group);
            offsets.clone_into(&mut self.first_group.1);
        }
        self.raw.set_bind_group(index, group, offsets);
    }
}

impl GPUComputePassEncoder {
    pub fn begin(
        t: &mut Timeline,
        id: Id<Self>,
        encoder: Id<GPUCommandEncoder>,
        descriptor: ComputePassDescriptor,
    ) -> Outcome {
        pass::begin(t, id, encoder, &descriptor.label, |t, encoder, label| {
            let writes = descriptor.timestamp_writes.map(|writes| {
                pass::timestamp_writes(
                    &t.objects,
                    writes.query_set,
                    writes.beginning_of_pass_write_index,
                    writes.end_of_pass_write_index,
                )
            });
            let descriptor = command::ComputePassDescriptor {
                label: Some(label.into()),
                timestamp_writes: writes.transpose()?,
            };
            Ok(ComputePass {
                raw: encoder.begin_compute_pass(&descriptor),
                limited: None,
                first_group: Default::default(),
            })
        })
    }

    pub fn end(t: &mut Timeline, id: Id<Self>) -> Outcome {
        pass::end(t, id, |mut recording| {
            recording.raw.end();
            Ok(())
        })
    }

    debug_and_binding_commands!();

    commands! { |t, pass|
        fn set_pipeline(pipeline: Id<GPUComputePipeline>) {
            let pipeline = t.objects.get(pipeline)?;
            pass.writes.set_pipeline(pipeline.writing_groups);
            pass.raw.limited = pipeline.limit.clone().map(|limit| (pipeline.raw.clone(), limit));
            pass.raw.set_pipeline(pipeline.raw.clone());
        }

        fn dispatch_workgroups(x: u32, y: u32, z: u32) {
            pass.writes.check()?;
            if let Some((_, limit)) = &pass.raw.limited {
                limit.check([x, y, z])?;
            }
            pass.raw.dispatch_workgroups(x, y, z);
        }

        fn dispatch_workgroups_indirect(buffer: Id<GPUBuffer>, offset: u64) {
            pass.writes.check()?;
            let ComputePass { raw, limited, first_group: (group, offsets) } = &mut pass.raw;
            let buffer = t.objects.get(buffer)?;
            match limited {
                None => raw.dispatch_workgroups_indirect(buffer.raw.clone(), offset),
                Some((pipeline, limit)) => {
                    let counts = limit.filter(t.device(), raw, buffer, offset)?;
                    raw.set_pipeline(pipeline.clone());
                    raw.set_bind_group(0, group.clone(), offsets);
                    raw.dispatch_workgroups_indirect(counts, 0);
                }
            }
        }
    }
}
