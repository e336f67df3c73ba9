//! `createBindGroup`: which entry is at fault, and what kind of resource it has.

use wgpu::naga::ResourceBinding;
use wgpu::wgc::binding_model::{BindingError, CreateBindGroupError};
use wgpu::wgt::{Limits, SamplerBindingType};

use super::bound_buffer::BoundBuffer;
use super::bound_view::BoundView;
use super::group_entries::{missing, repeated, surplus};
use crate::error::terms::{count, list, term};
use crate::error::{Fault, Named, Outcome, PipelineSource, invalid};
use crate::generated::idl::BindGroupLayoutEntry;
use crate::pipeline::{BindGroupLayout, GroupContents, Origin, Resource};
use crate::resources::TextureView;
use crate::timeline::sampler_cache::Sampler;

/// One of a descriptor's entries.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    pub layout: &'a BindGroupLayout,
    pub index: usize,
    pub binding: u32,
}

impl<'a> Slot<'a> {
    /// Says that `fault` is about this entry.
    #[cold]
    pub fn blame(self, fault: Fault) -> Fault {
        fault.member(format!("entries[{}] (binding {})", self.index, self.binding))
    }

    /// Adds what the layout takes here, and the declaration that an `'auto'` layout has that from.
    #[cold]
    pub fn against_layout(self, fault: Fault) -> Fault {
        let declaration =
            derivation(self.layout, self.binding).and_then(|(pipeline, at)| pipeline.variable(at));
        fault.notes(self.layout_note()).notes(declaration)
    }

    /// For a GPUExternalTexture. If the layout lacks the binding, wgpu will say so.
    pub fn check_external(self, texture: &TextureView) -> Outcome {
        let Some(entry) = self.entry().filter(|entry| entry.external_texture.is_none()) else {
            return Ok(());
        };
        let remedy = match self.is_auto() {
            true => "declare it as texture_external in the shader",
            false => "give the layout's entry externalTexture: {}",
        };
        Err(self
            .wrong_kind(entry, texture)
            .fix(format!("{remedy}, or copy the frame with copyExternalImageToTexture()")))
    }

    fn wrong_kind(self, entry: &BindGroupLayoutEntry, resource: &dyn Named) -> Fault {
        let needed = match entry {
            BindGroupLayoutEntry { buffer: Some(_), .. } => "a GPUBuffer",
            BindGroupLayoutEntry { sampler: Some(_), .. } => "a GPUSampler",
            BindGroupLayoutEntry { external_texture: Some(_), .. } => {
                "a GPUExternalTexture, a GPUTextureView or a GPUTexture"
            }
            _ => "a GPUTextureView or a GPUTexture",
        };
        self.against_layout(invalid!("resource is {}, and the layout takes {needed}", resource.name()))
    }

    fn layout_note(self) -> Option<String> {
        Some(format!(
            "layout: binding {} of {} is {}",
            self.binding,
            self.layout.name(),
            self.entry()?.spelled()
        ))
    }

    pub(super) fn entry(self) -> Option<&'a BindGroupLayoutEntry> {
        self.layout.entry(self.binding)
    }

    pub(super) fn is_auto(self) -> bool {
        self.layout.exclusive_pipeline.source().is_some()
    }
}

/// What tells a group that could not be made from others.
pub fn describe_group(entries: usize, layout: Option<&BindGroupLayout>) -> String {
    let entries = count(entries, "entry");
    layout.map_or_else(|| entries.clone(), |layout| format!("{entries}, for {}", layout.name()))
}

