//! What pipelines keep of their shaders, so that an error can quote a declaration.
//!
//! It is the text alone. The error path compiles that again, and a valid program holds no second syntax tree.

use std::sync::Arc;

use navigator_gpu_wgsl as wgsl;
use wgpu::naga::{ResourceBinding, ShaderStage};

use super::terms::{count, list};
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

impl PipelineSource {
    /// The line that quotes the variable at `at`, of the first stage that uses one.
    pub fn variable(&self, at: ResourceBinding) -> Option<String> {
        self.stages.iter().find_map(|stage| stage.variable(at))
    }

    /// For a binding that no stage uses, a variable that is declared there, with its module.
    pub fn unused_variable(&self, at: ResourceBinding) -> Option<(&ShaderSource, wgsl::Declaration)> {
        let mut modules: Vec<_> = self.stages.iter().map(|stage| &stage.shader).collect();
        modules.dedup_by(|one, other| Arc::ptr_eq(one, other));
        modules.into_iter().find_map(|module| {
            Some((&**module, module.compile()?.declared_resources(at).into_iter().next()?))
        })
    }
}

impl ShaderSource {
    pub fn description(&self) -> String {
        count(self.code.lines().count(), "line")
    }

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
        name("GPUShaderModule", &self.label, &self.description())
    }
}

impl Named for PipelineSource {
    fn name(&self) -> String {
        let names: Vec<_> = self.stages.iter().map(|stage| stage.entry_point.clone()).collect();
        name(self.interface, &self.label, &entry_points(&names))
    }
}

/// `entry points 'v' and 'f'`, which is what tells a pipeline with no label from others.
pub fn entry_points(names: &[String]) -> String {
    match names {
        [] => String::new(),
        [name] => format!("entry point '{name}'"),
        _ => format!("entry points {}", list(names.iter().map(|name| format!("'{name}'")), "and")),
    }
}
