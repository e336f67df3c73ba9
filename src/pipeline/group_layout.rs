//! A bind group layout, whether the script described it or a pipeline derived it.

use std::sync::Arc;

use wgpu::wgc::binding_model as core;
use wgpu::wgc::device::Device;
use wgpu::wgt::{self, BufferSize, ShaderStages, ShaderStagesWGPU, ShaderStagesWebGPU};

use super::explain::GroupLayoutDraft;
use crate::capabilities::features::Enabled;
use crate::error::terms::count;
use crate::error::{Fault, Named, checked, ensure, name};
use crate::generated::idl::{
    BindGroupLayoutEntry, BufferBindingType, TextureBindingLayout, TextureSampleType,
};
use crate::rules::bindings::{GroupRules, dynamic_bindings};
use crate::rules::default_layout::DefaultLayout;
use crate::rules::dynamic_length;
use crate::rules::exclusive_pipeline::ExclusivePipeline;
use crate::rules::external_texture::{self, ExternalBindings};

pub struct BindGroupLayout {
    /// wgpu shares one among all that are equal, so its label may be another's.
    pub raw: Arc<core::BindGroupLayout>,
    pub twin: Option<Box<TwinLayout>>,
    pub rules: GroupRules,
    /// As the script gave them.
    pub entries: Vec<BindGroupLayoutEntry>,
    /// Those with a dynamic offset, in the order of the offsets.
    pub dynamic_bindings: Vec<u32>,
    pub exclusive_pipeline: ExclusivePipeline,
    pub external_bindings: ExternalBindings,
    pub origin: Origin,
}

/// A layout without its dynamic offsets, on a driver that needs one. See `rules/dynamic_length.rs`.
pub struct TwinLayout {
    pub raw: Arc<core::BindGroupLayout>,
    /// The bindings that had one, in the order of the offsets.
    pub dynamic_bindings: Vec<u32>,
}

pub enum Origin {
    /// The script made it, with this label.
    Described(String),
    /// It is this group of a pipeline's layout.
    Derived(u32),
}

impl BindGroupLayout {
    /// `derived_from` is the `'auto'` layout that the entries are a group of.
    pub fn new(
        device: &Arc<Device>,
        enabled: Enabled,
        origin: Origin,
        entries: Vec<BindGroupLayoutEntry>,
        exclusive_pipeline: ExclusivePipeline,
        derived_from: Option<&DefaultLayout>,
    ) -> Result<Arc<Self>, Fault> {
        let derived = match (&origin, derived_from, exclusive_pipeline.source()) {
            (Origin::Derived(group), Some(whole), Some(pipeline)) => Some((*group, whole, pipeline)),
            _ => None,
        };
        let draft = GroupLayoutDraft { entries: &entries, limits: device.limits(), derived };
        let converted = entries
            .iter()
            .enumerate()
            .map(|(index, each)| entry(enabled, each.clone()).map_err(|fault| draft.blame(index, fault)));
        let converted: Vec<_> = converted.collect::<Result<_, _>>()?;
        let create = |entries: &[_]| {
            let descriptor = core::BindGroupLayoutDescriptor { label: None, entries: entries.into() };
            checked(|| device.create_bind_group_layout(&descriptor))
                .map_err(|fault| fault.explain(|error| draft.words(error)))
        };
        external_texture::check_slots(entries.iter(), device.limits())?;
        let raw = create(&converted)?;
        let twin =
            dynamic_length::pinned_entries(device, &converted).map(|pinned| create(&pinned)).transpose()?;
        let twin = twin.map(|raw| Box::new(TwinLayout { raw, dynamic_bindings: dynamic_bindings(&entries) }));
        Ok(Arc::new(Self {
            raw,
            twin,
            rules: GroupRules::of(&entries),
            dynamic_bindings: dynamic_bindings(&entries),
            external_bindings: ExternalBindings::of(&entries),
            entries,
            exclusive_pipeline,
            origin,
        }))
    }

