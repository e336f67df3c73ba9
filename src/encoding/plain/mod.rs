//! Plain lists: dispatches, and copies and clears of buffers, that we can tell to be valid without wgpu.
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
use crate::resources::{Buffer, Recorded, TextureView, is_texture_destroyed};
use crate::timeline::queue::{Dispatches, Load, Pace, Work};

/// A slow copy's.
const BYTES_A_SECOND: f64 = 2e9;

/// Whether none of its resources is destroyed or mapped.
pub(super) fn can_run(command: &Command) -> bool {
    let has_destroyed_texture = match command {
        Command::ComputePass(pass) => {
            views(&pass.journal.commands).any(|view| is_texture_destroyed(&view.texture))
        }
        _ => false,
    };
    !has_destroyed_texture && command.find_buffer(|buffer| !buffer.is_available()).is_none()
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

fn views(commands: &[ComputeCommand]) -> impl Iterator<Item = &TextureView> {
    groups(commands).flat_map(|group| &group.entries).filter_map(|(_, resource)| match resource {
        Resource::View(view) => Some(view),
        Resource::Buffer { .. } | Resource::Sampler(_) => None,
    })
}

fn indirect_buffers(commands: &[ComputeCommand]) -> impl Iterator<Item = &Recorded> {
    commands.iter().filter_map(|command| match command {
        ComputeCommand::DispatchIndirect { buffer, .. } => Some(buffer),
        _ => None,
    })
}

/// Each with the pace that it goes by, and its counts of workgroups.
fn dispatches(commands: &[ComputeCommand]) -> impl Iterator<Item = (&Arc<Pace>, [u32; 3])> {
    let mut pipeline = None;
    commands.iter().filter_map(move |command| match command {
        ComputeCommand::SetPipeline(set) => {
            pipeline = Some(set);
            None
        }
        ComputeCommand::Dispatch(counts) => Some((&pipeline?.pace, *counts)),
        ComputeCommand::DispatchIndirect { .. } => Some((&pipeline?.indirect_pace, [1; 3])),
        ComputeCommand::Binding(_) => None,
    })
}

struct PlainPass(Vec<ComputeCommand>);

impl Dispatches for PlainPass {
    fn visit_buffers(&self, visit: &mut dyn FnMut(&Rc<Buffer>, bool)) {
        for group in groups(&self.0) {
            for (binding, resource) in &group.entries {
                if let Resource::Buffer { buffer, .. } = resource {
                    visit(buffer, group.layout.writes_buffer(*binding));
                }
            }
        }
        indirect_buffers(&self.0).for_each(|counts| visit(counts.buffer(), false));
    }

    fn binds_texture(&self) -> bool {
        views(&self.0).next().is_some()
    }

    fn dispatch_count(&self) -> Option<usize> {
        indirect_buffers(&self.0).next().is_none().then(|| dispatches(&self.0).count())
    }

    fn add_to(&self, load: &mut Load) {
        dispatches(&self.0).for_each(|(pace, counts)| load.add(pace, counts));
    }

    fn encode(&self, raw: &mut ComputePass) {
        self.0.iter().for_each(|command| command.encode(raw));
    }
}
