//! Views, bind groups and commands of resources that have been destroyed.
//!
//! In WebGPU these are valid, and only submitting work that uses them fails. wgpu refuses to make them. So they
//! are made from a stand-in, a new resource like the old one that is then destroyed in its turn.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{self, BufferDescriptor, Labeled, Texture, TextureView, TextureViewDescriptor};
use wgpu::wgt::BufferUsages;

use super::unaligned;
use crate::error::{Fault, checked};
use crate::resources::{Buffer, destroy_texture, is_texture_destroyed};

/// Its stand-ins last until it is dropped. Each resource has one, and must live as long.
pub struct StandIns<'a> {
    device: &'a Arc<Device>,
    buffers: FxHashMap<*const Buffer, Arc<resource::Buffer>>,
    textures: FxHashMap<*const Texture, Arc<Texture>>,
}

impl<'a> StandIns<'a> {
    pub fn new(device: &'a Arc<Device>) -> Self {
        Self { device, buffers: FxHashMap::default(), textures: FxHashMap::default() }
    }

    /// wgpu's buffer, or a stand-in if it has been destroyed or has one already.
    pub fn buffer(&mut self, buffer: &Buffer) -> Result<Arc<resource::Buffer>, Fault> {
        if buffer.is_destroyed() || self.buffers.contains_key(&std::ptr::from_ref(buffer)) {
            return self.replace(buffer, BufferUsages::empty());
        }
        Ok(buffer.raw().clone())
    }

    /// A stand-in for any buffer. If it is new, it has the usage `added` too.
    pub fn replace(&mut self, buffer: &Buffer, added: BufferUsages) -> Result<Arc<resource::Buffer>, Fault> {
        let vacant = match self.buffers.entry(buffer) {
            Entry::Occupied(made) => return Ok(made.get().clone()),
            Entry::Vacant(vacant) => vacant,
        };
        let like = buffer.raw();
        let descriptor = BufferDescriptor {
            label: Some(like.label().into()),
            size: like.size(),
            usage: like.usage() | added,
            mapped_at_creation: false,
        };
        Ok(vacant.insert(checked(|| self.device.create_buffer(&descriptor))?).clone())
    }

    /// The texture, or a stand-in if it has been destroyed.
    pub fn texture(&mut self, texture: &Arc<Texture>) -> Result<Arc<Texture>, Fault> {
        if !is_texture_destroyed(texture) {
            return Ok(texture.clone());
        }
        let vacant = match self.textures.entry(Arc::as_ptr(texture)) {
            Entry::Occupied(made) => return Ok(made.get().clone()),
            Entry::Vacant(vacant) => vacant,
        };
        let like = texture.descriptor().map_label(|label| Some(label.as_str().into()));
        let made = unaligned::create(self.device, &like);
        Ok(vacant.insert(made.unwrap_or_else(|| checked(|| self.device.create_texture(&like)))?).clone())
    }

    /// A new view of what `texture` gives.
    pub fn view(
        &mut self,
        texture: &Arc<Texture>,
        descriptor: &TextureViewDescriptor,
    ) -> Result<Arc<TextureView>, Fault> {
        let texture = self.texture(texture)?;
        checked(|| texture.create_view(descriptor))
    }
}

impl Drop for StandIns<'_> {
    fn drop(&mut self) {
        self.buffers.values().for_each(resource::Buffer::destroy);
        self.textures.values().for_each(destroy_texture);
    }
}
