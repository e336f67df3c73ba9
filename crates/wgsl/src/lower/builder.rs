//! Appending to the function being built.

use naga::{BinaryOperator, Block, Expression, Literal, MathFunction, Range, Statement};

use super::place::{Place, Root};
use super::{Id, Lowerer, NOWHERE};
use crate::diagnostic::Result;
use crate::types::Type;

#[derive(Default)]
pub struct Body {
    /// Its `body` is the innermost open block.
    pub function: naga::Function,
    /// Its place among the functions of the program.
    pub source: usize,
    pub locals: Vec<Option<Local>>,
    /// The old value of the target of the current compound assignment.
    pub target: Option<Id>,
    pub in_loop: bool,
    /// Known only for a target that counts the turns of loops.
    pub is_called_in_loop: bool,
    /// The indices that stay within one bank of an array, and that bank.
    pub known_banks: naga::FastHashMap<Id, u32>,
}

#[derive(Clone)]
pub enum Local {
    Value(Id),
    /// A variable, or a pointer, texture or sampler that a `let` or a parameter names.
    Place(Place),
    /// A value that is read from where it lies; see `table.rs`.
    Home(Place),
}

impl Lowerer<'_> {
    /// An expression that is evaluated here.
    pub(super) fn add(&mut self, expression: Expression) -> Id {
        let needs_emit = !expression.needs_pre_emit();
        let id = self.reserve(expression);
        if needs_emit {
            if let Some(Statement::Emit(range)) = self.body.function.body.last_mut()
                && let Some((first, last)) = range.first_and_last()
                && last.index() + 1 == id.index()
            {
                *range = Range::new_from_bounds(first, id);
            } else {
                self.push(Statement::Emit(Range::new_from_bounds(id, id)));
            }
        }
        id
    }

    fn reserve(&mut self, expression: Expression) -> Id {
        self.work += 1;
        self.body.function.expressions.append(expression, NOWHERE)
    }

    pub(super) fn push(&mut self, statement: Statement) {
        self.work += 1;
        self.body.function.body.push(statement, NOWHERE);
    }

    /// A statement, and the expression that is its result.
    pub(super) fn produce(&mut self, result: Expression, statement: impl FnOnce(Id) -> Statement) -> Id {
        let result = self.reserve(result);
        self.push(statement(result));
        result
    }

    /// Collects what `fill` appends in a block of its own.
    pub(super) fn enclose(&mut self, fill: impl FnOnce(&mut Self) -> Result<()>) -> Result<Block> {
        let outer = std::mem::take(&mut self.body.function.body);
        self.nested(fill)?;
        Ok(std::mem::replace(&mut self.body.function.body, outer))
    }

    /// Runs what `fill` appends only if `condition` is `wanted`.
    pub(super) fn when(
        &mut self,
        condition: Id,
        wanted: bool,
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let block = self.enclose(fill)?;
        let (accept, reject) = if wanted { (block, Block::new()) } else { (Block::new(), block) };
        self.push(Statement::If { condition, accept, reject });
        Ok(())
    }

    /// `otherwise`, unless `condition` is `wanted`: only then does `compute` run, and give the value.
    pub(super) fn value_when(
        &mut self,
        (condition, wanted): (Id, bool),
        (otherwise, ty): (Id, &Type),
        compute: impl FnOnce(&mut Self) -> Result<Id>,
    ) -> Result<Id> {
        let pointer = self.variable(ty)?;
        self.push(Statement::Store { pointer, value: otherwise });
        self.when(condition, wanted, |this| {
            let value = compute(this)?;
            this.push(Statement::Store { pointer, value });
            Ok(())
        })?;
        Ok(self.add(Expression::Load { pointer }))
    }

    /// A pointer to a new local variable, which is zero when the function starts.
    pub(super) fn variable(&mut self, ty: &Type) -> Result<Id> {
        self.ty(ty).map(|ty| self.variable_of(ty))
    }

    pub(super) fn variable_of(&mut self, ty: naga::Handle<naga::Type>) -> Id {
        let variable = naga::LocalVariable { name: None, ty, init: None };
        let variable = self.body.function.local_variables.append(variable, NOWHERE);
        self.add(Expression::LocalVariable(variable))
    }

    /// The place of a new local variable, which may be kept in banks.
    pub(super) fn local_place(&mut self, ty: &Type) -> Result<Place> {
        let ty = self.ty(ty).map(|ty| self.stored_type(ty))?;
        Ok(Place::whole(Root::Local(self.variable_of(ty), ty)))
    }

    pub(super) fn argument(&mut self, ty: naga::Handle<naga::Type>, binding: Option<naga::Binding>) -> Id {
        let index = self.body.function.arguments.len() as u32;
        self.body.function.arguments.push(naga::FunctionArgument { name: None, ty, binding });
        self.add(Expression::FunctionArgument(index))
    }

    pub(super) fn word(&mut self, value: u32) -> Id {
        self.add(Expression::Literal(Literal::U32(value)))
    }

    pub(super) fn part(&mut self, base: Id, index: u32) -> Id {
        self.add(Expression::AccessIndex { base, index })
    }

    pub(super) fn binary(&mut self, op: BinaryOperator, left: Id, right: Id) -> Id {
        self.add(Expression::Binary { op, left, right })
    }

    /// `left`, a `u32`, combined with a constant.
    pub(super) fn with_word(&mut self, op: BinaryOperator, left: Id, right: u32) -> Id {
        let right = self.word(right);
        self.binary(op, left, right)
    }

    pub(super) fn math(&mut self, fun: MathFunction, args: &[Id]) -> Id {
        let [arg1, arg2, arg3] = [1, 2, 3].map(|at| args.get(at).copied());
        self.add(Expression::Math { fun, arg: args[0], arg1, arg2, arg3 })
    }

    pub(super) fn bitcast(&mut self, expr: Id, ty: &Type) -> Result<Id> {
        let ty = self.ty(ty)?;
        Ok(self.add(Expression::Bitcast { expr, ty }))
    }

    pub(super) fn compose(&mut self, ty: &Type, components: Vec<Id>) -> Result<Id> {
        let ty = self.ty(ty)?;
        Ok(self.add(Expression::Compose { ty, components }))
    }
}
