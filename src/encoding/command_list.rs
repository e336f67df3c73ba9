//! The commands of an encoder, and how one of wgpu's command buffers is made from them.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::command::{self, CommandEncoder};
use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{Buffer, QuerySet};
use wgpu::wgt::{BufferUses, CommandBufferDescriptor, CommandEncoderDescriptor, Extent3d};

use super::markers::{Markers, Outline};
use super::{ComputeCommands, RenderCommands, compute_run, native_buffers};
use crate::error::{Fault, Outcome, try_checked};
use crate::resources::Recorded;
use crate::rules::empty_copy::{self, Resource};
use crate::rules::row_gaps;
use crate::rules::texture_copy::{BufferSide, Side as TextureSide, TextureCopier};

/// A command as the script gave it, with its objects looked up. wgpu has yet to validate it.
pub enum Command {
    CopyBufferToBuffer {
        source: Recorded,
        source_offset: u64,
        destination: Recorded,
        destination_offset: u64,
        size: Option<u64>,
    },
    CopyBufferToTexture {
        source: BufferSide,
        /// That of `source`.
        buffer: Recorded,
        destination: TextureSide,
        size: Extent3d,
    },
    CopyTextureToBuffer {
        source: TextureSide,
        destination: BufferSide,
        /// That of `destination`.
        buffer: Recorded,
        size: Extent3d,
    },
    CopyTextureToTexture {
        source: TextureSide,
        destination: TextureSide,
        size: Extent3d,
    },
    ClearBuffer {
        buffer: Recorded,
        offset: u64,
        size: Option<u64>,
    },
    ResolveQuerySet {
        query_set: Arc<QuerySet>,
        first: u32,
        count: u32,
        destination: Recorded,
        offset: u64,
    },
    ComputePass(ComputeCommands),
    RenderPass(Box<RenderCommands>),
}

/// Each command by itself, except for compute passes that share one of wgpu's.
pub(super) fn stretches<'a>(mut commands: &'a [&'a Command]) -> impl Iterator<Item = &'a [&'a Command]> {
    std::iter::from_fn(move || commands.split_off(..compute_run::length(commands).max(1)))
}

/// Has wgpu validate a list of any length.
pub(super) fn validate(device: &Arc<Device>, commands: &[&Command]) -> Outcome {
    let attempt = |part| encode(device, "", part, &mut Markers::new(&[])).map(drop);
    native_buffers::parts(commands).into_iter().try_for_each(attempt)
}

/// Makes a command buffer of wgpu's, which validates the commands and says nothing of which one is at fault.
pub(super) fn encode(
    device: &Arc<Device>,
    label: &str,
    commands: &[&Command],
    markers: &mut Markers,
) -> Result<Arc<command::CommandBuffer>, Fault> {
    encode_with(device, label, |encoder| {
        let mut copier = TextureCopier::new(device, encoder);
        let mut outline = Outline::new(device, encoder);
        markers.begin(&mut outline);
        for stretch in stretches(commands) {
            match stretch {
                [
                    command @ (Command::ComputePass(_)
                    | Command::RenderPass(_)
                    | Command::ResolveQuerySet { .. }),
                ] => command.encode(encoder, &mut copier, outline.path())?,
                [command] => outline.around(|| command.encode(encoder, &mut copier, &[]))?,
                run => compute_run::encode(encoder, run),
            }
            markers.advance(&mut outline, stretch.len());
        }
        markers.end(&mut outline);
        Ok(())
    })
}

pub(super) fn encode_with(
    device: &Arc<Device>,
    label: &str,
    record: impl FnOnce(&Arc<CommandEncoder>) -> Outcome,
) -> Result<Arc<command::CommandBuffer>, Fault> {
    try_checked(|| {
        let encoder = device.create_command_encoder(&CommandEncoderDescriptor::default());
        record(&encoder)?;
        Ok(encoder.finish(&CommandBufferDescriptor { label: Some(label.into()) }))
    })
}

impl Command {
    /// `path` goes before a pass's name.
    fn encode(&self, encoder: &Arc<CommandEncoder>, copier: &mut TextureCopier, path: &[Rc<str>]) -> Outcome {
        match self {
            Self::CopyBufferToBuffer { source, source_offset, destination, destination_offset, size } => {
                // wgpu refuses a copy within one buffer. It would panic first, if that has been destroyed.
                if !Arc::ptr_eq(source, destination) {
                    let length = length(source, *source_offset, *size);
                    empty_copy::keep_barrier(encoder, source, BufferUses::COPY_SRC, length);
                    empty_copy::keep_barrier(encoder, destination, BufferUses::COPY_DST, length);
                }
                let (source, destination) = (source.raw(), destination.raw());
                encoder.copy_buffer_to_buffer(
                    source,
                    *source_offset,
                    destination,
                    *destination_offset,
                    *size,
                );
            }
            Self::CopyBufferToTexture { source, destination, size, .. } => {
                row_gaps::to_texture(copier, source, destination, *size);
                let (source, destination) =
                    (Resource::Buffer(&source.buffer), Resource::Texture(&destination.texture));
                empty_copy::keep_uses(encoder, source, destination, *size);
            }
            Self::CopyTextureToBuffer { source, destination, size, .. } => {
                row_gaps::to_buffer(copier, source, destination, *size)?;
                let (source, destination) =
                    (Resource::Texture(&source.texture), Resource::Buffer(&destination.buffer));
                empty_copy::keep_uses(encoder, source, destination, *size);
            }
            Self::CopyTextureToTexture { source, destination, size } => {
                copier.copy(source, destination, *size)?;
                let (source, destination) =
                    (Resource::Texture(&source.texture), Resource::Texture(&destination.texture));
                empty_copy::keep_uses(encoder, source, destination, *size);
            }
            Self::ClearBuffer { buffer, offset, size } => {
                empty_copy::keep_barrier(
                    encoder,
                    buffer,
                    BufferUses::COPY_DST,
                    length(buffer, *offset, *size),
                );
                encoder.clear_buffer(buffer.raw(), *offset, *size)
            }
            Self::ResolveQuerySet { query_set, first, count, destination, offset } => {
                encoder.resolve_query_set(query_set.clone(), *first, *count, destination.raw(), *offset);
            }
            Self::ComputePass(pass) => pass.encode(encoder, pass.journal.commands.len(), path),
            Self::RenderPass(pass) => pass.encode(encoder, path),
        }
        Ok(())
    }
}

fn length(buffer: &Buffer, offset: u64, size: Option<u64>) -> u64 {
    size.unwrap_or(buffer.size().saturating_sub(offset))
}
