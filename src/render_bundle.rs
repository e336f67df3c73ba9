//! <https://gpuweb.github.io/gpuweb/#gpurenderbundle>

use std::sync::Arc;

use wgpu::wgc::command;
use wgpu::wgc::pipeline::RenderPipeline;
use wgpu::wgc::resource::Labeled;

use crate::fault::{Outcome, ensure};

interface!(GPURenderBundle as "GPURenderBundle" wraps RenderBundle);

pub struct RenderBundle {
    pub raw: Arc<command::RenderBundle>,
    /// What it counts towards a pass's `maxDrawCount`.
    pub draws: u64,
    pub read_only: ReadOnly,
    /// One of its pipelines that uses the stencil reference.
    pub stencil_pipeline: Option<Arc<RenderPipeline>>,
}

/// `depthReadOnly` and `stencilReadOnly` as they were given. wgpu ignores one whose aspect the format lacks.
#[derive(Clone, Copy, Default)]
pub struct ReadOnly {
    pub depth: bool,
    pub stencil: bool,
}

impl RenderBundle {
    pub fn check_read_only(&self, pass: ReadOnly) -> Outcome {
        let label = self.raw.label();
        ensure!(
            self.read_only.depth || !pass.depth,
            "the pass is depthReadOnly, and GPURenderBundle{label} is not"
        );
        ensure!(
            self.read_only.stencil || !pass.stencil,
            "the pass is stencilReadOnly, and GPURenderBundle{label} is not"
        );
        Ok(())
    }
}
