//! `createShaderModule`, and the steps from a module to a pipeline's stage.

use navigator_gpu_wgsl as wgsl;
use wgpu::wgc::pipeline::CreateShaderModuleError;
use wgpu::wgt::Limits;

use super::{index_above_limit, stage_name};
use crate::error::{Fault, Named, ShaderSource, invalid};
use crate::generated::limits::Limit;
use crate::pipeline::Stage;

/// The error of a module that has these messages, of which the first is an error.
#[cold]
pub fn compilation(source: &ShaderSource, messages: &[wgsl::Message]) -> Fault {
    let rendered: Vec<_> = messages.iter().map(|message| message.render(&source.code)).collect();
    let fault = invalid!("the shader does not compile: {}", indented(&rendered.join("\n")));
    let features = messages.iter().filter_map(wgsl::Message::needs_feature);
    features.fold(fault, Fault::needs_feature).describing(source.description())
}

/// The error of a stage that the compiler refused with `message`.
#[cold]
pub fn specialization(stage: Stage, message: &str) -> Fault {
    let member = match stage.entry_point() {
        None => ".entryPoint",
        Some(_) if stage.owes_to_constants(message) => ".constants",
        Some(_) => "",
    };
    invalid!("{}", indented(message))
        .member(format!("{}{member}", stage_name(stage.kind)))
        .note(format!("module: {}", stage.module.source.name()))
}

/// Says that `fault` is about the stage's code as a whole.
#[cold]
pub fn in_entry_point(stage: Stage, fault: Fault) -> Fault {
    fault.member(stage_name(stage.kind)).notes(stage.note(stage.entry_point()))
}

/// For a stage that wgpu will not make a module of.
pub fn translation(error: &CreateShaderModuleError, stage: Stage, limits: &Limits) -> Option<Fault> {
    use CreateShaderModuleError as E;
    match *error {
        E::InvalidGroupIndex { bind, group, .. } => {
            let declaration = stage.find(|shader, kind, name| shader.used_resource(kind, name, bind))?;
            let subject = format!("the @group of '{}'", declaration.name);
            Some(
                index_above_limit(subject, group, Limit::MaxBindGroups, limits)
                    .notes(stage.note(Some(declaration))),
            )
        }
        E::Parsing(_)
        | E::Generation
        | E::Device(_)
        | E::Validation(_)
        | E::MissingFeatures(_)
        | E::NotCompiledForBackend
        | E::IncorrectPassthroughEntryPointCount => None,
        _ => None,
    }
}

/// The compiler's later lines, in line with the notes. It has escaped whatever is the script's.
fn indented(rendered: &str) -> String {
    rendered.replace('\n', "\n  ")
}
