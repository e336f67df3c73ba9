//! <https://gpuweb.github.io/gpuweb/#gpucomputepassencoder>

use std::sync::Arc;

use wgpu::wgc::command;
use wgpu::wgc::pipeline::ComputePipeline;
use wgpu::wgc::resource;
use wgpu::wgt::BufferUsages;

use crate::api::binding_commands_mixin::GPUBindingCommandsMixin;
use crate::api::buffer::GPUBuffer;
use crate::api::command_encoder::GPUCommandEncoder;
use crate::api::compute_pipeline::GPUComputePipeline;
use crate::api::debug_commands_mixin::GPUDebugCommandsMixin;
use crate::encoding::{
    BindingCommand, Command, CommonState, ComputeCommand, ComputeCommands, Pass, Recording, begin_pass,
    end_pass, record,
};
use crate::error::Outcome;
use crate::generated::idl::ComputePassDescriptor;
use crate::resources::TextureView;
use crate::rules::linear_index::Filter;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUComputePassEncoder as "GPUComputePassEncoder" wraps Pass<ComputePass>);

impl GPUDebugCommandsMixin<ComputePass> for GPUComputePassEncoder {}
impl GPUBindingCommandsMixin<ComputePass> for GPUComputePassEncoder {}

pub struct ComputePass {
    recorded: ComputeCommands,
    common: CommonState,
    /// The pipeline, if it limits the size of a dispatch.
    limited: Option<Arc<crate::pipeline::ComputePipeline>>,
    /// Which command last set bind group 0.
    first_group: Option<usize>,
    /// Each with the index of its bind group.
    unready_views: Vec<(u32, TextureView)>,
    /// Those that have been readied for the dispatch before, and that it could not write.
    ready_views: Vec<Arc<resource::TextureView>>,
}

impl Recording for ComputePass {
    fn common(&mut self) -> &mut CommonState {
        &mut self.common
    }

    fn bind(&mut self, command: BindingCommand) {
        if let BindingCommand::SetBindGroup { index: 0, .. } = command {
            self.first_group = Some(self.recorded.commands.len());
        }
        self.enqueue(ComputeCommand::Binding(command));
    }

    fn note_unready_views(&mut self, index: u32, views: &[TextureView]) {
        self.unready_views.retain(|(group, _)| *group != index);
        self.unready_views.extend(views.iter().map(|view| (index, view.clone())));
    }
}

impl ComputePass {
    fn enqueue(&mut self, command: ComputeCommand) {
        self.recorded.commands.push(command);
    }

    /// What both kinds of dispatch do first.
    fn begin_dispatch(&mut self, t: &Timeline) -> Outcome {
        self.common.layouts.check()?;
        self.common.writes.check()?;
        let Some(primer) = t.primer() else { return Ok(()) };
        let were_ready = std::mem::take(&mut self.ready_views);
        for (_, view) in &self.unready_views {
            if !were_ready.iter().any(|ready| Arc::ptr_eq(ready, &view.raw)) {
                let priming = primer.prime(view)?;
                self.recorded.primings.extend(priming.map(|priming| (self.recorded.commands.len(), priming)));
            }
            if !self.common.writes.include(view.raw.texture()) {
                self.ready_views.push(view.raw.clone());
            }
        }
        Ok(())
    }

    /// Enqueues the filter's dispatch, and then puts back `pipeline` and the first bind group.
    fn run_filter(&mut self, filter: &Filter, pipeline: Arc<ComputePipeline>) {
        let set_first = |group| BindingCommand::SetBindGroup { index: 0, group, offsets: Box::default() };
        let first_group = match self.first_group.map(|at| &self.recorded.commands[at]) {
            Some(ComputeCommand::Binding(command)) => command.clone(),
            _ => set_first(None),
        };
        self.recorded.commands.extend([
            ComputeCommand::SetPipeline(filter.pipeline.clone()),
            ComputeCommand::Binding(set_first(Some(filter.group.clone()))),
            ComputeCommand::Dispatch([1; 3]),
            ComputeCommand::SetPipeline(pipeline),
            ComputeCommand::Binding(first_group),
        ]);
    }
}

impl GPUComputePassEncoder {
    pub fn begin(
        t: &mut Timeline,
        id: Id<Self>,
        encoder: Id<GPUCommandEncoder>,
        descriptor: ComputePassDescriptor,
    ) -> Outcome {
        begin_pass(t, id, encoder, &descriptor.label, |t, label| {
            let descriptor = command::ComputePassDescriptor {
                label: Some(label.to_owned().into()),
                timestamp_writes: descriptor
                    .timestamp_writes
                    .map(|writes| writes.resolve(&t.objects))
                    .transpose()?,
            };
            Ok(ComputePass {
                recorded: ComputeCommands { descriptor, commands: Vec::new(), primings: Vec::new() },
                common: CommonState::default(),
                limited: None,
                first_group: None,
                unready_views: Vec::new(),
                ready_views: Vec::new(),
            })
        })
    }

    pub fn end(t: &mut Timeline, id: Id<Self>) -> Outcome {
        end_pass(t, id, |pass| Ok(Command::ComputePass(pass.recorded)))
    }

    pub fn set_pipeline(t: &mut Timeline, id: Id<Self>, pipeline: Id<GPUComputePipeline>) -> Outcome {
        record(t, id, |pass| {
            let pipeline = t.objects.get(pipeline)?;
            pass.common.writes.set_pipeline(pipeline.program.writing_groups);
            pass.common.layouts.set_pipeline(&pipeline.program.layout.expected);
            pass.limited = pipeline.limit.is_some().then(|| pipeline.clone());
            pass.enqueue(ComputeCommand::SetPipeline(pipeline.raw.clone()));
            Ok(())
        })
    }

    pub fn dispatch_workgroups(t: &mut Timeline, id: Id<Self>, x: u32, y: u32, z: u32) -> Outcome {
        record(t, id, |pass| {
            pass.begin_dispatch(t)?;
            if let Some(limit) = pass.limited.as_ref().and_then(|it| it.limit.as_ref()) {
                limit.check([x, y, z])?;
            }
            pass.enqueue(ComputeCommand::Dispatch([x, y, z]));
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
            pass.begin_dispatch(t)?;
            let given = t.objects.get(buffer)?;
            given.check_usage(BufferUsages::INDIRECT)?;
            let (buffer, offset) = match pass.limited.clone() {
                // Using a destroyed one makes `submit()` fail, as it must.
                Some(ref pipeline)
                    if let Some(limit) = &pipeline.limit
                        && !given.is_destroyed() =>
                {
                    pass.common.writes.check_not_written(given)?;
                    let filter = limit.filter(t.device(), given, offset)?;
                    pass.run_filter(&filter, pipeline.raw.clone());
                    (filter.counts, 0)
                }
                _ => (given.raw.clone(), offset),
            };
            pass.enqueue(ComputeCommand::DispatchIndirect { buffer, offset });
            Ok(())
        })
    }
}
