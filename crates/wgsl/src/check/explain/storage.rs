//! A type that an address space cannot hold.

use crate::diagnostic::{Diagnostic, Span, error};
use crate::types::{Holds, Member, Space, Type};

/// The innermost structure member of `ty` that holds `offending`.
fn culprit(ty: &Type, offending: Holds) -> Option<&Member> {
    match ty {
        Type::Array(array) => culprit(&array.element, offending),
        Type::Struct(structure) => {
            let member = structure.members.iter().find(|member| member.ty.holds(offending))?;
            culprit(&member.ty, offending).or(Some(member))
        }
        _ => None,
    }
}

#[cold]
pub fn cannot_hold(space: Space, ty: &Type, offending: Holds, span: Span) -> Box<Diagnostic> {
    let (what, advice) = match offending {
        Holds::BOOL => ("a 'bool'", "use a 'u32'"),
        Holds::ATOMIC if space == Space::Storage => {
            ("an atomic while it is read-only", "write '<storage, read_write>'")
        }
        Holds::ATOMIC | Holds::WIDE_ATOMIC if ty.holds(Holds::WIDE_ATOMIC) => {
            ("an atomic of 64 bits", "use '<storage, read_write>'")
        }
        Holds::ATOMIC => ("an atomic", "use '<storage, read_write>' or '<workgroup>'"),
        Holds::ARRAY => ("an array", "use vectors, or a '<uniform>' buffer"),
        Holds::RUNTIME_ARRAY => ("a runtime-sized array", "give the array a count, or use '<storage>'"),
        Holds::OVERRIDE_ARRAY => {
            ("an array sized by an override", "only '<workgroup>' can, so use a 'const' count")
        }
        _ if ty.is_handle() => ("a texture or a sampler", "declare it at module scope, with a plain 'var'"),
        _ => ("a pointer", "keep a pointer in a 'let'"),
    };
    let error = error!(
        span,
        "'{ty}' is not valid in the '{}' address space, which cannot hold {what}; {advice}",
        space.name()
    );
    // The result of a built-in function has members that are nowhere in the source.
    match culprit(ty, offending).filter(|member| member.span != Span::default()) {
        Some(Member { name, span, ty, .. }) => error.note(*span, format!("it holds '{name}: {ty}'")),
        None => error,
    }
}
