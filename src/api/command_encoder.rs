//! <https://gpuweb.github.io/gpuweb/#gpucommandencoder>
//!
//! The JS face knows when an encoder has ended, and sends no more of its commands.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::resource;
use wgpu::wgt::{self, BufferUsages, Extent3d, TextureUsages};

use crate::api::buffer::GPUBuffer;
use crate::api::command_buffer::GPUCommandBuffer;
use crate::api::query_set::GPUQuerySet;
use crate::encoding::{Command, Encoder, Journal, arguments};
use crate::error::{Fault, Outcome, quoted};
use crate::generated::idl::{Extent3DDict, Origin3DDict, TexelCopyBufferInfo, TexelCopyTextureInfo};
use crate::resources::Recorded;
use crate::rules::texture_copy;
use crate::timeline::Timeline;
use crate::timeline::objects::Objects;
use crate::wire::batch::Id;

interface!(GPUCommandEncoder as "GPUCommandEncoder" wraps Rc<Encoder>);

/// Runs a method's steps. If they fail, the encoder is invalid, and the error waits for `finish()`.
fn record(
    t: &Timeline,
    id: Id<GPUCommandEncoder>,
    arguments: impl FnOnce(&Objects) -> String,
    steps: impl FnOnce(&mut Journal<Command>) -> Outcome,
) -> Outcome {
    if let Ok(encoder) = t.objects.get(id) {
        encoder.record(t.reporter().method(), || arguments(&t.objects), steps);
    }
    Ok(())
}

/// As `record`, for steps that make a command.
fn enqueue(
    t: &Timeline,
    id: Id<GPUCommandEncoder>,
    arguments: impl FnOnce(&Objects) -> String,
    command: impl FnOnce(&Objects) -> Result<Command, Fault>,
) -> Outcome {
    record(t, id, arguments, |journal| command(&t.objects).map(|command| journal.commands.push(command)))
}

/// Says which argument a fault is about.
fn of(argument: &'static str) -> impl Fn(Fault) -> Fault {
    move |fault| fault.member(argument)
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
        let arguments = |it: &Objects| {
            arguments![it.name(source), source_offset, it.name(destination), destination_offset, size]
        };
        enqueue(t, id, arguments, |objects| {
            let source = objects.buffer(source, BufferUsages::COPY_SRC).map_err(of("source"))?;
            let destination =
                objects.buffer(destination, BufferUsages::COPY_DST).map_err(of("destination"))?;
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
        let size = Extent3d::from(size);
        let arguments = |it: &Objects| arguments![source.named(it), destination.named(it), size];
        enqueue(t, id, arguments, |objects| {
            let (source, buffer) = source.resolve(objects, BufferUsages::COPY_SRC).map_err(of("source"))?;
            let destination =
                destination.resolve(objects, TextureUsages::COPY_DST).map_err(of("destination"))?;
            Ok(Command::CopyBufferToTexture { source, buffer, destination, size })
        })
    }

    pub fn copy_texture_to_buffer(
        t: &mut Timeline,
        id: Id<Self>,
        source: TexelCopyTextureInfo,
        destination: TexelCopyBufferInfo,
        size: Extent3DDict,
    ) -> Outcome {
        let size = Extent3d::from(size);
        let arguments = |it: &Objects| arguments![source.named(it), destination.named(it), size];
        enqueue(t, id, arguments, |objects| {
            let source = source.resolve(objects, TextureUsages::COPY_SRC).map_err(of("source"))?;
            let (destination, buffer) =
                destination.resolve(objects, BufferUsages::COPY_DST).map_err(of("destination"))?;
            Ok(Command::CopyTextureToBuffer { source, destination, buffer, size })
        })
    }

    pub fn copy_texture_to_texture(
        t: &mut Timeline,
        id: Id<Self>,
        source: TexelCopyTextureInfo,
        destination: TexelCopyTextureInfo,
        size: Extent3DDict,
    ) -> Outcome {
        let size = Extent3d::from(size);
        let arguments = |it: &Objects| arguments![source.named(it), destination.named(it), size];
        enqueue(t, id, arguments, |objects| {
            let source = source.resolve(objects, TextureUsages::COPY_SRC).map_err(of("source"))?;
            let destination =
                destination.resolve(objects, TextureUsages::COPY_DST).map_err(of("destination"))?;
            texture_copy::check_disjoint(&source, &destination)?;
            Ok(Command::CopyTextureToTexture { source, destination, size })
        })
    }

    pub fn clear_buffer(
        t: &mut Timeline,
        id: Id<Self>,
        buffer: Id<GPUBuffer>,
        offset: u64,
        size: Option<u64>,
    ) -> Outcome {
        let arguments = |it: &Objects| arguments![it.name(buffer), offset, size];
        enqueue(t, id, arguments, |objects| {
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
        let arguments =
            |it: &Objects| arguments![it.name(query_set), first, count, it.name(destination), offset];
        enqueue(t, id, arguments, |objects| {
            let query_set = objects.get(query_set)?.starting_at(first)?;
            let destination =
                objects.buffer(destination, BufferUsages::QUERY_RESOLVE).map_err(of("destination"))?;
            Ok(Command::ResolveQuerySet { query_set, first, count, destination, offset })
        })
    }

    pub fn push_debug_group(t: &mut Timeline, id: Id<Self>, label: String) -> Outcome {
        record(t, id, |_| quoted(&label), |journal| journal.push_debug_group(&label))
    }

    pub fn pop_debug_group(t: &mut Timeline, id: Id<Self>) -> Outcome {
        record(t, id, |_| String::new(), Journal::pop_debug_group)
    }

    pub fn insert_debug_marker(t: &mut Timeline, id: Id<Self>, label: String) -> Outcome {
        record(t, id, |_| quoted(&label), |journal| journal.insert_debug_marker(&label))
    }

    pub fn finish(t: &mut Timeline, created: Id<GPUCommandBuffer>, id: Id<Self>, label: String) -> Outcome {
        let encoder = t.objects.take(id);
        t.create(created, &label, |t, label| encoder?.finish(t, label))
    }
}

impl TexelCopyBufferInfo {
    fn with<B>(&self, buffer: B) -> wgt::TexelCopyBufferInfo<B> {
        let Self { offset, bytes_per_row, rows_per_image, .. } = *self;
        wgt::TexelCopyBufferInfo {
            buffer,
            layout: wgt::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image },
        }
    }

    fn resolve(
        &self,
        objects: &Objects,
        usage: BufferUsages,
    ) -> Result<(wgt::TexelCopyBufferInfo<Arc<resource::Buffer>>, Recorded), Fault> {
        let buffer = objects.buffer(self.buffer, usage).map_err(of("buffer"))?;
        Ok((self.with(buffer.raw()), buffer))
    }

    fn named(&self, objects: &Objects) -> wgt::TexelCopyBufferInfo<String> {
        self.with(objects.name(self.buffer))
    }
}

impl TexelCopyTextureInfo {
    fn named(&self, objects: &Objects) -> wgt::TexelCopyTextureInfo<String> {
        let Self { texture, mip_level, aspect, origin: Origin3DDict { x, y, z } } = *self;
        let origin = wgt::Origin3d { x, y, z };
        wgt::TexelCopyTextureInfo { texture: objects.name(texture), mip_level, origin, aspect }
    }
}
