//! What pipelines keep of their shaders, so that an error can quote a declaration.
//!
//! It is the text alone. The error path compiles that again, and a valid program holds no second syntax tree.

use std::sync::Arc;

use navigator_gpu_wgsl as wgsl;
use wgpu::naga::{ResourceBinding, ShaderStage};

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

/// Each gives a line for `Fault::note`, and compiles the shader to do so.
impl StageSource {
    /// The variable at `at` that the entry point uses.
    pub fn variable(&self, at: ResourceBinding) -> Option<String> {
        self.quote(|shader, stage, entry_point| shader.used_resource(stage, entry_point, at))
    }

    /// The entry point's input at `location`.
    pub fn input(&self, location: u32) -> Option<String> {
        self.quote(|shader, stage, entry_point| {
            shader.at_location(stage, entry_point, wgsl::Direction::Input, location, None)
        })
    }

    /// The `var<immediate>` that the entry point uses.
    pub fn immediate(&self) -> Option<String> {
        self.quote(wgsl::Shader::immediate_variable)
    }

    /// The declaration that `find` picks.
    pub fn quote(
        &self,
        find: impl FnOnce(&wgsl::Shader, ShaderStage, Option<&str>) -> Option<wgsl::Declaration>,
    ) -> Option<String> {
        let declaration = find(&self.shader.compile()?, self.stage, Some(&self.entry_point))?;
        Some(self.shader.note(&declaration))
    }
}

impl ShaderSource {
    #[cold]
    pub fn compile(&self) -> Option<wgsl::Shader> {
        wgsl::compile(&self.code, &self.options).shader
    }

    /// `wgsl: line 3 of GPUShaderModule "x": @group(0) @binding(0) var<uniform> params: Params`
    pub fn note(&self, declaration: &wgsl::Declaration) -> String {
        format!("wgsl: line {} of {}: {}", declaration.line, self.name(), declaration.text)
    }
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
