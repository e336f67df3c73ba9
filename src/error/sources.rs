//! What pipelines keep of their shaders, so that an error can quote a declaration.
//!
//! It is the text alone. The error path compiles that again, and a valid program holds no second syntax tree.

use std::sync::Arc;

use navigator_gpu_wgsl as wgsl;
use wgpu::naga::ShaderStage;

use super::terms::list;
use super::{Named, name};

pub struct ShaderSource {
    pub label: String,
    pub code: String,
    pub options: wgsl::Options,
}

/// One entry point of a shader.
#[derive(Clone)]
pub struct StageSource {
    pub shader: Arc<ShaderSource>,
    pub stage: ShaderStage,
    pub entry_point: String,
}

pub struct PipelineSource {
    pub interface: &'static str,
    pub label: String,
    /// The vertex stage comes before the fragment stage.
    pub stages: Vec<StageSource>,
}

impl Named for ShaderSource {
    fn name(&self) -> String {
        name("GPUShaderModule", &self.label, "")
    }
}

impl Named for PipelineSource {
    fn name(&self) -> String {
        let entry_points = self.stages.iter().map(|stage| format!("'{}'", stage.entry_point));
        let plural = if self.stages.len() == 1 { "" } else { "s" };
        name(self.interface, &self.label, &format!("entry point{plural} {}", list(entry_points, "and")))
    }
}
