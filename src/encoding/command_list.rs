//! The commands of an encoder, and how one of wgpu's command buffers is made from them.

use std::sync::Arc;

use wgpu::wgc::command::{self, CommandEncoder, ResolvedRenderPassDescriptor};
use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{Buffer, QuerySet, Texture};
use wgpu::wgt::{self, CommandBufferDescriptor, CommandEncoderDescriptor, Extent3d};

use super::{ComputeCommands, RenderCommand};
use crate::error::{Fault, Outcome, try_checked};
use crate::rules::cube_resolve::SecondResolve;
use crate::rules::empty_copy::{self, Resource};
use crate::rules::texture_copy::TextureCopier;

type BufferSide = wgt::TexelCopyBufferInfo<Arc<Buffer>>;
type TextureSide = wgt::TexelCopyTextureInfo<Arc<Texture>>;

/// A command as the script gave it, with its objects looked up. wgpu has yet to validate it.
pub enum Command {
    CopyBufferToBuffer {
        source: Arc<Buffer>,
        source_offset: u64,
        destination: Arc<Buffer>,
        destination_offset: u64,
        size: Option<u64>,
    },
    CopyBufferToTexture {
        source: BufferSide,
        destination: TextureSide,
        size: Extent3d,
    },
    CopyTextureToBuffer {
        source: TextureSide,
        destination: BufferSide,
        size: Extent3d,
    },
    CopyTextureToTexture {
        source: TextureSide,
        destination: TextureSide,
        size: Extent3d,
    },
    ClearBuffer {
        buffer: Arc<Buffer>,
        offset: u64,
        size: Option<u64>,
    },
    ResolveQuerySet {
        query_set: Arc<QuerySet>,
        first: u32,
        count: u32,
        destination: Arc<Buffer>,
        offset: u64,
    },
    ComputePass(ComputeCommands),
    RenderPass(Box<RenderCommands>),
}

pub struct RenderCommands {
    pub descriptor: ResolvedRenderPassDescriptor<'static>,
    pub commands: Vec<RenderCommand>,
    pub second_resolves: Vec<SecondResolve>,
}

/// Makes a command buffer of wgpu's, which validates the commands and says nothing of which one is at fault.
pub(super) fn encode<'a>(
    device: &Arc<Device>,
    label: &str,
    commands: impl IntoIterator<Item = &'a Command>,
) -> Result<Arc<command::CommandBuffer>, Fault> {
    try_checked(|| {
        let encoder = device.create_command_encoder(&CommandEncoderDescriptor::default());
        let mut copier = TextureCopier::new(device, &encoder);
        commands.into_iter().try_for_each(|command| command.encode(&encoder, &mut copier))?;
        Ok(encoder.finish(&CommandBufferDescriptor { label: Some(label.into()) }))
    })
}

/// Given the `fault` of encoding them all, finds the first command that wgpu refuses, and says which pass it is.
#[cold]
pub(super) fn locate(device: &Arc<Device>, commands: &[Command], mut fault: Fault) -> Fault {
    // wgpu accepts the first `accepted` commands, and refuses the first `refused` with `fault`.
    let (mut accepted, mut refused) = (0, commands.len());
    while refused - accepted > 1 {
        let count = accepted.midpoint(refused);
        match encode(device, "", &commands[..count]) {
            Ok(_) => accepted = count,
            Err(earlier) => (refused, fault) = (count, earlier),
        }
    }
    let (interface, label) = match commands.get(accepted) {
        Some(Command::ComputePass(pass)) => ("GPUComputePassEncoder", &pass.descriptor.label),
        Some(Command::RenderPass(pass)) => ("GPURenderPassEncoder", &pass.descriptor.label),
        Some(command) => return super::explain::copies::explain(command, fault),
        None => return fault,
    };
    fault.within(crate::error::name(interface, label.as_deref().unwrap_or_default(), ""))
}

impl Command {
    fn encode(&self, encoder: &Arc<CommandEncoder>, copier: &mut TextureCopier) -> Outcome {
        match self {
            Self::CopyBufferToBuffer { source, source_offset, destination, destination_offset, size } => {
                let (source, destination) = (source.clone(), destination.clone());
                encoder.copy_buffer_to_buffer(
                    source,
                    *source_offset,
                    destination,
                    *destination_offset,
                    *size,
                );
            }
            Self::CopyBufferToTexture { source, destination, size } => {
                encoder.copy_buffer_to_texture(source, destination, size);
                let (source, destination) =
                    (Resource::Buffer(&source.buffer), Resource::Texture(&destination.texture));
                empty_copy::keep_uses(encoder, source, destination, *size);
            }
            Self::CopyTextureToBuffer { source, destination, size } => {
                encoder.copy_texture_to_buffer(source, destination, size);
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
                encoder.clear_buffer(buffer.clone(), *offset, *size)
            }
            Self::ResolveQuerySet { query_set, first, count, destination, offset } => {
                encoder.resolve_query_set(query_set.clone(), *first, *count, destination.clone(), *offset);
            }
            Self::ComputePass(pass) => pass.encode(encoder),
            Self::RenderPass(pass) => {
                let mut raw = encoder.begin_render_pass(pass.descriptor.clone());
                // wgpu has no initial value for it.
                raw.set_blend_constant(wgt::Color::TRANSPARENT);
                pass.commands.iter().for_each(|command| command.encode(&mut raw));
                raw.end();
                pass.second_resolves.iter().for_each(|resolve| resolve.encode(encoder));
            }
        }
        Ok(())
    }
}
