//! <https://gpuweb.github.io/gpuweb/#abstract-opdef-default-pipeline-layout>
//!
//! wgpu derives a layout too, but refuses a binding that two stages use differently, and sees no sampling in code
//! that never runs.
//!
//! One step is Dawn's. The specification makes every plain sampler 'filtering', and so refuses a pipeline that samples
//! a depth texture or gathers integers. Such programs run in Chromium, where the sampler becomes 'non-filtering'.

use std::collections::btree_map::Entry as Slot;
use std::collections::{BTreeMap, BTreeSet};

use wgpu::naga::ResourceBinding;
use wgpu::wgt::SamplerBindingType;

use crate::error::{Fault, Outcome, invalid};
use crate::generated::idl::{
    BindGroupLayoutEntry, BufferBindingLayout, ExternalTextureBindingLayout, SamplerBindingLayout,
    StorageTextureBindingLayout, TextureBindingLayout, TextureSampleType,
};
use crate::generated::limits::Limit;
use crate::rules::static_use::{Resource, StaticUse, Variable, place};

/// The layout of the stages that have been added.
#[derive(Default)]
pub struct DefaultLayout<'a> {
    entries: BTreeMap<ResourceBinding, Entry<'a>>,
    /// The samplers that are used with a texture that cannot be filtered.
    non_filtering: BTreeSet<ResourceBinding>,
    pub immediate_size: u32,
}

struct Entry<'a> {
    resource: Resource,
    /// GPUShaderStage flags.
    visibility: u32,
    /// What made the entry.
    first: Use<'a>,
}

type Use<'a> = (&'a StaticUse, &'a Variable);

impl<'a> DefaultLayout<'a> {
    /// Adds a stage. The vertex stage comes before the fragment stage.
    pub fn add(&mut self, stage: &'a StaticUse, max_bind_groups: u32) -> Outcome {
        let visibility = stage.visibility();
        for variable in &stage.variables {
            if variable.at.group >= max_bind_groups {
                return Err(beyond_groups(stage, variable, max_bind_groups));
            }
            let resource = variable.resource;
            match self.entries.entry(variable.at) {
                Slot::Vacant(slot) => {
                    _ = slot.insert(Entry { resource, visibility, first: (stage, variable) })
                }
                Slot::Occupied(slot) => {
                    let previous = slot.into_mut();
                    previous.visibility |= visibility;
                    previous.resource = merge(previous.resource, resource)
                        .ok_or_else(|| conflict(previous.first, (stage, variable)))?;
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
            let can_filter = !self.non_filtering.contains(at);
            groups[at.group as usize].push(entry.resource.entry(at.binding, entry.visibility, can_filter));
        }
        groups
    }
}

#[cold]
fn beyond_groups(stage: &StaticUse, Variable { name, at, .. }: &Variable, most: u32) -> Fault {
    let fault =
        invalid!("the @group of '{name}' is {}, and must be less than maxBindGroups ({most})", at.group);
    fault.notes(stage.source.variable(*at)).needs_limit(Limit::MaxBindGroups, u64::from(at.group) + 1)
}

#[cold]
fn conflict(vertex: Use, fragment: Use) -> Fault {
    let at = vertex.1.at;
    let [first, second] = [vertex, fragment].map(|(_, it)| format!("'{}' is {}", it.name, it.resource));
    let fault = invalid!(
        "the 'auto' layout can have no entry for {} that fits both stages: the vertex shader's {first}, and \
         the fragment shader's {second}",
        place(at)
    );
    let declarations = [vertex, fragment].into_iter().filter_map(|(stage, _)| stage.source.variable(at));
    fault.notes(declarations).fix("the stages share their bindings, so give one of the two another @binding")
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

impl Resource {
    /// The layout entry for it. `can_filter` is about a sampler.
    pub fn entry(self, binding: u32, visibility: u32, can_filter: bool) -> BindGroupLayoutEntry {
        let mut entry = BindGroupLayoutEntry {
            binding,
            visibility,
            buffer: None,
            sampler: None,
            texture: None,
            storage_texture: None,
            external_texture: None,
        };
        match self {
            Self::Buffer { ty, size } => {
                entry.buffer =
                    Some(BufferBindingLayout { ty, has_dynamic_offset: false, min_binding_size: size });
            }
            Self::Sampler { comparison } => {
                let ty = match (comparison, can_filter) {
                    (true, _) => SamplerBindingType::Comparison,
                    (false, true) => SamplerBindingType::Filtering,
                    (false, false) => SamplerBindingType::NonFiltering,
                };
                entry.sampler = Some(SamplerBindingLayout { ty });
            }
            Self::Texture { sample_type, dimension, multisampled } => {
                entry.texture =
                    Some(TextureBindingLayout { sample_type, view_dimension: dimension, multisampled });
            }
            Self::StorageTexture { access, format, dimension } => {
                entry.storage_texture =
                    Some(StorageTextureBindingLayout { access, format, view_dimension: dimension });
            }
            Self::ExternalTexture => entry.external_texture = Some(ExternalTextureBindingLayout {}),
        }
        entry
    }
}
