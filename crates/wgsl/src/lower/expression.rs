//! Expressions that have a value.

use naga::{BinaryOperator as Binary, Expression, SwizzleComponent};

use super::builder::Local;
use super::declaration::{scalar, size};
use super::place::is_place;
use super::{Id, Lowerer};
use crate::analysis::speculation::is_cheaper_than_a_branch;
use crate::diagnostic::{Diagnostic, Result};
use crate::eval::{self, Value};
use crate::tree::{Expr, Op, Phase};
use crate::types::{Scalar, Type};

pub fn pattern(components: [u8; 4]) -> [SwizzleComponent; 4] {
    components.map(|component| SwizzleComponent::XYZW[usize::from(component)])
}

impl Lowerer<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Result<Id> {
        let value = self.nested(|this| this.evaluate(expr))?;
        value.ok_or_else(|| Diagnostic::error(expr.span, "internal error: this has no value".into()))
    }

    /// `None` for a call that returns nothing.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Result<Option<Id>> {
        if let Some(value) = self.overrides.known(expr)? {
            return self.constant(&value, &expr.ty).map(Some);
        }
        if is_place(&expr.ty) {
            let place = self.place(expr)?;
            return expr.ty.is_handle().then(|| self.pointer(&place)).transpose();
        }
        if let Some(value) = self.read_from_home(expr)? {
            return Ok(Some(value));
        }
        let id = match expr.op {
            Op::Call(callee) => return self.call(callee, &expr.args),
            Op::Builtin(builtin) => return self.builtin(builtin, expr),
            Op::Local(local) => match self.body.locals[local] {
                Some(Local::Value(value)) => value,
                _ => return Ok(None),
            },
            Op::Target => return Ok(self.body.target),
            Op::Load => {
                let place = self.place(&expr.args[0])?;
                self.load(&place, &expr.args[0])?
            }
            Op::Index => {
                let (base, step) = (self.value(&expr.args[0])?, self.step(expr)?);
                self.follow(base, step)
            }
            Op::Binary(operator @ (Binary::LogicalAnd | Binary::LogicalOr)) => {
                self.short_circuit(operator, expr)?
            }
            Op::Binary(operator) => self.operator(operator, expr)?,
            Op::Construct => {
                let parts = expr.args.iter().map(|arg| self.value(arg)).collect::<Result<Vec<_>>>()?;
                match (&expr.ty, &parts[..]) {
                    (&Type::Vector(width, _), &[value]) => {
                        self.add(Expression::Splat { size: size(width), value })
                    }
                    _ => self.compose(&expr.ty, parts)?,
                }
            }
            _ => return self.unary(expr),
        };
        Ok(Some(id))
    }

    fn unary(&mut self, expr: &Expr) -> Result<Option<Id>> {
        let operand = self.value(&expr.args[0])?;
        let expression = match (&expr.op, &expr.ty, expr.ty.leaf()) {
            (&Op::Member(index), ..) => Expression::AccessIndex { base: operand, index },
            (&Op::Swizzle(components), &Type::Vector(width, _), _) => {
                Expression::Swizzle { size: size(width), vector: operand, pattern: pattern(components) }
            }
            (&Op::Unary(op), ..) => Expression::Unary { op, expr: operand },
            (Op::Convert, _, Some(leaf)) => Expression::As { expr: operand, target: scalar(leaf) },
            (Op::Bitcast, ty, _) => Expression::Bitcast { expr: operand, ty: self.ty(ty)? },
            _ => return Ok(None),
        };
        Ok(Some(self.add(expression)))
    }

    fn short_circuit(&mut self, operator: Binary, expr: &Expr) -> Result<Id> {
        let (left, right) = (&expr.args[0], &expr.args[1]);
        match self.overrides.known(left)? {
            Some(value) if eval::short_circuits(operator, &value) => self.constant(&value, &Type::BOOL),
            Some(_) => self.value(right),
            None if is_cheaper_than_a_branch(right) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                Ok(self.binary(operator, left, right))
            }
            None => {
                let left = self.value(left)?;
                let needs_right = (left, operator == Binary::LogicalAnd);
                self.value_when(needs_right, (left, &Type::BOOL), |this| this.value(right))
            }
        }
    }

    fn operator(&mut self, operator: Binary, expr: &Expr) -> Result<Id> {
        self.overrides.check_operands(expr)?;
        // naga mixes a scalar with a vector only in a product.
        let mut operand = |arg: &Expr| {
            let value = self.value(arg)?;
            Result::Ok(match (&arg.ty, &expr.ty) {
                (Type::Scalar(_), &Type::Vector(width, _)) if operator != Binary::Multiply => {
                    self.add(Expression::Splat { size: size(width), value })
                }
                _ => value,
            })
        };
        let (left, mut right) = (operand(&expr.args[0])?, operand(&expr.args[1])?);
        if matches!(operator, Binary::Equal | Binary::NotEqual)
            && expr.args[0].ty.leaf().is_some_and(Scalar::is_float)
        {
            return self.float_equality(operator, [left, right], expr);
        }
        if expr.args[1].phase == Phase::Runtime {
            match operator {
                // SPIR-V leaves a shift by the bit width or more undefined.
                Binary::ShiftLeft | Binary::ShiftRight => {
                    let mask = self.filled(Value::Int(31), &expr.args[1].ty)?;
                    right = self.binary(Binary::And, right, mask);
                }
                Binary::Divide | Binary::Modulo if expr.ty.leaf().is_some_and(Scalar::is_integer) => {
                    right = self.hide_constant(right);
                }
                _ => {}
            }
        }
        Ok(self.binary(operator, left, right))
    }

    /// A scalar or a vector with `value` in every component.
    pub(super) fn filled(&mut self, value: Value, ty: &Type) -> Result<Id> {
        match *ty {
            Type::Vector(width, _) => self.constant(&std::iter::repeat_n(value, width.into()).collect(), ty),
            _ => self.constant(&value, ty),
        }
    }

    /// The same integers, in a form that naga's validator does not take for a const-expression: after
    /// `let i = 9`, `a[i]` is valid whatever the length of `a`, and so is a division by a `let` of zero.
    pub(super) fn hide_constant(&mut self, integers: Id) -> Id {
        match self.body.function.expressions[integers] {
            Expression::Literal(_) | Expression::Splat { .. } | Expression::Compose { .. } => {
                self.binary(Binary::InclusiveOr, integers, integers)
            }
            _ => integers,
        }
    }
}
