//! Tells that wgpu would accept a list. It may say no of one that wgpu accepts, and never yes of one that it refuses.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::hal::MAX_BIND_GROUPS;
use wgpu::wgt::{COPY_BUFFER_ALIGNMENT, DispatchIndirectArgs, Limits};

use super::length;
use crate::encoding::{BindingCommand, Command, ComputeCommand, ComputeCommands};
use crate::generated::idl::BufferBindingType;
use crate::pipeline::{ComputePipeline, GroupContents, Resource};
use crate::resources::Recorded;
use crate::rules::static_use;

/// The checks of a group take a time that grows with the square of this.
const MOST_ENTRIES: usize = 32;

pub fn is_valid(limits: &Limits, commands: &[Command]) -> bool {
    commands.iter().all(|command| match *command {
        Command::CopyBufferToBuffer {
            ref source,
            source_offset,
            ref destination,
            destination_offset,
            size,
        } => {
            let size = length(source, source_offset, size);
            !Rc::ptr_eq(source.buffer(), destination.buffer())
                && has_words(source, source_offset, size)
                && has_words(destination, destination_offset, size)
        }
        Command::ClearBuffer { ref buffer, offset, size } => {
            has_words(buffer, offset, length(buffer, offset, size))
        }
        Command::ComputePass(ref pass) => is_valid_pass(limits, pass),
        _ => false,
    })
}

/// Whether the range is whole words of the buffer, and at least one.
fn has_words(buffer: &Recorded, offset: u64, size: u64) -> bool {
    size > 0
        && (offset | size).is_multiple_of(COPY_BUFFER_ALIGNMENT)
        && offset.checked_add(size).is_some_and(|end| end <= buffer.size())
}

#[derive(Default)]
struct State<'a> {
    pipeline: Option<&'a ComputePipeline>,
    groups: [Option<&'a GroupContents>; MAX_BIND_GROUPS],
    /// A bit for each word that has been set.
    immediates: u128,
    /// Whether a dispatch has found it valid as it is.
    is_ready: bool,
}

fn is_valid_pass(limits: &Limits, pass: &ComputeCommands) -> bool {
    let mut state = State::default();
    pass.descriptor.timestamp_writes.is_none()
        && pass.primings.is_empty()
        && pass.journal.commands.iter().all(|command| state.accepts(limits, command))
}

impl<'a> State<'a> {
    fn accepts(&mut self, limits: &Limits, command: &'a ComputeCommand) -> bool {
        match *command {
            ComputeCommand::SetPipeline(ref pipeline) => {
                (self.pipeline, self.is_ready) = (Some(&**pipeline), false);
                pipeline.program.pinned.is_none()
            }
            ComputeCommand::Binding(BindingCommand::SetBindGroup { index, ref group, ref offsets }) => {
                let slot = self.groups.get_mut(index as usize).filter(|_| index < limits.max_bind_groups);
                let Some(slot) = slot else { return false };
                (*slot, self.is_ready) = (group.as_ref().map(|group| &*group.contents), false);
                slot.map_or(offsets.is_empty(), |group| {
                    group.entries.len() <= MOST_ENTRIES && takes_offsets(limits, group, offsets)
                })
            }
            ComputeCommand::Binding(BindingCommand::SetImmediates { offset, ref bytes }) => {
                let (start, end) = (u64::from(offset), u64::from(offset) + bytes.len() as u64);
                self.immediates |= words_below(end) & !words_below(start);
                (start | end).is_multiple_of(4) && start < end && end <= limits.max_immediate_size.into()
            }
            ComputeCommand::Dispatch(counts) => {
                self.can_dispatch()
                    && counts.iter().all(|&count| count <= limits.max_compute_workgroups_per_dimension)
            }
            ComputeCommand::DispatchIndirect { ref buffer, offset, ref filtering } => {
                let is_written = |group: &GroupContents| {
                    let counts = (Rc::as_ptr(buffer.buffer()).addr(), Access::WrittenBuffer);
                    group.entries.iter().any(|entry| use_of(group, entry) == Some(counts))
                };
                filtering.is_none()
                    && has_words(buffer, offset, size_of::<DispatchIndirectArgs>() as u64)
                    && self.can_dispatch()
                    && !self.groups.into_iter().flatten().any(is_written)
            }
        }
    }

