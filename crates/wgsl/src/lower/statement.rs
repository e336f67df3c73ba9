//! Statements.

use naga::{Statement as Ir, SwitchCase};

use super::builder::Local;
use super::place::is_place;
use super::{Lowerer, flatten};
use crate::diagnostic::Result;
use crate::eval::Value;
use crate::tree::{Behavior, Block, Case, Expr, Op, Statement};
use crate::types::Type;

impl Lowerer<'_> {
    pub(super) fn statements(&mut self, block: &Block) -> Result<()> {
        block.reachable().iter().try_for_each(|statement| self.statement(statement))
    }

    pub(super) fn block(&mut self, block: &Block) -> Result<naga::Block> {
        self.enclose(|this| this.statements(block))
    }

    fn statement(&mut self, statement: &Statement) -> Result<()> {
        let lowered = match statement {
            Statement::Block(block) => return self.nested(|this| this.statements(block)),
            Statement::Let(local, value) => {
                let bound = if is_place(&value.ty) {
                    Local::Place(self.place(value)?)
                } else if self.needs_home(self.body.source, *local, &value.ty) {
                    Local::Home(self.home(value)?)
                } else {
                    Local::Value(self.value(value)?)
                };
                self.body.locals[*local] = Some(bound);
                return Ok(());
            }
            Statement::Var(local, ty, initializer) => {
                return self.local_variable(*local, ty, initializer.as_ref());
            }
            Statement::Assign(target, value) => {
                let place = self.place(target)?;
                let is_compound = matches!(value.args.first(), Some(Expr { op: Op::Target, .. }));
                if is_compound {
                    self.body.target = Some(self.load(&place, target)?);
                }
                let source = self.large_source(value)?;
                return self.store(&place, target, source);
            }
            // `_ = buffer` need not read it, however large it is.
            Statement::Evaluate(load @ Expr { op: Op::Load, .. }) => return self.place(load).map(drop),
            Statement::Evaluate(expr) => return self.evaluate(expr).map(drop),
            Statement::Discard => {
                self.discard();
                return Ok(());
            }
            Statement::If(..) if flatten::is_long_chain(statement) => return self.flat_chain(statement),
            Statement::If(condition, accept, reject) => Ir::If {
                condition: self.value(condition)?,
                accept: self.block(accept)?,
                reject: self.block(reject)?,
            },
            Statement::Switch(selector, cases) => {
                Ir::Switch { selector: self.value(selector)?, cases: self.cases(cases)? }
            }
            Statement::Loop { body, continuing, break_if } => {
                self.repeat(body, continuing, break_if.as_ref())?
            }
            Statement::Break => Ir::Break,
            Statement::Continue => Ir::Continue,
            Statement::Return(value) => {
                Ir::Return { value: value.as_ref().map(|value| self.value(value)).transpose()? }
            }
        };
        self.push(lowered);
        Ok(())
    }

    fn local_variable(&mut self, local: usize, ty: &Type, initializer: Option<&Expr>) -> Result<()> {
        self.allocate(ty, initializer.map(|value| value.span))?;
        let place = self.local_place(ty)?;
        let is_filled = self.is_filled(ty);
        match initializer {
            Some(value) => self.initialize(&place, value)?,
            None if is_filled && self.uses[self.body.source].is_indexed[local] => {
                self.write_constant(&place, &Value::Zero, ty)?
            }
            // naga zeroes a variable only when the function starts. A loop would keep a large one from being
            // taken apart.
            None if is_filled || self.body.in_loop => {
                let value = self.zero(ty)?;
                self.write(&place, value)?;
            }
            None => {}
        }
        self.body.locals[local] = Some(Local::Place(place));
        Ok(())
    }

    fn cases(&mut self, cases: &[Case]) -> Result<Vec<SwitchCase>> {
        let mut lowered = Vec::new();
        for Case { selectors, body } in cases {
            let Some((&value, others)) = selectors.split_last() else { continue };
            lowered.extend(others.iter().map(|&value| SwitchCase {
                value,
                body: naga::Block::new(),
                fall_through: true,
            }));
            lowered.push(SwitchCase { value, body: self.block(body)?, fall_through: false });
        }
        Ok(lowered)
    }

    fn repeat(&mut self, body: &Block, continuing: &Block, condition: Option<&Expr>) -> Result<Ir> {
        let was_in_loop = std::mem::replace(&mut self.body.in_loop, true);
        let reaches_continuing = body.behavior.intersects(Behavior::NEXT | Behavior::CONTINUE);
        let body = self.block(body)?;
        let mut break_if = None;
        let continuing = self.enclose(|this| {
            if reaches_continuing {
                this.statements(continuing)?;
                break_if = condition.map(|condition| this.value(condition)).transpose()?;
            }
            Ok(())
        })?;
        self.body.in_loop = was_in_loop;
        Ok(Ir::Loop { body, continuing, break_if })
    }
}
