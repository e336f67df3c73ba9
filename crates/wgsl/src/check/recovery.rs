//! Going on after an error, with the next statement or declaration.
//!
//! A name whose declaration fails means [`Meaning::Failed`], and whatever uses it fails in turn with no message. A
//! function whose body has errors keeps its signature, so its calls are still checked. The tree that comes of
//! this has gaps, and no later pass sees it.

use super::{Checker, Meaning};
use crate::diagnostic::{Diagnostic, Result};
use crate::eval::Value;
use crate::syntax::ast::{self, StatementKind};
use crate::tree::Expr;
use crate::types::Type;

impl<'s> Checker<'_, 's> {
    /// The value of a step that checking can go on without.
    pub(super) fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        let outcome = step(self);
        self.unevaluated = false;
        self.findings.attempt(outcome)
    }

    /// The condition of a branch or a loop, whose blocks are checked whatever becomes of it.
    pub(super) fn guard(&mut self, condition: &ast::Expr<'s>) -> Result<Expr> {
        let checked = self.attempt(|this| this.condition(condition))?;
        Ok(checked.unwrap_or_else(|| Expr::constant(Value::Bool(true), Type::BOOL, condition.span)))
    }

    /// Leaves what the later statements need of one that failed.
    #[cold]
    pub(super) fn abandon(&mut self, statement: &ast::Statement) {
        use StatementKind::{Break, Call, Const, Continue, Let, Loop, Return, Switch, Var};
        match &statement.kind {
            Var(_) | Let(_) | Const(_) => self.locals.push(Meaning::Failed),
            Return(value) => {
                self.flow.is_unknown = true;
                self.flow.disputes_result |= value.is_some() != self.flow.result.is_some();
            }
            // A call may lack a `return` before it.
            Break | Continue | Loop(_) | Switch(..) | Call(..) => self.flow.is_unknown = true,
            _ => {}
        }
    }

    /// Reports `error`, which is in the heading of `function`, and checks the body with what can be known.
    #[cold]
    pub(super) fn body_alone(&mut self, function: &ast::Function<'s>, error: Box<Diagnostic>) -> Result<()> {
        self.findings.add(error)?;
        self.locals.clear();
        for parameter in &function.parameters {
            match self.attempt(|this| this.ty(&parameter.ty))?.filter(Type::can_be_passed) {
                Some(ty) => _ = self.declare_local(ty, None),
                None => self.locals.push(Meaning::Failed),
            }
        }
        self.flow.result = match &function.result {
            Some((_, ty)) => {
                Some(self.attempt(|this| this.ty(ty))?.filter(Type::is_constructible).unwrap_or(Type::Void))
            }
            None => None,
        };
        self.block(&function.body).map(drop)
    }
}
