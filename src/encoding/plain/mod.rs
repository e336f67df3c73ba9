//! Plain lists: direct dispatches, and copies and clears of buffers, that we can tell to be valid without wgpu.
//!
//! They need not be encoded at `finish()` to find their errors, so several submits can share one of wgpu's command
//! buffers, where wgpu still validates them. A list about which there is any doubt is not plain. wgpu then judges it at
//! `finish()`, so nothing here raises an error or has words for one.

mod validity;

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::command::ComputePass;

pub(super) use self::validity::is_valid;
use super::{BindingCommand, Command, ComputeCommand};
use crate::pipeline::{GroupContents, Resource};
use crate::resources::{Buffer, Recorded, is_destroyed};
use crate::timeline::queue::{Dispatches, Load, Pace, Work};

/// A slow copy's.
const BYTES_A_SECOND: f64 = 2e9;

/// Whether none of its resources is destroyed or mapped.
pub(super) fn can_run(command: &Command) -> bool {
    let Command::ComputePass(pass) = command else {
        return command.find_buffer(|buffer| !buffer.is_available()).is_none();
    };
    groups(&pass.journal.commands).flat_map(|group| &group.entries).all(|(_, resource)| match resource {
        Resource::Buffer { buffer, .. } => buffer.is_available(),
        Resource::View(view) => !is_destroyed(view.raw.texture()),
        Resource::Sampler(_) => true,
    })
}

/// How many seconds the GPU should take over it.
pub(super) fn estimate(command: &Command) -> f64 {
    match command {
        Command::CopyBufferToBuffer { source: buffer, source_offset: offset, size, .. }
        | Command::ClearBuffer { buffer, offset, size } => {
            length(buffer, *offset, *size) as f64 / BYTES_A_SECOND
        }
        Command::ComputePass(pass) => {
            dispatches(&pass.journal.commands).map(|(pace, counts)| pace.estimate(counts)).sum()
        }
        _ => f64::INFINITY,
    }
}

/// Nothing for a pass with no dispatch.
pub(super) fn into_work(command: Command) -> Option<Work> {
    let own = |recorded: &Recorded| Rc::clone(recorded.buffer());
    match command {
        Command::CopyBufferToBuffer { source, source_offset, destination, destination_offset, size } => {
            let range = destination_offset..destination_offset + length(&source, source_offset, size);
            Some(Work::Copy { source: own(&source), source_offset, destination: own(&destination), range })
        }
        Command::ClearBuffer { buffer, offset, size } => {
            Some(Work::Clear { buffer: own(&buffer), range: offset..offset + length(&buffer, offset, size) })
        }
        Command::ComputePass(pass) => {
            let commands = pass.journal.commands;
            let has_dispatch = dispatches(&commands).next().is_some();
            has_dispatch.then(|| Work::Pass(Box::new(PlainPass(commands))))
        }
        _ => unreachable!("a plain list has no other commands"),
    }
}

fn length(buffer: &Recorded, offset: u64, size: Option<u64>) -> u64 {
    size.unwrap_or(buffer.size().saturating_sub(offset))
}

fn groups(commands: &[ComputeCommand]) -> impl Iterator<Item = &GroupContents> {
    commands.iter().filter_map(|command| match command {
        ComputeCommand::Binding(BindingCommand::SetBindGroup { group: Some(group), .. }) => {
            Some(&*group.contents)
        }
        _ => None,
    })
}

fn dispatches(commands: &[ComputeCommand]) -> impl Iterator<Item = (&Arc<Pace>, [u32; 3])> {
    let mut pace = None;
    commands.iter().filter_map(move |command| {
        if let ComputeCommand::SetPipeline(pipeline) = command {
            pace = Some(&pipeline.pace);
        }
        let &ComputeCommand::Dispatch(counts) = command else { return None };
        Some((pace?, counts))
    })
}

struct PlainPass(Vec<ComputeCommand>);

impl Dispatches for PlainPass {
    fn visit_buffers(&self, visit: &mut dyn FnMut(&Buffer, bool)) {
        for group in groups(&self.0) {
            for (binding, resource) in &group.entries {
                if let Resource::Buffer { buffer, .. } = resource {
                    visit(buffer, group.layout.rules.writes(*binding));
                }
            }
        }
    }

    fn binds_texture(&self) -> bool {
        groups(&self.0)
            .flat_map(|group| &group.entries)
            .any(|(_, resource)| matches!(resource, Resource::View(_)))
    }

    fn dispatch_count(&self) -> usize {
        dispatches(&self.0).count()
    }

    fn add_to(&self, load: &mut Load) {
        dispatches(&self.0).for_each(|(pace, counts)| load.add(pace, counts));
    }

    fn encode(&self, raw: &mut ComputePass) {
        self.0.iter().for_each(|command| command.encode(raw));
    }
}
