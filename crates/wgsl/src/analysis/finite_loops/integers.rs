//! The least and the most that an integer expression can be.

use naga::{BinaryOperator as Op, Expression, Literal, MathFunction, Scalar, TypeInner};

use super::{Scope, Value};

/// Operands that lie deeper than this may be anything.
const DEEPEST: u32 = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Integer {
    I32,
    U32,
}

impl Integer {
    pub(super) fn of(ty: &TypeInner) -> Option<Self> {
        match *ty {
            TypeInner::Scalar(Scalar::I32) => Some(Self::I32),
            TypeInner::Scalar(Scalar::U32) => Some(Self::U32),
            _ => None,
        }
    }

    pub fn range(self) -> (i64, i64) {
        match self {
            Self::I32 => (i32::MIN.into(), i32::MAX.into()),
            Self::U32 => (0, u32::MAX.into()),
        }
    }

    pub(super) fn holds(self, value: i64) -> bool {
        self.wrap(value) == value
    }

    pub(super) fn wrap(self, value: i64) -> i64 {
        match self {
            Self::I32 => (value as i32).into(),
            Self::U32 => (value as u32).into(),
        }
    }

    /// With the low 32 bits of `value`.
    pub fn literal(self, value: i64) -> Literal {
        match self {
            Self::I32 => Literal::I32(value as i32),
            Self::U32 => Literal::U32(value as u32),
        }
    }
}

impl Scope<'_> {
    pub(super) fn constant(self, value: Value, ty: Integer) -> Option<i64> {
        let (least, most) = self.range(value, ty);
        (least == most).then_some(least)
    }

    /// Of `value`, whose type is `ty`.
    pub(super) fn range(self, value: Value, ty: Integer) -> (i64, i64) {
        self.range_at(value, ty, 0)
    }

    fn range_at(self, value: Value, ty: Integer, depth: u32) -> (i64, i64) {
        let unwrapped = self.unwrapped_range(value, ty, depth);
        unwrapped.filter(|&(least, most)| ty.holds(least) && ty.holds(most)).unwrap_or(ty.range())
    }

    /// As if the last operation could not overflow.
    fn unwrapped_range(self, value: Value, ty: Integer, depth: u32) -> Option<(i64, i64)> {
        let of = |operand, ty| self.range_at(operand, ty, depth + 1);
        let only = |value: i64| Some((value, value));
        match *self.expression(value) {
            Expression::Literal(Literal::I32(value)) => only(value.into()),
            Expression::Literal(Literal::U32(value)) => only(value.into()),
            Expression::ZeroValue(_) => only(0),
            _ if depth == DEEPEST => None,
            Expression::As { expr, .. } => match *self.expression(expr) {
                Expression::Literal(Literal::I32(_) | Literal::U32(_)) => {
                    self.unwrapped_range(expr, ty, depth)
                }
                _ => None,
            },
            // `hide_constant` makes these.
            Expression::Binary { op: Op::InclusiveOr, left, right } if left == right => Some(of(left, ty)),
            Expression::Binary { op, left, right } => {
                let is_shift = matches!(op, Op::ShiftLeft | Op::ShiftRight);
                combine(op, of(left, ty), of(right, if is_shift { Integer::U32 } else { ty }))
            }
            Expression::Select { accept, reject, .. } => {
                let (accept, reject) = (of(accept, ty), of(reject, ty));
                Some((accept.0.min(reject.0), accept.1.max(reject.1)))
            }
            Expression::Math { fun: fun @ (MathFunction::Min | MathFunction::Max), arg, arg1, .. } => {
                let (first, second) = (of(arg, ty), of(arg1?, ty));
                let choose = if fun == MathFunction::Min { i64::min } else { i64::max };
                Some((choose(first.0, second.0), choose(first.1, second.1)))
            }
            Expression::Math { fun: MathFunction::Clamp, arg1, arg2, .. } => {
                let (low, high) = (of(arg1?, ty), of(arg2?, ty));
                Some((low.0.min(high.0), low.1.max(high.1)))
            }
            _ => None,
        }
    }
}

fn combine(op: Op, left: (i64, i64), right: (i64, i64)) -> Option<(i64, i64)> {
    // For an operation that is monotonic in each operand.
    let corners = |apply: fn(i64, i64) -> i64| {
        let values =
            [left.0, left.1].into_iter().flat_map(|left| [apply(left, right.0), apply(left, right.1)]);
        values.clone().min().zip(values.max())
    };
    match op {
        Op::Add => corners(i64::saturating_add),
        Op::Subtract => corners(i64::saturating_sub),
        Op::Multiply => corners(i64::saturating_mul),
        Op::Divide if right.0 > 0 => corners(|left, right| left / right),
        Op::ShiftLeft if right.1 < 32 => corners(|left, right| left << right),
        Op::ShiftRight if right.1 < 32 => corners(|left, right| left >> right),
        Op::Modulo if right.0 > 0 => Some((if left.0 < 0 { 1 - right.1 } else { 0 }, right.1 - 1)),
        Op::And if left.0 == left.1 && right.0 == right.1 => corners(|left, right| left & right),
        Op::And => [left, right].into_iter().filter(|side| side.0 >= 0).map(|side| (0, side.1)).min(),
        _ => None,
    }
}
