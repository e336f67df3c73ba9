//! `discard` as demotion to a helper invocation, where [`crate::analysis::discard`] finds that it matters.
//!
//! naga's `discard` ends the invocation, which leaves its neighbors' derivatives undefined. So here it only sets
//! a flag and the invocation runs on. Every write to a resource checks the flag, since a helper must leave no
//! trace, and the real `discard` comes when the entry point returns.

use naga::{AddressSpace, Expression, Literal, Statement};

use super::{Id, Lowerer};
use crate::diagnostic::Result;
use crate::types::Type;

impl Lowerer<'_> {
    pub(super) fn keep_helpers_running(&mut self) -> Result<()> {
        let ty = self.ty(&Type::BOOL)?;
        self.discarded = Some(self.add_global("discarded", AddressSpace::Private, ty));
        Ok(())
    }

    /// The value of the flag, if this entry point has one.
    fn is_discarded(&mut self) -> Option<Id> {
        let pointer = self.add(Expression::GlobalVariable(self.discarded?));
        Some(self.add(Expression::Load { pointer }))
    }

    pub(super) fn discard(&mut self) {
        let Some(flag) = self.discarded else { return self.push(Statement::Kill) };
        let pointer = self.add(Expression::GlobalVariable(flag));
        let value = self.add(Expression::Literal(Literal::Bool(true)));
        self.push(Statement::Store { pointer, value });
    }

    pub(super) fn end_if_discarded(&mut self) {
        if let Some(condition) = self.is_discarded() {
            let accept = naga::Block::from_vec(vec![Statement::Kill]);
            self.push(Statement::If { condition, accept, reject: naga::Block::new() });
        }
    }

    /// A write, which a helper must skip if it `is_visible` outside the invocation.
    pub(super) fn unless_discarded(
        &mut self,
        is_visible: bool,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if is_visible && let Some(discarded) = self.is_discarded() {
            return self.when(discarded, false, write);
        }
        write(self)
    }

    /// A write with a result, which is zero in a helper.
    pub(super) fn value_unless_discarded(
        &mut self,
        ty: &Type,
        write: impl FnOnce(&mut Self) -> Result<Id>,
    ) -> Result<Id> {
        let Some(discarded) = self.is_discarded() else { return write(self) };
        let zero = self.zero(ty)?;
        self.value_when((discarded, false), (zero, ty), write)
    }
}