    /// Whether a binding has the type `'storage'`. That counts as a write even where no stage can see it.
    pub fn writes_buffer(&self, binding: u32) -> bool {
        let buffer = self.entry(binding).and_then(|entry| entry.buffer.as_ref());
        buffer.is_some_and(|buffer| buffer.ty == BufferBindingType::Storage)
    }

    pub fn entry(&self, binding: u32) -> Option<&BindGroupLayoutEntry> {
        self.entries.iter().find(|entry| entry.binding == binding)
    }
}

impl Named for BindGroupLayout {
    fn name(&self) -> String {
        match (&self.origin, self.exclusive_pipeline.source()) {
            (Origin::Described(label), _) => {
                name("GPUBindGroupLayout", label, &count(self.entries.len(), "entry"))
            }
            (Origin::Derived(index), Some(pipeline)) => {
                format!("group {index} of the 'auto' layout of {}", pipeline.name())
            }
            (Origin::Derived(index), None) => format!("the empty group {index} of a pipeline's layout"),
        }
    }
}

fn entry(enabled: Enabled, mut entry: BindGroupLayoutEntry) -> Result<core::BindGroupLayoutEntry, Fault> {
    let BindGroupLayoutEntry { binding, visibility, .. } = entry;
    ensure!(
        visibility & !0x7 == 0,
        "visibility is {visibility:#x}, and may have only the GPUShaderStage flags VERTEX (1), FRAGMENT (2) \
         and COMPUTE (4)"
    );
    if let Some(texture) = &entry.storage_texture {
        enabled.check_storage(texture.format, texture.access)?;
    }
    // A frame is converted as it is imported, so an external texture is bound as a plain one.
    if entry.external_texture.is_some() {
        if entry.texture.is_some()
            && let Some(fault) = GroupLayoutDraft::kinds(&entry)
        {
            return Err(fault);
        }
        entry.texture = Some(TextureBindingLayout {
            multisampled: false,
            sample_type: TextureSampleType::Float,
            view_dimension: wgt::TextureViewDimension::D2,
        });
    }
    Ok(core::BindGroupLayoutEntry {
        binding,
        visibility: ShaderStages::from_internal_flags(
            ShaderStagesWebGPU::from_bits_retain(visibility),
            ShaderStagesWGPU::empty(),
        ),
        buffer: entry.buffer.map(|buffer| core::BufferBindingLayout {
            ty: match buffer.ty {
                BufferBindingType::Uniform => wgt::BufferBindingType::Uniform,
                BufferBindingType::Storage => wgt::BufferBindingType::Storage { read_only: false },
                BufferBindingType::ReadOnlyStorage => wgt::BufferBindingType::Storage { read_only: true },
            },
            has_dynamic_offset: buffer.has_dynamic_offset,
            min_binding_size: BufferSize::new(buffer.min_binding_size),
        }),
        sampler: entry.sampler.map(|sampler| core::SamplerBindingLayout { ty: sampler.ty }),
        texture: entry.texture.map(|texture| core::TextureBindingLayout {
            sample_type: match texture.sample_type {
                TextureSampleType::Float => wgt::TextureSampleType::Float { filterable: true },
                TextureSampleType::UnfilterableFloat => wgt::TextureSampleType::Float { filterable: false },
                TextureSampleType::Depth => wgt::TextureSampleType::Depth,
                TextureSampleType::Sint => wgt::TextureSampleType::Sint,
                TextureSampleType::Uint => wgt::TextureSampleType::Uint,
            },
            view_dimension: texture.view_dimension,
            multisampled: texture.multisampled,
        }),
        storage_texture: entry.storage_texture.map(|texture| core::StorageTextureBindingLayout {
            access: texture.access,
            format: texture.format,
            view_dimension: texture.view_dimension,
        }),
        external_texture: None,
        acceleration_structure: None,
        count: None,
    })
}
