//! <https://gpuweb.github.io/gpuweb/#gpubindgroup>

use std::sync::Arc;

use wgpu::wgc::binding_model as core;

use crate::api::buffer::GPUBuffer;
use crate::error::{Fault, Outcome, checked, invalid};
use crate::generated::idl::{BindGroupDescriptor, BindGroupEntry, BindingResource, TextureOrTextureView};
use crate::pipeline::BindGroupLayout;
use crate::rules::aliasing::Write;
use crate::rules::bindings::Writer;
use crate::rules::exclusive_pipeline::ExclusivePipeline;
use crate::rules::stand_in::StandIns;
use crate::timeline::Timeline;
use crate::timeline::objects::Objects;
use crate::wire::batch::Id;

interface!(GPUBindGroup as "GPUBindGroup" wraps BindGroup);

pub struct BindGroup {
    pub raw: Arc<core::BindGroup>,
    pub writes: Vec<Write>,
    pub exclusive_pipeline: ExclusivePipeline,
}

impl GPUBindGroup {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: BindGroupDescriptor) -> Outcome {
        t.create(id, &descriptor.label, |t, label| {
            let layout = t.objects.get(descriptor.layout)?;
            let create = |mut stand_ins: Option<&mut StandIns>| {
                let entries = descriptor.entries.iter().map(|entry| {
                    let resource = resolve(t, layout, entry, stand_ins.as_deref_mut())
                        .map_err(|fault| fault.within(&format!("binding {}", entry.binding)))?;
                    Ok(core::BindGroupEntry { binding: entry.binding, resource })
                });
                let resolved = core::BindGroupDescriptor {
                    label: Some(label.into()),
                    layout: layout.raw.clone(),
                    entries: entries.collect::<Result<_, Fault>>()?,
                };
                let create = || checked(|| t.device().create_bind_group(&resolved));
                t.bind_groups().get_or_create(&descriptor.label, &resolved, create)
            };
            let raw = match create(None) {
                Err(fault) if fault.is_destroyed() => create(Some(&mut StandIns::new(t.device()))),
                made => made,
            }?;
            let writes = layout.rules.writers.iter().filter_map(|&writer| {
                let entry = descriptor.entries.iter().find(|entry| entry.binding == writer.binding)?;
                write_through(&t.objects, writer, &entry.resource).transpose()
            });
            let exclusive_pipeline = layout.exclusive_pipeline.clone();
            Ok(BindGroup { raw, writes: writes.collect::<Result<_, _>>()?, exclusive_pipeline })
        })
    }
}

/// What an entry of a valid bind group can write.
fn write_through(
    objects: &Objects,
    writer: Writer,
    resource: &BindingResource,
) -> Result<Option<Write>, Fault> {
    Ok(Some(match *resource {
        BindingResource::Buffer(id) => Write::to_buffer(writer, objects.get(id)?, 0, None),
        BindingResource::BufferBinding(ref range) => {
            Write::to_buffer(writer, objects.get(range.buffer)?, range.offset, range.size)
        }
        BindingResource::Texture(id) => Write::to_texture(writer, objects.get(id)?),
        BindingResource::TextureView(id) => Write::to_view(writer, objects.get(id)?),
        BindingResource::Sampler(_) | BindingResource::ExternalTexture(_) => return Ok(None),
    }))
}

/// Given `stand_ins`, it replaces a resource that has been destroyed.
fn resolve(
    t: &Timeline,
    layout: &BindGroupLayout,
    entry: &BindGroupEntry,
    stand_ins: Option<&mut StandIns>,
) -> Result<core::BindingResource<'static>, Fault> {
    let buffer = |id: Id<GPUBuffer>, offset, size, stand_ins: Option<&mut StandIns>| {
        let buffer = t.objects.get(id)?;
        layout.rules.check_buffer(entry.binding, buffer)?;
        let buffer = match stand_ins {
            Some(stand_ins) if buffer.is_destroyed() => stand_ins.buffer(&buffer.raw)?,
            _ => buffer.raw.clone(),
        };
        Ok(core::BindingResource::Buffer(core::BufferBinding { buffer, offset, size }))
    };
    let view = |view: TextureOrTextureView, stand_ins: Option<&mut StandIns>| {
        let view = view.resolve(t)?;
        layout.rules.check_view(entry.binding, &view)?;
        Ok(core::BindingResource::TextureView(match stand_ins {
            Some(stand_ins) => stand_ins.view(view.raw.texture(), &view.descriptor)?,
            None => view.raw.clone(),
        }))
    };
    match entry.resource {
        BindingResource::Buffer(id) => buffer(id, 0, None, stand_ins),
        BindingResource::BufferBinding(ref range) => {
            buffer(range.buffer, range.offset, range.size, stand_ins)
        }
        BindingResource::Sampler(id) => t.objects.share(id).map(core::BindingResource::Sampler),
        BindingResource::TextureView(id) => view(TextureOrTextureView::TextureView(id), stand_ins),
        BindingResource::Texture(id) => view(TextureOrTextureView::Texture(id), stand_ins),
        BindingResource::ExternalTexture(_) => Err(invalid!("a GPUExternalTexture cannot be made in Node")),
    }
}
