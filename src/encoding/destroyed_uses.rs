//! wgpu overlooks a destroyed resource that a render pass sets and never draws with, and panics when a later command
//! needs a barrier for it. So such a pass ends its part of the list, and `submit()` then fails as it should.

use super::{BindingCommand, Command, DrawCommand, RenderCommand};
use crate::pipeline::Resource;
use crate::resources::is_texture_destroyed;

/// Whether `command` must be the last that one encoder of wgpu's gets.
pub(super) fn ends_part(command: &Command) -> bool {
    let Command::RenderPass(pass) = command else { return false };
    pass.journal.commands.iter().any(|command| match command {
        RenderCommand::Draw(command) => sets_destroyed(command),
        RenderCommand::ExecuteBundle(bundle) => bundle.first_uses.iter().any(sets_destroyed),
        _ => false,
    })
}

/// Whether a list needs several parts for that.
pub(super) fn divide(commands: &[&Command]) -> bool {
    commands.split_last().is_some_and(|(_, earlier)| earlier.iter().any(|command| ends_part(command)))
}

fn sets_destroyed(command: &DrawCommand) -> bool {
    match command {
        DrawCommand::Binding(BindingCommand::SetBindGroup { group: Some(group), .. }) => {
            group.contents.entries.iter().any(|(_, resource)| match resource {
                Resource::Buffer { buffer, .. } => buffer.is_destroyed(),
                Resource::View(view) => is_texture_destroyed(view.raw.texture()),
                Resource::Sampler(_) => false,
            })
        }
        DrawCommand::SetIndexBuffer { buffer, .. }
        | DrawCommand::SetVertexBuffer { buffer: Some(buffer), .. } => buffer.buffer().is_destroyed(),
        _ => false,
    }
}
