//! How messages tell one resource from another.

use wgpu::wgc::resource::{self, Labeled};
use wgpu::wgt::{self, TextureAspect, TextureDimension};

use super::{Buffer, Texture, TextureView, tenancy};
use crate::error::terms::{count, extent, term};
use crate::error::{Named, name, name_or};

impl Named for resource::Buffer {
    fn name(&self) -> String {
        name("GPUBuffer", &tenancy::label(self), &count(self.size(), "byte"))
    }
}

impl Named for Buffer {
    fn name(&self) -> String {
        name("GPUBuffer", self.label(), &count(self.size(), "byte"))
    }
}

/// `256x256 'rgba8unorm'`, and what is unusual about the texture.
pub fn describe_texture<L, V>(texture: &wgt::TextureDescriptor<L, V>) -> String {
    let mut words = format!("{} {}", extent(texture.size), term(texture.format));
    if texture.dimension != TextureDimension::D2 {
        words += &format!(", {}", term(texture.dimension));
    }
    for (number, noun) in [(texture.mip_level_count, "mip level"), (texture.sample_count, "sample")] {
        if number != 1 {
            words += &format!(", {}", count(number, noun));
        }
    }
    words
}

impl Named for resource::Texture {
    fn name(&self) -> String {
        name("GPUTexture", self.label(), &describe_texture(self.descriptor()))
    }
}

impl Named for Texture {
    fn name(&self) -> String {
        self.raw.name()
    }
}

/// It always gives its texture, whose descriptor is the one to change more often than not.
impl Named for TextureView {
    fn name(&self) -> String {
        let (label, texture) = (self.raw.label(), self.texture_name());
        // The script gave the texture itself.
        if label.is_empty() {
            return texture;
        }
        let range = self.descriptor.range;
        let parts = [
            (range.aspect != TextureAspect::All).then(|| term(range.aspect)),
            (range.base_mip_level > 0).then(|| format!("baseMipLevel {}", range.base_mip_level)),
            (range.base_array_layer > 0).then(|| format!("baseArrayLayer {}", range.base_array_layer)),
        ];
        let description = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        format!("{} of {texture}", name("GPUTextureView", label, &description))
    }
}

impl TextureView {
    /// Its own label, or else its texture's name.
    pub fn brief_name(&self) -> String {
        name_or("GPUTextureView", self.raw.label(), &self.texture_name())
    }

    fn texture_name(&self) -> String {
        let texture = self.raw.texture();
        if self.is_external() {
            return name("GPUExternalTexture", texture.label(), &extent(texture.descriptor().size));
        }
        texture.name()
    }
}

impl Named for resource::QuerySet {
    fn name(&self) -> String {
        name("GPUQuerySet", self.label(), &term(self.descriptor().ty))
    }
}