pub fn bind_group(error: &CreateBindGroupError, group: &GroupContents, limits: &Limits) -> Option<Fault> {
    use CreateBindGroupError as E;
    // wgpu looks for a repeated binding last. Until that is mended, a binding does not say which entry is meant.
    let first = |words: &dyn Fn(Slot, &Resource) -> Option<Fault>| {
        repeated(group).or_else(|| slots(group).find_map(|(slot, it)| Some(slot.blame(words(slot, it)?))))
    };
    let at = |binding, words: &dyn Fn(Slot, &Resource) -> Option<Fault>| {
        first(&|slot, resource| if slot.binding == binding { words(slot, resource) } else { None })
    };
    let buffer = |words: fn(&BoundBuffer) -> Option<Fault>| {
        first(&|slot, resource| words(&BoundBuffer::of(slot, resource, limits)?))
    };
    let view = |words: fn(&BoundView) -> Option<Fault>| first(&|slot, it| words(&BoundView::of(slot, it)?));
    match *error {
        E::BindingsNumMismatch { .. } | E::MissingBindingDeclaration(_) | E::DuplicateBinding(_) => {
            repeated(group).or_else(|| surplus(group)).or_else(|| missing(group))
        }
        E::WrongBindingType { binding, .. } => {
            at(binding, &|slot, it| Some(slot.wrong_kind(slot.entry()?, it)))
        }
        E::WrongSamplerComparison { binding, .. } | E::WrongSamplerFiltering { binding, .. } => {
            at(binding, &|slot, resource| {
                let Resource::Sampler(sampler) = resource else { return None };
                wrong_sampler(slot, sampler)
            })
        }
        E::UnalignedBufferOffset(..) => buffer(|it| it.unaligned_offset()),
        E::BindingZeroSize(_) => buffer(|it| it.bad_range()),
        E::BindingError(ref error) => match error {
            BindingError::BindingRangeTooLarge { .. }
            | BindingError::BindingOffsetTooLarge { .. }
            | BindingError::BindingOffsetEqualsSize { .. } => buffer(|it| it.bad_range()),
            BindingError::DestroyedResource(_)
            | BindingError::UnbindingVertexBufferOffsetNotZero { .. }
            | BindingError::UnbindingVertexBufferSizeNotZero { .. } => None,
            _ => None,
        },
        E::UnalignedEffectiveBufferBindingSizeForStorage { .. } => buffer(|it| it.unaligned_size()),
        E::BufferRangeTooLarge { .. } => buffer(|it| it.too_large()),
        E::BindingSizeTooSmall { .. } => buffer(|it| it.too_small()),
        E::DepthStencilAspect => view(|it| it.both_aspects()),
        E::InvalidTextureMultisample { .. } => view(|it| it.wrong_sample_count()),
        E::InvalidTextureSampleType { binding, view_sample_type, .. } => {
            at(binding, &|slot, resource| BoundView::of(slot, resource)?.wrong_sample_type(view_sample_type))
        }
        E::InvalidTextureDimension { .. } => view(|it| it.wrong_dimension()),
        E::InvalidStorageTextureFormat { .. } => view(|it| it.wrong_storage_format()),
        E::InvalidStorageTextureMipLevelCount { .. } => view(|it| it.several_storage_levels()),
        E::InvalidStorageTextureSwizzle { .. } => view(|it| it.swizzled_storage()),
        E::MissingTextureUsage(_) => view(|it| it.lacking_usage()),
        // A destroyed resource gets a stand-in, and a buffer's usage has been checked.
        E::DestroyedResource(_)
        | E::MissingBufferUsage(_)
        | E::Device(_)
        | E::InvalidResource(_)
        | E::ResourceUsageCompatibility(_)
        | E::InvalidTextureBindingViewDimension { .. }
        | E::InvalidExternalTextureMipLevelCount { .. }
        | E::InvalidExternalTextureFormat { .. }
        | E::BindingArrayPartialLengthMismatch { .. }
        | E::BindingArrayLengthMismatch { .. }
        | E::BindingArrayZeroLength
        | E::SingleBindingExpected
        | E::MissingTLASVertexReturn { .. } => None,
        _ => None,
    }
}

pub(super) fn slots(group: &GroupContents) -> impl Iterator<Item = (Slot<'_>, &Resource)> {
    let entries = group.entries.iter().enumerate();
    entries.map(|(index, (binding, resource))| {
        (Slot { layout: &group.layout, index, binding: *binding }, resource)
    })
}

/// For an `'auto'` layout, its pipeline, and where that has `binding`.
pub(super) fn derivation(
    layout: &BindGroupLayout,
    binding: u32,
) -> Option<(&PipelineSource, ResourceBinding)> {
    let Origin::Derived(group) = layout.origin else { return None };
    Some((layout.exclusive_pipeline.source()?, ResourceBinding { group, binding }))
}

fn wrong_sampler(slot: Slot, sampler: &Sampler) -> Option<Fault> {
    let (name, state, ty) = (sampler.name(), sampler.state, slot.entry()?.sampler.as_ref()?.ty);
    let retype = |in_shader: &str, in_layout: &str| match slot.is_auto() {
        true => format!("declare it as {in_shader} in the shader"),
        false => format!("make the layout's sampler.type {in_layout}"),
    };
    let fault = match (state.compare, ty == SamplerBindingType::Comparison) {
        (None, true) => invalid!("{name} has no compare, and the layout takes a 'comparison' sampler")
            .fix("give createSampler() a compare function, such as compare: 'less'"),
        (Some(function), false) => {
            invalid!("{name} has compare {}, and the layout takes a {} sampler", term(function), term(ty))
                .fix(format!(
                    "leave compare out of createSampler(), or {}",
                    retype("sampler_comparison", "'comparison'")
                ))
        }
        _ => {
            let linear = list(state.filters(true), "and");
            let remedy = match slot.is_auto() {
                true => {
                    ": an 'auto' layout cannot filter with a sampler that is used on a depth or integer \
                     texture"
                }
                false => ", or make the layout's sampler.type 'filtering'",
            };
            invalid!("{name} has 'linear' as its {linear}, and the layout takes a 'non-filtering' sampler")
                .fix(format!("use a sampler whose filters are all 'nearest'{remedy}"))
        }
    };
    Some(slot.against_layout(fault))
}
