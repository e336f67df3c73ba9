//! From source to a module that naga accepts, by the crate's public API.

#![allow(dead_code, reason = "each test binary uses a part of this")]

use naga::back::spv;
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Expression, Handle, Literal, Module, ShaderStage};
use navigator_gpu_wgsl::{Compilation, Options, STACK_SIZE, Shader, Stage};

pub const STAGES: [ShaderStage; 3] = [ShaderStage::Vertex, ShaderStage::Fragment, ShaderStage::Compute];

/// Runs `work` with the stack that the compiler asks for.
pub fn with_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        thread.expect("a thread starts").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// For a device with every feature.
pub fn compile(source: &str) -> Compilation {
    navigator_gpu_wgsl::compile(
        source,
        &Options { capabilities: Capabilities::all() | navigator_gpu_wgsl::SUBGROUP_SIZE_CONTROL },
    )
}

#[track_caller]
pub fn shader(source: &str) -> Shader {
    let Compilation { shader, messages } = compile(source);
    let Some(shader) = shader else { panic!("{}", messages[0].render(source)) };
    shader
}

/// The only entry point for `stage` of a valid shader, or the pipeline's error.
#[track_caller]
pub fn specialize(source: &str, stage: ShaderStage, constants: &[(&str, f64)]) -> Result<Stage, String> {
    let constants: Vec<_> = constants.iter().map(|&(key, value)| (key.to_owned(), value)).collect();
    shader(source).specialize(stage, None, &constants)
}

/// The function after each stage attribute, in the order of the source.
pub fn entry_points(source: &str) -> impl Iterator<Item = (ShaderStage, &str)> {
    source.match_indices('@').filter_map(|(at, _)| {
        let rest = &source[at..];
        let stage = ["@vertex", "@fragment", "@compute"].iter().position(|name| rest.starts_with(name))?;
        let (_, function) = rest.split_once("fn ").expect("a function follows a stage attribute");
        Some((STAGES[stage], function.split_once('(').expect("a function has parameters").0))
    })
}

/// A valid shader with `declarations`, and with `body` in its compute entry point.
pub fn compute(declarations: &str, body: &str) -> String {
    format!(
        "enable f16; enable subgroups;\n{declarations}\n@compute @workgroup_size(1) fn main() {{ {body} }}"
    )
}

/// The sentence of a pipeline's error, without its place or the line that it quotes.
pub fn sentence(error: &str) -> &str {
    let first_line = error.lines().next().unwrap_or_default();
    first_line.split_once(" error: ").map_or(first_line, |(_, sentence)| sentence)
}

pub fn validate(module: &Module) -> Result<ModuleInfo, String> {
    let validated = Validator::new(ValidationFlags::all(), Capabilities::all()).validate(module);
    validated.map_err(|error| format!("naga's validator refuses the module: {:?}", error.into_inner()))
}

/// Takes `module` through naga's validator and its SPIR-V writer, as wgpu does.
pub fn validate_and_write(module: &Module) -> Result<ModuleInfo, String> {
    let info = validate(module)?;
    let options = spv::Options { lang_version: (1, 3), ..spv::Options::default() };
    spv::write_vec(module, &info, &options, None)
        .map_err(|error| format!("naga's SPIR-V writer refuses the module: {error:?}"))?;
    Ok(info)
}

/// The scalars that initialize the module-scope variable `name`, in the order of memory.
pub fn initializer(module: &Module, name: &str) -> Vec<Literal> {
    fn scalars(module: &Module, expression: Handle<Expression>) -> Vec<Literal> {
        match &module.global_expressions[expression] {
            Expression::Literal(literal) => vec![*literal],
            Expression::Compose { components, .. } => {
                components.iter().flat_map(|&part| scalars(module, part)).collect()
            }
            other => panic!("{other:?} is not spelled out"),
        }
    }
    let mut globals = module.global_variables.iter().map(|(_, global)| global);
    let global = globals.find(|global| global.name.as_deref() == Some(name));
    scalars(module, global.and_then(|global| global.init).expect("the variable has an initializer"))
}
