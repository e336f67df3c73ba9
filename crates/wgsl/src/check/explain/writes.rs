//! What cannot be written to, read, or have its address taken.

use super::declared::Kind;
use crate::check::Checker;
use crate::diagnostic::{Diagnostic, Span, error};
use crate::syntax::ast;
use crate::tree::Expr;
use crate::types::{Holds, Space, Type};

impl Checker<'_, '_> {
    /// `operand` is a value where a variable is needed, so it cannot do `what`, such as "be assigned to".
    #[cold]
    pub fn not_a_variable(&self, operand: &ast::Expr, what: &str, error_at: Span) -> Box<Diagnostic> {
        let Some(declared) = self.declared_root(operand) else {
            return error!(error_at, "this is a value, and only a 'var' or a part of one can {what}");
        };
        let name = declared.name.text;
        let advice = match declared.kind {
            Kind::Parameter => {
                "copy it into a 'var' first, or take a 'ptr<function, T>' to change the caller's"
            }
            Kind::Override => "a pipeline's 'constants' set it, so copy it into a 'var' first",
            _ => "declare it with 'var'",
        };
        declared.point_from(error!(
            error_at,
            "'{name}' is {}, and cannot {what}; {advice}",
            declared.kind.noun()
        ))
    }

    #[cold]
    pub fn read_only(&self, target: &ast::Expr, space: Space) -> Box<Diagnostic> {
        let advice = match space {
            Space::Storage => "declare it with '<storage, read_write>'",
            Space::Handle => "a texture is written with 'textureStore'",
            _ => "copy it into a 'var', or use a '<storage, read_write>' buffer",
        };
        let code = self.code(target.span);
        let error = match space {
            Space::Handle => error!(target.span, "'{code}' cannot be assigned to; {advice}"),
            _ => error!(
                target.span,
                "'{code}' is read-only, in the '{}' address space; {advice}",
                space.name()
            ),
        };
        match self.declared_root(target) {
            Some(declared) => declared.point_from(error),
            None => error,
        }
    }

    /// `reference` has a type that is not constructible.
    #[cold]
    pub fn not_copyable(&self, reference: &Expr, is_written: bool) -> Box<Diagnostic> {
        let (ty, code) = (&reference.ty, self.code(reference.span));
        let advice = match ty {
            Type::Atomic(_) if is_written => {
                format!("write 'atomicStore(&{code}, …)', or 'atomicAdd' and its like")
            }
            Type::Atomic(_) => format!("write 'atomicLoad(&{code})'"),
            Type::WideAtomic if is_written => {
                format!("write 'atomicStoreMin(&{code}, …)' or 'atomicStoreMax'")
            }
            Type::WideAtomic => "bind its buffer as 'vec2u' in a later dispatch, and read that".into(),
            Type::Buffer(_) => {
                format!("pass the pointer '&{code}', or use '*bufferView<T>(&{code}, offset)'")
            }
            _ if ty.holds(Holds::ATOMIC) => "it holds an atomic, so use its parts one by one".into(),
            _ => format!("its size is not fixed, so use its parts one by one, or the pointer '&{code}'"),
        };
        let what = if is_written { "assigned to" } else { "read as a value" };
        error!(reference.span, "'{ty}' cannot be {what}; {advice}")
    }
}
