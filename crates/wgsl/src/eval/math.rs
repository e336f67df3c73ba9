//! The numeric built-in functions on values: <https://www.w3.org/TR/WGSL/#numeric-builtin-functions>.

use naga::{MathFunction as Math, UnaryOperator};

use super::convert::{convert_scalar, round, scale};
use super::operator::{Arithmetic, transpose};
use super::value::each;
use super::{Outcome, Value, bits};
use crate::types::Scalar;
use crate::wording::number;

const ZERO: &Value = &Value::Float(0.0);
const ONE: &Value = &Value::Float(1.0);
const TWO: &Value = &Value::Float(2.0);

/// The functions of one real number.
fn real(function: Math) -> Option<fn(f64) -> f64> {
    Some(match function {
        Math::Acos => libm::acos,
        Math::Acosh => libm::acosh,
        Math::Asin => libm::asin,
        Math::Asinh => libm::asinh,
        Math::Atan => libm::atan,
        Math::Atanh => libm::atanh,
        Math::Ceil => f64::ceil,
        Math::Cos => libm::cos,
        Math::Cosh => libm::cosh,
        Math::Degrees => f64::to_degrees,
        Math::Exp => libm::exp,
        Math::Exp2 => libm::exp2,
        Math::Floor => f64::floor,
        Math::Fract => |x| x - x.floor(),
        Math::InverseSqrt => |x| x.sqrt().recip(),
        Math::Log => libm::log,
        Math::Log2 => libm::log2,
        Math::Radians => f64::to_radians,
        Math::Round => f64::round_ties_even,
        Math::Saturate => |x| x.clamp(0.0, 1.0),
        Math::Sin => libm::sin,
        Math::Sinh => libm::sinh,
        Math::Sqrt => f64::sqrt,
        Math::Tan => libm::tan,
        Math::Tanh => libm::tanh,
        Math::Trunc => f64::trunc,
        _ => return None,
    })
}

/// Refuses an argument for which a function of one real number has no value.
fn check_domain(function: Math, x: f64) -> Outcome<()> {
    let (name, domain) = match function {
        Math::Log if x <= 0.0 => ("log", "above 0"),
        Math::Log2 if x <= 0.0 => ("log2", "above 0"),
        Math::InverseSqrt if x <= 0.0 => ("inverseSqrt", "above 0"),
        Math::Sqrt if x < 0.0 => ("sqrt", "of 0 or more"),
        Math::Acosh if x < 1.0 => ("acosh", "of 1 or more"),
        Math::Acos if x.abs() > 1.0 => ("acos", "from -1 to 1"),
        Math::Asin if x.abs() > 1.0 => ("asin", "from -1 to 1"),
        Math::Atanh if x.abs() >= 1.0 => ("atanh", "strictly between -1 and 1"),
        _ => return Ok(()),
    };
    Err(format!("'{name}' needs an argument {domain}"))
}

pub fn less(left: &Value, right: &Value) -> bool {
    if let Value::Float(left) = *left { left < right.float() } else { left.int() < right.int() }
}

fn min<'v>(a: &'v Value, b: &'v Value) -> &'v Value {
    if less(b, a) { b } else { a }
}

fn max<'v>(a: &'v Value, b: &'v Value) -> &'v Value {
    if less(a, b) { b } else { a }
}

impl Arithmetic {
    fn real(self, f: impl Fn(f64) -> f64, x: &Value) -> Outcome<Value> {
        each([x], &|[x]| self.rounded(f(x.float())))
    }

    fn rounded(self, exact: f64) -> Outcome<Value> {
        round(exact, self.0).map(Value::Float)
    }

