//! wgpu is given an external texture as a plain one. So it counts too little for one, and takes a layout that has one
//! for equal to a layout with a plain texture in its place.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use wgpu::hal::MAX_BIND_GROUPS;
use wgpu::wgt::Limits;

use crate::error::terms::{count, stages};
use crate::error::{Outcome, invalid};
use crate::generated::idl::{BindGroupLayoutEntry, BufferBindingType};
use crate::generated::limits::Limit;

type IsOfKind = fn(&BindGroupLayoutEntry) -> bool;

/// What an external texture counts as: <https://gpuweb.github.io/gpuweb/#exceeds-the-binding-slot-limits>
const SLOTS: [(usize, &str, Limit, IsOfKind); 3] = [
    (4, "sampled texture", Limit::MaxSampledTexturesPerShaderStage, |entry| entry.texture.is_some()),
    (1, "sampler", Limit::MaxSamplersPerShaderStage, |entry| entry.sampler.is_some()),
    (1, "uniform buffer", Limit::MaxUniformBuffersPerShaderStage, |entry| {
        entry.buffer.as_ref().is_some_and(|buffer| buffer.ty == BufferBindingType::Uniform)
    }),
];

/// For the entries of a bind group layout, or of all those of a pipeline layout.
pub fn check_slots<'a>(
    entries: impl Iterator<Item = &'a BindGroupLayoutEntry> + Clone,
    limits: &Limits,
) -> Outcome {
    for stage in [1, 2, 4] {
        let visible = entries.clone().filter(|entry| entry.visibility & stage != 0);
        let external = visible.clone().filter(|entry| entry.external_texture.is_some()).count();
        if external == 0 {
            continue;
        }
        for (each, noun, limit, is_of_kind) in SLOTS {
            let plain = visible.clone().filter(|entry| is_of_kind(entry)).count();
            let (total, most) = ((plain + each * external) as u64, limit.of(limits));
            if total > most {
                let fault = invalid!(
                    "the {} stage has {} and {}, which count as {}, and that is more than {} ({most})",
                    stages(stage),
                    count(external, "external texture"),
                    count(plain, noun),
                    count(total, noun),
                    limit.name()
                );
                let rule = "layout: an external texture counts as 4 sampled textures, 1 sampler and 1 uniform buffer";
                return Err(fault.note(rule).needs_limit(limit, total));
            }
        }
    }
    Ok(())
}

/// A digest of the bindings at which a layout has external textures. It is 0 for none.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct ExternalBindings(u64);

impl ExternalBindings {
    pub fn of(entries: &[BindGroupLayoutEntry]) -> Self {
        let external = entries.iter().filter(|entry| entry.external_texture.is_some());
        let mut bindings: Vec<_> = external.map(|entry| entry.binding).collect();
        bindings.sort_unstable();
        Self(if bindings.is_empty() { 0 } else { FxBuildHasher.hash_one(bindings) | 1 })
    }
}

/// By group. Nothing for one that is not set, or that a pipeline does not use.
pub type ByGroup = [Option<ExternalBindings>; MAX_BIND_GROUPS];

/// Those of the pipeline and the bind groups of a pass.
#[derive(Default)]
pub struct BoundExternals {
    expected: ByGroup,
    bound: ByGroup,
    /// Whether they may have come to differ since the last check.
    changed: bool,
}

impl BoundExternals {
    #[inline]
    pub fn set_pipeline(&mut self, expected: &ByGroup) {
        (self.expected, self.changed) = (*expected, true);
    }

    #[inline]
    pub fn set_bind_group(&mut self, index: u32, group: Option<ExternalBindings>) {
        if let Some(slot) = self.bound.get_mut(index as usize) {
            self.changed |= std::mem::replace(slot, group) != group;
        }
    }

    /// For a draw or a dispatch. A group that is missing is left to wgpu.
    #[inline]
    pub fn fit(&mut self) -> bool {
        !std::mem::take(&mut self.changed)
            || self.expected.iter().zip(&self.bound).all(|(a, b)| a.zip(*b).is_none_or(|(a, b)| a == b))
    }
}
