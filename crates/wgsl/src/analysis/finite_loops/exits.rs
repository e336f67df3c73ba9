//! The comparisons that must hold on every turn for a loop to go on.

use naga::{BinaryOperator as Op, Block, Expression, Statement, UnaryOperator};

use super::{Survey, Value};
use crate::analysis::jumps::always_leaves;

/// How many `&&`, `||` and `!` of one condition, and how many exits of one loop, are looked at.
const MOST_PARTS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// The `if` at this index, which leaves in one of its branches.
    Body(usize),
    BreakIf,
}

/// The loop goes on only if `counted op bound`. Each comparison gives two, with either side as the counted one.
#[derive(Clone, Copy)]
pub struct Test {
    pub counted: Value,
    pub op: Op,
    pub bound: Value,
    pub exit: Place,
    /// The same, but only if this is all of the condition there.
    pub place: Option<Place>,
}

/// The comparison that holds when `op` does not, a NaN apart.
fn negated(op: Op) -> Option<Op> {
    Some(match op {
        Op::Less => Op::GreaterEqual,
        Op::LessEqual => Op::Greater,
        Op::Greater => Op::LessEqual,
        Op::GreaterEqual => Op::Less,
        Op::Equal => Op::NotEqual,
        _ => return None,
    })
}

/// The same comparison with its sides swapped, if it is one that can end a count.
fn mirrored(op: Op) -> Option<Op> {
    Some(match op {
        Op::Less => Op::Greater,
        Op::LessEqual => Op::GreaterEqual,
        Op::Greater => Op::Less,
        Op::GreaterEqual => Op::LessEqual,
        Op::NotEqual => Op::NotEqual,
        _ => return None,
    })
}

impl Survey<'_> {
    pub(super) fn tests(&self) -> Vec<Test> {
        let exits = self.unskipped.iter().enumerate().filter_map(|(at, statement)| {
            let Statement::If { condition, accept, reject } = statement else { return None };
            let stays_if = always_leaves(reject);
            (stays_if || always_leaves(accept)).then_some((*condition, stays_if, Place::Body(at)))
        });
        let last = self.break_if.map(|condition| (condition, false, Place::BreakIf));
        let mut tests = Vec::new();
        for (condition, stays_if, place) in exits.take(MOST_PARTS).chain(last) {
            self.gather(condition, stays_if, place, &mut tests);
        }
        tests
    }

    /// The exit that the loop starts with, if all before it can be computed again with the same results.
    pub(super) fn repeatable_exit(&self) -> Option<Place> {
        let (at, _) = first_exit(self.body)?;
        let emitted = self.body[..at].iter().filter_map(|statement| match statement {
            Statement::Emit(range) => Some(range.clone()),
            _ => None,
        });
        let is_repeatable = |value| match *self.scope.expression(value) {
            Expression::Load { pointer } => self.scope.variable(pointer).is_some(),
            Expression::ImageLoad { .. } | Expression::ImageSample { .. } | Expression::Derivative { .. } => {
                false
            }
            _ => true,
        };
        emitted.flatten().all(is_repeatable).then_some(Place::Body(at))
    }

    /// Adds the comparisons that follow from `condition` being `wanted`.
    fn gather(&self, condition: Value, wanted: bool, exit: Place, tests: &mut Vec<Test>) {
        let mut pending = vec![(condition, wanted, Some(exit))];
        for _ in 0..MOST_PARTS {
            let Some((condition, wanted, place)) = pending.pop() else { return };
            let both = |parts: [Value; 2]| parts.map(|part| (part, wanted, None));
            match *self.scope.expression(condition) {
                Expression::Unary { op: UnaryOperator::LogicalNot, expr } => {
                    pending.push((expr, !wanted, place))
                }
                Expression::Binary { op: Op::And | Op::LogicalAnd, left, right } if wanted => {
                    pending.extend(both([left, right]))
                }
                Expression::Binary { op: Op::InclusiveOr | Op::LogicalOr, left, right } if !wanted => {
                    pending.extend(both([left, right]))
                }
                Expression::Binary { op, left, right } => {
                    let op = if wanted { Some(op) } else { negated(op) };
                    if let Some((op, mirrored)) = op.zip(op.and_then(mirrored)) {
                        tests.push(Test { counted: left, op, bound: right, exit, place });
                        tests.push(Test { counted: right, op: mirrored, bound: left, exit, place });
                    }
                }
                Expression::Load { pointer } => {
                    pending.extend(self.short_circuit(condition, pointer, wanted).into_iter().flat_map(both))
                }
                _ => {}
            }
        }
    }

    /// The operands of `&&` if it is `wanted` to be true, or of `||`, where `load` reads its result from `pointer`.
    /// With a branch, that is `result = left; if left == wanted { …; result = right; }`.
    fn short_circuit(&self, load: Value, pointer: Value, wanted: bool) -> Option<[Value; 2]> {
        let stored = |statement: &Statement| match *statement {
            Statement::Store { pointer: target, value } if target == pointer => Some(value),
            _ => None,
        };
        // Nothing but the invocation writes a local.
        let Expression::LocalVariable(_) = self.scope.expression(pointer) else { return None };
        self.unskipped.windows(3).chain(self.continuing.windows(3)).find_map(|statements| {
            let [first, Statement::If { condition, accept, reject }, Statement::Emit(range)] = statements
            else {
                return None;
            };
            let (taken, other) = if wanted { (accept, reject) } else { (reject, accept) };
            let is_read_next = range.index_range().contains(&(load.index() as u32));
            let fits = is_read_next && other.is_empty() && stored(first) == Some(*condition);
            Some([*condition, stored(taken.last().filter(|_| fits)?)?])
        })
    }
}

/// Where a loop's body starts by doing nothing but break unless a condition holds, and that condition.
pub fn first_exit(body: &Block) -> Option<(usize, Value)> {
    match body.iter().enumerate().find(|(_, statement)| !matches!(statement, Statement::Emit(_)))? {
        (at, Statement::If { condition, accept, reject })
            if accept.is_empty() && matches!(reject[..], [Statement::Break]) =>
        {
            Some((at, *condition))
        }
        _ => None,
    }
}
