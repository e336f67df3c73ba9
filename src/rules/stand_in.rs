//! Views and bind groups of resources that have been destroyed.
//!
//! In WebGPU these are valid, and only submitting work that uses them fails. wgpu refuses to make them. So they
//! are made from a stand-in, a new resource like the old one that is then destroyed in its turn.

use std::sync::Arc;

use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{Buffer, BufferDescriptor, Labeled, Texture, TextureView, TextureViewDescriptor};

use super::unaligned;
use crate::error::{Fault, checked};

/// Its stand-ins last until it is dropped.
pub struct StandIns<'a> {
    device: &'a Arc<Device>,
    buffers: Vec<Arc<Buffer>>,
    textures: Vec<Arc<Texture>>,
}

impl<'a> StandIns<'a> {
    pub fn new(device: &'a Arc<Device>) -> Self {
        Self { device, buffers: Vec::new(), textures: Vec::new() }
    }

    pub fn buffer(&mut self, like: &Buffer) -> Result<Arc<Buffer>, Fault> {
        let buffer = checked(|| {
            self.device.create_buffer(&BufferDescriptor {
                label: Some(like.label().into()),
                size: like.size(),
                usage: like.usage(),
                mapped_at_creation: false,
            })
        })?;
        self.buffers.push(buffer.clone());
        Ok(buffer)
    }

    /// A view of the texture, or of a stand-in if it has been destroyed.
    pub fn view(
        &mut self,
        texture: &Arc<Texture>,
        descriptor: &TextureViewDescriptor,
    ) -> Result<Arc<TextureView>, Fault> {
        match checked(|| texture.create_view(descriptor)) {
            Err(fault) if fault.is_about_destroyed() => {
                let like = texture.descriptor().map_label(|label| Some(label.as_str().into()));
                let texture = unaligned::create(self.device, &like)
                    .unwrap_or_else(|| checked(|| self.device.create_texture(&like)))?;
                self.textures.push(texture.clone());
                checked(|| texture.create_view(descriptor))
            }
            made => made,
        }
    }
}

impl Drop for StandIns<'_> {
    fn drop(&mut self) {
        self.buffers.iter().for_each(Buffer::destroy);
        self.textures.iter().for_each(Texture::destroy);
    }
}
