//! Which right sides of `&&` and `||` are better evaluated always.
//!
//! A driver keeps the branch around any read of a buffer, even of a uniform, so `x < size.x && y < size.y` would
//! cost more in branching than in comparing.

use naga::BinaryOperator;

use crate::tree::{Expr, Op, Phase};
use crate::types::{Space, Type};

const MOST_OPERATIONS: u32 = 12;

/// Whether `expr` has no effect, and is a few plain operations on values at hand or at fixed places in uniforms.
pub fn is_cheaper_than_a_branch(expr: &Expr) -> bool {
    fits(expr, &mut { MOST_OPERATIONS })
}

fn fits(expr: &Expr, operations: &mut u32) -> bool {
    if expr.phase != Phase::Runtime {
        return true;
    }
    let is_small = |expr: &Expr| matches!(expr.ty, Type::Scalar(_) | Type::Vector(..));
    let is_plain = match expr.op {
        Op::Local(_) | Op::Global(_) => return true,
        Op::Load => {
            let space = expr.args[0].reference.map(|view| view.space);
            is_small(expr)
                && matches!(space, Some(Space::Function | Space::Private | Space::Uniform | Space::Immediate))
        }
        Op::Index => expr.args[1].phase != Phase::Runtime,
        Op::Member(_) | Op::Swizzle(_) | Op::Indirection | Op::Unary(_) | Op::Convert | Op::Bitcast => true,
        Op::Binary(BinaryOperator::Divide | BinaryOperator::Modulo) => false,
        Op::Binary(_) => expr.args.iter().all(is_small),
        _ => false,
    };
    let Some(left) = operations.checked_sub(1).filter(|_| is_plain) else { return false };
    *operations = left;
    expr.args.iter().all(|arg| fits(arg, operations))
}
