//! Neighbouring compute passes, which share one of wgpu's. Each of those costs two native command buffers.
//!
//! A dispatch is a usage scope by itself, so passes differ from one long pass only in that each starts with no state.
//! wgpu can be made to forget a bind group. A pass that could inherit a pipeline or immediates starts a new run.
//! Where labels reach the driver, each pass stays by itself.

use std::sync::Arc;

use wgpu::wgc::command::{CommandEncoder, ComputePassDescriptor};

use super::{BindingCommand, Command, ComputeCommand, ComputeCommands};
use crate::process::driver::labels;

/// The state that commands set.
#[derive(Clone, Copy, Default)]
struct State {
    has_pipeline: bool,
    /// A bit for each index.
    groups: u64,
    /// A bit for each four bytes.
    immediates: u64,
}

impl State {
    /// Leaves out what lies beyond every limit, which wgpu refuses.
    fn set_by(commands: &[ComputeCommand]) -> Self {
        let bit = |index: u32| 1u64.checked_shl(index).unwrap_or(0);
        let below = |index: u32| bit(index).wrapping_sub(1);
        let mut state = Self::default();
        for command in commands {
            match *command {
                ComputeCommand::SetPipeline(_) => state.has_pipeline = true,
                ComputeCommand::Binding(BindingCommand::SetBindGroup { index, .. }) => {
                    state.groups |= bit(index)
                }
                ComputeCommand::Binding(BindingCommand::SetImmediates { offset, ref bytes }) => {
                    let words = u32::try_from(bytes.len() / 4).unwrap_or(u32::MAX);
                    state.immediates |= below((offset / 4).saturating_add(words)) & !below(offset / 4);
                }
                ComputeCommand::Dispatch(_) | ComputeCommand::DispatchIndirect { .. } => {}
            }
        }
        state
    }

    /// What a pass has set by its first dispatch, if it has one.
    fn at_first_dispatch(commands: &[ComputeCommand]) -> Option<Self> {
        let first = commands.iter().position(|command| {
            matches!(command, ComputeCommand::Dispatch(_) | ComputeCommand::DispatchIndirect { .. })
        })?;
        Some(Self::set_by(&commands[..first]))
    }
}

/// A pass that needs none of wgpu's to itself.
fn shareable(command: &Command) -> Option<&[ComputeCommand]> {
    let Command::ComputePass(ComputeCommands { descriptor, primings, journal, .. }) = command else {
        return None;
    };
    (descriptor.timestamp_writes.is_none() && primings.is_empty()).then_some(&journal.commands)
}

/// How many of `commands`, from the first, share a pass. Fewer than two are no run.
pub(super) fn length(commands: &[&Command]) -> usize {
    if commands.get(1).is_none_or(|second| shareable(second).is_none()) || labels::are_on() {
        return 0;
    }
    let mut immediates = 0;
    let passes = commands.iter().map_while(|command| shareable(command));
    let inherits_nothing = |pass: &&[ComputeCommand]| {
        let own = State::at_first_dispatch(pass);
        let fits = own.is_none_or(|own| own.has_pipeline && immediates & !own.immediates == 0);
        immediates |= State::set_by(pass).immediates;
        fits
    };
    passes.take_while(inherits_nothing).count()
}

/// Encodes as many commands as `length` gave.
pub(super) fn encode(encoder: &Arc<CommandEncoder>, run: &[&Command]) {
    let mut raw = encoder.begin_compute_pass(&ComputePassDescriptor { label: None, timestamp_writes: None });
    let mut groups = 0;
    for pass in run.iter().filter_map(|command| shareable(command)) {
        if let Some(own) = State::at_first_dispatch(pass) {
            let mut inherited: u64 = groups & !own.groups;
            while inherited != 0 {
                raw.set_bind_group(inherited.trailing_zeros(), None, &[]);
                inherited &= inherited - 1;
            }
            groups = 0;
        }
        pass.iter().for_each(|command| command.encode(&mut raw));
        groups |= State::set_by(pass).groups;
    }
    raw.end();
}
