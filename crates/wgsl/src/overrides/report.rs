//! Words the errors of a pipeline's `constants`.

use super::Overrides;
use crate::diagnostic::{Diagnostic, error};
use crate::tree::{EntryPoint, Expr, Op, Override, Phase, Program};
use crate::types::{Scalar, Type};
use crate::wording::{closest, given, list, number};

/// The most overrides whose values one error gives.
const BLAMED: usize = 4;

/// `'size'`, or `'7' (size)` if it has an `@id`.
fn key(declared: &Override) -> String {
    let Override { name, key, .. } = declared;
    if name == key { format!("'{key}'") } else { format!("'{key}' ({name})") }
}

#[cold]
pub fn unknown_constant(program: &Program, wrong: &str) -> Box<Diagnostic> {
    let overrides = &program.overrides;
    let named = |name: &str| overrides.iter().find(|declared| declared.name == name);
    if let Some(Override { name, key, span, .. }) = named(wrong) {
        return error!(
            *span,
            "the override '{name}' has '@id({key})', so its key in 'constants' must be '{key}'"
        );
    }
    let error = error!(None, "the constant '{}' matches no override of the module", given(wrong));
    if overrides.is_empty() {
        return error.hint("it has none, and only a declaration with 'override' can be set".to_owned());
    }
    let meant = closest(wrong, overrides.iter().map(|declared| &declared.name)).and_then(|name| named(name));
    let error = error.hint(meant.map(|declared| format!("did you mean {}?", key(declared))));
    error.line(format!("'constants' can set {}", list(overrides.iter().map(key), "and")))
}

#[cold]
pub fn unfit_constant(declared: &Override, value: f64) -> Box<Diagnostic> {
    let (low, high) = match declared.ty {
        Type::Scalar(Scalar::I32) => (i32::MIN.into(), i32::MAX.into()),
        Type::Scalar(Scalar::U32) => (0.0, u32::MAX.into()),
        Type::Scalar(Scalar::F16) => (half::f16::MIN.into(), half::f16::MAX.into()),
        _ => (-3.4028235e38, 3.4028235e38),
    };
    let [value, low, high] = [value, low, high].map(number);
    error!(
        declared.span,
        "the constant {} is {value}, and '{}' holds only {low} to {high}",
        key(declared),
        declared.ty
    )
}

fn collect_overrides(expr: &Expr, found: &mut Vec<usize>) {
    match expr.op {
        Op::Override(index) if found.len() < BLAMED && !found.contains(&index) => found.push(index),
        _ => expr.args.iter().for_each(|arg| collect_overrides(arg, found)),
    }
}

impl Overrides<'_> {
    /// `first` is the first override of `entry` that has no value.
    #[cold]
    pub(super) fn missing_constant(&self, entry: &EntryPoint, first: &Override) -> Box<Diagnostic> {
        let unset = entry.overrides.iter().filter(|&index| !self.values.contains_key(index));
        let missing = unset
            .map(|&index| &self.program.overrides[index])
            .filter(|declared| declared.initializer.is_none());
        error!(
            first.span,
            "the override '{}' has no initializer and '{}' uses it, so 'constants' must give {}",
            first.name,
            self.program.functions[entry.function].name,
            list(missing.map(key), "and")
        )
    }

    /// Adds the value of each override in `operands` to `error`.
    #[cold]
    pub fn blame<'e>(
        &self,
        error: Box<Diagnostic>,
        operands: impl IntoIterator<Item = &'e Expr>,
    ) -> Box<Diagnostic> {
        let mut found = Vec::new();
        for operand in operands.into_iter().filter(|operand| operand.phase == Phase::Override) {
            collect_overrides(operand, &mut found);
        }
        found.into_iter().fold(error, |error, index| {
            let Override { name, key, span, ty, .. } = &self.program.overrides[index];
            let value = self.values.get(&index).and_then(|value| value.as_ref().ok()?.spelled(ty));
            let is_given = self.constants.iter().any(|(given, _)| given == key);
            let origin = if is_given { "'constants'" } else { "its initializer" };
            match value {
                Some(value) => error.note(*span, format!("'{name}' is {value}, from {origin}")),
                None => error,
            }
        })
    }
}
