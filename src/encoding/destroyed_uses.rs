//! Whether commands use a resource that has been destroyed.
//!
//! wgpu is not to encode such a list. It stops at that use and says nothing of later mistakes. Or it overlooks a
//! resource that a render pass sets and never draws with, and panics when a later command needs a barrier for it.

use wgpu::wgc::command::PassTimestampWrites;

use super::{BindingCommand, Command, ComputeCommand, DrawCommand, PassCommand, Step};
use crate::pipeline::Resource;
use crate::resources::{Recorded, TextureView, is_query_set_destroyed, is_texture_destroyed};

impl Command {
    pub(super) fn uses_destroyed(&self) -> bool {
        let timestamps = |writes: &Option<PassTimestampWrites>| {
            writes.as_ref().is_some_and(|writes| is_query_set_destroyed(&writes.query_set))
        };
        match self {
            Self::CopyBufferToBuffer { source, destination, .. } => buffer(source) || buffer(destination),
            Self::CopyBufferToTexture { buffer: recorded, destination: side, .. }
            | Self::CopyTextureToBuffer { buffer: recorded, source: side, .. } => {
                buffer(recorded) || is_texture_destroyed(&side.texture)
            }
            Self::CopyTextureToTexture { source, destination, .. } => {
                is_texture_destroyed(&source.texture) || is_texture_destroyed(&destination.texture)
            }
            Self::ClearBuffer { buffer: recorded, .. } => buffer(recorded),
            Self::ResolveQuerySet { query_set, destination, .. } => {
                is_query_set_destroyed(query_set) || buffer(destination)
            }
            Self::ComputePass(pass) => {
                timestamps(&pass.descriptor.timestamp_writes) || in_pass(&pass.journal.commands)
            }
            Self::RenderPass(pass) => {
                let mut colors = pass.views.colors.iter().flatten();
                colors.any(|color| view(&color.view) || color.resolve_target.iter().any(view))
                    || pass.views.depth_stencil.iter().any(view)
                    || timestamps(&pass.descriptor.timestamp_writes)
                    || pass.descriptor.occlusion_query_set.iter().any(is_query_set_destroyed)
                    || in_pass(&pass.journal.commands)
            }
        }
    }
}

fn buffer(recorded: &Recorded) -> bool {
    recorded.buffer().is_destroyed()
}

fn view(view: &TextureView) -> bool {
    is_texture_destroyed(&view.texture)
}

fn in_pass(commands: &[impl PassCommand]) -> bool {
    commands.iter().any(|command| match command.step() {
        Step::Binding(BindingCommand::SetBindGroup { group: Some(group), .. }) => {
            group.contents.entries.iter().any(|(_, resource)| match resource {
                Resource::Buffer { buffer, .. } => buffer.is_destroyed(),
                Resource::View(bound) => view(bound),
                Resource::Sampler(_) => false,
            })
        }
        Step::Compute(ComputeCommand::DispatchIndirect { buffer: recorded, .. })
        | Step::Draw(
            DrawCommand::SetIndexBuffer { buffer: recorded, .. }
            | DrawCommand::SetVertexBuffer { buffer: Some(recorded), .. }
            | DrawCommand::DrawIndirect { buffer: recorded, .. }
            | DrawCommand::DrawIndexedIndirect { buffer: recorded, .. },
        ) => buffer(recorded),
        step => step.bundle().is_some_and(|bundle| in_pass(&bundle.first_uses)),
    })
}
