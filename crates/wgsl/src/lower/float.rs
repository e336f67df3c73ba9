//! Floating-point functions at the ends of their range, and comparisons of NaNs.
//!
//! WGSL lets a driver follow a formula whose steps overflow or cancel although the result is an ordinary number:
//! `tanh(100)` may be ∞/∞. Programs count on the true result, so the driver's function keeps the range where it
//! is sound, and a limit or a series takes the rest. No NaN is taken for a large value.

use std::f64::consts::{E, LN_2};

use naga::{BinaryOperator as Binary, Expression, MathFunction as Math, UnaryOperator};

use super::{Id, Lowerer};
use crate::diagnostic::Result;
use crate::eval::Value;
use crate::tree::{Expr, Phase};
use crate::types::{Scalar, Type};

/// Below this, two terms of the series are exact to the last bit, and a formula with `exp` or `log` is not.
const SMALL: f64 = 1.0 / 32.0;
/// Beyond this, `tanh` rounds to ±1.
const TANH_IS_ONE: f64 = 10.0;
const EXP_OVERFLOWS: f64 = 88.7;
const SQUARE_OVERFLOWS: f64 = 1.844e19;
const SIGN_BIT: i64 = 0x8000_0000;

/// Whether [`Lowerer::over_whole_range`] is for this call. Scaling an `f32` vector before it is squared would
/// slow the most common functions of all, for the sake of lengths beyond 10¹⁹.
pub fn has_weak_range(function: Math, call: &Expr) -> bool {
    match function {
        Math::Sinh | Math::Cosh | Math::Tanh | Math::Asinh | Math::Acosh | Math::Atanh => true,
        Math::Pow | Math::Atan2 => true,
        Math::Length | Math::Distance | Math::Normalize => {
            matches!(call.args[0].ty, Type::Scalar(_) | Type::Vector(_, Scalar::F16))
        }
        _ => false,
    }
}

