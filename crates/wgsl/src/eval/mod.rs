//! The evaluator of const-expressions and override-expressions.
//!
//! It folds one node at a time from the values of its arguments, so `check/` calls it as it builds the tree, and
//! `overrides/` as it walks the tree for a pipeline. Every integer is held in an `i64` and every float in an
//! `f64`. An operation is done in a wider type, then wrapped or rounded to its own, which is where overflow
//! shows. A function that the specification defines by a formula is made of those same operations, so that it
//! fails where a step of the formula would.
//!
//! Some arguments are errors whatever the others are, such as a divisor of zero. [`check_operands`] finds those,
//! and so also serves expressions that are otherwise left for the shader to compute.

mod bits;
pub mod buffer;
mod convert;
mod failure;
mod math;
mod operator;
mod value;

pub use convert::{convert_scalar, round, scale};
pub use failure::failure;
use naga::{BinaryOperator as Binary, MathFunction as Math};
use operator::Arithmetic;
pub use value::Value;
use value::each;

use crate::tree::{Builtin, Expr, Op, SubgroupFunction};
use crate::types::{Scalar, Type};

/// An error has no place yet: the caller knows the expression.
pub type Outcome<T> = Result<T, String>;

fn first_scalar(expr: &Expr) -> Scalar {
    expr.args.first().and_then(|first| first.ty.leaf()).unwrap_or(Scalar::Bool)
}

/// The value of `expr`, given those of its arguments.
pub fn fold(expr: &Expr, values: &[Value]) -> Outcome<Value> {
    check_operands(expr, |at| values.get(at))?;
    let arithmetic = Arithmetic(first_scalar(expr));
    match (&expr.op, values) {
        (Op::Construct, _) => Ok(construct(&expr.ty, values)),
        (Op::Convert, [value]) => convert::convert(value, &expr.args[0].ty, &expr.ty),
        (Op::Bitcast, [value]) => convert::bitcast(value, arithmetic.0, &expr.ty),
        (Op::Index, [base, index]) => Ok(base.part(index.int() as usize, &expr.ty)),
        (Op::Member(index), [base]) => Ok(base.part(*index as usize, &expr.ty)),
        (Op::Swizzle(pattern), [base]) => {
            let width = expr.ty.part_count().unwrap_or(0) as usize;
            Ok(pattern[..width].iter().map(|&at| base.lane(at.into()).clone()).collect())
        }
        (Op::Unary(operator), [operand]) => arithmetic.unary(*operator, operand),
        (Op::Binary(Binary::Multiply), [left, right]) => {
            arithmetic.product([&expr.args[0].ty, &expr.args[1].ty], left, right)
        }
        (Op::Binary(operator), [left, right]) => arithmetic.binary(*operator, left, right),
        (Op::Builtin(Builtin::Math(function)), _) => arithmetic.math(*function, values),
        (Op::Builtin(Builtin::All), [value]) => Ok(Value::Bool(value.parts().iter().all(Value::bool))),
        (Op::Builtin(Builtin::Any), [value]) => Ok(Value::Bool(value.parts().iter().any(Value::bool))),
        (Op::Builtin(Builtin::Select), [reject, accept, condition]) => {
            each([reject, accept, condition], &|[reject, accept, condition]| {
                Ok(if condition.bool() { accept } else { reject }.clone())
            })
        }
        _ => Err("this has no value until the shader runs".into()),
    }
}

fn construct(ty: &Type, values: &[Value]) -> Value {
    match (ty, values) {
        (Type::Vector(width, _), [scalar]) => (0..*width).map(|_| scalar.clone()).collect(),
        (Type::Vector(..), _) => values.iter().flat_map(Value::parts).cloned().collect(),
        _ => values.iter().cloned().collect(),
    }
}

/// Whether `left` alone decides the result of `operator`.
pub fn short_circuits(operator: Binary, left: &Value) -> bool {
    matches!((operator, left.bool()), (Binary::LogicalOr, true) | (Binary::LogicalAnd, false))
}

pub fn check_index(index: i64, count: Option<u32>) -> Outcome<()> {
    match count {
        _ if index < 0 => Err(format!("the index {index} is negative")),
        Some(count) if index >= count.into() => {
            Err(format!("the index {index} is out of bounds: it must be from 0 to {}", count - 1))
        }
        _ => Ok(()),
    }
}

/// The errors that some arguments of `expr` cause by being `known`, even if the others are not.
pub fn check_operands<'v>(expr: &Expr, known: impl Fn(usize) -> Option<&'v Value>) -> Outcome<()> {
    // Whether a component of the argument `at`, or a pair from `first` and the next, is known to pass `test`.
    let any = |at, test: &dyn Fn(i64) -> bool| {
        known(at).is_some_and(|value| value.parts().iter().any(|part| test(part.int())))
    };
    let any_pair = |first, test: &dyn Fn(&Value, &Value) -> bool| {
        let pair = known(first).zip(known(first + 1));
        pair.is_some_and(|(a, b)| a.parts().iter().zip(b.parts()).any(|(a, b)| test(a, b)))
    };
    let forbid = |broken: bool, text: &str| if broken { Err(text.to_owned()) } else { Ok(()) };
    match expr.op {
        Op::Index => known(1).map_or(Ok(()), |index| check_index(index.int(), expr.args[0].ty.part_count())),
        Op::Binary(Binary::Divide | Binary::Modulo) if first_scalar(expr).is_integer() => {
            forbid(any(1, &|divisor| divisor == 0), "division by zero")
        }
        Op::Binary(Binary::ShiftLeft | Binary::ShiftRight) if !first_scalar(expr).is_abstract() => {
            forbid(any(1, &|bits| bits >= 32), "a 32-bit value must be shifted by less than 32 bits")
        }
        Op::Builtin(Builtin::BufferView) => {
            buffer::Viewing::of(expr, &known).check(expr.args[0].ty.buffer_size())
        }
        Op::Builtin(Builtin::Math(Math::Clamp)) => {
            forbid(any_pair(1, &|low, high| math::less(high, low)), "'low' must not be greater than 'high'")
        }
        Op::Builtin(Builtin::Math(Math::SmoothStep)) => {
            forbid(any_pair(0, &|a, b| a.float() == b.float()), "the two edges must not be equal")
        }
        Op::Builtin(Builtin::Math(Math::ExtractBits | Math::InsertBits)) => {
            let offset_at = expr.args.len() - 2;
            let beyond = any_pair(offset_at, &|offset, count| offset.int() + count.int() > 32);
            forbid(beyond, "'offset' + 'count' must not be greater than 32")
        }
        Op::Builtin(Builtin::Math(Math::Ldexp)) => {
            // One more than the bias of the type's exponent.
            let highest = match first_scalar(expr) {
                Scalar::F16 => 16,
                Scalar::F32 => 128,
                _ => 1024,
            };
            match any(1, &|power| power > highest) {
                true => Err(format!("the exponent must be at most {highest} for '{}'", first_scalar(expr))),
                false => Ok(()),
            }
        }
        Op::Builtin(Builtin::Subgroup(SubgroupFunction::QuadBroadcast)) => {
            forbid(any(1, &|id| !(0..4).contains(&id)), "the second argument must be from 0 to 3")
        }
        Op::Builtin(Builtin::Subgroup(_)) if expr.args.len() == 2 => {
            forbid(any(1, &|id| !(0..128).contains(&id)), "the second argument must be from 0 to 127")
        }
        _ => Ok(()),
    }
}
