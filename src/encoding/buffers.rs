//! The buffers that a command uses.

use super::{BindingCommand, Command, ComputeCommand, DrawCommand, PassCommand, Step};
use crate::resources::{Buffer, Recorded};

impl Command {
    /// The first of its buffers of which `test` holds.
    pub(super) fn find_buffer(&self, test: impl Fn(&Buffer) -> bool + Copy) -> Option<&Buffer> {
        match self {
            Self::CopyBufferToBuffer { source, destination, .. } => {
                tested(source, test).or_else(|| tested(destination, test))
            }
            Self::CopyBufferToTexture { buffer, .. }
            | Self::CopyTextureToBuffer { buffer, .. }
            | Self::ClearBuffer { buffer, .. }
            | Self::ResolveQuerySet { destination: buffer, .. } => tested(buffer, test),
            Self::CopyTextureToTexture { .. } => None,
            Self::ComputePass(pass) => pass.journal.commands.iter().find_map(|it| in_step(it.step(), test)),
            Self::RenderPass(pass) => pass.journal.commands.iter().find_map(|it| in_step(it.step(), test)),
        }
    }
}

fn tested(recorded: &Recorded, test: impl Fn(&Buffer) -> bool) -> Option<&Buffer> {
    Some(&**recorded.buffer()).filter(|buffer| test(buffer))
}

fn in_step(step: Step<'_>, test: impl Fn(&Buffer) -> bool + Copy) -> Option<&Buffer> {
    match step {
        Step::Binding(BindingCommand::SetBindGroup { group: Some(group), .. }) => {
            group.contents.buffers().map(|buffer| &**buffer).find(|buffer| test(buffer))
        }
        Step::Compute(ComputeCommand::DispatchIndirect { buffer, .. })
        | Step::Draw(
            DrawCommand::SetIndexBuffer { buffer, .. }
            | DrawCommand::SetVertexBuffer { buffer: Some(buffer), .. }
            | DrawCommand::DrawIndirect { buffer, .. }
            | DrawCommand::DrawIndexedIndirect { buffer, .. },
        ) => tested(buffer, test),
        _ => step.bundle()?.first_uses.iter().find_map(|command| in_step(command.step(), test)),
    }
}
