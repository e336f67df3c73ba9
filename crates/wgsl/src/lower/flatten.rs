//! Long `else if` chains and runs of early returns, in forms that drivers do not turn into deep nests of
//! branches. Some compilers reject such a nest, and lavapipe crashes on one.
//!
//! Each link of a chain lies within the `else` of the last, and a driver does the same to what follows an early
//! return. A flag puts the links side by side, and a loop around the body lets a return jump out instead. Both
//! cost a little, so the short chains and few returns of ordinary shaders are left alone.

use naga::{BinaryOperator, Expression, Statement as Ir};

use super::{Id, Lowerer};
use crate::diagnostic::Result;
use crate::eval::Value;
use crate::tree::{Block, Child, Function, Statement};
use crate::types::Type;

/// Up to this many links or returns are left as they are.
const FEW: usize = 16;

/// The `if` that is all of the `else` of `statement`.
fn next_link(statement: &Statement) -> Option<&Statement> {
    let Statement::If(_, _, reject) = statement else { return None };
    if let [next @ Statement::If(..)] = reject.reachable() { Some(next) } else { None }
}

fn links(first: &Statement) -> impl Iterator<Item = &Statement> {
    std::iter::successors(Some(first), |link| next_link(link))
}

pub fn is_long_chain(statement: &Statement) -> bool {
    links(statement).nth(FEW).is_some()
}

fn count_returns(block: &Block) -> usize {
    let within = |child: Child| if let Child::Block(inner) = child { count_returns(inner) } else { 0 };
    let count = |statement: &Statement| match statement {
        Statement::Return(_) => 1,
        _ => statement.children().map(within).sum(),
    };
    block.reachable().iter().map(count).sum()
}

impl Lowerer<'_> {
    /// The links one after another, each under a flag that says whether an earlier one was taken.
    pub(super) fn flat_chain(&mut self, first: &Statement) -> Result<()> {
        let flag = self.variable(&Type::BOOL)?;
        let mut is_taken = self.constant(&Value::Bool(false), &Type::BOOL)?;
        self.push(Ir::Store { pointer: flag, value: is_taken });
        for link in links(first) {
            let Statement::If(condition, accept, reject) = link else { break };
            let is_last = next_link(link).is_none();
            self.when(is_taken, false, |this| {
                let condition = this.value(condition)?;
                this.push(Ir::Store { pointer: flag, value: condition });
                let accept = this.block(accept)?;
                let reject = if is_last { this.block(reject)? } else { naga::Block::new() };
                this.push(Ir::If { condition, accept, reject });
                Ok(())
            })?;
            is_taken = self.add(Expression::Load { pointer: flag });
        }
        Ok(())
    }

    /// Mesa moves all that follows an early return into an `else`, unless the return is in a loop that looks
    /// as if it could repeat. So a body with many goes into a loop that counts to one.
    pub(super) fn function_body(&mut self, source: &Function) -> Result<()> {
        if count_returns(&source.body) <= FEW {
            return self.statements(&source.body);
        }
        let counter = self.variable(&Type::U32)?;
        let mut result = None;
        let body = self.enclose(|this| {
            let count = this.add(Expression::Load { pointer: counter });
            let is_first = this.with_word(BinaryOperator::Less, count, 1);
            let reject = naga::Block::from_vec(vec![Ir::Break]);
            this.push(Ir::If { condition: is_first, accept: naga::Block::new(), reject });
            this.statements(&source.body)?;
            result = this.defer_final_return(&source.result.ty)?;
            Ok(())
        })?;
        let continuing = self.enclose(|this| {
            let count = this.add(Expression::Load { pointer: counter });
            let value = this.with_word(BinaryOperator::Add, count, 1);
            this.push(Ir::Store { pointer: counter, value });
            Ok(())
        })?;
        self.push(Ir::Loop { body, continuing, break_if: None });
        if let Some(pointer) = result {
            let value = Some(self.add(Expression::Load { pointer }));
            self.push(Ir::Return { value });
        }
        Ok(())
    }

    /// Drops the `return` that ends the open block, since a loop that ends in one plainly cannot repeat.
    /// Gives the variable that keeps its value, if it had one.
    fn defer_final_return(&mut self, ty: &Type) -> Result<Option<Id>> {
        let block = &mut self.body.function.body;
        let Some(&Ir::Return { value }) = block.last() else { return Ok(None) };
        block.cull(block.len() - 1..);
        let Some(value) = value else { return Ok(None) };
        let pointer = self.variable(ty)?;
        self.push(Ir::Store { pointer, value });
        Ok(Some(pointer))
    }
}
