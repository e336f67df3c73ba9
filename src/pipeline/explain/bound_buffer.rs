//! `createBindGroup`: the range of a buffer.

use wgpu::wgt::Limits;

use super::{Slot, above_limit};
use crate::error::terms::count;
use crate::error::{Fault, Named, invalid};
use crate::generated::idl::{BufferBindingLayout, BufferBindingType};
use crate::generated::limits::Limit;
use crate::pipeline::Resource;
use crate::resources::Buffer;

/// An entry that has a buffer, where the layout takes one. Each method gives its fault, if the entry has it.
pub struct BoundBuffer<'a> {
    slot: Slot<'a>,
    layout: &'a BufferBindingLayout,
    buffer: &'a Buffer,
    offset: u64,
    size: Option<u64>,
    limits: &'a Limits,
}

impl<'a> BoundBuffer<'a> {
    pub fn of(slot: Slot<'a>, resource: &'a Resource, limits: &'a Limits) -> Option<Self> {
        let Resource::Buffer { ref buffer, offset, size } = *resource else { return None };
        Some(Self { slot, layout: slot.entry()?.buffer.as_ref()?, buffer, offset, size, limits })
    }

    pub fn unaligned_offset(&self) -> Option<Fault> {
        let limit = match self.is_uniform() {
            true => Limit::MinUniformBufferOffsetAlignment,
            false => Limit::MinStorageBufferOffsetAlignment,
        };
        let (offset, alignment) = (self.offset, limit.of(self.limits));
        if offset.is_multiple_of(alignment) {
            return None;
        }
        let (name, padded) = (self.buffer.name(), offset.checked_next_multiple_of(alignment)?);
        Some(
            invalid!(
                "the offset into {name} is {offset}, and must be a multiple of {} ({alignment})",
                limit.name()
            )
            .fix(format!("pad the buffer's contents, so that this part starts at {padded}"))
            .needs_limit(limit, 1u64 << offset.trailing_zeros()),
        )
    }

    pub fn bad_range(&self) -> Option<Fault> {
        let (name, offset, whole) = (self.buffer.name(), self.offset, self.buffer.size());
        let bytes = count(whole, "byte");
        Some(match self.size {
            Some(0) => invalid!("size is 0, and a binding of {name} cannot be empty")
                .fix("leave size out, to bind all of the buffer from offset on"),
            _ if whole == 0 => invalid!("{name} has a size of 0, and a binding cannot be empty")
                .fix("give createBuffer() room for one element, even when there are none"),
            _ if offset >= whole => {
                invalid!("offset is {offset}, and must be less than the {bytes} of {name}")
            }
            Some(size) if size > whole - offset => invalid!(
                "offset {offset} and size {size} end at {}, past the {bytes} of {name}",
                offset.saturating_add(size)
            )
            .fix(format!("make size at most {}, or leave it out to bind the rest", whole - offset)),
            _ => return None,
        })
    }

    pub fn unaligned_size(&self) -> Option<Fault> {
        let size = self.bound_size();
        if self.is_uniform() || size.is_multiple_of(4) {
            return None;
        }
        let remedy = match self.size {
            Some(_) => format!("round size up to {}", size.checked_next_multiple_of(4)?),
            None => {
                format!("give createBuffer() a size of {}", self.buffer.size().checked_next_multiple_of(4)?)
            }
        };
        Some(
            invalid!("{}, and a storage binding must be a multiple of 4 bytes", self.statement()).fix(remedy),
        )
    }

    pub fn too_large(&self) -> Option<Fault> {
        let (limit, remedy) = match self.is_uniform() {
            true => (Limit::MaxUniformBufferBindingSize, ", or use a storage buffer"),
            false => (Limit::MaxStorageBufferBindingSize, ""),
        };
        (self.bound_size() > limit.of(self.limits)).then(|| {
            above_limit(self.statement(), self.bound_size(), limit, self.limits)
                .fix(format!("or bind a part of it, as {{ buffer, offset, size }}{remedy}"))
        })
    }

    pub fn too_small(&self) -> Option<Fault> {
        let least = self.layout.min_binding_size;
        if self.bound_size() >= least {
            return None;
        }
        let need = match self.slot.is_auto() {
            true => format!("the shader's variable needs at least {least}, with any padding that WGSL adds"),
            false => format!("the layout's minBindingSize is {least}"),
        };
        let end = self.offset.saturating_add(least);
        let remedy = match (end <= self.buffer.size(), self.size) {
            (true, _) => format!("make size at least {least}"),
            (false, None) => format!("give createBuffer() a size of at least {end}"),
            (false, Some(_)) => {
                format!("make size at least {least}, and give createBuffer() a size of at least {end}")
            }
        };
        Some(self.slot.against_layout(invalid!("{}, and {need}", self.statement()).fix(remedy)))
    }

    fn is_uniform(&self) -> bool {
        self.layout.ty == BufferBindingType::Uniform
    }

    fn bound_size(&self) -> u64 {
        self.size.unwrap_or(self.buffer.size().saturating_sub(self.offset))
    }

    fn statement(&self) -> String {
        let from = if self.offset == 0 { String::new() } else { format!(" from offset {}", self.offset) };
        format!("the binding of {}{from} has {}", self.buffer.name(), count(self.bound_size(), "byte"))
    }
}
