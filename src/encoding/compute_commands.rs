//! A compute pass's commands, which become several of wgpu's passes if draws have to come between them.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::command::{CommandEncoder, ComputePassDescriptor, PassTimestampWrites};

use super::markers::{Markers, full_name};
use super::{BindingCommand, ComputeCommand, Journal};
use crate::error::driver_name;
use crate::rules::timestamp_gap::FirstTimestamp;
use crate::timeline::primer::Priming;

pub struct ComputeCommands {
    pub label: Rc<str>,
    pub descriptor: ComputePassDescriptor<'static>,
    pub first_timestamp: Option<Box<FirstTimestamp>>,
    pub journal: Journal<ComputeCommand>,
    /// Each with the number of commands that come before it.
    pub primings: Vec<(usize, Priming)>,
}

/// What a command sets.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Slot {
    Pipeline,
    BindGroup(u32),
    Immediates { offset: u32, length: usize },
}

impl ComputeCommands {
    /// Encodes the pass with its first `count` commands.
    pub(super) fn encode(&self, encoder: &Arc<CommandEncoder>, count: usize, path: &[Rc<str>]) {
        let begin = |descriptor| {
            let label = full_name(path, driver_name(&self.label));
            encoder.begin_compute_pass(&ComputePassDescriptor { label, ..descriptor })
        };
        let commands = &self.journal.commands[..count];
        let primings = &self.primings[..self.primings.partition_point(|(before, _)| *before < count)];
        let mut raw = match &self.first_timestamp {
            Some(first) => {
                first.encode(encoder);
                begin(self.resumed())
            }
            None => begin(self.descriptor.clone()),
        };
        // The position of the last command to set each slot.
        let mut state = BTreeMap::new();
        let (mut start, mut markers) = (0, Markers::new(self.journal.markers()));
        for together in primings.chunk_by(|a, b| a.0 == b.0) {
            let end = together[0].0;
            markers.among(&mut raw, (start..end).zip(&commands[start..end]), |(at, command), raw| {
                command.encode(raw);
                state.extend(slot(command).map(|slot| (slot, at)));
            });
            raw.end();
            together.iter().for_each(|(_, priming)| priming.encode(encoder));
            raw = begin(self.resumed());
            let mut setters: Vec<_> = state.values().copied().collect();
            setters.sort_unstable();
            setters.into_iter().for_each(|at| commands[at].encode(&mut raw));
            start = end;
        }
        markers.among(&mut raw, &commands[start..], ComputeCommand::encode);
        raw.end();
    }

    /// The descriptor of a later part, which writes the pass's last timestamp again.
    fn resumed(&self) -> ComputePassDescriptor<'static> {
        let writes = self
            .descriptor
            .timestamp_writes
            .clone()
            .filter(|writes| writes.end_of_pass_write_index.is_some());
        ComputePassDescriptor {
            label: None,
            timestamp_writes: writes
                .map(|writes| PassTimestampWrites { beginning_of_pass_write_index: None, ..writes }),
        }
    }
}

fn slot(command: &ComputeCommand) -> Option<Slot> {
    match *command {
        ComputeCommand::SetPipeline(_) => Some(Slot::Pipeline),
        ComputeCommand::Binding(BindingCommand::SetBindGroup { index, .. }) => Some(Slot::BindGroup(index)),
        ComputeCommand::Binding(BindingCommand::SetImmediates { offset, ref bytes }) => {
            Some(Slot::Immediates { offset, length: bytes.len() })
        }
        ComputeCommand::Dispatch(_) | ComputeCommand::DispatchIndirect { .. } => None,
    }
}
