//! `createBindGroupLayout`, and the groups of an `'auto'` layout.

use wgpu::naga::ResourceBinding;
use wgpu::wgc::binding_model::{BindGroupLayoutEntryError, CreateBindGroupLayoutError};
use wgpu::wgc::device::MissingFeatures;
use wgpu::wgt::{Features, Limits, ShaderStagesWebGPU as Stages};

use super::{binding_counts, index_above_limit};
use crate::capabilities::features;
use crate::error::terms::{list, stages, term};
use crate::error::{Fault, PipelineSource, invalid};
use crate::generated::idl::BindGroupLayoutEntry;
use crate::generated::limits::Limit;
use crate::rules::default_layout::DefaultLayout;
use crate::rules::static_use::place;

/// A bind group layout that is being made.
pub struct GroupLayoutDraft<'a> {
    pub entries: &'a [BindGroupLayoutEntry],
    pub limits: &'a Limits,
    /// For a group of an `'auto'` layout, its index, the whole layout and the pipeline.
    pub derived: Option<(u32, &'a DefaultLayout<'a>, &'a PipelineSource)>,
}

impl GroupLayoutDraft<'_> {
    /// Says that `fault` is about the entry at `index`.
    #[cold]
    pub fn blame(&self, index: usize, fault: Fault) -> Fault {
        let binding = self.entries[index].binding;
        match self.derived {
            None => fault.member(format!("entries[{index}] (binding {binding})")),
            Some((group, _, pipeline)) => {
                let at = ResourceBinding { group, binding };
                fault.member(format!("{} of the 'auto' layout", place(at))).notes(pipeline.variable(at))
            }
        }
    }

    pub fn words(&self, error: &CreateBindGroupLayoutError) -> Option<Fault> {
        use CreateBindGroupLayoutError as E;
        let indices =
            |binding| (0..self.entries.len()).filter(move |&at| self.entries[at].binding == binding);
        match *error {
            E::ConflictBinding(binding) => {
                let mut both = indices(binding);
                let (first, second) = (both.next()?, both.next()?);
                Some(invalid!(
                    "entries[{first}] and entries[{second}] both have binding {binding}, and each needs its \
                     own"
                ))
            }
            E::Entry { binding, ref error } => indices(binding)
                .find_map(|index| Some(self.blame(index, entry_words(&self.entries[index], error)?))),
            E::InvalidBindingIndex { binding, .. } => {
                let fault =
                    index_above_limit("binding", binding, Limit::MaxBindingsPerBindGroup, self.limits);
                Some(self.blame(indices(binding).next()?, fault))
            }
            E::UnsupportedStorageTextureAccess { binding, access, format } => {
                let (access, format) = (term(access), term(format));
                let fault = invalid!("this adapter has no {access} storage textures of the format {format}");
                Some(self.blame(indices(binding).next()?, fault))
            }
            E::TooManyBindings(ref error) => match self.derived {
                None => binding_counts::words(error, &[self.entries], self.limits, None),
                // The other groups count too, so the limit to ask for is that of them all.
                Some((_, whole, pipeline)) => {
                    let groups = whole.groups();
                    let groups: Vec<_> = groups.iter().map(Vec::as_slice).collect();
                    binding_counts::words(error, &groups, self.limits, Some(pipeline))
                }
            },
            E::Device(_)
            | E::InvalidVisibility(_)
            | E::ContainsBothBindingArrayAndDynamicOffsetArray
            | E::ContainsBothBindingArrayAndUniformBuffer => None,
            _ => None,
        }
    }

    /// For an entry that does not have exactly one of the five kinds.
    pub fn kinds(entry: &BindGroupLayoutEntry) -> Option<Fault> {
        let kinds = [
            ("buffer", entry.buffer.is_some()),
            ("sampler", entry.sampler.is_some()),
            ("texture", entry.texture.is_some()),
            ("storageTexture", entry.storage_texture.is_some()),
            ("externalTexture", entry.external_texture.is_some()),
        ];
        let given: Vec<_> = kinds.iter().filter(|(_, is_given)| *is_given).map(|(name, _)| name).collect();
        match given.len() {
            0 => Some(
                invalid!("the entry has none of {}, and needs one", list(kinds.map(|(name, _)| name), "and"))
                    .fix(
                        "say what it takes; an empty object will do, such as buffer: {} for a uniform buffer",
                    ),
            ),
            1 => None,
            _ => Some(
                invalid!("the entry has {}, and may have only one of them", list(given, "and"))
                    .fix("give each resource an entry and a binding of its own"),
            ),
        }
    }
}

/// Nothing if `entry` is not the one that `error` is about.
fn entry_words(entry: &BindGroupLayoutEntry, error: &BindGroupLayoutEntryError) -> Option<Fault> {
    use BindGroupLayoutEntryError as E;
    match *error {
        E::MultipleBindingTypesProvided | E::NoBindingTypesProvided => GroupLayoutDraft::kinds(entry),
        E::StorageTextureCube => {
            let dimension = term(entry.storage_texture.as_ref()?.view_dimension);
            Some(
                invalid!(
                    "storageTexture.viewDimension is {dimension}, and must be '1d', '2d', '2d-array' or '3d'"
                )
                .fix("bind the faces of a cube as a '2d-array' view"),
            )
        }
        E::SampleTypeFloatFilterableBindingMultisampled => Some(
            invalid!(
                "texture.multisampled is true, so texture.sampleType cannot be 'float', which is the default"
            )
            .fix("give it sampleType: 'unfilterable-float'"),
        ),
        E::Non2DMultisampled(dimension) => Some(invalid!(
            "texture.viewDimension is {}, and must be '2d' when texture.multisampled is true",
            term(dimension)
        )),
        E::MissingFeatures(MissingFeatures(missing))
            if missing.contains(Features::VERTEX_WRITABLE_STORAGE) =>
        {
            Some(writable_in_vertex_stage(entry))
        }
        E::MissingFeatures(MissingFeatures(missing)) => {
            let (format, feature) =
                (term(entry.storage_texture.as_ref()?.format), features::name_of(missing)?);
            Some(
                invalid!("storageTexture.format is {format}, which needs the feature '{feature}'")
                    .needs_feature(feature),
            )
        }
        E::MissingDownlevelFlags(_) => Some(invalid!(
            "this adapter cannot give {} the visibility {}",
            entry.spelled(),
            stages(entry.visibility)
        )),
        E::StorageTextureAtomic | E::ArrayUnsupported => None,
        _ => None,
    }
}

fn writable_in_vertex_stage(entry: &BindGroupLayoutEntry) -> Fault {
    let (member, given, read_only) = match &entry.storage_texture {
        Some(texture) => ("storageTexture.access", term(texture.access), "'read-only'"),
        None => ("buffer.type", "'storage'".into(), "'read-only-storage'"),
    };
    let otherwise = match entry.visibility & !Stages::VERTEX.bits() {
        0 => "",
        _ => ", or take GPUShaderStage.VERTEX out of visibility",
    };
    invalid!(
        "{member} is {given} and visibility is {}, but a vertex shader cannot have a binding that is \
         writable",
        stages(entry.visibility)
    )
    .fix(format!("make {member} {read_only}{otherwise}"))
}
