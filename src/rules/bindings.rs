//! The rules for bindings that wgpu does not keep.

use std::sync::Arc;

use navigator_gpu_wgsl::SamplingPair;
use wgpu::naga::ResourceBinding;
use wgpu::wgt::{BufferUsages, SamplerBindingType, StorageTextureAccess, TextureFormat};

use crate::capabilities::formats;
use crate::error::terms::term;
use crate::error::{Outcome, ensure};
use crate::generated::idl::{BindGroupLayoutEntry, BufferBindingType, TextureSampleType};
use crate::resources::Buffer;
use crate::resources::TextureView;
use crate::rules::static_use::{Resource, StaticUse, Variable, place};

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

/// What the rules need to know of a bind group layout.
#[derive(Clone, Default)]
pub struct GroupRules {
    kinds: Arc<Vec<(u32, Kind)>>,
    pub writers: Arc<Vec<Writer>>,
}

impl GroupRules {
    pub fn of(entries: &[BindGroupLayoutEntry]) -> Self {
        let is_dynamic =
            |entry: &&BindGroupLayoutEntry| entry.buffer.as_ref().is_some_and(|b| b.has_dynamic_offset);
        let mut dynamic: Vec<_> = entries.iter().filter(is_dynamic).map(|entry| entry.binding).collect();
        dynamic.sort_unstable();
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

    pub fn check_view(&self, binding: u32, view: &TextureView) -> Outcome {
        let format = view.format();
        match self.kind(binding) {
            Some(Kind::FloatTexture) => {
                ensure!(
                    !formats::is_norm_16(format),
                    "the format {} is not filterable, so the layout's sampleType must be 'unfilterable-float'",
                    term(format)
                );
            }
            Some(Kind::ExternalTexture) => {
                ensure!(
                    matches!(
                        format,
                        TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm | TextureFormat::Rgba16Float
                    ),
                    "an external texture's format must be 'rgba8unorm', 'bgra8unorm' or 'rgba16float', not {}",
                    term(format)
                );
                ensure!(
                    view.mip_level_count() == 1,
                    "the view for an external texture must have one mip level"
                );
            }
            _ => {}
        }
        Ok(())
    }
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
    pub fn check(&self, stage: &StaticUse) -> Outcome {
        for &Variable { at, resource, .. } in &stage.variables {
            let in_shader = resource == Resource::ExternalTexture;
            ensure!(
                in_shader == (self.kind(at) == Some(Kind::ExternalTexture)),
                "{} is an external texture in the {} only",
                place(at),
                if in_shader { "shader" } else { "layout" }
            );
        }
        // wgpu allows this of a depth texture, and does not see code that never runs.
        for &SamplingPair { texture, sampler } in &stage.sampled {
            ensure!(
                (self.kind(texture), self.kind(sampler))
                    != (Some(Kind::UnfilterableTexture), Some(Kind::FilteringSampler)),
                "the texture at {} is used with the 'filtering' sampler at {}, and its sampleType is not 'float'; \
                 make the sampler's type 'non-filtering'",
                place(texture),
                place(sampler)
            );
        }
        Ok(())
    }
}
