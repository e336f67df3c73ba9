//! The check of a resource's usage.
//!
//! wgpu's buffer or texture may have usages that we added. It would accept them, and name them in its messages,
//! so every use is checked here first, against what the script asked for.

use wgpu::wgc::resource;
use wgpu::wgt::{BufferUsages, TextureFormat, TextureUsages};

use super::{Buffer, Texture, TextureView};
use crate::capabilities::formats;
use crate::error::terms::{buffer_usage, term, texture_usage};
use crate::error::{Fault, Named, Outcome, invalid};

impl Buffer {
    #[inline]
    pub fn check_usage(&self, needed: BufferUsages) -> Outcome {
        if self.usage.contains(needed) { Ok(()) } else { Err(self.lack(needed)) }
    }

    #[cold]
    fn lack(&self, needed: BufferUsages) -> Fault {
        let lacking = buffer_usage(needed.difference(self.usage));
        let fault = lack(self, &lacking, &buffer_usage(self.usage));
        let wished = self.usage | needed;
        let exceeds = |map, copy| wished.contains(map) && !(map | copy).contains(wished);
        if exceeds(BufferUsages::MAP_READ, BufferUsages::COPY_DST) {
            fault.fix(
                "MAP_READ goes only with COPY_DST: work in one buffer, and copy that to a second to read it",
            )
        } else if exceeds(BufferUsages::MAP_WRITE, BufferUsages::COPY_SRC) {
            fault.fix("MAP_WRITE goes only with COPY_SRC: fill a buffer that has COPY_DST with queue.writeBuffer(), or by a copy")
        } else {
            fault.fix(format!("add GPUBufferUsage.{lacking} to its usage in createBuffer()"))
        }
    }
}

impl Texture {
    pub fn check_usage(&self, needed: TextureUsages) -> Outcome {
        if self.usage.contains(needed) {
            return Ok(());
        }
        Err(texture_lack(self, &self.raw, self.usage, needed, self.maker))
    }
}

impl TextureView {
    pub fn check_usage(&self, needed: TextureUsages) -> Outcome {
        let usage = self.descriptor.usage.unwrap_or(TextureUsages::empty());
        if usage.contains(needed) {
            return Ok(());
        }
        let makers = match self.texture_usage {
            whole if whole.contains(needed) => "createView()".into(),
            whole if whole == usage => self.texture_maker.into(),
            _ => format!("{} and in createView()", self.texture_maker),
        };
        Err(texture_lack(self, self.raw.texture(), usage, needed, &makers))
    }
}

/// `object` is `texture`, or a view of it.
#[cold]
fn texture_lack(
    object: &dyn Named,
    texture: &resource::Texture,
    usage: TextureUsages,
    needed: TextureUsages,
    makers: &str,
) -> Fault {
    let (lacking, descriptor) = (needed - usage, texture.descriptor());
    let (names, format) = (texture_usage(lacking), descriptor.format);
    let fault = lack(object, &names, &texture_usage(usage));
    let is_multisampled = descriptor.sample_count > 1;
    if !formats::can_ever_have(format, lacking) {
        return fault
            .fix(format!("use a texture of another format, since {} cannot have {names}", term(format)));
    }
    if is_multisampled && lacking.contains(TextureUsages::STORAGE_BINDING) {
        return fault
            .fix("use a texture of one sample, since a multisampled one cannot have STORAGE_BINDING");
    }
    let flags = names.replace("| ", "| GPUTextureUsage.");
    let is_transient = usage.contains(TextureUsages::TRANSIENT_ATTACHMENT);
    let instead = if is_transient { ", in place of TRANSIENT_ATTACHMENT" } else { "" };
    let fault = fault.fix(format!("add GPUTextureUsage.{flags} to the usage in {makers}{instead}"));
    match format {
        _ if !lacking.intersects(TextureUsages::COPY_SRC | TextureUsages::COPY_DST) => fault,
        _ if is_multisampled => {
            fault.fix("even so, samples are copied only between textures; to read them, resolve first")
        }
        TextureFormat::Depth24Plus | TextureFormat::Depth24PlusStencil8 => fault
            .fix("even so, this depth is copied only between textures; to read depth, use 'depth32float'"),
        _ => fault,
    }
}

fn lack(object: &dyn Named, lacking: &str, usage: &str) -> Fault {
    invalid!("the usage of {} lacks {lacking}: it is {usage}", object.name())
}

/// The fault of using a buffer, a texture or a query set after `destroy()`.
#[cold]
pub fn has_been_destroyed(resource: &dyn Named) -> Fault {
    invalid!("{} has been destroyed", resource.name())
        .fix("call destroy() only after its last use; a bind group or a bundle keeps what it was made with")
}