impl Lowerer<'_> {
    /// In `f32`, where no step overflows for an `f16`.
    pub(super) fn over_whole_range(&mut self, function: Math, args: &[Id], call: &Expr) -> Result<Id> {
        let args: Vec<_> = args.iter().map(|&arg| self.widen(arg, &call.args[0].ty)).collect();
        let (x, ty) = (args[0], &call.args[0].ty.with_leaf(Scalar::F32));
        let result = match (function, ty) {
            (Math::Sinh | Math::Cosh, _) => self.sinh_or_cosh(function, x, ty)?,
            (Math::Tanh, _) => self.tanh(x, ty)?,
            (Math::Asinh, _) => self.asinh(x, ty)?,
            (Math::Acosh, _) => self.inverse_hyperbolic(function, x, ty)?,
            (Math::Atanh, _) => {
                let plain = self.math(function, &args);
                self.with_series(plain, x, 1.0 / 3.0, ty)?
            }
            (Math::Pow, _) => self.pow(x, args[1], ty)?,
            (Math::Atan2, _) => self.atan2(x, args[1], ty)?,
            (Math::Length, Type::Scalar(_)) => self.math(Math::Abs, &args),
            (Math::Distance, Type::Scalar(_)) => {
                let difference = self.binary(Binary::Subtract, x, args[1]);
                self.math(Math::Abs, &[difference])
            }
            _ => self.math(function, &args),
        };
        Ok(match call.ty.leaf() {
            Some(Scalar::F16) => self.add(Expression::As { expr: result, target: naga::Scalar::F16 }),
            _ => result,
        })
    }

    /// `==` or `!=`. naga's SPIR-V for `!=` is false of a NaN, and Metal and Direct3D take a value to equal
    /// itself, so where both operands could be one value its bits are tested too.
    pub(super) fn float_equality(
        &mut self,
        operator: Binary,
        [left, right]: [Id; 2],
        expr: &Expr,
    ) -> Result<Id> {
        let mut is_equal = self.binary(Binary::Equal, left, right);
        if expr.args.iter().all(|arg| arg.phase == Phase::Runtime) {
            let words = &expr.ty.with_leaf(Scalar::U32);
            let wide = self.widen(left, &expr.args[0].ty);
            let bits = self.bitcast(wide, words)?;
            let magnitude = self.with(Binary::And, bits, Value::Int(SIGN_BIT - 1), words)?;
            let infinity = Value::Int(f32::INFINITY.to_bits().into());
            let is_number = self.with(Binary::LessEqual, magnitude, infinity, words)?;
            is_equal = self.binary(Binary::And, is_equal, is_number);
        }
        Ok(match operator {
            Binary::Equal => is_equal,
            _ => self.add(Expression::Unary { op: UnaryOperator::LogicalNot, expr: is_equal }),
        })
    }

    fn tanh(&mut self, x: Id, ty: &Type) -> Result<Id> {
        let (plain, sign) = (self.math(Math::Tanh, &[x]), self.math(Math::Sign, &[x]));
        let is_large = self.magnitude_is(Binary::Greater, x, TANH_IS_ONE, ty)?;
        let bounded = self.select(plain, sign, is_large);
        self.with_series(bounded, x, -1.0 / 3.0, ty)
    }

    /// Where eˣ overflows and half of it does not, e times the function of an argument that is nearer by one.
    fn sinh_or_cosh(&mut self, function: Math, x: Id, ty: &Type) -> Result<Id> {
        let is_large = self.magnitude_is(Binary::Greater, x, EXP_OVERFLOWS, ty)?;
        let sign = self.math(Math::Sign, &[x]);
        let nearer = self.binary(Binary::Subtract, x, sign);
        let argument = self.select(x, nearer, is_large);
        let plain = self.math(function, &[argument]);
        let scaled = self.with(Binary::Multiply, plain, Value::Float(E), ty)?;
        let result = self.select(plain, scaled, is_large);
        if function == Math::Sinh { self.with_series(result, x, 1.0 / 6.0, ty) } else { Ok(result) }
    }

    /// Of the magnitude, since x + √(x² + 1) cancels for a negative x.
    fn asinh(&mut self, x: Id, ty: &Type) -> Result<Id> {
        let magnitude = self.math(Math::Abs, &[x]);
        let positive = self.inverse_hyperbolic(Math::Asinh, magnitude, ty)?;
        let is_negative = self.with(Binary::Less, x, Value::Float(0.0), ty)?;
        let signed = self.negate_if(positive, is_negative);
        self.with_series(signed, x, -1.0 / 6.0, ty)
    }

    /// `asinh` or `acosh`, which are both log 2x where x² overflows.
    fn inverse_hyperbolic(&mut self, function: Math, x: Id, ty: &Type) -> Result<Id> {
        let (plain, log) = (self.math(function, &[x]), self.math(Math::Log, &[x]));
        let limit = self.with(Binary::Add, log, Value::Float(LN_2), ty)?;
        let is_large = self.with(Binary::Greater, x, Value::Float(SQUARE_OVERFLOWS), ty)?;
        Ok(self.select(plain, limit, is_large))
    }

    /// 2^(y log₂ x) fails for a base of zero, and for a negative one with a whole exponent.
    fn pow(&mut self, x: Id, y: Id, ty: &Type) -> Result<Id> {
        let [zero, half, one] = [0.0, 0.5, 1.0].map(|value| self.filled(Value::Float(value), ty));
        let (zero, half, one) = (zero?, half?, one?);
        let (whole, magnitude) = (self.math(Math::Floor, &[y]), self.math(Math::Abs, &[x]));
        let is_whole = self.binary(Binary::Equal, y, whole);
        let base = self.select(x, magnitude, is_whole);
        let plain = self.math(Math::Pow, &[base, y]);

        let (is_zero, is_root) = (self.binary(Binary::Equal, x, zero), self.binary(Binary::Greater, y, zero));
        let vanishes = self.binary(Binary::And, is_zero, is_root);
        let unsigned = self.select(plain, zero, vanishes);

        let halved = self.binary(Binary::Multiply, y, half);
        let rest = self.math(Math::Fract, &[halved]);
        let (is_odd, is_negative) =
            (self.binary(Binary::Equal, rest, half), self.binary(Binary::Less, x, zero));
        let flips = self.binary(Binary::And, is_odd, is_negative);
        let signed = self.negate_if(unsigned, flips);

        let is_empty_product = self.binary(Binary::Equal, y, zero);
        Ok(self.select(signed, one, is_empty_product))
    }

    /// The origin has the angle of (±1, 0), by the sign of its `x`.
    fn atan2(&mut self, y: Id, x: Id, ty: &Type) -> Result<Id> {
        let [on_x_axis, on_y_axis] =
            [y, x].map(|value| self.with(Binary::Equal, value, Value::Float(0.0), ty));
        let is_origin = self.binary(Binary::And, on_x_axis?, on_y_axis?);
        let words = &ty.with_leaf(Scalar::U32);
        let bits = self.bitcast(x, words)?;
        let unit = self.with(Binary::InclusiveOr, bits, Value::Int(1f32.to_bits().into()), words)?;
        let unit = self.bitcast(unit, ty)?;
        let x = self.select(x, unit, is_origin);
        Ok(self.math(Math::Atan2, &[y, x]))
    }

    /// `result`, or x (1 + `cubic` x²) near zero. That also keeps a NaN, which some drivers turn into a number.
    fn with_series(&mut self, result: Id, x: Id, cubic: f64, ty: &Type) -> Result<Id> {
        let square = self.binary(Binary::Multiply, x, x);
        let term = self.with(Binary::Multiply, square, Value::Float(cubic), ty)?;
        let factor = self.with(Binary::Add, term, Value::Float(1.0), ty)?;
        let series = self.binary(Binary::Multiply, x, factor);
        let is_beyond = self.magnitude_is(Binary::GreaterEqual, x, SMALL, ty)?;
        Ok(self.select(series, result, is_beyond))
    }

    fn magnitude_is(&mut self, comparison: Binary, x: Id, bound: f64, ty: &Type) -> Result<Id> {
        let magnitude = self.math(Math::Abs, &[x]);
        self.with(comparison, magnitude, Value::Float(bound), ty)
    }

    /// `left`, of type `ty`, combined with `right` in every component.
    fn with(&mut self, operator: Binary, left: Id, right: Value, ty: &Type) -> Result<Id> {
        let right = self.filled(right, ty)?;
        Ok(self.binary(operator, left, right))
    }

    fn select(&mut self, reject: Id, accept: Id, condition: Id) -> Id {
        self.add(Expression::Select { reject, accept, condition })
    }

    fn negate_if(&mut self, value: Id, condition: Id) -> Id {
        let negated = self.add(Expression::Unary { op: UnaryOperator::Negate, expr: value });
        self.select(value, negated, condition)
    }

    fn widen(&mut self, value: Id, ty: &Type) -> Id {
        match ty.leaf() {
            Some(Scalar::F16) => self.add(Expression::As { expr: value, target: naga::Scalar::F32 }),
            _ => value,
        }
    }
}
