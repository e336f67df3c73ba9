//! The type rules of unary and binary operators.

use naga::{BinaryOperator as Binary, UnaryOperator};

use super::Checker;
use crate::diagnostic::{Result, Span};
use crate::tree::{Expr, Op, Phase};
use crate::types::{Scalar, Type};

pub fn symbol(operator: Binary) -> &'static str {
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
pub fn overload(operator: Binary, left: &Type, right: &Expr) -> Option<([Scalar; 2], Type)> {
    if let Binary::ShiftLeft | Binary::ShiftRight = operator {
        let (width, scalar) = left.width_and_scalar()?;
        let scalar = if right.phase == Phase::Const { scalar } else { scalar.concrete() };
        let fits = scalar.is_integer() && right.ty.converts_to(&Type::with_width(width, Scalar::U32));
        return fits.then(|| ([scalar, Scalar::U32], Type::with_width(width, scalar)));
    }
    let scalar = left.leaf()?.common(right.ty.leaf()?)?;
    let (Some((left_width, _)), Some((right_width, _))) =
        (left.width_and_scalar(), right.ty.width_and_scalar())
    else {
        return Some(([scalar; 2], matrix_overload(operator, left, &right.ty)?.with_leaf(scalar)));
    };
    let width = left_width.max(right_width);
    let same_width = left_width == right_width;
    let has_scalar = left_width == 1 || right_width == 1;
    let is_bool = scalar == Scalar::Bool;
    let (fits, result) = match operator {
        Binary::LogicalAnd | Binary::LogicalOr => (is_bool && width == 1, scalar),
        Binary::Equal | Binary::NotEqual => (same_width, Scalar::Bool),
        Binary::Less | Binary::LessEqual | Binary::Greater | Binary::GreaterEqual => {
            (same_width && !is_bool, Scalar::Bool)
        }
        Binary::And | Binary::InclusiveOr => (same_width && !scalar.is_float(), scalar),
        Binary::ExclusiveOr => (same_width && scalar.is_integer(), scalar),
        _ => ((same_width || has_scalar) && !is_bool, scalar),
    };
    fits.then(|| ([scalar; 2], Type::with_width(width, result)))
}

/// The shape of the result.
fn matrix_overload(operator: Binary, left: &Type, right: &Type) -> Option<Type> {
    use Type::{Matrix, Vector};
    match (operator, left, right) {
        (
            Binary::Add | Binary::Subtract,
            &Matrix(columns, rows, _),
            &Matrix(right_columns, right_rows, _),
        ) if (columns, rows) == (right_columns, right_rows) => Some(left.clone()),
        (Binary::Multiply, matrix @ Matrix(..), Type::Scalar(_))
        | (Binary::Multiply, Type::Scalar(_), matrix @ Matrix(..)) => Some(matrix.clone()),
        (Binary::Multiply, &Matrix(inner, outer, scalar), &Vector(width, _))
        | (Binary::Multiply, &Vector(width, _), &Matrix(outer, inner, scalar)) => {
            (inner == width).then_some(Vector(outer, scalar))
        }
        (Binary::Multiply, &Matrix(inner, rows, scalar), &Matrix(columns, right_rows, _)) => {
            (inner == right_rows).then_some(Matrix(columns, rows, scalar))
        }
        _ => None,
    }
}

impl Checker<'_, '_> {
    pub(super) fn unary(&self, operator: UnaryOperator, operand: Expr, span: Span) -> Result<Expr> {
        let allows = |scalar: Scalar| match operator {
            UnaryOperator::Negate => !matches!(scalar, Scalar::Bool | Scalar::U32),
            UnaryOperator::LogicalNot => scalar == Scalar::Bool,
            UnaryOperator::BitwiseNot => scalar.is_integer(),
        };
        let ty = operand.ty.clone();
        if !ty.width_and_scalar().is_some_and(|(_, scalar)| allows(scalar)) {
            return Err(self.no_unary(operator, &operand, span));
        }
        self.apply(Op::Unary(operator), vec![operand], ty, span)
    }

    pub(super) fn binary(&self, operator: Binary, left: Expr, right: Expr, span: Span) -> Result<Expr> {
        let Some(([left_leaf, right_leaf], ty)) = overload(operator, &left.ty, &right) else {
            return Err(self.no_binary(operator, &left, &right, span));
        };
        let args = vec![self.convert_leaf(left, left_leaf)?, self.convert_leaf(right, right_leaf)?];
        self.apply(Op::Binary(operator), args, ty, span)
    }
}
