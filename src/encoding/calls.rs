//! The script's call behind a command, and the lines that say where it was made.

use super::{
    BindingCommand, Command, ComputeCommand, DrawCommand, Journal, PassCommand, RenderCommand, Step,
    arguments, nullable, unless_empty,
};
use crate::error::terms::count;
use crate::error::{Fault, name};

/// A method of an encoder or a pass, without its interface, and its arguments.
pub struct Invocation {
    pub method: &'static str,
    pub arguments: String,
}

impl Invocation {
    /// `method` is as the timeline names it, with its interface.
    #[cold]
    pub fn new(method: &'static str, arguments: String) -> Self {
        Self { method: method.rsplit('.').next().unwrap_or(method), arguments }
    }
}

impl<C> Journal<C> {
    /// Says that `fault` arose in the call at `position`. `owner` is the name of the encoder or the pass.
    pub fn place(&self, fault: Fault, position: usize, call: &Invocation, owner: &str) -> Fault {
        let Invocation { method, arguments } = call;
        let (number, groups) = (self.number(position), self.debug_groups(position));
        fault.within(format!("{method}({arguments}), command {number} of {owner}{groups}"))
    }
}

impl<C: PassCommand> Journal<C> {
    pub fn invocation(&self, position: usize) -> Invocation {
        let steps: Vec<_> = self.commands[self.call(position).commands].iter().map(C::step).collect();
        // A draw or a dispatch may come after commands of ours.
        let (method, arguments) = match steps[steps.len() - 1] {
            Step::Binding(command) => binding(command),
            Step::Compute(command) => compute(command),
            Step::Draw(command) => draw(command),
            Step::Render(command) => render(command, &steps),
        };
        Invocation { method, arguments }
    }
}

impl Journal<Command> {
    /// Says which of the encoder's passes `fault` arose in. `label` is the encoder's.
    pub fn place_pass(&self, fault: Fault, position: usize, label: &str) -> Fault {
        let is_pass =
            |command: &&Command| matches!(command, Command::ComputePass(_) | Command::RenderPass(_));
        let number = self.commands[..position].iter().filter(is_pass).count() + 1;
        fault.within(format!("pass {number} of {}{}", encoder_name(label), self.debug_groups(position)))
    }
}

pub const ENCODER: &str = "GPUCommandEncoder";

pub fn encoder_name(label: &str) -> String {
    name(ENCODER, label, "")
}

impl Command {
    pub fn invocation(&self) -> Invocation {
        let (method, arguments) = match self {
            Self::CopyBufferToBuffer { source, source_offset, destination, destination_offset, size } => (
                "copyBufferToBuffer",
                arguments![source, source_offset, destination, destination_offset, size],
            ),
            Self::CopyBufferToTexture { source, destination, size, .. } => {
                ("copyBufferToTexture", arguments![source, destination, size])
            }
            Self::CopyTextureToBuffer { source, destination, size, .. } => {
                ("copyTextureToBuffer", arguments![source, destination, size])
            }
            Self::CopyTextureToTexture { source, destination, size } => {
                ("copyTextureToTexture", arguments![source, destination, size])
            }
            Self::ClearBuffer { buffer, offset, size } => ("clearBuffer", arguments![buffer, offset, size]),
            Self::ResolveQuerySet { query_set, first, count, destination, offset } => {
                ("resolveQuerySet", arguments![query_set, first, count, destination, offset])
            }
            Self::ComputePass(_) => ("beginComputePass", String::new()),
            Self::RenderPass(_) => ("beginRenderPass", String::new()),
        };
        Invocation { method, arguments }
    }
}

fn binding(command: &BindingCommand) -> (&'static str, String) {
    match command {
        BindingCommand::SetBindGroup { index, group, offsets } => {
            let group = nullable(group.as_ref().map(|group| &group.contents));
            ("setBindGroup", arguments![index, group, unless_empty(offsets)])
        }
        BindingCommand::SetImmediates { offset, bytes } => {
            ("setImmediates", arguments![offset, count(bytes.len(), "byte")])
        }
    }
}

fn compute(command: &ComputeCommand) -> (&'static str, String) {
    match command {
        ComputeCommand::Binding(command) => binding(command),
        ComputeCommand::SetPipeline(pipeline) => ("setPipeline", arguments![pipeline]),
        ComputeCommand::Dispatch([x, y, z]) => ("dispatchWorkgroups", arguments![x, y, z]),
        ComputeCommand::DispatchIndirect { buffer, offset, .. } => {
            ("dispatchWorkgroupsIndirect", arguments![buffer, offset])
        }
    }
}

fn draw(command: &DrawCommand) -> (&'static str, String) {
    match command {
        DrawCommand::Binding(command) => binding(command),
        DrawCommand::SetPipeline(pipeline) => ("setPipeline", arguments![pipeline]),
        DrawCommand::SetIndexBuffer { buffer, format, offset, size } => {
            ("setIndexBuffer", arguments![buffer, format, offset, size])
        }
        DrawCommand::SetVertexBuffer { slot, buffer, offset, size } => {
            ("setVertexBuffer", arguments![slot, nullable(buffer.as_ref()), offset, size])
        }
        DrawCommand::Draw { vertices, instances, first_vertex, first_instance } => {
            ("draw", arguments![vertices, instances, first_vertex, first_instance])
        }
        DrawCommand::DrawIndexed { indices, instances, first_index, base_vertex, first_instance } => {
            ("drawIndexed", arguments![indices, instances, first_index, base_vertex, first_instance])
        }
        DrawCommand::DrawIndirect { buffer, offset } => ("drawIndirect", arguments![buffer, offset]),
        DrawCommand::DrawIndexedIndirect { buffer, offset } => {
            ("drawIndexedIndirect", arguments![buffer, offset])
        }
    }
}

/// `call` is all the commands that its call added.
fn render(command: &RenderCommand, call: &[Step]) -> (&'static str, String) {
    match command {
        RenderCommand::Draw(command) => draw(command),
        RenderCommand::SetViewport { x, y, width, height, min_depth, max_depth } => {
            ("setViewport", arguments![x, y, width, height, min_depth, max_depth])
        }
        RenderCommand::SetScissorRect { x, y, width, height } => {
            ("setScissorRect", arguments![x, y, width, height])
        }
        RenderCommand::SetBlendConstant(color) => ("setBlendConstant", arguments![color]),
        RenderCommand::SetStencilReference(reference) => ("setStencilReference", arguments![reference]),
        RenderCommand::BeginOcclusionQuery(index) => ("beginOcclusionQuery", arguments![index]),
        RenderCommand::EndOcclusionQuery => ("endOcclusionQuery", String::new()),
        RenderCommand::ExecuteBundle(_) | RenderCommand::ExecuteNoBundle(_) => {
            let bundles: Vec<_> = call.iter().filter_map(|step| step.bundle()).collect();
            ("executeBundles", arguments![&bundles[..]])
        }
    }
}
