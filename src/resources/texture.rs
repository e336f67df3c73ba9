//! A texture, and a view of one.

use std::cell::OnceCell;
use std::sync::Arc;

use wgpu::wgc::resource;
use wgpu::wgt::{ImageSubresourceRange, TextureFormat, TextureUsages};

pub struct Texture {
    pub raw: Arc<resource::Texture>,
    /// The usage that the script asked for. wgpu's texture may have more.
    pub usage: TextureUsages,
    /// What a canvas texture held when it expired.
    pub expired_contents: OnceCell<Arc<resource::Texture>>,
}

#[derive(Clone)]
pub struct TextureView {
    pub raw: Arc<resource::TextureView>,
    /// With no label.
    pub descriptor: resource::TextureViewDescriptor<'static>,
}

impl TextureView {
    /// That of the whole texture, if the view is of one aspect and names none.
    pub fn format(&self) -> TextureFormat {
        self.descriptor.format.unwrap_or_else(|| self.raw.texture().descriptor().format)
    }

    pub fn mip_level_count(&self) -> u32 {
        let ImageSubresourceRange { base_mip_level, mip_level_count, .. } = self.descriptor.range;
        mip_level_count.unwrap_or_else(|| self.raw.texture().descriptor().mip_level_count - base_mip_level)
    }
}
