//! Proves that a loop of the lowered module ends, or finds the least change that makes it end.
//!
//! A driver may assume that every loop ends, and drop bounds checks around one that does not. So `lower/guards.rs`
//! guards each loop that is not proved here. Finding no proof is always safe.
//!
//! A proof needs a test that runs on every turn (`exits.rs`), and compares a bound with a variable that is updated
//! once on every turn (`counter.rs`). The update alone tells how far the counter is sure to get, wrapping around if
//! it must: with a step of 16 it meets one of the 16 largest values of its type. The loop ends if the bound cannot
//! lie beyond that (`integers.rs`).
//!
//! If it can, and the bound is the same on every turn, and the loop has no other exit, then such a bound makes the
//! loop endless. Clamping it therefore changes nothing for a loop that ends, and costs nothing on each turn.

mod counter;
mod exits;
mod integers;
mod survey;
#[cfg(test)]
mod tests;

use naga::{BinaryOperator as Op, Block, Expression, Handle, Statement};

use self::counter::{Counter, Update};
use self::exits::Test;
pub use self::exits::{Place, first_exit};
pub use self::integers::Integer;
pub use self::survey::{Effects, Scope, Survey, operands};
use super::jumps::{always_leaves, has_continue};

type Value = Handle<Expression>;

pub enum Verdict {
    Ends,
    EndsIfClamped(Clamp),
    Unknown,
}

/// A change to the only test of a loop, after which the loop goes on while `counted op bound` for a clamped bound.
pub struct Clamp {
    pub place: Place,
    pub counted: Value,
    pub op: Op,
    pub bound: Value,
    pub ty: Integer,
    pub limit: Limit,
}

/// The furthest that a bound may lie.
pub enum Limit {
    Known(i64),
    /// As far as a counter is sure to get by this step, which is the same on every turn.
    OfStep(Value),
}

/// Whether a loop that goes on while `counter op bound` waits for its counter to rise.
pub fn is_upward(op: Op) -> bool {
    matches!(op, Op::Less | Op::LessEqual)
}

impl Survey<'_> {
    /// See `Target::spoils_last_turns`, for which only a `repeatable_exit` will do.
    pub fn verdict(&self, spoils_last_turns: bool) -> Verdict {
        if always_leaves(self.body) && !has_continue(self.body) {
            return Verdict::Ends;
        }
        let mut best = Verdict::Unknown;
        let will_do = |test: &Test| !spoils_last_turns || self.repeatable_exit() == Some(test.exit);
        for test in self.tests().into_iter().filter(will_do) {
            match self.judge(test) {
                Some(Verdict::Ends) => return Verdict::Ends,
                Some(clamped) => best = clamped,
                None => {}
            }
        }
        best
    }

    fn judge(&self, test: Test) -> Option<Verdict> {
        if self.counts_floats(test) == Some(true) {
            return Some(Verdict::Ends);
        }
        let Test { counted, op, bound, place, .. } = test;
        let counter = self.counter(counted)?;
        let ty = counter.ty;
        if op == Op::NotEqual {
            return self.meets(&counter, bound).then_some(Verdict::Ends);
        }
        let (is_upward, is_strict) = (is_upward(op), matches!(op, Op::Less | Op::Greater));
        // One that moves away from its bound does end, by wrapping around, but Mesa may then miscount its turns.
        if counter.rises.is_some_and(|rises| rises != is_upward) {
            return None;
        }
        let limit = match counter.update {
            Update::UnknownStep(step) if is_strict => Limit::OfStep(step),
            _ => {
                let margin = i64::from(!is_strict);
                let limit = counter.reach(is_upward)? + if is_upward { -margin } else { margin };
                let (least, most) = self.scope.range(bound, ty);
                if if is_upward { most <= limit } else { least >= limit } {
                    return Some(Verdict::Ends);
                }
                Limit::Known(ty.holds(limit).then_some(limit)?)
            }
        };
        let place = place.filter(|_| self.has_one_exit() && self.is_invariant(bound))?;
        Some(Verdict::EndsIfClamped(Clamp { place, counted, op, bound, ty, limit }))
    }

    /// Whether `counter` is sure to equal `bound` on some turn.
    fn meets(&self, counter: &Counter, bound: Value) -> bool {
        let known = self.scope.constant(bound, counter.ty);
        match counter.update {
            Update::Step(step) if step % 2 != 0 => self.is_invariant(bound),
            Update::Step(step) => {
                let distance = known.zip(counter.start).map(|(bound, start)| bound - start);
                distance.is_some_and(|distance| distance.trailing_zeros() >= step.trailing_zeros())
            }
            Update::Shrink { keeps_sign } => known == Some(0) && !keeps_sign,
            Update::Scale(_) => known == Some(0),
            Update::UnknownStep(_) => false,
        }
    }
}

/// The most turns of the loop that ends `statements`, if it starts with a test that counts from one constant to
/// another.
pub fn turns(scope: Scope, statements: &[Statement]) -> Option<u32> {
    let survey = Survey::of(scope, statements)?;
    let first = Some(Place::Body(first_exit(survey.body)?.0));
    survey.tests().into_iter().filter(|test| test.place == first).find_map(|test| {
        let counter = survey.counter(test.counted)?;
        let Update::Step(step) = counter.update else { return None };
        let overshoot = match (test.op, step > 0) {
            (Op::Less, true) => step - 1,
            (Op::Greater, false) => step + 1,
            (Op::LessEqual, true) | (Op::GreaterEqual, false) => step,
            _ => return None,
        };
        let last = scope.constant(test.bound, counter.ty)? + overshoot;
        u32::try_from(((last - counter.start?) / step).max(0)).ok().filter(|_| counter.ty.holds(last))
    })
}

/// Calls `action` for each statement of `block`, at any depth.
fn visit<'a>(block: &'a Block, action: &mut impl FnMut(&'a Statement)) {
    for statement in block {
        action(statement);
        match statement {
            Statement::Block(inner) => visit(inner, action),
            Statement::If { accept: first, reject: second, .. }
            | Statement::Loop { body: first, continuing: second, .. } => {
                visit(first, action);
                visit(second, action);
            }
            Statement::Switch { cases, .. } => cases.iter().for_each(|case| visit(&case.body, action)),
            _ => {}
        }
    }
}
