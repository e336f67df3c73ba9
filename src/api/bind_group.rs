//! <https://gpuweb.github.io/gpuweb/#gpubindgroup>

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::binding_model as core;

use crate::api::buffer::GPUBuffer;
use crate::error::{Fault, Outcome, checked, invalid};
use crate::generated::idl::{BindGroupDescriptor, BindGroupEntry, BindingResource, TextureOrTextureView};
use crate::pipeline::BindGroupLayout;
use crate::resources::{Buffer, TextureView};
use crate::rules::aliasing::Write;
use crate::rules::bindings::Writer;
use crate::rules::exclusive_pipeline::ExclusivePipeline;
use crate::rules::stand_in::StandIns;
use crate::timeline::Timeline;
use crate::timeline::objects::Objects;
use crate::timeline::primer::Primer;
use crate::timeline::sampler_cache::{Lease, SamplerState};
use crate::wire::batch::Id;

interface!(GPUBindGroup as "GPUBindGroup" wraps BindGroup);

pub struct BindGroup {
    raw: Raw,
    pub writes: Vec<Write>,
    pub exclusive_pipeline: ExclusivePipeline,
    /// The views that the `Primer` must ready before a dispatch.
    pub unready_views: Vec<TextureView>,
}

enum Raw {
    Kept(Arc<core::BindGroup>),
    /// A group with samplers may have to give them up, and is then made again when it is next set.
    Leased(Rc<Lease>, Rc<Recipe>),
}

/// A descriptor whose objects have been looked up.
struct Recipe {
    label: String,
    marked_label: String,
    layout: Arc<core::BindGroupLayout>,
    entries: Vec<(u32, Resource)>,
}

enum Resource {
    Buffer { buffer: Rc<Buffer>, offset: u64, size: Option<u64> },
    View(TextureView),
    Sampler(SamplerState),
}

impl GPUBindGroup {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: BindGroupDescriptor) -> Outcome {
        let label = t.reporter().labels().mark(id.0, &descriptor.label);
        let made = BindGroup::new(t, descriptor, label.clone());
        t.objects.fill(id, &label, made)
    }

    /// For `setBindGroup`.
    #[inline]
    pub fn raw(t: &mut Timeline, id: Id<Self>) -> Result<Arc<core::BindGroup>, Fault> {
        let (lease, recipe) = match &t.objects.get(id)?.raw {
            Raw::Kept(raw) => return Ok(raw.clone()),
            Raw::Leased(lease, recipe) => match &*lease.borrow() {
                Some(raw) => return Ok(raw.clone()),
                None => (lease.clone(), recipe.clone()),
            },
        };
        let raw = recipe.make(t).map_err(|fault| fault.about("GPUBindGroup", &recipe.marked_label))?;
        t.lease(&lease, raw.clone());
        Ok(raw)
    }
}

impl BindGroup {
    fn new(t: &mut Timeline, descriptor: BindGroupDescriptor, marked_label: String) -> Result<Self, Fault> {
        let BindGroupDescriptor { label, layout: layout_id, entries } = descriptor;
        let layout = t.objects.get(layout_id)?;
        let resolved = entries.iter().map(|entry| {
            let resource = resolve(t, layout, entry).map_err(|fault| at_binding(fault, entry.binding))?;
            Ok((entry.binding, resource))
        });
        let resolved = resolved.collect::<Result<_, Fault>>()?;
        let recipe = Recipe { label, marked_label, layout: layout.raw.clone(), entries: resolved };
        let made = recipe.make(t)?;
        let unready_views = if t.primer().is_some() { recipe.unready_views() } else { Vec::new() };
        let raw = if recipe.entries.iter().any(|(_, resource)| matches!(resource, Resource::Sampler(_))) {
            let lease = Rc::default();
            t.lease(&lease, made);
            Raw::Leased(lease, Rc::new(recipe))
        } else {
            Raw::Kept(made)
        };
        let layout = t.objects.get(layout_id)?;
        let writes = layout.rules.writers.iter().filter_map(|&writer| {
            let entry = entries.iter().find(|entry| entry.binding == writer.binding)?;
            write_through(&t.objects, writer, &entry.resource).transpose()
        });
        let writes = writes.collect::<Result<_, _>>()?;
        Ok(Self { raw, writes, exclusive_pipeline: layout.exclusive_pipeline.clone(), unready_views })
    }
}

