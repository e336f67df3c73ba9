//! <https://gpuweb.github.io/gpuweb/#gpucomputepassencoder>

use std::sync::Arc;

use wgpu::wgc::{command, resource};
use wgpu::wgt::BufferUsages;

use crate::api::binding_commands_mixin::GPUBindingCommandsMixin;
use crate::api::buffer::GPUBuffer;
use crate::api::command_encoder::GPUCommandEncoder;
use crate::api::compute_pipeline::GPUComputePipeline;
use crate::api::debug_commands_mixin::GPUDebugCommandsMixin;
use crate::encoding::{
    BindingCommand, Command, CommonState, ComputeCommand, ComputeCommands, Filtering, Journal, Pass,
    Recording, arguments, begin_pass, end_pass, explain, record,
};
use crate::error::{Fault, Outcome};
use crate::generated::idl::ComputePassDescriptor;
use crate::pipeline::ComputePipeline;
use crate::resources::{Buffer, Recorded, TextureView};
use crate::rules::linear_index::DispatchLimit;
use crate::rules::timestamp_gap::FirstTimestamp;
use crate::timeline::Timeline;
use crate::timeline::primer::Priming;
use crate::wire::batch::Id;

interface!(GPUComputePassEncoder as "GPUComputePassEncoder" wraps Pass<ComputePass>);

impl GPUDebugCommandsMixin<ComputePass> for GPUComputePassEncoder {}
impl GPUBindingCommandsMixin<ComputePass> for GPUComputePassEncoder {}

pub struct ComputePass {
    timestamp_writes: Option<command::PassTimestampWrites>,
    first_timestamp: Option<Box<FirstTimestamp>>,
    journal: Journal<ComputeCommand>,
    /// Each with the number of commands that come before it.
    primings: Vec<(usize, Priming)>,
    common: CommonState,
    /// The pipeline, if it limits the size of a dispatch.
    limited: Option<Arc<ComputePipeline>>,
    /// Which command last set bind group 0.
    first_group: Option<usize>,
    /// Each with the index of its bind group.
    unready_views: Vec<(u32, TextureView)>,
    /// Those that have been readied for the dispatch before, and that it could not write.
    ready_views: Vec<Arc<resource::TextureView>>,
}

impl Recording for ComputePass {
    type Command = ComputeCommand;

    fn journal(&mut self) -> &mut Journal<ComputeCommand> {
        &mut self.journal
    }

    fn common(&mut self) -> &mut CommonState {
        &mut self.common
    }

    fn bind(&mut self, command: BindingCommand) {
        if let BindingCommand::SetBindGroup { index: 0, .. } = command {
            self.first_group = Some(self.journal.commands.len());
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
        self.journal.commands.push(command);
    }

    /// What both kinds of dispatch do first.
    fn begin_dispatch(&mut self, t: &Timeline) -> Outcome {
        self.ready_bindings(t)?;
        let Some(primer) = t.primer() else { return Ok(()) };
        let were_ready = std::mem::take(&mut self.ready_views);
        for (_, view) in &self.unready_views {
            if !were_ready.iter().any(|ready| Arc::ptr_eq(ready, &view.raw)) {
                let priming = primer.prime(view)?;
                self.primings.extend(priming.map(|priming| (self.journal.commands.len(), priming)));
            }
            if !self.common.writes.include(&view.texture) {
                self.ready_views.push(view.raw.clone());
            }
        }
        Ok(())
    }

    /// What must go before an indirect dispatch. One with a destroyed buffer goes as it is, so that `submit()` fails.
    fn filtering(&self, t: &Timeline, given: &Buffer, offset: u64) -> Result<Option<Box<Filtering>>, Fault> {
        let Some((pipeline, limit)) = self.limited.as_ref().and_then(|it| Some((it, it.limit.as_ref()?)))
        else {
            return Ok(None);
        };
        if given.is_destroyed() {
            return Ok(None);
        }
        self.common.writes.check_not_written(given)?;
        if !DispatchLimit::has_counts(given, offset) {
            return Err(explain::draws::indirect_offset(given.raw(), offset, 3));
        }
        let first_group = match self.first_group.map(|at| &self.journal.commands[at]) {
            Some(ComputeCommand::Binding(command)) => command.clone(),
            _ => BindingCommand::SetBindGroup { index: 0, group: None, offsets: Box::default() },
        };
        let filter = limit.filter(t.device(), given, offset)?;
        Ok(Some(Box::new(Filtering { filter, pipeline: pipeline.clone(), first_group })))
    }
}

impl GPUComputePassEncoder {
    pub fn begin(
        t: &mut Timeline,
        id: Id<Self>,
        encoder: Id<GPUCommandEncoder>,
        descriptor: ComputePassDescriptor,
    ) -> Outcome {
        begin_pass(t, id, encoder, &descriptor.label, |t| {
            let writes = descriptor.timestamp_writes.map(|writes| writes.resolve(&t.objects));
            let writes = writes.transpose().map_err(|fault| fault.member("timestampWrites"))?;
            Ok(ComputePass {
                first_timestamp: writes
                    .as_ref()
                    .and_then(|it| FirstTimestamp::of(t.device(), it))
                    .map(Box::new),
                timestamp_writes: writes,
                journal: Journal::begin(),
                primings: Vec::new(),
                common: CommonState::default(),
                limited: None,
                first_group: None,
                unready_views: Vec::new(),
                ready_views: Vec::new(),
            })
        })
    }

    pub fn end(t: &mut Timeline, id: Id<Self>) -> Outcome {
        end_pass(t, id, |ComputePass { timestamp_writes, first_timestamp, journal, primings, .. }, label| {
            let descriptor = command::ComputePassDescriptor { label: None, timestamp_writes };
            Command::ComputePass(ComputeCommands { label, descriptor, first_timestamp, journal, primings })
        })
    }

    pub fn set_pipeline(t: &mut Timeline, id: Id<Self>, pipeline: Id<GPUComputePipeline>) -> Outcome {
        let arguments = || t.objects.name(pipeline);
        record(t, id, arguments, |pass| {
            let pipeline = t.objects.share(pipeline)?;
            pass.common.set_pipeline(&pipeline.program);
            pass.limited = pipeline.limit.is_some().then(|| pipeline.clone());
            pass.enqueue(ComputeCommand::SetPipeline(pipeline));
            Ok(())
        })
    }

    pub fn dispatch_workgroups(t: &mut Timeline, id: Id<Self>, x: u32, y: u32, z: u32) -> Outcome {
        let arguments = || arguments![x, y, z];
        record(t, id, arguments, |pass| {
            pass.begin_dispatch(t)?;
            if let Some(limit) = pass.limited.as_ref().and_then(|pipeline| pipeline.limit.as_ref()) {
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
        let arguments = || arguments![t.objects.name(buffer), offset];
        record(t, id, arguments, |pass| {
            pass.begin_dispatch(t)?;
            let given = t.objects.get(buffer)?;
            given.check_usage(BufferUsages::INDIRECT)?;
            let filtering = pass.filtering(t, given, offset)?;
            pass.enqueue(ComputeCommand::DispatchIndirect {
                buffer: Recorded::new(given),
                offset,
                filtering,
            });
            Ok(())
        })
    }
}
