//! The check of a resource's usage.
//!
//! wgpu's buffer or texture may have usages that we added. It would accept them, and name them in its messages,
//! so every use is checked here first, against what the script asked for.

use wgpu::wgc::resource::Labeled;
use wgpu::wgt::{BufferUsages, TextureUsages};

use super::{Buffer, Texture, TextureView};
use crate::error::{Fault, Outcome, invalid};

/// The flags of GPUBufferUsage and GPUTextureUsage, from the lowest bit.
const BUFFER_FLAGS: &[&str] = &[
    "MAP_READ",
    "MAP_WRITE",
    "COPY_SRC",
    "COPY_DST",
    "INDEX",
    "VERTEX",
    "UNIFORM",
    "STORAGE",
    "INDIRECT",
    "QUERY_RESOLVE",
];
const TEXTURE_FLAGS: &[&str] = &[
    "COPY_SRC",
    "COPY_DST",
    "TEXTURE_BINDING",
    "STORAGE_BINDING",
    "RENDER_ATTACHMENT",
    "TRANSIENT_ATTACHMENT",
];

impl Buffer {
    #[inline]
    pub fn check_usage(&self, needed: BufferUsages) -> Outcome {
        if self.usage.contains(needed) {
            return Ok(());
        }
        let bits = |usage: BufferUsages| usage.buffer_usages_webgpu.bits();
        Err(lack("GPUBuffer", self.raw.label(), BUFFER_FLAGS, bits(self.usage), bits(needed)))
    }
}

impl Texture {
    pub fn check_usage(&self, needed: TextureUsages) -> Outcome {
        if self.usage.contains(needed) {
            return Ok(());
        }
        Err(lack("GPUTexture", self.raw.label(), TEXTURE_FLAGS, self.usage.bits(), needed.bits()))
    }
}

impl TextureView {
    pub fn check_usage(&self, needed: TextureUsages) -> Outcome {
        let usage = self.descriptor.usage.unwrap_or(TextureUsages::empty());
        if usage.contains(needed) {
            return Ok(());
        }
        let subject = format!("GPUTextureView{} of GPUTexture", self.raw.label());
        Err(lack(&subject, self.raw.texture().label(), TEXTURE_FLAGS, usage.bits(), needed.bits()))
    }
}

#[cold]
fn lack(interface: &str, label: &str, flags: &[&str], usage: u32, needed: u32) -> Fault {
    let spell = |bits: u32| {
        let set = flags.iter().zip(0..).filter(|(_, bit)| bits >> bit & 1 != 0);
        set.map(|(name, _)| *name).collect::<Vec<_>>().join(" | ")
    };
    invalid!("the usage of {interface}{label} lacks {}: it is {}", spell(needed & !usage), spell(usage))
}
