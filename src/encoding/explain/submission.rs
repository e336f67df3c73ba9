//! A submission that uses a resource which is destroyed or mapped by then.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use wgpu::wgc::device::queue::QueueSubmitError;
use wgpu::wgc::resource::{self, Labeled};

use super::Target;
use super::uses::{self, Resource, Through, Use};
use crate::encoding::calls::encoder_name;
use crate::encoding::{Command, CommandBuffer, Journal, PassCommand};
use crate::error::{Fault, Named, invalid};
use crate::resources::{Buffer, Texture, has_been_destroyed, is_query_set_destroyed, is_texture_destroyed};
use crate::timeline::objects::Objects;

pub fn explain(objects: &Objects, buffers: &[CommandBuffer], fault: Fault) -> Fault {
    use QueueSubmitError::*;
    let refusal = fault.clone();
    fault.explain(|error| match error {
        BufferStillMapped(_) => first_use(buffers, &mut |resource| {
            let Resource::Buffer(buffer) = resource else { return None };
            refusal.mentions(buffer.label()).then(|| mapped(objects, buffer))
        }),
        // wgpu leaves a command buffer's error until now only if a resource had been destroyed by `finish()`.
        DestroyedResource(_) | CommandEncoder(_) => first_use(buffers, &mut |resource| {
            is_destroyed(resource, |buffer| refusal.mentions(buffer.label()))
                .then(|| destroyed(objects, resource))
        }),
        Queue(_) | InvalidResource(_) | ValidateAsActionsError(_) => None,
        _ => None,
    })
}

/// For lists that use a destroyed resource, and that wgpu has not seen.
pub fn first_destroyed(objects: &Objects, buffers: &[CommandBuffer]) -> Fault {
    let mut commands = buffers.iter().flat_map(|buffer| &buffer.journal.commands);
    let first_buffer = commands.find_map(|command| command.find_buffer(Buffer::is_destroyed));
    let is_first = |raw: &Arc<resource::Buffer>| first_buffer.is_some_and(|it| Arc::ptr_eq(it.raw(), raw));
    let mut judge =
        |resource: Resource| is_destroyed(resource, is_first).then(|| destroyed(objects, resource));
    first_use(buffers, &mut judge)
        .unwrap_or_else(|| invalid!("a resource of the commands has been destroyed"))
}

/// For a buffer that is mapped at creation, which wgpu does not know.
pub fn still_mapped(objects: &Objects, buffers: &[CommandBuffer], buffer: &Buffer) -> Fault {
    let fault = || mapped(objects, buffer.raw());
    let mut judge = |resource: Resource| {
        matches!(resource, Resource::Buffer(it) if Arc::ptr_eq(it, buffer.raw())).then(fault)
    };
    first_use(buffers, &mut judge).unwrap_or_else(fault)
}

fn mapped(objects: &Objects, raw: &Arc<resource::Buffer>) -> Fault {
    let name = raw.name();
    if objects.all::<Rc<Buffer>>().any(|buffer| buffer.has_pending_map() && Arc::ptr_eq(buffer.raw(), raw)) {
        return invalid!("{name} has a mapAsync() pending, and the GPU cannot use it until it is unmapped")
            .fix("call mapAsync() after submit(); while one buffer is being read, use another");
    }
    invalid!("{name} is mapped, and the GPU cannot use it until it is unmapped")
        .fix("call unmap() before submit(); mapAsync() comes after submit(), and mappedAtCreation needs an unmap() too")
}

fn is_destroyed(resource: Resource, of_buffer: impl Fn(&Arc<resource::Buffer>) -> bool) -> bool {
    match resource {
        Resource::Buffer(buffer) => of_buffer(buffer),
        Resource::QuerySet(set) => is_query_set_destroyed(set),
        Resource::Texture(_) | Resource::View(..) => resource.texture().is_some_and(is_texture_destroyed),
    }
}

fn destroyed(objects: &Objects, resource: Resource) -> Fault {
    let own_words = match resource {
        Resource::View(view, _) => Some(view.destroyed()),
        Resource::Texture(raw) => {
            objects.all::<Texture>().find(|it| Arc::ptr_eq(&it.raw, raw)).map(Texture::destroyed)
        }
        Resource::Buffer(_) | Resource::QuerySet(_) => None,
    };
    own_words.unwrap_or_else(|| has_been_destroyed(&resource))
}

/// The fault that `judge` finds with a resource, placed at the first command that uses it.
fn first_use(buffers: &[CommandBuffer], judge: &mut dyn FnMut(Resource) -> Option<Fault>) -> Option<Fault> {
    let mut judged = FxHashSet::default();
    let mut find = |uses: Vec<Use>| {
        uses.into_iter().filter(|each| judged.insert(each.resource.address())).find_map(|each| {
            let fault = judge(each.resource)?;
            let is_evident = matches!(each.through, Through::Member(_))
                && each.bundle.is_none()
                && !matches!(each.resource, Resource::View(..));
            Some(if is_evident { fault } else { fault.note(format!("use: at {}", each.place())) })
        })
    };
    buffers.iter().enumerate().find_map(|(index, buffer)| {
        let (journal, label) = (&buffer.journal, &buffer.encoder_label);
        let fault = journal.commands.iter().enumerate().find_map(|(position, command)| {
            let own = find(uses::of_command(command));
            let in_pass = match command {
                Command::ComputePass(pass) => in_pass(own, Target::Compute(pass), &pass.journal, &mut find),
                Command::RenderPass(pass) => in_pass(own, Target::Render(pass), &pass.journal, &mut find),
                Command::CopyBufferToBuffer { .. }
                | Command::CopyBufferToTexture { .. }
                | Command::CopyTextureToBuffer { .. }
                | Command::CopyTextureToTexture { .. }
                | Command::ClearBuffer { .. }
                | Command::ResolveQuerySet { .. } => {
                    return Some(journal.place(own?, position, &command.invocation(), &encoder_name(label)));
                }
            };
            Some(journal.place_pass(in_pass?, position, label))
        })?;
        Some(fault.within(format!("commandBuffers[{index}], {}", buffer.name())))
    })
}

/// `own` is the fault of the pass's descriptor.
fn in_pass<C: PassCommand>(
    own: Option<Fault>,
    target: Target,
    journal: &Journal<C>,
    find: &mut impl FnMut(Vec<Use>) -> Option<Fault>,
) -> Option<Fault> {
    if let Some(fault) = own {
        return Some(fault.within(format!("the descriptor of {}", target.name())));
    }
    journal.commands.iter().enumerate().find_map(|(position, command)| {
        let fault = find(uses::of_step(command.step()))?;
        Some(journal.place(fault, position, &journal.invocation(position), &target.name()))
    })
}
