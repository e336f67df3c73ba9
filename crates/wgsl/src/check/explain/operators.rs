//! An operator that has no overload for its operands.

use naga::{BinaryOperator as Binary, UnaryOperator};

use super::mismatch::{constructor, distance};
use crate::check::Checker;
use crate::check::operator::{overload, symbol};
use crate::diagnostic::{Diagnostic, Span, error};
use crate::tree::{Expr, Op};
use crate::types::{Scalar, Type};

/// Its overloads, in words.
fn rule(operator: Binary, has_matrix: bool) -> &'static str {
    match operator {
        Binary::Multiply if has_matrix => {
            "multiplies a matCxR by a scalar, by a vecC or a matKxC on its right, or by a vecR on its left, all of one floating-point type"
        }
        Binary::Add | Binary::Subtract if has_matrix => "takes a matrix only with another of the same type",
        Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide | Binary::Modulo => {
            "takes two numbers or vectors of one type, or a vector and a number of its component type"
        }
        Binary::Equal | Binary::NotEqual => "takes two scalars or two vectors of one type",
        Binary::Less | Binary::LessEqual | Binary::Greater | Binary::GreaterEqual => {
            "takes two numbers or two vectors of one type"
        }
        Binary::And | Binary::InclusiveOr => {
            "takes two integers or two bools of one type, or two vectors of them"
        }
        Binary::ExclusiveOr => "takes two integers of one type, or two vectors of them",
        Binary::LogicalAnd | Binary::LogicalOr => "takes two of 'bool'; for vectors there are '&' and '|'",
        Binary::ShiftLeft | Binary::ShiftRight => {
            "shifts an integer by a 'u32', or a vector of them by as many 'u32's"
        }
    }
}

/// The types that `operand` might be turned into.
fn alternatives(operand: &Expr) -> Vec<Type> {
    let leaves = [Scalar::F32, Scalar::U32, Scalar::I32, Scalar::F16, Scalar::Bool];
    match &operand.ty {
        // What a compound assignment writes to keeps its type.
        _ if matches!(operand.op, Op::Target) => Vec::new(),
        Type::Pointer(_, store) => vec![Type::clone(store)],
        Type::Scalar(_) | Type::Vector(..) => {
            (1..=4).flat_map(|width| leaves.map(|leaf| Type::with_width(width, leaf))).collect()
        }
        _ => Vec::new(),
    }
}

impl Checker<'_, '_> {
    #[cold]
    pub fn no_binary(&self, operator: Binary, left: &Expr, right: &Expr, span: Span) -> Box<Diagnostic> {
        let symbol = symbol(operator);
        let is_compound = matches!(left.op, Op::Target);
        let spelled = if is_compound { format!("{symbol}=") } else { symbol.to_owned() };
        let has_matrix = [left, right].iter().any(|operand| matches!(operand.ty, Type::Matrix(..)));
        let error = error!(span, "'{spelled}' cannot be applied to '{}' and '{}'", left.ty, right.ty)
            .line(format!("'{symbol}' {}", rule(operator, has_matrix)));
        if operator == Binary::ExclusiveOr && left.ty.leaf().is_some_and(Scalar::is_float) {
            return error.hint(format!(
                "a power is 'pow({}, {})'",
                self.code(left.span),
                self.code(right.span)
            ));
        }
        let fits = |left: &Type, ty: &Type| {
            overload(operator, left, &Expr::leaf(Op::Target, ty.clone(), right.phase, span)).is_some()
        };
        let of_right = alternatives(right).into_iter().filter(|ty| fits(&left.ty, ty)).map(|ty| (right, ty));
        let of_left = alternatives(left).into_iter().filter(|ty| fits(ty, &right.ty)).map(|ty| (left, ty));
        let likeliest = of_right.chain(of_left).min_by_key(|(operand, ty)| distance(&operand.ty, ty));
        let error = error.hint(likeliest.and_then(|(operand, ty)| self.remedy(operand, &ty)));
        let error = self.explain_default_type(error, left, right.ty.leaf());
        self.explain_default_type(error, right, left.ty.leaf())
    }

    #[cold]
    pub fn no_unary(&self, operator: UnaryOperator, operand: &Expr, span: Span) -> Box<Diagnostic> {
        let (symbol, takes) = match operator {
            UnaryOperator::Negate => ('-', "a signed number"),
            UnaryOperator::LogicalNot => ('!', "a 'bool'"),
            UnaryOperator::BitwiseNot => ('~', "an integer"),
        };
        let (ty, code) = (&operand.ty, self.code(operand.span));
        let advice = match (operator, ty, ty.leaf()) {
            (UnaryOperator::Negate, _, Some(Scalar::U32)) if ty.width_and_scalar().is_some() => {
                Some(format!("write '-{}({code})'", constructor(&ty.with_leaf(Scalar::I32))))
            }
            (UnaryOperator::LogicalNot, Type::Scalar(_), _) => Some(format!("write '{code} == 0'")),
            _ => None,
        };
        error!(span, "'{symbol}' cannot be applied to '{ty}'")
            .hint(advice)
            .line(format!("'{symbol}' takes {takes}, or a vector of them"))
    }
}
