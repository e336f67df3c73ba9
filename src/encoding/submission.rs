//! Submits finished lists. Plain ones go to the queue's backlog. Others go as wgpu encoded them at `finish()` where
//! that will do, and otherwise are encoded again.

use wgpu::wgc::command::{CommandEncoderError, EncoderStateError};
use wgpu::wgc::device::queue::QueueSubmitError;

use super::command_list::encode;
use super::markers::{self, Markers};
use super::{Command, CommandBuffer, explain, native_buffers, plain};
use crate::error::Outcome;
use crate::timeline::Timeline;

/// Submits them all, or none.
pub fn submit(t: &mut Timeline, mut buffers: Vec<CommandBuffer>) -> Outcome {
    let commands = || buffers.iter().flat_map(|buffer| &buffer.journal.commands);
    if buffers.iter().all(CommandBuffer::is_plain) && commands().all(plain::can_run) {
        let seconds = commands().map(plain::estimate).sum();
        let commands = buffers.into_iter().flat_map(|buffer| buffer.journal.commands);
        t.queue.submit_plain(seconds, commands.filter_map(plain::into_work));
        return Ok(());
    }
    let unavailable = commands().find_map(|command| command.find_buffer(|buffer| !buffer.is_available()));
    if let Some(buffer) = unavailable.filter(|buffer| buffer.is_mapped_at_creation()) {
        return Err(explain::submission::still_mapped(&t.objects, &buffers, buffer));
    }
    buffers.iter_mut().try_for_each(|buffer| buffer.encode(t))?;
    submit_encoded(t, &buffers)
}

fn submit_encoded(t: &mut Timeline, buffers: &[CommandBuffer]) -> Outcome {
    let raw: Vec<_> = buffers.iter().filter_map(|buffer| buffer.take_turn(&mut t.discards)).collect();
    let outcome = if raw.len() == buffers.len() {
        t.queue.submit(&raw).map(drop)
    } else if buffers.iter().flat_map(|buffer| &buffer.journal.commands).any(Command::uses_destroyed) {
        return Err(explain::submission::first_destroyed(&t.objects, buffers));
    } else {
        submit_in_parts(t, buffers)
    };
    outcome.map_err(|fault| explain::submission::explain(&t.objects, buffers, fault))
}

/// As one list, since wgpu does follow a discard within a command buffer.
fn submit_in_parts(t: &mut Timeline, buffers: &[CommandBuffer]) -> Outcome {
    let commands: Vec<_> = buffers.iter().flat_map(|buffer| &buffer.journal.commands).collect();
    let parts = native_buffers::parts(&commands);
    // Once the first has gone, it is too late to refuse another.
    parts[1..].iter().try_for_each(|part| rehearse(t, part))?;
    let joined = markers::joined(buffers.iter().map(|buffer| &buffer.journal));
    let mut markers = Markers::new(&joined);
    parts.into_iter().try_for_each(|part| {
        let raw = encode(t.device(), "", part, &mut markers)?;
        t.queue.submit(&[raw]).map(drop)
    })
}

/// Finds whether a resource is mapped, and runs nothing. wgpu checks that only in a submission, so it is
/// given one that must fail afterwards: the same command buffer twice.
fn rehearse(t: &mut Timeline, part: &[&Command]) -> Outcome {
    let raw = encode(t.device(), "", part, &mut Markers::new(&[]))?;
    t.queue.submit(&[raw.clone(), raw]).map(drop).or_else(|fault| match fault.refusal() {
        Some(QueueSubmitError::CommandEncoder(CommandEncoderError::State(EncoderStateError::Submitted))) => {
            Ok(())
        }
        _ => Err(fault),
    })
}
