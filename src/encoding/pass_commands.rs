//! The commands inside a pass, and how each is given to wgpu.

use std::sync::Arc;

use wgpu::wgc::binding_model::BindGroup;
use wgpu::wgc::command::{ComputePass, RenderBundle, RenderBundleEncoder, RenderPass};
use wgpu::wgc::pipeline::{ComputePipeline, RenderPipeline};
use wgpu::wgc::resource::Buffer;
use wgpu::wgt::{Color, IndexFormat};

/// What every kind of pass takes.
#[derive(Clone)]
pub enum BindingCommand {
    SetBindGroup { index: u32, group: Option<Arc<BindGroup>>, offsets: Box<[u32]> },
    SetImmediates { offset: u32, bytes: Box<[u8]> },
}

pub enum ComputeCommand {
    Binding(BindingCommand),
    SetPipeline(Arc<ComputePipeline>),
    Dispatch([u32; 3]),
    DispatchIndirect { buffer: Arc<Buffer>, offset: u64 },
}

/// What a render pass and a render bundle encoder both take.
pub enum DrawCommand {
    Binding(BindingCommand),
    SetPipeline(Arc<RenderPipeline>),
    SetIndexBuffer { buffer: Arc<Buffer>, format: IndexFormat, offset: u64, size: Option<u64> },
    SetVertexBuffer { slot: u32, buffer: Option<Arc<Buffer>>, offset: u64, size: Option<u64> },
    Draw { vertices: u32, instances: u32, first_vertex: u32, first_instance: u32 },
    DrawIndexed { indices: u32, instances: u32, first_index: u32, base_vertex: i32, first_instance: u32 },
    DrawIndirect { buffer: Arc<Buffer>, offset: u64 },
    DrawIndexedIndirect { buffer: Arc<Buffer>, offset: u64 },
}

pub enum RenderCommand {
    Draw(DrawCommand),
    SetViewport { x: f32, y: f32, width: f32, height: f32, min_depth: f32, max_depth: f32 },
    SetScissorRect { x: u32, y: u32, width: u32, height: u32 },
    SetBlendConstant(Color),
    SetStencilReference(u32),
    BeginOcclusionQuery(u32),
    EndOcclusionQuery,
    ExecuteBundle(Arc<RenderBundle>),
}

// These two are macros because wgpu's kinds of pass have the same methods, and share no trait.
macro_rules! encode_binding {
    ($command:expr, $raw:ident) => {
        match $command {
            BindingCommand::SetBindGroup { index, group, offsets } => {
                $raw.set_bind_group(*index, group.clone(), offsets)
            }
            BindingCommand::SetImmediates { offset, bytes } => $raw.set_immediates(*offset, bytes),
        }
    };
}

macro_rules! encode_draw {
    ($command:expr, $raw:ident) => {
        match *$command {
            DrawCommand::Binding(ref command) => encode_binding!(command, $raw),
            DrawCommand::SetPipeline(ref pipeline) => $raw.set_pipeline(pipeline.clone()),
            DrawCommand::SetIndexBuffer { ref buffer, format, offset, size } => {
                $raw.set_index_buffer(buffer.clone(), format, offset, size)
            }
            DrawCommand::SetVertexBuffer { slot, ref buffer, offset, size } => {
                $raw.set_vertex_buffer(slot, buffer.clone(), offset, size)
            }
            DrawCommand::Draw { vertices, instances, first_vertex, first_instance } => {
                $raw.draw(vertices, instances, first_vertex, first_instance)
            }
            DrawCommand::DrawIndexed { indices, instances, first_index, base_vertex, first_instance } => {
                $raw.draw_indexed(indices, instances, first_index, base_vertex, first_instance)
            }
            DrawCommand::DrawIndirect { ref buffer, offset } => $raw.draw_indirect(buffer.clone(), offset),
            DrawCommand::DrawIndexedIndirect { ref buffer, offset } => {
                $raw.draw_indexed_indirect(buffer.clone(), offset)
            }
        }
    };
}

impl ComputeCommand {
    pub(super) fn encode(&self, raw: &mut ComputePass) {
        match self {
            Self::Binding(command) => encode_binding!(command, raw),
            Self::SetPipeline(pipeline) => raw.set_pipeline(pipeline.clone()),
            &Self::Dispatch([x, y, z]) => raw.dispatch_workgroups(x, y, z),
            Self::DispatchIndirect { buffer, offset } => {
                raw.dispatch_workgroups_indirect(buffer.clone(), *offset)
            }
        }
    }
}

impl DrawCommand {
    /// A bundle keeps no list: nothing in it depends on when it was encoded.
    pub fn encode_in_bundle(&self, raw: &mut RenderBundleEncoder) {
        encode_draw!(self, raw)
    }
}

impl RenderCommand {
    pub(super) fn encode(&self, raw: &mut RenderPass) {
        match *self {
            Self::Draw(ref command) => encode_draw!(command, raw),
            Self::SetViewport { x, y, width, height, min_depth, max_depth } => {
                raw.set_viewport(x, y, width, height, min_depth, max_depth)
            }
            Self::SetScissorRect { x, y, width, height } => raw.set_scissor_rect(x, y, width, height),
            Self::SetBlendConstant(color) => raw.set_blend_constant(color),
            Self::SetStencilReference(reference) => raw.set_stencil_reference(reference),
            Self::BeginOcclusionQuery(index) => raw.begin_occlusion_query(index),
            Self::EndOcclusionQuery => raw.end_occlusion_query(),
            Self::ExecuteBundle(ref bundle) => raw.execute_bundles(std::slice::from_ref(bundle)),
        }
    }
}