    fn can_dispatch(&mut self) -> bool {
        self.is_ready = self.is_ready || self.pipeline.is_some_and(|pipeline| self.fits(pipeline));
        self.is_ready
    }

    fn fits(&self, pipeline: &ComputePipeline) -> bool {
        let layout = &pipeline.program.layout;
        let pairs = layout.groups.iter().zip(&self.groups);
        let has_groups = pairs.clone().all(|pair| match pair {
            (Some(expected), group) => group.is_some_and(|it| Arc::ptr_eq(&it.layout.raw, &expected.raw)),
            (None, _) => true,
        });
        let mut variables = pipeline.program.stages.iter().flat_map(|stage| &stage.variables);
        has_groups
            && words_below(layout.immediate_size.into()) & !self.immediates == 0
            && variables.all(|variable| self.is_large_enough(variable))
            && has_no_conflict(pairs.filter_map(|(expected, group)| expected.as_ref().and(*group)))
    }

    fn is_large_enough(&self, variable: &static_use::Variable) -> bool {
        let static_use::Resource::Buffer { size: least, .. } = variable.resource else { return true };
        let group = self.groups.get(variable.at.group as usize).copied().flatten();
        let resource = group.and_then(|group| group.resource(variable.at.binding));
        resource.and_then(bound_range).is_some_and(|(size, _)| size >= least)
    }
}

fn words_below(bytes: u64) -> u128 {
    1u128.checked_shl(bytes.div_ceil(4).min(128) as u32).map_or(u128::MAX, |bit| bit - 1)
}

/// The size of a buffer's binding, and how many bytes of the buffer follow it.
fn bound_range(resource: &Resource) -> Option<(u64, u64)> {
    let Resource::Buffer { buffer, offset, size } = resource else { return None };
    let rest = buffer.size().checked_sub(*offset)?;
    let size = size.unwrap_or(rest);
    Some((size, rest.checked_sub(size)?))
}

fn takes_offsets(limits: &Limits, group: &GroupContents, offsets: &[u32]) -> bool {
    let takes = |binding: u32, offset: u32| {
        let alignment = match group.layout.entry(binding)?.buffer.as_ref()?.ty {
            BufferBindingType::Uniform => limits.min_uniform_buffer_offset_alignment,
            _ => limits.min_storage_buffer_offset_alignment,
        };
        let (_, room) = bound_range(group.resource(binding)?)?;
        Some(offset.is_multiple_of(alignment) && u64::from(offset) <= room)
    };
    let bindings = &group.layout.dynamic_bindings;
    bindings.len() == offsets.len()
        && bindings.iter().zip(offsets).all(|(&binding, &offset)| takes(binding, offset) == Some(true))
}

/// How a dispatch uses a buffer or a texture.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    WrittenBuffer,
    StorageTexture,
}

/// Whether the groups make a valid usage scope. Two parts of a storage texture may, and are left to wgpu.
fn has_no_conflict<'a>(groups: impl Iterator<Item = &'a GroupContents> + Clone) -> bool {
    let mut uses =
        groups.flat_map(|group| group.entries.iter().filter_map(move |entry| use_of(group, entry)));
    let all = uses.clone();
    uses.all(|(resource, access)| {
        let others = || all.clone().filter(|(other, _)| *other == resource);
        match access {
            Access::Read => true,
            Access::WrittenBuffer => others().all(|(_, other)| other == access),
            Access::StorageTexture => others().count() == 1,
        }
    })
}

/// With the address of the resource.
fn use_of(group: &GroupContents, (binding, resource): &(u32, Resource)) -> Option<(usize, Access)> {
    let (address, is_special, special) = match resource {
        Resource::Buffer { buffer, .. } => {
            (Rc::as_ptr(buffer).addr(), group.layout.writes_buffer(*binding), Access::WrittenBuffer)
        }
        Resource::View(view) => {
            let is_storage = group.layout.entry(*binding).is_none_or(|entry| entry.storage_texture.is_some());
            (Arc::as_ptr(view.raw.texture()).addr(), is_storage, Access::StorageTexture)
        }
        Resource::Sampler(_) => return None,
    };
    Some((address, if is_special { special } else { Access::Read }))
}