impl Recipe {
    fn unready_views(&self) -> Vec<TextureView> {
        let views = self.entries.iter().filter_map(|(_, resource)| match resource {
            Resource::View(view) if Primer::is_needed_for(view) => Some(view.clone()),
            _ => None,
        });
        views.collect()
    }

    fn make(&self, t: &mut Timeline) -> Result<Arc<core::BindGroup>, Fault> {
        match self.make_with(t, None) {
            Err(fault) if fault.is_destroyed() => {
                let device = t.device().clone();
                self.make_with(t, Some(&mut StandIns::new(&device)))
            }
            made => made,
        }
    }

    fn make_with(
        &self,
        t: &mut Timeline,
        mut stand_ins: Option<&mut StandIns>,
    ) -> Result<Arc<core::BindGroup>, Fault> {
        let entries = self.entries.iter().map(|&(binding, ref resource)| {
            let resource =
                resource.raw(t, stand_ins.as_deref_mut()).map_err(|fault| at_binding(fault, binding))?;
            Ok(core::BindGroupEntry { binding, resource })
        });
        let descriptor = core::BindGroupDescriptor {
            label: Some(self.marked_label.as_str().into()),
            layout: self.layout.clone(),
            entries: entries.collect::<Result<_, Fault>>()?,
        };
        let create = || checked(|| t.device().create_bind_group(&descriptor));
        t.bind_groups().get_or_create(&self.label, &descriptor, create)
    }
}

impl Resource {
    /// Given `stand_ins`, it replaces a resource that has been destroyed.
    fn raw(
        &self,
        t: &mut Timeline,
        stand_ins: Option<&mut StandIns>,
    ) -> Result<core::BindingResource<'static>, Fault> {
        Ok(match *self {
            Self::Buffer { ref buffer, offset, size } => {
                let buffer = match stand_ins {
                    Some(stand_ins) if buffer.is_destroyed() => stand_ins.buffer(&buffer.raw)?,
                    _ => buffer.raw.clone(),
                };
                core::BindingResource::Buffer(core::BufferBinding { buffer, offset, size })
            }
            Self::View(ref view) => core::BindingResource::TextureView(match stand_ins {
                Some(stand_ins) => stand_ins.view(view.raw.texture(), &view.descriptor)?,
                None => view.raw.clone(),
            }),
            Self::Sampler(state) => core::BindingResource::Sampler(t.sampler(state)?),
        })
    }
}

fn at_binding(fault: Fault, binding: u32) -> Fault {
    fault.within(&format!("binding {binding}"))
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

fn resolve(t: &Timeline, layout: &BindGroupLayout, entry: &BindGroupEntry) -> Result<Resource, Fault> {
    let buffer = |id: Id<GPUBuffer>, offset, size| {
        let buffer = t.objects.share(id)?;
        layout.rules.check_buffer(entry.binding, &buffer)?;
        Ok(Resource::Buffer { buffer, offset, size })
    };
    let view = |view: TextureOrTextureView| {
        let view = view.resolve(t)?;
        layout.rules.check_view(entry.binding, &view)?;
        Ok(Resource::View(view.into_owned()))
    };
    match entry.resource {
        BindingResource::Buffer(id) => buffer(id, 0, None),
        BindingResource::BufferBinding(ref range) => buffer(range.buffer, range.offset, range.size),
        BindingResource::Sampler(id) => t.objects.share(id).map(Resource::Sampler),
        BindingResource::TextureView(id) => view(TextureOrTextureView::TextureView(id)),
        BindingResource::Texture(id) => view(TextureOrTextureView::Texture(id)),
        BindingResource::ExternalTexture(_) => Err(invalid!("a GPUExternalTexture cannot be made in Node")),
    }
}