    /// `self` is the scalar type of the first argument.
    pub fn math(self, function: Math, args: &[Value]) -> Outcome<Value> {
        let [a, b, c] = [0, 1, 2].map(|at| args.get(at).unwrap_or(ZERO));
        if let Some(f) = real(function) {
            a.parts().iter().try_for_each(|x| check_domain(function, x.float()))?;
            return self.real(f, a);
        }
        match function {
            Math::Abs if self.0.is_float() => self.real(f64::abs, a),
            Math::Abs => each([a], &|[a]| {
                if a.int() < 0 { self.unary(UnaryOperator::Negate, a) } else { Ok(a.clone()) }
            }),
            Math::Sign if self.0.is_float() => self.real(|x| if x == 0.0 { 0.0 } else { x.signum() }, a),
            Math::Sign => each([a], &|[a]| Ok(Value::Int(a.int().signum()))),
            Math::Min => each([a, b], &|[a, b]| Ok(min(a, b).clone())),
            Math::Max => each([a, b], &|[a, b]| Ok(max(a, b).clone())),
            Math::Clamp => each([a, b, c], &|[x, low, high]| Ok(min(max(x, low), high).clone())),
            Math::Step => each([a, b], &|[edge, x]| Ok(Value::Float(f64::from(!less(x, edge))))),
            Math::Atan2 => each([a, b], &|[y, x]| self.rounded(libm::atan2(y.float(), x.float()))),
            Math::Pow => each([a, b], &|[x, y]| match (x.float(), y.float()) {
                (x, y) if x < 0.0 || x == 0.0 && y <= 0.0 => {
                    Err(format!("{} to the power of {} is not defined", number(x), number(y)))
                }
                (x, y) => self.rounded(libm::pow(x, y)),
            }),
            Math::Ldexp => each([a, b], &|[x, power]| self.rounded(scale(x.float(), power.int()))),
            Math::Frexp => {
                let exponent = each([a], &|[x]| Ok(Value::Int(libm::frexp(x.float()).1.into())))?;
                Ok([self.real(|x| libm::frexp(x).0, a)?, exponent].into_iter().collect())
            }
            Math::Modf => [self.real(f64::fract, a), self.real(f64::trunc, a)].into_iter().collect(),
            Math::QuantizeToF16 => each([a], &|[x]| convert_scalar(x, self.0, Scalar::F16)),
            Math::Fma => self.add(&self.multiply(a, b)?, c),
            Math::Mix => {
                let share_of_a = self.multiply(a, &self.subtract(ONE, c)?)?;
                self.add(&share_of_a, &self.multiply(b, c)?)
            }
            Math::SmoothStep => {
                let t = self.divide(&self.subtract(c, a)?, &self.subtract(b, a)?)?;
                self.real(|t| t * t * (3.0 - 2.0 * t), &self.math(Math::Saturate, &[t])?)
            }
            Math::Dot => self.dot(a, b),
            Math::Length => self.length(a),
            Math::Distance => self.length(&self.subtract(a, b)?),
            Math::Normalize => self.divide(a, &self.length(a)?),
            Math::Cross => self.cross(a, b),
            Math::FaceForward if self.dot(b, c)?.float() < 0.0 => Ok(a.clone()),
            Math::FaceForward => self.unary(UnaryOperator::Negate, a),
            Math::Reflect => self.reflect(a, b),
            Math::Refract => self.refract(a, b, c),
            Math::Transpose => Ok(transpose(a)),
            Math::Determinant => self.determinant(a.parts(), &(0..a.parts().len()).collect::<Vec<_>>()),
            _ => bits::evaluate(function, self.0, args),
        }
    }

    fn length(self, value: &Value) -> Outcome<Value> {
        match value {
            Value::List(_) => self.real(f64::sqrt, &self.dot(value, value)?),
            _ => self.real(f64::abs, value),
        }
    }

    fn cross(self, a: &Value, b: &Value) -> Outcome<Value> {
        let product = |i, j| self.multiply(a.lane(i), b.lane(j));
        [(1, 2), (2, 0), (0, 1)]
            .into_iter()
            .map(|(i, j)| self.subtract(&product(i, j)?, &product(j, i)?))
            .collect()
    }

    fn reflect(self, incident: &Value, normal: &Value) -> Outcome<Value> {
        let twice_along_normal = self.multiply(TWO, &self.dot(normal, incident)?)?;
        self.subtract(incident, &self.multiply(&twice_along_normal, normal)?)
    }

    fn refract(self, incident: &Value, normal: &Value, ratio: &Value) -> Outcome<Value> {
        let cosine = self.dot(normal, incident)?;
        let sine_squared = self.subtract(ONE, &self.multiply(&cosine, &cosine)?)?;
        let k = self.subtract(ONE, &self.multiply(&self.multiply(ratio, ratio)?, &sine_squared)?)?;
        if k.float() < 0.0 {
            return self.real(|_| 0.0, incident);
        }
        let bend = self.add(&self.multiply(ratio, &cosine)?, &self.real(f64::sqrt, &k)?)?;
        self.subtract(&self.multiply(ratio, incident)?, &self.multiply(&bend, normal)?)
    }

    /// The determinant of some `rows` of `columns`, expanded along the first column.
    fn determinant(self, columns: &[Value], rows: &[usize]) -> Outcome<Value> {
        let Some((first, others)) = columns.split_first() else { return Ok(ONE.clone()) };
        rows.iter().enumerate().try_fold(ZERO.clone(), |sum, (at, &row)| {
            let remaining: Vec<_> = rows.iter().copied().filter(|&other| other != row).collect();
            let term = self.multiply(first.lane(row), &self.determinant(others, &remaining)?)?;
            if at % 2 == 0 { self.add(&sum, &term) } else { self.subtract(&sum, &term) }
        })
    }
}
