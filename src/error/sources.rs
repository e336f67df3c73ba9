//! What pipelines keep of their shaders, so that an error can quote a declaration.
//!
//! It is the text alone. The error path compiles that again, and a valid program holds no second syntax tree.

use std::iter::repeat;
use std::sync::Arc;

use navigator_gpu_wgsl as wgsl;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use wgpu::naga::{ResourceBinding, ShaderStage};

use super::terms::{count, list};
use super::{Named, name};

/// How many variables at one binding are quoted. Each entry point of a module may have its own.
const MOST_DECLARED: usize = 4;

/// How many answers about one shader are remembered.
const MOST_FOUND: usize = 256;

pub struct ShaderSource {
    pub label: String,
    pub code: Arc<str>,
    options: wgsl::Options,
    /// So that a mistake which is made in every frame costs one compilation.
    found: Mutex<FxHashMap<Query, Vec<wgsl::Declaration>>>,
}

/// A declaration to look for.
#[derive(PartialEq, Eq, Hash)]
enum Query {
    /// By any entry point, or by none.
    Declared(ResourceBinding),
    Used(ShaderStage, String, Part),
}

/// Of an entry point.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Variable(ResourceBinding),
    Input(u32),
    Immediate,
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

impl StageSource {
    /// The variable at `at` that the entry point uses.
    pub fn declaration(&self, at: ResourceBinding) -> Option<wgsl::Declaration> {
        self.find(Part::Variable(at))
    }

    /// The line that quotes that variable, for `Fault::note`.
    pub fn variable(&self, at: ResourceBinding) -> Option<String> {
        Some(self.shader.note(&self.declaration(at)?))
    }

    /// The same for the entry point's input at `location`.
    pub fn input(&self, location: u32) -> Option<String> {
        Some(self.shader.note(&self.find(Part::Input(location))?))
    }

    /// And for the `var<immediate>` that it uses.
    pub fn immediate(&self) -> Option<String> {
        Some(self.shader.note(&self.find(Part::Immediate)?))
    }

    fn find(&self, part: Part) -> Option<wgsl::Declaration> {
        self.shader.find(Query::Used(self.stage, self.entry_point.clone(), part)).pop()
    }
}

impl PipelineSource {
    /// The line that quotes the variable at `at`, of the first stage that uses one.
    pub fn variable(&self, at: ResourceBinding) -> Option<String> {
        self.stages.iter().find_map(|stage| stage.variable(at))
    }

    /// For a binding that no stage uses, the variables that are declared there, each with its module.
    pub fn unused_variables(&self, at: ResourceBinding) -> Vec<(&ShaderSource, wgsl::Declaration)> {
        let mut modules: Vec<_> = self.stages.iter().map(|stage| &stage.shader).collect();
        modules.dedup_by(|one, other| Arc::ptr_eq(one, other));
        let each =
            modules.into_iter().flat_map(|module| repeat(&**module).zip(module.find(Query::Declared(at))));
        each.collect()
    }
}

impl ShaderSource {
    pub fn new(label: String, code: Arc<str>, options: wgsl::Options) -> Self {
        Self { label, code, options, found: Mutex::default() }
    }

    pub fn description(&self) -> String {
        count(self.code.lines().count(), "line")
    }

    #[cold]
    fn find(&self, query: Query) -> Vec<wgsl::Declaration> {
        let mut found = self.found.lock();
        if found.len() == MOST_FOUND {
            found.clear();
        }
        found.entry(query).or_insert_with_key(|query| self.look_up(query)).clone()
    }

    fn look_up(&self, query: &Query) -> Vec<wgsl::Declaration> {
        let Some(shader) = wgsl::compile(&self.code, &self.options).shader else { return Vec::new() };
        let used = match *query {
            Query::Declared(at) => {
                return shader.declared_resources(at).into_iter().take(MOST_DECLARED).collect();
            }
            Query::Used(stage, ref name, Part::Variable(at)) => shader.used_resource(stage, Some(name), at),
            Query::Used(stage, ref name, Part::Input(location)) => {
                shader.at_location(stage, Some(name), wgsl::Direction::Input, location, None)
            }
            Query::Used(stage, ref name, Part::Immediate) => shader.immediate_variable(stage, Some(name)),
        };
        Vec::from_iter(used)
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
