//! <https://gpuweb.github.io/gpuweb/#abstract-opdef-default-pipeline-layout>
//!
//! wgpu derives a layout too, but refuses a binding that two stages use differently, and sees no sampling in code
//! that never runs.
//!
//! One step is Dawn's. The specification makes every plain sampler 'filtering', and so refuses a pipeline that samples
//! a depth texture or gathers integers. Such programs run in Chromium, where the sampler becomes 'non-filtering'.

use std::collections::btree_map::Entry as Slot;
use std::collections::{BTreeMap, BTreeSet};

use wgpu::naga::{ResourceBinding, ShaderStage};
use wgpu::wgt::{SamplerBindingType, ShaderStagesWebGPU as Stages};

use crate::error::{Outcome, ensure, invalid};
use crate::generated::idl::{
    BindGroupLayoutEntry, BufferBindingLayout, ExternalTextureBindingLayout, SamplerBindingLayout,
    StorageTextureBindingLayout, TextureBindingLayout, TextureSampleType,
};
use crate::rules::static_use::{Resource, StaticUse, place};

/// The layout of the stages that have been added.
#[derive(Default)]
pub struct DefaultLayout {
    entries: BTreeMap<ResourceBinding, Entry>,
    /// The samplers that are used with a texture that cannot be filtered.
    non_filtering: BTreeSet<ResourceBinding>,
    pub immediate_size: u32,
}

struct Entry {
    resource: Resource,
    visibility: Stages,
    /// The variable that made the entry.
    name: String,
}

impl DefaultLayout {
    /// Adds a stage. The vertex stage comes before the fragment stage.
    pub fn add(&mut self, stage: &StaticUse, max_bind_groups: u32) -> Outcome {
        let visibility = match stage.source.stage {
            ShaderStage::Vertex => Stages::VERTEX,
            ShaderStage::Fragment => Stages::FRAGMENT,
            _ => Stages::COMPUTE,
        };
        for variable in &stage.variables {
            let (name, resource) = (&variable.name, variable.resource);
            ensure!(
                variable.at.group < max_bind_groups,
                "'{name}' is at {}, and maxBindGroups is {max_bind_groups}",
                place(variable.at)
            );
            match self.entries.entry(variable.at) {
                Slot::Vacant(slot) => _ = slot.insert(Entry { resource, visibility, name: name.clone() }),
                Slot::Occupied(slot) => {
                    let previous = slot.into_mut();
                    previous.visibility |= visibility;
                    previous.resource = merge(previous.resource, resource).ok_or_else(|| {
                        invalid!(
                            "layout: 'auto' has no entry for {} that fits both stages: the vertex stage's '{}' is \
                             {}, and the fragment stage's '{name}' is {resource}",
                            place(variable.at),
                            previous.name,
                            previous.resource
                        )
                    })?;
                }
            }
        }
        let unfilterable = stage.sampled.iter().filter(|pair| {
            matches!(
                self.entries.get(&pair.texture).map(|entry| entry.resource),
                Some(Resource::Texture { sample_type, .. }) if sample_type != TextureSampleType::Float
            )
        });
        self.non_filtering.extend(unfilterable.map(|pair| pair.sampler));
        self.immediate_size = self.immediate_size.max(stage.immediate_size.next_multiple_of(4));
        Ok(())
    }

    /// The entries of each group, up to the last that has any.
    pub fn groups(&self) -> Vec<Vec<BindGroupLayoutEntry>> {
        let mut groups = Vec::new();
        for (at, entry) in &self.entries {
            groups.resize_with(at.group as usize + 1, Vec::new);
            groups[at.group as usize].push(entry.describe(at.binding, !self.non_filtering.contains(at)));
        }
        groups
    }
}

/// What serves for both uses of one binding.
///
/// The specification also widens a 'write-only' storage texture to 'read-write'. That takes two stages that
/// write, and a vertex stage cannot.
fn merge(previous: Resource, next: Resource) -> Option<Resource> {
    use TextureSampleType::{Float, UnfilterableFloat};
    let widen = |resource, to| match (resource, to) {
        (Resource::Buffer { ty, size }, Resource::Buffer { size: other, .. }) => {
            Resource::Buffer { ty, size: size.max(other) }
        }
        (
            Resource::Texture { sample_type: UnfilterableFloat, dimension, multisampled },
            Resource::Texture { sample_type: Float, .. },
        ) => Resource::Texture { sample_type: Float, dimension, multisampled },
        _ => resource,
    };
    Some(widen(previous, next)).filter(|merged| *merged == widen(next, previous))
}

impl Entry {
    fn describe(&self, binding: u32, can_filter: bool) -> BindGroupLayoutEntry {
        let mut entry = BindGroupLayoutEntry {
            binding,
            visibility: self.visibility.bits(),
            buffer: None,
            sampler: None,
            texture: None,
            storage_texture: None,
            external_texture: None,
        };
        match self.resource {
            Resource::Buffer { ty, size } => {
                entry.buffer =
                    Some(BufferBindingLayout { ty, has_dynamic_offset: false, min_binding_size: size });
            }
            Resource::Sampler { comparison } => {
                let ty = match (comparison, can_filter) {
                    (true, _) => SamplerBindingType::Comparison,
                    (false, true) => SamplerBindingType::Filtering,
                    (false, false) => SamplerBindingType::NonFiltering,
                };
                entry.sampler = Some(SamplerBindingLayout { ty });
            }
            Resource::Texture { sample_type, dimension, multisampled } => {
                entry.texture =
                    Some(TextureBindingLayout { sample_type, view_dimension: dimension, multisampled });
            }
            Resource::StorageTexture { access, format, dimension } => {
                entry.storage_texture =
                    Some(StorageTextureBindingLayout { access, format, view_dimension: dimension });
            }
            Resource::ExternalTexture => entry.external_texture = Some(ExternalTextureBindingLayout {}),
        }
        entry
    }
}
