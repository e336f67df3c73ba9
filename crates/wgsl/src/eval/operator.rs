//! Operators on values: <https://www.w3.org/TR/WGSL/#arithmetic-expr> and the sections around it.

use naga::{BinaryOperator as Binary, UnaryOperator};

use super::convert::{round, wrap};
use super::value::each;
use super::{Outcome, Value};
use crate::types::{Scalar, Type};

/// Component-wise arithmetic in one scalar type, which rounds and checks every intermediate result.
#[derive(Clone, Copy)]
pub struct Arithmetic(pub Scalar);

impl Arithmetic {
    pub fn unary(self, operator: UnaryOperator, operand: &Value) -> Outcome<Value> {
        each([operand], &|[operand]| match (operator, operand) {
            (UnaryOperator::LogicalNot, _) => Ok(Value::Bool(!operand.bool())),
            (UnaryOperator::BitwiseNot, _) => Ok(Value::Int(wrap(!operand.int(), self.0))),
            (UnaryOperator::Negate, Value::Float(value)) => Ok(Value::Float(-value)),
            (UnaryOperator::Negate, _) => Ok(Value::Int(wrap(operand.int().wrapping_neg(), self.0))),
        })
    }

    pub fn binary(self, operator: Binary, left: &Value, right: &Value) -> Outcome<Value> {
        each([left, right], &|[left, right]| {
            let order = match self.0.is_float() {
                true => left.float().partial_cmp(&right.float()).unwrap_or(std::cmp::Ordering::Equal),
                false => left.int().cmp(&right.int()),
            };
            Ok(match operator {
                Binary::Equal => Value::Bool(order.is_eq()),
                Binary::NotEqual => Value::Bool(order.is_ne()),
                Binary::Less => Value::Bool(order.is_lt()),
                Binary::LessEqual => Value::Bool(order.is_le()),
                Binary::Greater => Value::Bool(order.is_gt()),
                Binary::GreaterEqual => Value::Bool(order.is_ge()),
                Binary::And | Binary::LogicalAnd if self.0 == Scalar::Bool => {
                    Value::Bool(left.bool() && right.bool())
                }
                _ if self.0 == Scalar::Bool => Value::Bool(left.bool() || right.bool()),
                _ if self.0.is_float() => Value::Float(self.float(operator, left.float(), right.float())?),
                _ => Value::Int(self.integer(operator, left.int(), right.int())?),
            })
        })
    }

    fn float(self, operator: Binary, left: f64, right: f64) -> Outcome<f64> {
        let exact = match operator {
            Binary::Add => left + right,
            Binary::Subtract => left - right,
            Binary::Multiply => left * right,
            _ if right == 0.0 => return Err("division by zero".into()),
            Binary::Divide => left / right,
            _ => {
                let quotient = round(left / right, self.0)?.trunc();
                left - round(right * quotient, self.0)?
            }
        };
        round(exact, self.0)
    }

    fn integer(self, operator: Binary, left: i64, right: i64) -> Outcome<i64> {
        let (left, right) = (i128::from(left), i128::from(right));
        let fits = |value: i128| i128::from(wrap(value as i64, self.0)) == value;
        let overflow = || format!("the result overflows '{}'", self.0);
        let (exact, may_wrap) = match operator {
            Binary::Add => (left + right, true),
            Binary::Subtract => (left - right, true),
            Binary::Multiply => (left * right, true),
            Binary::Divide | Binary::Modulo if right == 0 => return Err("division by zero".into()),
            Binary::Divide => (left / right, false),
            Binary::Modulo if !fits(left / right) => return Err(overflow()),
            Binary::Modulo => (left % right, false),
            Binary::And => (left & right, false),
            Binary::InclusiveOr => (left | right, false),
            Binary::ShiftLeft => (left << right.min(64), false),
            Binary::ShiftRight => (left >> right.min(64), false),
            _ => (left ^ right, false),
        };
        let wraps = may_wrap && !self.0.is_abstract();
        if fits(exact) || wraps { Ok(wrap(exact as i64, self.0)) } else { Err(overflow()) }
    }

    pub fn add(self, left: &Value, right: &Value) -> Outcome<Value> {
        self.binary(Binary::Add, left, right)
    }

    pub fn subtract(self, left: &Value, right: &Value) -> Outcome<Value> {
        self.binary(Binary::Subtract, left, right)
    }

    pub fn multiply(self, left: &Value, right: &Value) -> Outcome<Value> {
        self.binary(Binary::Multiply, left, right)
    }

    pub fn divide(self, left: &Value, right: &Value) -> Outcome<Value> {
        self.binary(Binary::Divide, left, right)
    }

    pub fn dot(self, left: &Value, right: &Value) -> Outcome<Value> {
        let products = self.multiply(left, right)?;
        let (first, others) = (products.lane(0), &products.parts()[1..]);
        others.iter().try_fold(first.clone(), |sum, product| self.add(&sum, product))
    }

    /// `*`, which is the linear algebra product when a matrix meets a vector or a matrix.
    pub fn product(self, types: [&Type; 2], left: &Value, right: &Value) -> Outcome<Value> {
        let by_columns = |vector: &Value, matrix: &Value| -> Outcome<Value> {
            matrix.parts().iter().map(|column| self.dot(vector, column)).collect()
        };
        match types {
            [Type::Vector(..), Type::Matrix(..)] => by_columns(left, right),
            [Type::Matrix(..), Type::Vector(..)] => by_columns(right, &transpose(left)),
            [Type::Matrix(..), Type::Matrix(..)] => {
                let rows = transpose(left);
                right.parts().iter().map(|column| by_columns(column, &rows)).collect()
            }
            _ => self.multiply(left, right),
        }
    }
}

pub fn transpose(matrix: &Value) -> Value {
    let row = |at| matrix.parts().iter().map(|column| column.lane(at).clone()).collect::<Value>();
    (0..matrix.lane(0).parts().len()).map(row).collect()
}
