//! A variable that a loop updates once on every turn, and how far that is sure to take it.

use naga::{BinaryOperator as Op, Expression, Literal, Statement};

use super::exits::Test;
use super::integers::Integer;
use super::survey::Variable;
use super::{Survey, Value, is_upward};

/// How far before a loop its counter's first value is looked for.
const NEAREST_STATEMENTS: usize = 32;

/// The values that a test sees, turn by turn.
pub struct Counter {
    pub ty: Integer,
    pub update: Update,
    /// Of one that takes steps, whether they are written as going up.
    pub rises: Option<bool>,
    /// The value before the loop, which the test may or may not see.
    pub start: Option<i64>,
}

#[derive(Clone, Copy)]
pub enum Update {
    /// Adds this, which is not zero.
    Step(i64),
    /// Adds or subtracts this, which is the same on every turn and may be zero.
    UnknownStep(Value),
    /// Brings it nearer to zero. One that `keeps_sign` leaves a negative counter at −1.
    Shrink { keeps_sign: bool },
    /// Multiplies it by this even number, so it is zero after 32 turns.
    Scale(i64),
}

impl Counter {
    /// A value that the counter is sure to reach or pass. Once it has, it never goes further than it is then.
    pub fn reach(&self, is_upward: bool) -> Option<i64> {
        let (least, most) = self.ty.range();
        match self.update {
            // It keeps its bits below the lowest of the step's, and takes every value that has them.
            Update::Step(step) => {
                let kept = (1 << step.trailing_zeros()) - 1;
                Some(if is_upward { most - kept } else { least + kept })
            }
            Update::Shrink { .. } if !is_upward => Some(0),
            Update::Scale(factor) if is_upward => {
                let next = |value: &i64| Some(self.ty.wrap(value.wrapping_mul(factor)));
                std::iter::successors(Some(self.start?), next).skip(1).take(32).max()
            }
            _ => None,
        }
    }
}

/// The only write to a variable in a loop, which is `variable = variable op operand` and runs on every turn.
struct Assignment {
    variable: Variable,
    op: Op,
    operand: Value,
    result: Value,
}

