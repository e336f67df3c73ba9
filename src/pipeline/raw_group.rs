//! Makes wgpu's bind group for the contents of a script's.

use std::sync::Arc;

use wgpu::wgc::binding_model as core;

use super::explain::{self, Slot};
use super::{GroupContents, Resource, TwinLayout};
use crate::error::{Fault, checked, driver_name};
use crate::rules::stand_in::StandIns;
use crate::timeline::Timeline;

/// To make room for its samplers, this may wait for the GPU.
pub fn make(t: &mut Timeline, contents: &GroupContents) -> Result<Arc<core::BindGroup>, Fault> {
    let samplers = slots(contents).filter_map(|(slot, resource)| match resource {
        Resource::Sampler(sampler) => Some(t.sampler(sampler).map_err(|fault| slot.blame(fault))),
        _ => None,
    });
    let _samplers = samplers.collect::<Result<Vec<_>, _>>()?;
    create(t, contents, &contents.layout.raw, |_| 0)
}

/// The group with the `twin` of its layout, and with `offsets` as part of it. The caller holds what `make` gave.
pub fn pinned(
    t: &Timeline,
    contents: &GroupContents,
    twin: &TwinLayout,
    offsets: &[u32],
) -> Result<Arc<core::BindGroup>, Fault> {
    let offset_of = |binding| {
        let mut offsets = twin.dynamic_bindings.iter().zip(offsets);
        offsets.find(|(dynamic, _)| **dynamic == binding).map_or(0, |(_, offset)| *offset)
    };
    create(t, contents, &twin.raw, offset_of)
}

fn slots(contents: &GroupContents) -> impl Iterator<Item = (Slot<'_>, &Resource)> {
    let entries = contents.entries.iter().enumerate();
    entries.map(|(index, &(binding, ref resource))| {
        (Slot { layout: &contents.layout, index, binding }, resource)
    })
}

/// A group for validation alone, of live resources. With a `twin` it is pinned, at the start of each binding.
pub fn of_stand_ins(
    t: &Timeline,
    contents: &GroupContents,
    twin: Option<&TwinLayout>,
    stand_ins: &mut StandIns,
) -> Result<Arc<core::BindGroup>, Fault> {
    let layout = twin.map_or(&contents.layout.raw, |twin| &twin.raw);
    let descriptor = describe(t, contents, layout, |_| 0, Some(stand_ins))?;
    checked(|| t.device().create_bind_group(&descriptor))
}

/// `offset_of` gives what to add to the offset of a binding's buffer.
fn create(
    t: &Timeline,
    contents: &GroupContents,
    layout: &Arc<core::BindGroupLayout>,
    offset_of: impl Fn(u32) -> u32,
) -> Result<Arc<core::BindGroup>, Fault> {
    let attempt = |stand_ins: Option<&mut StandIns>| {
        let descriptor = describe(t, contents, layout, &offset_of, stand_ins)?;
        t.bind_groups().get_or_create(&descriptor, || checked(|| t.device().create_bind_group(&descriptor)))
    };
    let made = match attempt(None) {
        Err(fault) if fault.is_about_destroyed() => attempt(Some(&mut StandIns::new(t.device()))),
        made => made,
    };
    made.map_err(|fault| fault.explain(|error| explain::bind_group(error, contents, t.device().limits())))
}

fn describe<'a>(
    t: &Timeline,
    contents: &'a GroupContents,
    layout: &Arc<core::BindGroupLayout>,
    offset_of: impl Fn(u32) -> u32,
    mut stand_ins: Option<&mut StandIns>,
) -> Result<core::BindGroupDescriptor<'a>, Fault> {
    let entries = slots(contents).map(|(slot, resource)| {
        let resource = raw_resource(t, resource, offset_of(slot.binding), stand_ins.as_deref_mut());
        let resource = resource.map_err(|fault| slot.blame(fault))?;
        Ok(core::BindGroupEntry { binding: slot.binding, resource })
    });
    let entries = entries.collect::<Result<_, Fault>>()?;
    let label = driver_name(&contents.label).map(Into::into);
    Ok(core::BindGroupDescriptor { label, layout: layout.clone(), entries })
}

/// Given `stand_ins`, it replaces a resource that has been destroyed.
fn raw_resource(
    t: &Timeline,
    resource: &Resource,
    added_offset: u32,
    stand_ins: Option<&mut StandIns>,
) -> Result<core::BindingResource<'static>, Fault> {
    Ok(match *resource {
        Resource::Buffer { ref buffer, offset, size } => {
            let buffer = match stand_ins {
                Some(stand_ins) => stand_ins.buffer(buffer)?,
                None => buffer.raw().clone(),
            };
            let offset = offset + u64::from(added_offset);
            core::BindingResource::Buffer(core::BufferBinding { buffer, offset, size })
        }
        Resource::View(ref view) => core::BindingResource::TextureView(match stand_ins {
            Some(stand_ins) => stand_ins.view(&view.texture, &view.descriptor)?,
            None => view.raw.clone(),
        }),
        Resource::Sampler(ref sampler) => core::BindingResource::Sampler(t.held_sampler(sampler)?),
    })
}
