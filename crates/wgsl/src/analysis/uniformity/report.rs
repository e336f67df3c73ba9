//! Words a failure of uniformity: the call, the branch that not all invocations take, and why they differ.

use super::Requirement;
use crate::diagnostic::{Diagnostic, Span};
use crate::types::Space;
use crate::wording::excerpt;

/// A value that may differ between invocations.
#[derive(Clone, Copy)]
pub struct Source {
    pub cause: Cause,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Cause {
    /// A parameter of an entry point.
    Input,
    /// The same, with several inputs as its members.
    Structure,
    Memory(Space),
    /// Of a built-in function.
    Result,
}

fn remedy(builtin: &str) -> String {
    let early = "call it before the branch";
    let filter = |rule| format!("or allow it with 'diagnostic(off, {rule}_uniformity);'");
    match builtin {
        "textureSample" | "textureSampleBias" => format!("{early}, use 'textureSampleLevel', {}", filter("derivative")),
        "textureSampleCompare" => format!("{early}, use 'textureSampleCompareLevel', {}", filter("derivative")),
        _ if builtin.starts_with("dpd") || builtin.starts_with("fwidth") => format!("{early}, {}", filter("derivative")),
        _ if builtin.starts_with("subgroup") || builtin.starts_with("quad") => format!("{early}, {}", filter("subgroup")),
        _ => "every invocation of the workgroup must reach it, so keep it out of the branch and ahead of any early exit".into(),
    }
}

#[cold]
pub(super) fn explain(
    requirement: Requirement,
    Source { cause, span }: Source,
    source: &str,
) -> Box<Diagnostic> {
    let name = |call: Span| {
        let mut words = source[call.range()].split(|c| !unicode_ident::is_xid_continue(c));
        words.find(|word| !word.is_empty()).unwrap_or_default()
    };
    let Requirement { severity, builtin, is_argument, call, condition } = requirement;
    let function = name(builtin);
    let text = match is_argument {
        true => format!("'{function}' needs a uniform value as its last argument"),
        false => format!("'{function}' must only be called from uniform control flow\n{}", remedy(function)),
    };
    let mut diagnostic = Diagnostic::new(severity, builtin, text);
    if call != builtin {
        diagnostic = diagnostic.note(call, format!("it is reached through this call of '{}'", name(call)));
    }
    if let Some(condition) = condition.filter(|&condition| condition != span) {
        diagnostic = diagnostic.note(condition, "invocations may take different paths at this condition");
    }
    let code = excerpt(source, span);
    let reason = match cause {
        Cause::Input => format!("the input '{code}', which may differ between invocations"),
        Cause::Structure => {
            format!("'{code}', all of which counts as differing between invocations if one member may")
        }
        Cause::Memory(Space::Workgroup) => {
            format!(
                "'{code}', which another invocation may write; 'workgroupUniformLoad' gives all of them one value"
            )
        }
        Cause::Memory(Space::Storage) => {
            format!("'{code}', which is 'read_write', so another invocation may write it")
        }
        Cause::Memory(space) => {
            format!("'{code}', which is '{}', so each invocation has its own", space.name())
        }
        Cause::Result => format!("the result of '{}', which may differ between invocations", name(span)),
    };
    diagnostic.note(span, format!("that depends on {reason}"))
}
