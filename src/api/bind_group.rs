//! <https://gpuweb.github.io/gpuweb/#gpubindgroup>

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::binding_model as core;

use crate::api::buffer::GPUBuffer;
use crate::error::{Fault, Named, Outcome};
use crate::generated::idl::{BindGroupDescriptor, BindGroupEntry, BindingResource, TextureOrTextureView};
use crate::pipeline::explain::{self, Slot};
use crate::pipeline::{GroupContents, Resource, raw_group};
use crate::resources::TextureView;
use crate::rules::aliasing::Write;
use crate::timeline::Timeline;
use crate::timeline::primer::Primer;
use crate::timeline::sampler_cache::Lease;
use crate::wire::batch::Id;

interface!(GPUBindGroup as "GPUBindGroup" wraps BindGroup);

pub struct BindGroup {
    raw: Raw,
    pub contents: Rc<GroupContents>,
    pub writes: Vec<Write>,
    /// The views that the `Primer` must ready before a dispatch.
    pub unready_views: Vec<TextureView>,
}

enum Raw {
    Kept(Arc<core::BindGroup>),
    /// A group with samplers may have to give them up, and is then made again when it is next set.
    Leased(Rc<Lease>),
}

impl Named for BindGroup {
    fn name(&self) -> String {
        self.contents.name()
    }
}

impl GPUBindGroup {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: BindGroupDescriptor) -> Outcome {
        let label = t.reporter().labels().mark(id.0, &descriptor.label);
        let made = BindGroup::new(t, &descriptor, label.clone()).map_err(|fault| {
            let layout = t.objects.get(descriptor.layout).ok();
            fault.describing(explain::describe_group(descriptor.entries.len(), layout.map(Arc::as_ref)))
        });
        t.fill(id, &label, made)
    }

    /// For `setBindGroup`.
    #[inline]
    pub fn raw(t: &mut Timeline, id: Id<Self>) -> Result<Arc<core::BindGroup>, Fault> {
        let group = t.objects.get(id)?;
        if group.contents.buffers().any(|buffer| buffer.is_evicted()) {
            return raw_group::make(t, &group.contents.clone());
        }
        let (lease, contents) = match &group.raw {
            Raw::Kept(raw) => return Ok(raw.clone()),
            Raw::Leased(lease) => match &*lease.borrow() {
                Some(raw) => return Ok(raw.clone()),
                None => (lease.clone(), group.contents.clone()),
            },
        };
        let raw = raw_group::make(t, &contents)?;
        t.lease(&lease, raw.clone());
        Ok(raw)
    }
}

impl BindGroup {
    fn new(t: &mut Timeline, descriptor: &BindGroupDescriptor, label: String) -> Result<Self, Fault> {
        let layout = t.objects.share(descriptor.layout).map_err(|fault| fault.member("layout"))?;
        let entries = descriptor.entries.iter().enumerate().map(|(index, entry)| {
            let slot = Slot { layout: &layout, index, binding: entry.binding };
            Ok((entry.binding, resolve(t, slot, entry).map_err(|fault| slot.blame(fault))?))
        });
        let entries = entries.collect::<Result<_, Fault>>()?;
        let contents = Rc::new(GroupContents { label, layout, entries });
        let made = raw_group::make(t, &contents)?;
        let unready_views = if t.primer().is_some() { unready_views(&contents) } else { Vec::new() };
        let raw = if contents.entries.iter().any(|(_, resource)| matches!(resource, Resource::Sampler(_))) {
            let lease = Rc::default();
            t.lease(&lease, made);
            Raw::Leased(lease)
        } else {
            Raw::Kept(made)
        };
        let writes = contents.layout.rules.writers.iter().filter_map(|&writer| {
            Some(match *contents.resource(writer.binding)? {
                Resource::Buffer { ref buffer, offset, size } => {
                    Write::to_buffer(writer, buffer, offset, size)
                }
                Resource::View(ref view) => Write::to_view(writer, view),
                Resource::Sampler(_) => return None,
            })
        });
        Ok(Self { raw, writes: writes.collect(), contents, unready_views })
    }
}

fn unready_views(contents: &GroupContents) -> Vec<TextureView> {
    let views = contents.entries.iter().filter_map(|(_, resource)| match resource {
        Resource::View(view) if Primer::is_needed_for(view) => Some(view.clone()),
        _ => None,
    });
    views.collect()
}

fn resolve(t: &Timeline, slot: Slot, entry: &BindGroupEntry) -> Result<Resource, Fault> {
    let rules = &slot.layout.rules;
    let buffer = |id: Id<GPUBuffer>, offset, size| {
        let buffer = t.objects.share(id)?;
        rules.check_buffer(entry.binding, &buffer).map_err(|fault| slot.against_layout(fault))?;
        Ok(Resource::Buffer { buffer, offset, size })
    };
    let view = |view: TextureOrTextureView| {
        let view = view.resolve(t)?;
        rules.check_view(entry.binding, &view).map_err(|mismatch| slot.view_rule(&view, mismatch))?;
        Ok(Resource::View(view.into_owned()))
    };
    match entry.resource {
        BindingResource::Buffer(id) => buffer(id, 0, None),
        BindingResource::BufferBinding(ref range) => buffer(range.buffer, range.offset, range.size),
        BindingResource::Sampler(id) => t.objects.share(id).map(Resource::Sampler),
        BindingResource::TextureView(id) => view(TextureOrTextureView::TextureView(id)),
        BindingResource::Texture(id) => view(TextureOrTextureView::Texture(id)),
        BindingResource::ExternalTexture(id) => {
            let view = t.objects.share(id)?;
            slot.check_external(&view)?;
            Ok(Resource::View(view))
        }
    }
}
