//! The commands inside a pass, and how each is given to wgpu.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::binding_model::BindGroup;
use wgpu::wgc::command::{self, ComputePass, RenderBundleEncoder, RenderPass};
use wgpu::wgt::{Color, IndexFormat};

use super::RenderBundle;
use crate::pipeline::{ComputePipeline, GroupContents, RenderPipeline};
use crate::resources::Recorded;
use crate::rules::linear_index::Filter;

/// It does for its buffers what `Recorded` does.
pub struct BoundGroup {
    pub raw: Arc<BindGroup>,
    pub contents: Rc<GroupContents>,
    _counted: (),
}

impl BoundGroup {
    #[inline]
    pub fn new(raw: Arc<BindGroup>, contents: Rc<GroupContents>) -> Self {
        contents.buffers().for_each(|buffer| buffer.enter_command());
        Self { raw, contents, _counted: () }
    }
}

impl Clone for BoundGroup {
    fn clone(&self) -> Self {
        Self::new(self.raw.clone(), self.contents.clone())
    }
}

impl Drop for BoundGroup {
    #[inline]
    fn drop(&mut self) {
        self.contents.buffers().for_each(|buffer| buffer.leave_command());
    }
}

/// What every kind of pass takes.
#[derive(Clone)]
pub enum BindingCommand {
    SetBindGroup { index: u32, group: Option<BoundGroup>, offsets: Box<[u32]> },
    SetImmediates { offset: u32, bytes: Box<[u8]> },
}

pub enum ComputeCommand {
    Binding(BindingCommand),
    SetPipeline(Arc<ComputePipeline>),
    Dispatch([u32; 3]),
    DispatchIndirect { buffer: Recorded, offset: u64, filtering: Option<Box<Filtering>> },
}

/// A dispatch of ours that goes before an indirect one, and the state to put back after it.
pub struct Filtering {
    pub filter: Filter,
    pub pipeline: Arc<ComputePipeline>,
    pub first_group: BindingCommand,
}

/// What a render pass and a render bundle encoder both take.
pub enum DrawCommand {
    Binding(BindingCommand),
    SetPipeline(Arc<RenderPipeline>),
    SetIndexBuffer { buffer: Recorded, format: IndexFormat, offset: u64, size: Option<u64> },
    SetVertexBuffer { slot: u32, buffer: Option<Recorded>, offset: u64, size: Option<u64> },
    Draw { vertices: u32, instances: u32, first_vertex: u32, first_instance: u32 },
    DrawIndexed { indices: u32, instances: u32, first_index: u32, base_vertex: i32, first_instance: u32 },
    DrawIndirect { buffer: Recorded, offset: u64 },
    DrawIndexedIndirect { buffer: Recorded, offset: u64 },
}

pub enum RenderCommand {
    Draw(DrawCommand),
    SetViewport {
        x: f32,
        y: f32,
        width: f32,
        height: f32,
        min_depth: f32,
        max_depth: f32,
    },
    SetScissorRect {
        x: u32,
        y: u32,
        width: u32,
        height: u32,
    },
    SetBlendConstant(Color),
    SetStencilReference(u32),
    BeginOcclusionQuery(u32),
    EndOcclusionQuery,
    ExecuteBundle(Rc<RenderBundle>),
    /// An empty list clears the pass's state too. wgpu clears it only after a bundle, so this is an empty one.
    ExecuteNoBundle(Arc<command::RenderBundle>),
}

/// A command of any kind of pass, as the innermost of the enums above.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Binding(&'a BindingCommand),
    Compute(&'a ComputeCommand),
    Draw(&'a DrawCommand),
    Render(&'a RenderCommand),
}

impl<'a> Step<'a> {
    pub fn bundle(self) -> Option<&'a Rc<RenderBundle>> {
        if let Self::Render(RenderCommand::ExecuteBundle(bundle)) = self { Some(bundle) } else { None }
    }
}

pub trait PassCommand {
    fn step(&self) -> Step<'_>;
}

impl PassCommand for ComputeCommand {
    fn step(&self) -> Step<'_> {
        if let Self::Binding(command) = self { Step::Binding(command) } else { Step::Compute(self) }
    }
}

impl PassCommand for DrawCommand {
    fn step(&self) -> Step<'_> {
        if let Self::Binding(command) = self { Step::Binding(command) } else { Step::Draw(self) }
    }
}

impl PassCommand for RenderCommand {
    fn step(&self) -> Step<'_> {
        if let Self::Draw(command) = self { command.step() } else { Step::Render(self) }
    }
}

