//! <https://gpuweb.github.io/gpuweb/#gpucommandencoder>
//!
//! The JS face knows when an encoder has ended, and sends no more of its commands.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::resource;
use wgpu::wgt::{self, BufferUsages, TextureUsages};

use crate::api::buffer::GPUBuffer;
use crate::api::command_buffer::GPUCommandBuffer;
use crate::api::query_set::GPUQuerySet;
use crate::encoding::{Command, Encoder};
use crate::error::{Fault, Outcome};
use crate::generated::idl::{Extent3DDict, TexelCopyBufferInfo, TexelCopyTextureInfo};
use crate::rules::texture_copy;
use crate::timeline::Timeline;
use crate::timeline::objects::{Interface, Objects};
use crate::wire::batch::Id;

interface!(GPUCommandEncoder as "GPUCommandEncoder" wraps Rc<Encoder>);

/// Runs a method's steps. If they fail, the encoder is invalid, and the error waits for `finish()`.
fn record(t: &Timeline, id: Id<GPUCommandEncoder>, steps: impl FnOnce(&Encoder) -> Outcome) -> Outcome {
    if let Ok(encoder) = t.objects.get(id) {
        encoder.record(t.reporter().method(), steps);
    }
    Ok(())
}

/// As `record`, for steps that make a command.
fn enqueue(
    t: &Timeline,
    id: Id<GPUCommandEncoder>,
    command: impl FnOnce(&Objects) -> Result<Command, Fault>,
) -> Outcome {
    record(t, id, |encoder| command(&t.objects).map(|command| encoder.enqueue(command)))
}

impl GPUCommandEncoder {
    pub fn create(t: &mut Timeline, id: Id<Self>, label: String) -> Outcome {
        t.create(id, &label, |_, label| Ok(Rc::new(Encoder::new(label))))
    }

    pub fn copy_buffer_to_buffer(
        t: &mut Timeline,
        id: Id<Self>,
        source: Id<GPUBuffer>,
        source_offset: u64,
        destination: Id<GPUBuffer>,
        destination_offset: u64,
        size: Option<u64>,
    ) -> Outcome {
        enqueue(t, id, |objects| {
            let source = objects.buffer(source, BufferUsages::COPY_SRC)?;
            let destination = objects.buffer(destination, BufferUsages::COPY_DST)?;
            Ok(Command::CopyBufferToBuffer { source, source_offset, destination, destination_offset, size })
        })
    }

    pub fn copy_buffer_to_texture(
        t: &mut Timeline,
        id: Id<Self>,
        source: TexelCopyBufferInfo,
        destination: TexelCopyTextureInfo,
        size: Extent3DDict,
    ) -> Outcome {
        enqueue(t, id, |objects| {
            let source = source.resolve(objects, BufferUsages::COPY_SRC)?;
            let destination = destination.resolve(objects, TextureUsages::COPY_DST)?;
            Ok(Command::CopyBufferToTexture { source, destination, size: size.into() })
        })
    }

    pub fn copy_texture_to_buffer(
        t: &mut Timeline,
        id: Id<Self>,
        source: TexelCopyTextureInfo,
        destination: TexelCopyBufferInfo,
        size: Extent3DDict,
    ) -> Outcome {
        enqueue(t, id, |objects| {
            let source = source.resolve(objects, TextureUsages::COPY_SRC)?;
            let destination = destination.resolve(objects, BufferUsages::COPY_DST)?;
            Ok(Command::CopyTextureToBuffer { source, destination, size: size.into() })
        })
    }

    pub fn copy_texture_to_texture(
        t: &mut Timeline,
        id: Id<Self>,
        source: TexelCopyTextureInfo,
        destination: TexelCopyTextureInfo,
        size: Extent3DDict,
    ) -> Outcome {
        enqueue(t, id, |objects| {
            let source = source.resolve(objects, TextureUsages::COPY_SRC)?;
            let destination = destination.resolve(objects, TextureUsages::COPY_DST)?;
            texture_copy::check_disjoint(&source, &destination)?;
            Ok(Command::CopyTextureToTexture { source, destination, size: size.into() })
        })
    }

    pub fn clear_buffer(
        t: &mut Timeline,
        id: Id<Self>,
        buffer: Id<GPUBuffer>,
        offset: u64,
        size: Option<u64>,
    ) -> Outcome {
        enqueue(t, id, |objects| {
            Ok(Command::ClearBuffer { buffer: objects.buffer(buffer, BufferUsages::COPY_DST)?, offset, size })
        })
    }

    pub fn resolve_query_set(
        t: &mut Timeline,
        id: Id<Self>,
        query_set: Id<GPUQuerySet>,
        first: u32,
        count: u32,
        destination: Id<GPUBuffer>,
        offset: u64,
    ) -> Outcome {
        enqueue(t, id, |objects| {
            let query_set = objects.get(query_set)?.starting_at(first)?;
            let destination = objects.buffer(destination, BufferUsages::QUERY_RESOLVE)?;
            Ok(Command::ResolveQuerySet { query_set, first, count, destination, offset })
        })
    }

    pub fn push_debug_group(t: &mut Timeline, id: Id<Self>, _label: String) -> Outcome {
        record(t, id, |encoder| encoder.debug_groups.push())
    }

    pub fn pop_debug_group(t: &mut Timeline, id: Id<Self>) -> Outcome {
        record(t, id, |encoder| encoder.debug_groups.pop())
    }

    pub fn insert_debug_marker(t: &mut Timeline, id: Id<Self>, _label: String) -> Outcome {
        record(t, id, |_| Ok(()))
    }

    pub fn finish(t: &mut Timeline, created: Id<GPUCommandBuffer>, id: Id<Self>, label: String) -> Outcome {
        let encoder = t.objects.take(id);
        t.create(created, &label, |t, label| {
            let encoder = encoder?;
            encoder
                .finish(t, label)
                .map_err(|fault| fault.within(crate::error::name(Self::NAME, &encoder.label, "")))
        })
    }
}

impl TexelCopyBufferInfo {
    fn resolve(
        &self,
        objects: &Objects,
        usage: BufferUsages,
    ) -> Result<wgt::TexelCopyBufferInfo<Arc<resource::Buffer>>, Fault> {
        let Self { offset, bytes_per_row, rows_per_image, buffer } = *self;
        let layout = wgt::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image };
        Ok(wgt::TexelCopyBufferInfo { buffer: objects.buffer(buffer, usage)?, layout })
    }
}
