//! An entry of a bind group layout, as a script would write it.

use wgpu::wgt::TextureViewDimension;

use crate::error::terms::term;
use crate::generated::idl::BindGroupLayoutEntry;

impl BindGroupLayoutEntry {
    /// What it takes, such as `buffer: { type: 'uniform' }`. Defaults other than the type are left out.
    pub fn spelled(&self) -> String {
        let dimension = |it| (it != TextureViewDimension::D2).then(|| format!("viewDimension: {}", term(it)));
        let flag = |is_set: bool, name: &str| is_set.then(|| format!("{name}: true"));
        let (kind, members) = if let Some(buffer) = &self.buffer {
            let size = buffer.min_binding_size;
            let size = (size > 0).then(|| format!("minBindingSize: {size}"));
            let ty = format!("type: {}", term(buffer.ty));
            ("buffer", [Some(ty), flag(buffer.has_dynamic_offset, "hasDynamicOffset"), size])
        } else if let Some(sampler) = &self.sampler {
            ("sampler", [Some(format!("type: {}", term(sampler.ty))), None, None])
        } else if let Some(texture) = &self.texture {
            let ty = format!("sampleType: {}", term(texture.sample_type));
            (
                "texture",
                [Some(ty), dimension(texture.view_dimension), flag(texture.multisampled, "multisampled")],
            )
        } else if let Some(texture) = &self.storage_texture {
            let (access, format) = (term(texture.access), term(texture.format));
            let (access, format) = (format!("access: {access}"), format!("format: {format}"));
            ("storageTexture", [Some(access), Some(format), dimension(texture.view_dimension)])
        } else {
            return "externalTexture: {}".into();
        };
        format!("{kind}: {{ {} }}", members.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
