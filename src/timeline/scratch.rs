//! A texture of our own, whose contents last only from one command to the next.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{Texture, TextureDescriptor};

use crate::error::{Fault, checked};

/// It is shared while any command has it, and freed with the last.
#[derive(Default)]
pub struct ScratchTexture(RefCell<Weak<Texture>>);

impl ScratchTexture {
    /// The last one if its size, format and usage are the same, or else a new one.
    pub fn get(&self, device: &Arc<Device>, wanted: &TextureDescriptor) -> Result<Arc<Texture>, Fault> {
        let last = self.0.borrow().upgrade().filter(|last| {
            let has = last.descriptor();
            (has.size, has.format, has.usage) == (wanted.size, wanted.format, wanted.usage)
        });
        let texture = last.map_or_else(|| checked(|| device.create_texture(wanted)), Ok)?;
        self.0.replace(Arc::downgrade(&texture));
        Ok(texture)
    }
}
