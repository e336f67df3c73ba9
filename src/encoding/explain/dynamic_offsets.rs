//! The dynamic offsets of `setBindGroup`.

use wgpu::wgc::binding_model::BindError;

use super::Scene;
use crate::encoding::{BindingCommand, Step};
use crate::error::terms::{count, list};
use crate::error::{Fault, Named, invalid};
use crate::generated::idl::BufferBindingType;
use crate::generated::limits::Limit;
use crate::pipeline::{GroupContents, Resource};
use crate::rules::bindings::dynamic_bindings;

pub(super) fn explain(error: &BindError, scene: &Scene) -> Option<Fault> {
    let Step::Binding(BindingCommand::SetBindGroup { group, .. }) = scene.last()? else { return None };
    let group = group.as_ref().map(|group| &*group.contents);
    Some(match *error {
        BindError::DynamicOffsetCountNotZero { actual, .. } => {
            invalid!(
                "dynamicOffsets has {}, and must be empty when bindGroup is null",
                count(actual, "offset")
            )
        }
        BindError::MismatchedDynamicOffsetCount { actual, expected, .. } => {
            offset_count(group?, actual, expected)
        }
        BindError::UnalignedDynamicBinding { idx, binding, offset, alignment, .. } => {
            let limit = match group?.layout.entry(binding)?.buffer.as_ref()?.ty {
                BufferBindingType::Uniform => Limit::MinUniformBufferOffsetAlignment,
                BufferBindingType::Storage | BufferBindingType::ReadOnlyStorage => {
                    Limit::MinStorageBufferOffsetAlignment
                }
            };
            invalid!(
                "dynamicOffsets[{idx}], for binding {binding} of {}, is {offset}, and must be a multiple of {}, which is {alignment}",
                group?.name(),
                limit.name()
            )
            .fix(format!("pad the elements in the buffer, so that each starts at a multiple of {alignment} bytes"))
            .needs_limit(limit, 1u32 << offset.trailing_zeros())
        }
        BindError::DynamicBindingOutOfBounds {
            idx, binding, offset, maximum_dynamic_offset: most, ..
        } => {
            let Resource::Buffer { buffer, offset: start, size } = group?.resource(binding)? else {
                return None;
            };
            let length = size.unwrap_or(buffer.size() - start);
            let fault = invalid!(
                "dynamicOffsets[{idx}] is {offset}, and can be at most {most}: binding {binding} of {} has offset {start} and size {length}, in the {} of {}",
                group?.name(),
                count(buffer.size(), "byte"),
                buffer.name()
            );
            match size {
                None => fault.fix("give the entry in createBindGroup() the size of one element: without a size it reaches to the buffer's end"),
                Some(_) => fault,
            }
        }
        _ => return None,
    })
}

fn offset_count(group: &GroupContents, given: usize, expected: usize) -> Fault {
    let (name, layout, given) = (group.name(), group.layout.name(), count(given, "offset"));
    if expected == 0 {
        let fault = invalid!(
            "dynamicOffsets has {given}, and {name} takes none: no entry of {layout} has hasDynamicOffset"
        );
        return fault.fix(match group.layout.exclusive_pipeline.source() {
            Some(_) => "an 'auto' layout has no dynamic offsets: make one with createBindGroupLayout(), with hasDynamicOffset: true",
            None => "give the buffer's entry in the layout hasDynamicOffset: true",
        });
    }
    let plural = if expected == 1 { "" } else { "s" };
    invalid!(
        "dynamicOffsets has {given}, and {name} takes {expected}: {layout} has hasDynamicOffset at binding{plural} {}",
        list(dynamic_bindings(&group.layout.entries), "and")
    )
}
