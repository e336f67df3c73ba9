//! The check of a resource's usage.
//!
//! wgpu's buffer or texture may have usages that we added. It would accept them, and name them in its messages,
//! so every use is checked here first, against what the script asked for.

use wgpu::wgt::{BufferUsages, TextureUsages};

use super::{Buffer, Texture, TextureView};
use crate::error::terms::{buffer_usage, texture_usage};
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
        Err(texture_lack(self, self.usage, needed, self.maker))
    }
}

impl TextureView {
    pub fn check_usage(&self, needed: TextureUsages) -> Outcome {
        let usage = self.descriptor.usage.unwrap_or(TextureUsages::empty());
        if usage.contains(needed) {
            return Ok(());
        }
        let maker = if self.texture_usage.contains(needed) { "createView()" } else { self.texture_maker };
        Err(texture_lack(self, usage, needed, maker))
    }
}

#[cold]
fn texture_lack(object: &dyn Named, usage: TextureUsages, needed: TextureUsages, maker: &str) -> Fault {
    let lacking = texture_usage(needed - usage);
    let flags = lacking.replace("| ", "| GPUTextureUsage.");
    let is_transient = usage.contains(TextureUsages::TRANSIENT_ATTACHMENT);
    let instead = if is_transient { ", in place of TRANSIENT_ATTACHMENT" } else { "" };
    lack(object, &lacking, &texture_usage(usage))
        .fix(format!("add GPUTextureUsage.{flags} to the usage in {maker}{instead}"))
}

fn lack(object: &dyn Named, lacking: &str, usage: &str) -> Fault {
    invalid!("the usage of {} lacks {lacking}: it is {usage}", object.name())
}