// These two are macros because wgpu's kinds of pass have the same methods, and share no trait.
macro_rules! encode_binding {
    ($command:expr, $raw:ident) => {
        match $command {
            BindingCommand::SetBindGroup { index, group, offsets } => {
                $raw.set_bind_group(*index, group.as_ref().map(|group| group.raw.clone()), offsets)
            }
            BindingCommand::SetImmediates { offset, bytes } => $raw.set_immediates(*offset, bytes),
        }
    };
}

macro_rules! encode_draw {
    ($command:expr, $raw:ident) => {
        match *$command {
            DrawCommand::Binding(ref command) => encode_binding!(command, $raw),
            DrawCommand::SetPipeline(ref pipeline) => $raw.set_pipeline(pipeline.raw.clone()),
            DrawCommand::SetIndexBuffer { ref buffer, format, offset, size } => {
                // wgpu zeroes what was never written of the range, and panics if that starts within a word. So it
                // is first given the rest of that word.
                if format == IndexFormat::Uint16 && offset % 4 == 2 && offset <= buffer.size() {
                    $raw.set_index_buffer(buffer.raw(), format, offset - 2, Some(2));
                }
                $raw.set_index_buffer(buffer.raw(), format, offset, size)
            }
            DrawCommand::SetVertexBuffer { slot, ref buffer, offset, size } => {
                $raw.set_vertex_buffer(slot, buffer.as_deref().cloned(), offset, size)
            }
            DrawCommand::Draw { vertices, instances, first_vertex, first_instance } => {
                $raw.draw(vertices, instances, first_vertex, first_instance)
            }
            DrawCommand::DrawIndexed { indices, instances, first_index, base_vertex, first_instance } => {
                $raw.draw_indexed(indices, instances, first_index, base_vertex, first_instance)
            }
            DrawCommand::DrawIndirect { ref buffer, offset } => $raw.draw_indirect(buffer.raw(), offset),
            DrawCommand::DrawIndexedIndirect { ref buffer, offset } => {
                $raw.draw_indexed_indirect(buffer.raw(), offset)
            }
        }
    };
}

impl ComputeCommand {
    pub(super) fn encode(&self, raw: &mut ComputePass) {
        match self {
            Self::Binding(command) => encode_binding!(command, raw),
            Self::SetPipeline(pipeline) => raw.set_pipeline(pipeline.raw.clone()),
            &Self::Dispatch([x, y, z]) => raw.dispatch_workgroups(x, y, z),
            Self::DispatchIndirect { buffer, offset, filtering: None } => {
                raw.dispatch_workgroups_indirect(buffer.raw(), *offset)
            }
            Self::DispatchIndirect { filtering: Some(filtering), .. } => {
                let Filtering { filter, pipeline, first_group } = &**filtering;
                raw.set_pipeline(filter.pipeline.clone());
                raw.set_bind_group(0, Some(filter.group.clone()), &[]);
                raw.dispatch_workgroups(1, 1, 1);
                raw.set_pipeline(pipeline.raw.clone());
                encode_binding!(first_group, raw);
                raw.dispatch_workgroups_indirect(filter.counts.clone(), 0);
            }
        }
    }
}

impl DrawCommand {
    pub(super) fn encode_in_bundle(&self, raw: &mut RenderBundleEncoder) {
        encode_draw!(self, raw)
    }
}

impl RenderCommand {
    pub(super) fn encode(&self, raw: &mut RenderPass) {
        match *self {
            Self::Draw(ref command) => encode_draw!(command, raw),
            Self::SetViewport { x, y, width, height, min_depth, max_depth } => {
                // Vulkan allows no width of 0. This one covers no sample either.
                let width = if width == 0.0 { f32::EPSILON } else { width };
                raw.set_viewport(x, y, width, height, min_depth, max_depth)
            }
            Self::SetScissorRect { x, y, width, height } => raw.set_scissor_rect(x, y, width, height),
            Self::SetBlendConstant(color) => raw.set_blend_constant(color),
            Self::SetStencilReference(reference) => raw.set_stencil_reference(reference),
            Self::BeginOcclusionQuery(index) => raw.begin_occlusion_query(index),
            Self::EndOcclusionQuery => raw.end_occlusion_query(),
            Self::ExecuteBundle(ref bundle) => {
                // wgpu hands the stencil reference to the driver only when the pass sets a pipeline that uses it.
                if let Some(pipeline) = &bundle.stencil_pipeline {
                    raw.set_pipeline(pipeline.clone());
                }
                bundle.partial_uses.iter().for_each(|command| encode_binding!(command, raw));
                raw.execute_bundles(std::slice::from_ref(&bundle.raw))
            }
            Self::ExecuteNoBundle(ref empty) => raw.execute_bundles(std::slice::from_ref(empty)),
        }
    }
}
