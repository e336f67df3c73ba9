//! The rules for bindings that wgpu does not keep.

use std::sync::Arc;

use navigator_gpu_wgsl::Stage;
use wgpu::naga::valid::{Capabilities, ValidationFlags, Validator};
use wgpu::naga::{self, AddressSpace, ImageClass, ResourceBinding, ScalarKind, StorageAccess, TypeInner};
use wgpu::wgc::resource::Labeled;
use wgpu::wgc::validation::map_storage_format_from_naga;
use wgpu::wgt::{BufferUsages, SamplerBindingType, StorageTextureAccess, TextureFormat};

use crate::capabilities::features::Enabled;
use crate::capabilities::formats;
use crate::error::{Fault, Outcome, ensure, format_name, invalid};
use crate::generated::idl::{BindGroupLayoutEntry, BufferBindingType, TextureSampleType};
use crate::resources::Buffer;
use crate::resources::TextureView;

/// The kinds of layout entry that a rule is about.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    ExternalTexture,
    FloatTexture,
    DepthTexture,
    FilteringSampler,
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
            Some(TextureSampleType::Depth) => Some(Self::DepthTexture),
            _ if is_storage => Some(Self::StorageBuffer),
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

    /// wgpu's buffer may have a storage usage that the script did not ask for.
    pub fn check_buffer(&self, binding: u32, buffer: &Buffer) -> Outcome {
        ensure!(
            buffer.usage.contains(BufferUsages::STORAGE) || self.kind(binding) != Some(Kind::StorageBuffer),
            "the usage of GPUBuffer{} lacks STORAGE",
            buffer.raw.label()
        );
        Ok(())
    }

    pub fn check_view(&self, binding: u32, view: &TextureView) -> Outcome {
        let format = view.format();
        match self.kind(binding) {
            Some(Kind::FloatTexture) => {
                ensure!(
                    !formats::is_norm_16(format),
                    "the format '{}' is not filterable, so the layout's sampleType must be 'unfilterable-float'",
                    format_name(format)
                );
            }
            Some(Kind::ExternalTexture) => {
                ensure!(
                    matches!(
                        format,
                        TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm | TextureFormat::Rgba16Float
                    ),
                    "an external texture's format must be 'rgba8unorm', 'bgra8unorm' or 'rgba16float', not '{}'",
                    format_name(format)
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
    pub fn group(&self, index: u32) -> GroupRules {
        self.0.get(index as usize).cloned().unwrap_or_default()
    }

    /// A bit for each group that has a writable binding.
    pub fn writing_groups(&self) -> u32 {
        self.0.iter().rev().fold(0, |bits, group| bits << 1 | u32::from(!group.writers.is_empty()))
    }

    fn kind(&self, at: ResourceBinding) -> Option<Kind> {
        self.0.get(at.group as usize)?.kind(at.binding)
    }

    /// Checks one stage of a pipeline against an explicit layout.
    pub fn check(&self, stage: &StageBindings) -> Outcome {
        for &(at @ ResourceBinding { group, binding }, external) in &stage.float_textures {
            let in_layout = self.kind(at) == Some(Kind::ExternalTexture);
            ensure!(
                external == in_layout,
                "@group({group}) @binding({binding}) is an external texture in the {} only",
                if external { "shader" } else { "layout" }
            );
        }
        for &(texture @ ResourceBinding { group, binding }, sampler) in &stage.sampled {
            ensure!(
                (self.kind(texture), self.kind(sampler))
                    != (Some(Kind::DepthTexture), Some(Kind::FilteringSampler)),
                "the depth texture at @group({group}) @binding({binding}) is used with a 'filtering' sampler"
            );
        }
        Ok(())
    }

    /// Adds what one stage contributes to an automatic layout.
    pub fn derive(&mut self, stage: &StageBindings, max_bind_groups: u32) {
        let is_sampled = |at| stage.sampled.iter().any(|&(texture, _)| texture == at);
        let textures = stage.float_textures.iter().filter_map(|&(at, external)| match external {
            true => Some((at, Kind::ExternalTexture)),
            false => is_sampled(at).then_some((at, Kind::FloatTexture)),
        });
        let buffers = stage.storage_buffers.iter().map(|&at| (at, Kind::StorageBuffer));
        for (at, kind) in textures.chain(buffers).filter(|(at, _)| at.group < max_bind_groups) {
            Arc::make_mut(&mut self.grow_to(at.group).kinds).push((at.binding, kind));
        }
        for at in stage.writable.iter().filter(|at| at.group < max_bind_groups) {
            // Only one stage of a pipeline can write.
            let writer = Writer { binding: at.binding, stages: u32::MAX, dynamic_offset: None };
            Arc::make_mut(&mut self.grow_to(at.group).writers).push(writer);
        }
    }

    fn grow_to(&mut self, group: u32) -> &mut GroupRules {
        self.0.resize(self.0.len().max(group as usize + 1), GroupRules::default());
        &mut self.0[group as usize]
    }
}

/// How an entry point uses its bindings.
#[derive(Default)]
pub struct StageBindings {
    /// The textures of `f32`, and whether each is a `texture_external`.
    float_textures: Vec<(ResourceBinding, bool)>,
    /// Each texture that is sampled, with its sampler.
    sampled: Vec<(ResourceBinding, ResourceBinding)>,
    storage_buffers: Vec<ResourceBinding>,
    writable: Vec<ResourceBinding>,
}

impl StageBindings {
    /// Reads a module that has one entry point, and checks its storage formats on the way.
    pub fn of(Stage { module, external_textures }: &Stage, enabled: Enabled) -> Result<Self, Fault> {
        let mut stage = Self::default();
        for (_, global) in module.global_variables.iter() {
            let ty = &module.types[global.ty];
            if let AddressSpace::Storage { access } = global.space {
                stage.storage_buffers.extend(global.binding);
                stage.writable.extend(global.binding.filter(|_| access.contains(StorageAccess::STORE)));
            }
            let (Some(at), &TypeInner::Image { class, .. }) = (global.binding, &ty.inner) else { continue };
            match class {
                ImageClass::Sampled { kind: ScalarKind::Float, .. } => {
                    stage.float_textures.push((at, external_textures.contains(&at)));
                }
                ImageClass::Storage { format, access } => {
                    stage.writable.extend(access.contains(StorageAccess::STORE).then_some(at));
                    let access = match access {
                        StorageAccess::LOAD => StorageTextureAccess::ReadOnly,
                        StorageAccess::STORE => StorageTextureAccess::WriteOnly,
                        _ => StorageTextureAccess::ReadWrite,
                    };
                    enabled.check_storage(map_storage_format_from_naga(format), access).map_err(|fault| {
                        fault.within(&format!("@group({}) @binding({})", at.group, at.binding))
                    })?;
                }
                _ => {}
            }
        }
        stage.sampled = sampling_pairs(module)?;
        Ok(stage)
    }
}

/// Each texture that a module's one entry point samples, with its sampler.
fn sampling_pairs(module: &naga::Module) -> Result<Vec<(ResourceBinding, ResourceBinding)>, Fault> {
    let has_sampler = module.types.iter().any(|(_, ty)| ty.inner == TypeInner::Sampler { comparison: false });
    if !has_sampler {
        return Ok(Vec::new());
    }
    // With no flags, the validator only analyses.
    let info = Validator::new(ValidationFlags::empty(), Capabilities::all()).validate(module);
    let info = info.map_err(|error| invalid!("{error}"))?;
    let at = |global: naga::Handle<naga::GlobalVariable>| module.global_variables[global].binding;
    let pairs = info.get_entry_point(0).sampling_set.iter();
    Ok(pairs.filter_map(|pair| Some((at(pair.image)?, at(pair.sampler)?))).collect())
}