impl Survey<'_> {
    /// The counter that `counted` is a reading of, perhaps with a fixed offset.
    pub(super) fn counter(&self, counted: Value) -> Option<Counter> {
        if let Some(assignment) = self.loaded(counted).and_then(|variable| self.assignment(variable)) {
            return self.counter_of(&assignment);
        }
        let Expression::Binary { op, left, right } = *self.scope.expression(counted) else { return None };
        [(left, right), (right, left)].into_iter().find_map(|(read, offset)| {
            let assignment = self.assignment(self.loaded(read)?)?;
            let counter = self.counter_of(&assignment)?;
            if assignment.result == counted {
                return Some(counter);
            }
            let takes_steps = matches!(counter.update, Update::Step(_) | Update::UnknownStep(_));
            let is_offset = matches!(op, Op::Add | Op::Subtract) && self.is_invariant(offset);
            let rises = counter.rises.map(|rises| rises != (op == Op::Subtract && read == right));
            (takes_steps && is_offset).then_some(Counter { start: None, rises, ..counter })
        })
    }

    fn counter_of(&self, &Assignment { variable, op, operand, .. }: &Assignment) -> Option<Counter> {
        let ty = match variable {
            Variable::Local(local) => self.scope.function.local_variables[local].ty,
            Variable::Global(global) => self.scope.globals[global].ty,
        };
        let ty = Integer::of(&self.scope.types[ty].inner)?;
        let is_shift = matches!(op, Op::ShiftLeft | Op::ShiftRight);
        let known = self.scope.constant(operand, if is_shift { Integer::U32 } else { ty });
        let update = match (op, known) {
            (Op::Add | Op::Subtract, Some(0)) => return None,
            (Op::Add, Some(step)) => Update::Step(step),
            (Op::Subtract, Some(step)) => Update::Step(-step),
            (Op::Add | Op::Subtract, None) if self.is_invariant(operand) => Update::UnknownStep(operand),
            (Op::Divide, Some(2..)) => Update::Shrink { keeps_sign: false },
            (Op::ShiftRight, Some(1..32)) => Update::Shrink { keeps_sign: ty == Integer::I32 },
            (Op::And, None) if ty == Integer::U32 && self.is_one_less(operand, variable) => {
                Update::Shrink { keeps_sign: false }
            }
            (Op::Multiply, Some(factor)) if factor % 2 == 0 => Update::Scale(factor),
            (Op::ShiftLeft, Some(bits @ 1..32)) => Update::Scale(1 << bits),
            _ => return None,
        };
        let start = self.start(variable).and_then(|start| self.scope.constant(start, ty));
        let rises = match update {
            Update::Step(step) => Some(Integer::I32.wrap(step) > 0),
            Update::UnknownStep(_) => Some(op == Op::Add),
            Update::Shrink { .. } | Update::Scale(_) => None,
        };
        Some(Counter { ty, update, rises, start })
    }

    /// As in `bits &= bits - 1`.
    fn is_one_less(&self, value: Value, variable: Variable) -> bool {
        matches!(*self.scope.expression(value), Expression::Binary { op: Op::Subtract, left, right }
            if self.loaded(left) == Some(variable) && self.scope.constant(right, Integer::U32) == Some(1))
    }

    /// Whether `test` follows an `f32` from one constant to another, in steps too large to be rounded away.
    pub(super) fn counts_floats(&self, test: Test) -> Option<bool> {
        let constant = |value| match *self.scope.expression(value) {
            Expression::Literal(Literal::F32(value)) => Some(f64::from(value)),
            _ => None,
        };
        let bound = constant(test.bound).filter(|_| test.op != Op::NotEqual)?;
        let Assignment { variable, op, operand, .. } = self.assignment(self.loaded(test.counted)?)?;
        let step = match op {
            Op::Add => constant(operand)?,
            Op::Subtract => -constant(operand)?,
            _ => return None,
        };
        let step = if is_upward(test.op) { step } else { -step };
        let largest = constant(self.start(variable)?)?.abs().max(bound.abs());
        // Far from both the subnormal numbers, which may be flushed, and from overflow.
        Some((1e-20..1e20).contains(&step) && largest <= step * f64::from(1 << 20))
    }

    /// The variable that `value` is read from on each turn.
    fn loaded(&self, value: Value) -> Option<Variable> {
        let Expression::Load { pointer } = *self.scope.expression(value) else { return None };
        self.scope.variable(pointer).filter(|_| self.computes(value))
    }

    fn assignment(&self, variable: Variable) -> Option<Assignment> {
        self.writes(variable).filter(|&writes| writes == 1)?;
        let mut on_every_turn = self.unskipped.iter().chain(self.continuing.iter());
        let result = on_every_turn.find_map(|statement| self.stored(statement, variable))?;
        let Expression::Binary { op, left, right } = *self.scope.expression(result) else { return None };
        let is_variable = |value| self.loaded(value) == Some(variable);
        let operand = match op {
            _ if is_variable(left) => right,
            Op::Add | Op::Multiply | Op::And if is_variable(right) => left,
            _ => return None,
        };
        Some(Assignment { variable, op, operand, result })
    }

    /// What was stored in `variable` just before the loop.
    fn start(&self, variable: Variable) -> Option<Value> {
        let is_plain =
            |statement: &&Statement| matches!(statement, Statement::Emit(_) | Statement::Store { .. });
        let mut nearest = self.before.iter().rev().take(NEAREST_STATEMENTS).take_while(is_plain);
        nearest.find_map(|statement| self.stored(statement, variable))
    }

    fn stored(&self, statement: &Statement, variable: Variable) -> Option<Value> {
        match *statement {
            Statement::Store { pointer, value } if self.scope.variable(pointer) == Some(variable) => {
                Some(value)
            }
            _ => None,
        }
    }
}
