//! The rules for bindings that wgpu does not keep.

use std::sync::Arc;

use navigator_gpu_wgsl::SamplingPair;
use wgpu::naga::ResourceBinding;
use wgpu::wgt::{BufferUsages, SamplerBindingType, StorageTextureAccess, TextureFormat};

use crate::capabilities::formats;
use crate::error::Outcome;
use crate::generated::idl::{BindGroupLayoutEntry, BufferBindingType, TextureSampleType};
use crate::resources::Buffer;
use crate::resources::TextureView;
use crate::rules::static_use::{Resource, StaticUse, Variable};

/// The kinds of layout entry that a rule is about.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    ExternalTexture,
    FloatTexture,
    UnfilterableTexture,
    FilteringSampler,
    UniformBuffer,
    StorageBuffer,
}

impl Kind {
    fn of(entry: &BindGroupLayoutEntry) -> Option<Self> {
        let sample_type = entry.texture.as_ref().map(|texture| texture.sample_type);
        let is_storage = entry.buffer.as_ref().is_some_and(|buffer| buffer.ty != BufferBindingType::Uniform);
        let is_filtering =
            entry.sampler.as_ref().is_some_and(|sampler| sampler.ty == SamplerBindingType::Filtering);
        match sample_type {
            Some(TextureSampleType::Float) => Some(Self::FloatTexture),
            Some(_) => Some(Self::UnfilterableTexture),
            _ if is_storage => Some(Self::StorageBuffer),
            _ if entry.buffer.is_some() => Some(Self::UniformBuffer),
            _ if entry.external_texture.is_some() => Some(Self::ExternalTexture),
            _ if is_filtering => Some(Self::FilteringSampler),
            _ => None,
        }
    }
}

/// A layout entry for a writable buffer or texture.
#[derive(Clone, Copy)]
pub struct Writer {
    pub binding: u32,
    /// GPUShaderStage flags.
    pub stages: u32,
    /// Which of the group's dynamic offsets is its own.
    pub dynamic_offset: Option<usize>,
}

/// The bindings that have a dynamic offset, in the order of the offsets.
pub fn dynamic_bindings(entries: &[BindGroupLayoutEntry]) -> Vec<u32> {
    let is_dynamic =
        |entry: &&BindGroupLayoutEntry| entry.buffer.as_ref().is_some_and(|it| it.has_dynamic_offset);
    let mut bindings: Vec<_> = entries.iter().filter(is_dynamic).map(|entry| entry.binding).collect();
    bindings.sort_unstable();
    bindings
}

/// What the rules need to know of a bind group layout.
#[derive(Clone, Default)]
pub struct GroupRules {
    kinds: Arc<Vec<(u32, Kind)>>,
    pub writers: Arc<Vec<Writer>>,
}

impl GroupRules {
    pub fn of(entries: &[BindGroupLayoutEntry]) -> Self {
        let dynamic = dynamic_bindings(entries);
        let writable = entries.iter().filter(|entry| {
            entry.buffer.as_ref().is_some_and(|buffer| buffer.ty == BufferBindingType::Storage)
                || entry.storage_texture.as_ref().is_some_and(|t| t.access != StorageTextureAccess::ReadOnly)
        });
        let writers = writable.map(|entry| Writer {
            binding: entry.binding,
            stages: entry.visibility,
            dynamic_offset: dynamic.binary_search(&entry.binding).ok(),
        });
        Self {
            kinds: Arc::new(
                entries.iter().filter_map(|entry| Some((entry.binding, Kind::of(entry)?))).collect(),
            ),
            writers: Arc::new(writers.filter(|writer| writer.stages != 0).collect()),
        }
    }

    fn kind(&self, binding: u32) -> Option<Kind> {
        self.kinds.iter().find(|(each, _)| *each == binding).map(|(_, kind)| *kind)
    }

    pub fn check_buffer(&self, binding: u32, buffer: &Buffer) -> Outcome {
        match self.kind(binding) {
            Some(Kind::UniformBuffer) => buffer.check_usage(BufferUsages::UNIFORM),
            Some(Kind::StorageBuffer) => buffer.check_usage(BufferUsages::STORAGE),
            _ => Ok(()),
        }
    }

    pub fn check_view(&self, binding: u32, view: &TextureView) -> Result<(), ViewMismatch> {
        use TextureFormat::{Bgra8Unorm, Rgba8Unorm, Rgba16Float};
        match self.kind(binding) {
            Some(Kind::FloatTexture) if formats::is_norm_16(view.format()) => Err(ViewMismatch::Unfilterable),
            Some(Kind::ExternalTexture)
                if !matches!(view.format(), Rgba8Unorm | Bgra8Unorm | Rgba16Float) =>
            {
                Err(ViewMismatch::ExternalFormat)
            }
            Some(Kind::ExternalTexture) if view.mip_level_count() != 1 => Err(ViewMismatch::ExternalLevels),
            _ => Ok(()),
        }
    }
}

/// Why a view does not fit its layout entry.
pub enum ViewMismatch {
    /// The sampleType is `'float'`.
    Unfilterable,
    ExternalFormat,
    ExternalLevels,
}

/// Why a stage does not fit its pipeline's layout.
pub enum StageMismatch {
    /// Only one of the two has an external texture there.
    ExternalTexture(ResourceBinding),
    /// The sampler is `'filtering'`, and the texture is not `'float'`.
    Filtering(SamplingPair),
}

/// Those of a pipeline layout, by group.
#[derive(Clone, Default)]
pub struct LayoutRules(pub Vec<GroupRules>);

impl LayoutRules {
    /// A bit for each group that has a writable binding.
    pub fn writing_groups(&self) -> u32 {
        self.0.iter().rev().fold(0, |bits, group| bits << 1 | u32::from(!group.writers.is_empty()))
    }

    fn kind(&self, at: ResourceBinding) -> Option<Kind> {
        self.0.get(at.group as usize)?.kind(at.binding)
    }

    /// Checks one stage of a pipeline against the layout. wgpu does the rest.
    pub fn check(&self, stage: &StaticUse) -> Result<(), StageMismatch> {
        for &Variable { at, resource, .. } in &stage.variables {
            if (resource == Resource::ExternalTexture) != (self.kind(at) == Some(Kind::ExternalTexture)) {
                return Err(StageMismatch::ExternalTexture(at));
            }
        }
        // wgpu allows this of a depth texture, and does not see code that never runs.
        for &SamplingPair { texture, sampler } in &stage.sampled {
            if self.kind(texture) == Some(Kind::UnfilterableTexture)
                && self.kind(sampler) == Some(Kind::FilteringSampler)
            {
                return Err(StageMismatch::Filtering(SamplingPair { texture, sampler }));
            }
        }
        Ok(())
    }
}
