//! The type rules of unary and binary operators.

use naga::{BinaryOperator as Binary, UnaryOperator};

use super::Checker;
use crate::diagnostic::{Result, Span, bail, ensure};
use crate::tree::{Expr, Op, Phase};
use crate::types::{Scalar, Type};

fn symbol(operator: Binary) -> &'static str {
    match operator {
        Binary::Add => "+",
        Binary::Subtract => "-",
        Binary::Multiply => "*",
        Binary::Divide => "/",
        Binary::Modulo => "%",
        Binary::Equal => "==",
        Binary::NotEqual => "!=",
        Binary::Less => "<",
        Binary::LessEqual => "<=",
        Binary::Greater => ">",
        Binary::GreaterEqual => ">=",
        Binary::And => "&",
        Binary::ExclusiveOr => "^",
        Binary::InclusiveOr => "|",
        Binary::LogicalAnd => "&&",
        Binary::LogicalOr => "||",
        Binary::ShiftLeft => "<<",
        Binary::ShiftRight => ">>",
    }
}

/// The scalar types that the operands convert to, and the type of the result.
fn overload(operator: Binary, left: &Type, right: &Expr) -> Option<([Scalar; 2], Type)> {
    if let Binary::ShiftLeft | Binary::ShiftRight = operator {
        let (width, scalar) = left.width_and_scalar()?;
        let scalar = if right.phase == Phase::Const { scalar } else { scalar.concrete() };
        let fits = scalar.is_integer() && right.ty.converts_to(&Type::with_width(width, Scalar::U32));
        return fits.then(|| ([scalar, Scalar::U32], Type::with_width(width, scalar)));
    }
    let scalar = left.leaf()?.common(right.ty.leaf()?)?;
    let (Some((a, _)), Some((b, _))) = (left.width_and_scalar(), right.ty.width_and_scalar()) else {
        return Some(([scalar; 2], matrix_overload(operator, left, &right.ty)?.with_leaf(scalar)));
    };
    let is_bool = scalar == Scalar::Bool;
    let (fits, result) = match operator {
        Binary::LogicalAnd | Binary::LogicalOr => (is_bool && a == 1 && b == 1, scalar),
        Binary::Equal | Binary::NotEqual => (a == b, Scalar::Bool),
        Binary::Less | Binary::LessEqual | Binary::Greater | Binary::GreaterEqual => {
            (a == b && !is_bool, Scalar::Bool)
        }
        Binary::And | Binary::InclusiveOr => (a == b && !scalar.is_float(), scalar),
        Binary::ExclusiveOr => (a == b && scalar.is_integer(), scalar),
        _ => ((a == b || a == 1 || b == 1) && !is_bool, scalar),
    };
    fits.then(|| ([scalar; 2], Type::with_width(a.max(b), result)))
}

/// The shape of the result.
fn matrix_overload(operator: Binary, left: &Type, right: &Type) -> Option<Type> {
    use Type::{Matrix, Vector};
    match (operator, left, right) {
        (Binary::Add | Binary::Subtract, &Matrix(a, b, _), &Matrix(c, d, _)) if (a, b) == (c, d) => {
            Some(left.clone())
        }
        (Binary::Multiply, matrix @ Matrix(..), Type::Scalar(_))
        | (Binary::Multiply, Type::Scalar(_), matrix @ Matrix(..)) => Some(matrix.clone()),
        (Binary::Multiply, &Matrix(inner, outer, scalar), &Vector(width, _))
        | (Binary::Multiply, &Vector(width, _), &Matrix(outer, inner, scalar)) => {
            (inner == width).then_some(Vector(outer, scalar))
        }
        (Binary::Multiply, &Matrix(inner, rows, scalar), &Matrix(columns, other, _)) => {
            (inner == other).then_some(Matrix(columns, rows, scalar))
        }
        _ => None,
    }
}

impl Checker<'_, '_> {
    pub(super) fn unary(&self, operator: UnaryOperator, operand: Expr, span: Span) -> Result<Expr> {
        let (symbol, allows): (_, fn(Scalar) -> bool) = match operator {
            UnaryOperator::Negate => ('-', |scalar| !matches!(scalar, Scalar::Bool | Scalar::U32)),
            UnaryOperator::LogicalNot => ('!', |scalar| scalar == Scalar::Bool),
            UnaryOperator::BitwiseNot => ('~', Scalar::is_integer),
        };
        let ty = operand.ty.clone();
        let fits = ty.width_and_scalar().is_some_and(|(_, scalar)| allows(scalar));
        ensure!(fits, span, "'{symbol}' cannot be applied to '{ty}'");
        self.apply(Op::Unary(operator), vec![operand], ty, span)
    }

    pub(super) fn binary(&self, operator: Binary, left: Expr, right: Expr, span: Span) -> Result<Expr> {
        let Some((scalars, ty)) = overload(operator, &left.ty, &right) else {
            bail!(span, "'{}' cannot be applied to '{}' and '{}'", symbol(operator), left.ty, right.ty);
        };
        let args = vec![self.convert_leaf(left, scalars[0])?, self.convert_leaf(right, scalars[1])?];
        self.apply(Op::Binary(operator), args, ty, span)
    }
}
