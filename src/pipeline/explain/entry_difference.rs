//! How a layout's entry differs from the one that a variable needs.

use wgpu::wgt::{SamplerBindingType, StorageTextureAccess};

use crate::error::terms::term;
use crate::generated::idl::{BindGroupLayoutEntry, TextureSampleType};

/// For two entries of one kind, the first member in which `given` will not do for `needed`, with the two values.
pub fn difference(
    given: &BindGroupLayoutEntry,
    needed: &BindGroupLayoutEntry,
) -> Option<(&'static str, String, String)> {
    let members = if let (Some(given), Some(needed)) = (&given.buffer, &needed.buffer) {
        vec![("buffer.type", term(given.ty), term(needed.ty))]
    } else if let (Some(given), Some(needed)) = (&given.sampler, &needed.sampler) {
        let needed = match needed.ty {
            SamplerBindingType::Comparison => "'comparison'",
            SamplerBindingType::Filtering | SamplerBindingType::NonFiltering => {
                "'filtering' or 'non-filtering'"
            }
        };
        vec![("sampler.type", term(given.ty), needed.into())]
    } else if let (Some(given), Some(needed)) = (&given.texture, &needed.texture) {
        let is_float = |ty| matches!(ty, TextureSampleType::Float | TextureSampleType::UnfilterableFloat);
        let sample_type = match is_float(needed.sample_type) {
            true if is_float(given.sample_type) => term(given.sample_type),
            true if !needed.multisampled => "'float' or 'unfilterable-float'".into(),
            _ => term(needed.sample_type),
        };
        vec![
            ("texture.viewDimension", term(given.view_dimension), term(needed.view_dimension)),
            ("texture.multisampled", given.multisampled.to_string(), needed.multisampled.to_string()),
            ("texture.sampleType", term(given.sample_type), sample_type),
        ]
    } else {
        let (given, needed) = (given.storage_texture.as_ref()?, needed.storage_texture.as_ref()?);
        let access = match needed.access == StorageTextureAccess::WriteOnly {
            true => "'write-only' or 'read-write'".into(),
            false => term(needed.access),
        };
        vec![
            ("storageTexture.viewDimension", term(given.view_dimension), term(needed.view_dimension)),
            ("storageTexture.format", term(given.format), term(needed.format)),
            ("storageTexture.access", term(given.access), access),
        ]
    };
    members.into_iter().find(|(_, given, needed)| given != needed)
}

pub fn kind(entry: &BindGroupLayoutEntry) -> &'static str {
    match entry {
        BindGroupLayoutEntry { buffer: Some(_), .. } => "a buffer",
        BindGroupLayoutEntry { sampler: Some(_), .. } => "a sampler",
        BindGroupLayoutEntry { texture: Some(_), .. } => "a sampled texture",
        BindGroupLayoutEntry { storage_texture: Some(_), .. } => "a storage texture",
        _ => "an external texture",
    }
}
