//! Copies of nothing.
//!
//! - One of no texels still uses its resources, so `submit()` fails if one is mapped or destroyed by then. wgpu
//!   validates such a copy and forgets it.
//! - For a copy or a clear of no bytes, wgpu notes a barrier as made and does not make it. A later copy then races
//!   with whatever wrote the buffer.

use std::sync::Arc;

use wgpu::wgc::command::CommandEncoder;
use wgpu::wgc::resource::{Buffer, Texture};
use wgpu::wgt::{BufferTransition, BufferUses, Extent3d, TextureTransition, TextureUses};

pub enum Resource<'a> {
    Buffer(&'a Arc<Buffer>),
    Texture(&'a Arc<Texture>),
}

pub fn is_empty(size: Extent3d) -> bool {
    size.width == 0 || size.height == 0 || size.depth_or_array_layers == 0
}

/// To follow a copy of any size. A transition is the one command that does nothing but use a resource.
pub fn keep_uses(encoder: &Arc<CommandEncoder>, source: Resource, destination: Resource, size: Extent3d) {
    if !is_empty(size) {
        return;
    }
    let uses = [
        (source, BufferUses::COPY_SRC, TextureUses::COPY_SRC),
        (destination, BufferUses::COPY_DST, TextureUses::COPY_DST),
    ];
    for (resource, buffer_use, texture_use) in uses {
        let (buffer, texture) = match resource {
            Resource::Buffer(buffer) => {
                (Some(BufferTransition { buffer: buffer.clone(), state: buffer_use }), None)
            }
            Resource::Texture(texture) => (
                None,
                Some(TextureTransition { texture: texture.clone(), selector: None, state: texture_use }),
            ),
        };
        encoder.transition_resources(buffer.into_iter(), texture.into_iter());
    }
}

/// To go before a copy or a clear of any size, for each of its buffers.
pub fn keep_barrier(encoder: &Arc<CommandEncoder>, buffer: &Arc<Buffer>, state: BufferUses, length: u64) {
    if length == 0 {
        let transition = BufferTransition { buffer: buffer.clone(), state };
        encoder.transition_resources(std::iter::once(transition), std::iter::empty());
    }
}
