//! What the device thread keeps of a pipeline.

use std::sync::Arc;

use wgpu::wgc::binding_model;
use wgpu::wgc::command::RenderBundleEncoderDescriptor;
use wgpu::wgc::pipeline as core;
use wgpu::wgt::TextureFormat;

use super::{PinnedLayout, PipelineLayout};
use crate::error::{Named, PipelineSource};
use crate::generated::idl::VertexBufferLayout;
use crate::rules::linear_index::DispatchLimit;
use crate::rules::static_use::StaticUse;
use crate::timeline::queue::Pace;

/// What both kinds of pipeline have.
pub struct Program {
    pub source: Arc<PipelineSource>,
    pub layout: Arc<PipelineLayout>,
    pub pinned: Option<Arc<PinnedLayout>>,
    pub stages: Vec<StaticUse>,
    /// A bit for each group that has a writable binding.
    pub writing_groups: u32,
}

impl Program {
    /// The layout to give wgpu.
    pub fn raw_layout(&self) -> Arc<binding_model::PipelineLayout> {
        self.pinned.as_ref().map_or(&self.layout.raw, |pinned| &pinned.raw).clone()
    }
}

pub struct ComputePipeline {
    pub raw: Arc<core::ComputePipeline>,
    pub program: Program,
    pub limit: Option<DispatchLimit>,
    pub pace: Arc<Pace>,
    /// Of a whole indirect dispatch, whose counts only the GPU knows.
    pub indirect_pace: Arc<Pace>,
}

pub struct RenderPipeline {
    pub raw: Arc<core::RenderPipeline>,
    pub program: Program,
    pub vertex_buffers: Vec<Option<VertexBufferLayout>>,
    pub pass_layout: PassLayout,
    pub uses_stencil_reference: bool,
    /// Whether it is multisampled and a target's format cannot be. That is valid, though it fits no pass. wgpu
    /// refuses it, so `raw` has one sample.
    pub fits_no_pass: bool,
}

/// <https://gpuweb.github.io/gpuweb/#dictdef-gpurenderpasslayout>
#[derive(Clone)]
pub struct PassLayout {
    pub colors: Vec<Option<TextureFormat>>,
    pub depth_stencil: Option<TextureFormat>,
    pub sample_count: u32,
}

impl PassLayout {
    pub fn of_bundle(layout: &RenderBundleEncoderDescriptor) -> Self {
        Self {
            colors: layout.color_formats.to_vec(),
            depth_stencil: layout.depth_stencil.map(|state| state.format),
            sample_count: layout.sample_count,
        }
    }
}

impl Named for ComputePipeline {
    fn name(&self) -> String {
        self.program.name()
    }
}

impl Named for RenderPipeline {
    fn name(&self) -> String {
        self.program.name()
    }
}

impl Named for Program {
    fn name(&self) -> String {
        self.source.name()
    }
}
