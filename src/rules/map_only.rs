//! Vulkan has no usage for mapping, and allows no buffer with none.
//!
//! wgpu adds one of its own to every buffer but a `MAP_WRITE` one that is mapped at creation.

use wgpu::wgt::BufferUsages;

/// The usage to give wgpu, for a buffer with the script's `usage`.
pub fn usage(usage: BufferUsages) -> BufferUsages {
    if usage == BufferUsages::MAP_WRITE { usage | BufferUsages::COPY_SRC } else { usage }
}
