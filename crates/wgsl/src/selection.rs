//! Which entry point a pipeline stage means: <https://www.w3.org/TR/webgpu/#abstract-opdef-get-the-entry-point>.

use naga::ShaderStage;

use crate::Shader;
use crate::diagnostic::{Diagnostic, Result, error};
use crate::tree::{EntryPoint, Program, stage_name};
use crate::wording::{all_of, any_of, did_you_mean, given, list};

impl Shader {
    pub(crate) fn entry_point(&self, stage: ShaderStage, name: Option<&str>) -> Result<&EntryPoint> {
        let Program { entry_points, functions, .. } = &self.program;
        let is_named = |entry: &&EntryPoint| name.is_none_or(|name| functions[entry.function].name == name);
        let mut candidates = entry_points.iter().filter(|entry| entry.stage == stage).filter(is_named);
        match (candidates.next(), candidates.next()) {
            (Some(entry), None) => Ok(entry),
            _ => Err(no_entry_point(&self.program, stage, name)),
        }
    }
}

#[cold]
fn no_entry_point(program: &Program, stage: ShaderStage, name: Option<&str>) -> Box<Diagnostic> {
    let of_stage = program.functions.iter().filter(|function| function.stage == Some(stage));
    let names: Vec<_> = of_stage.map(|function| &function.name).collect();
    let stage = stage_name(stage);
    let others = program.functions.iter().filter_map(|function| {
        function.stage.map(|stage| format!("'{}' (@{})", function.name, stage_name(stage)))
    });
    let available = match (&names[..], &program.entry_points[..]) {
        (_, []) => "it has no entry points at all".to_owned(),
        ([], _) => format!("it has only {}", list(others, "and")),
        ([only], _) => format!("its only @{stage} function is '{only}'"),
        _ => format!("its @{stage} functions are {}", all_of(&names)),
    };
    let Some(name) = name else {
        return match names.is_empty() {
            true => error!(None, "the module has no @{stage} function").hint(available),
            false => error!(
                None,
                "the module has several @{stage} functions, so 'entryPoint' must name one: {}",
                any_of(names)
            ),
        };
    };
    let namesake = program.functions.iter().find(|function| function.name == name);
    let advice = match namesake.map(|function| function.stage) {
        Some(Some(other)) => Some(format!("that is a @{} function", stage_name(other))),
        Some(None) => Some(format!("that function lacks '@{stage}'")),
        None => did_you_mean(name, names),
    };
    let error = error!(None, "the module has no @{stage} function named '{}'", given(name));
    match advice {
        Some(_) => error.hint(advice).line(available),
        None => error.hint(available),
    }
}
