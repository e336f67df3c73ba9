//! A texture, and a view of one.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use wgpu::wgc::resource;
use wgpu::wgt::{
    ImageSubresourceRange, TextureDimension, TextureFormat, TextureUsages, TextureViewDimension,
};

use super::has_been_destroyed;
use crate::error::{Fault, Named, invalid};

pub struct Texture {
    pub raw: Arc<resource::Texture>,
    /// The usage that the script asked for. wgpu's texture may have more.
    pub usage: TextureUsages,
    /// The call that gave that usage, for messages.
    pub maker: &'static str,
    /// What a canvas texture held when it expired.
    pub expired_contents: OnceCell<Arc<resource::Texture>>,
}

impl Texture {
    /// The `maker` of a canvas's texture.
    pub const OF_CANVAS: &str = "the context's configure()";
    /// The `maker` of the texture behind a GPUExternalTexture.
    pub const OF_VIDEO: &str = "importExternalTexture()";

    /// The fault of using it after it was destroyed.
    pub fn destroyed(&self) -> Fault {
        destroyed(&self.raw, self.maker)
    }
}

#[cold]
fn destroyed(texture: &resource::Texture, maker: &str) -> Fault {
    if maker != Texture::OF_CANVAS {
        return has_been_destroyed(texture);
    }
    invalid!("{} has expired, or been destroyed", texture.name())
        .fix("call getCurrentTexture() again for each frame, and after the canvas is resized or configured")
}

#[derive(Clone)]
pub struct TextureView {
    pub raw: Arc<resource::TextureView>,
    /// With no label.
    pub descriptor: resource::TextureViewDescriptor<'static>,
    /// The script's. That of `raw` is a stand-in, if this had been destroyed when the view was made.
    pub texture: Arc<resource::Texture>,
    pub(super) texture_usage: TextureUsages,
    pub(super) texture_maker: &'static str,
}

impl TextureView {
    pub fn new(
        texture: &Texture,
        raw: Arc<resource::TextureView>,
        descriptor: resource::TextureViewDescriptor<'static>,
    ) -> Self {
        Self {
            raw,
            descriptor,
            texture: texture.raw.clone(),
            texture_usage: texture.usage,
            texture_maker: texture.maker,
        }
    }

    /// That of the whole texture, if the view is of one aspect and names none.
    pub fn format(&self) -> TextureFormat {
        self.descriptor.format.unwrap_or_else(|| self.raw.texture().descriptor().format)
    }

    pub fn dimension(&self) -> TextureViewDimension {
        let texture = self.raw.texture().descriptor();
        self.descriptor.dimension.unwrap_or(match texture.dimension {
            TextureDimension::D1 => TextureViewDimension::D1,
            TextureDimension::D2 if texture.size.depth_or_array_layers == 1 => TextureViewDimension::D2,
            TextureDimension::D2 => TextureViewDimension::D2Array,
            TextureDimension::D3 => TextureViewDimension::D3,
        })
    }

    /// The fault of using it after its texture was destroyed.
    pub fn destroyed(&self) -> Fault {
        if self.is_external() {
            return invalid!("{} has expired, since its VideoFrame has been closed", self.name())
                .fix("close() the frame after submit(), and make a new bind group for each frame");
        }
        destroyed(self.raw.texture(), self.texture_maker)
    }

    pub fn is_external(&self) -> bool {
        self.texture_maker == Texture::OF_VIDEO
    }

    pub fn array_layers(&self) -> Range<u32> {
        let ImageSubresourceRange { base_array_layer: first, array_layer_count, .. } = self.descriptor.range;
        let count = array_layer_count.unwrap_or_else(|| match self.dimension() {
            TextureViewDimension::D1 | TextureViewDimension::D2 | TextureViewDimension::D3 => 1,
            TextureViewDimension::Cube => 6,
            TextureViewDimension::D2Array | TextureViewDimension::CubeArray => {
                self.raw.texture().descriptor().array_layer_count() - first
            }
        });
        first..first + count
    }

    /// Whether it has every level and layer of its texture.
    pub fn is_whole(&self) -> bool {
        let texture = self.raw.texture().descriptor();
        self.mip_level_count() == texture.mip_level_count
            && self.array_layers() == (0..texture.array_layer_count())
    }

    pub fn mip_level_count(&self) -> u32 {
        let ImageSubresourceRange { base_mip_level, mip_level_count, .. } = self.descriptor.range;
        mip_level_count.unwrap_or_else(|| self.raw.texture().descriptor().mip_level_count - base_mip_level)
    }
}
