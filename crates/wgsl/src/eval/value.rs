//! Values known before the shader runs. Their types are kept beside them, in the tree.

use std::sync::Arc;

use super::Outcome;
use crate::types::{Scalar, Type};

#[derive(Clone)]
pub enum Value {
    Bool(bool),
    /// Any integer type, in that type's range.
    Int(i64),
    /// Any floating-point type: finite, and exact in that type.
    Float(f64),
    /// The parts of a vector, a matrix, an array or a structure.
    List(Arc<[Value]>),
    /// The zero value of an array or a structure, which may be too large to spell out.
    Zero,
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(parts: I) -> Self {
        Self::List(parts.into_iter().collect())
    }
}

impl Value {
    pub fn zero(ty: &Type) -> Self {
        match ty {
            Type::Scalar(Scalar::Bool) => Self::Bool(false),
            Type::Scalar(scalar) if scalar.is_float() => Self::Float(0.0),
            Type::Scalar(_) => Self::Int(0),
            Type::Vector(count, _) | Type::Matrix(count, ..) => {
                (0..*count).map(|_| Self::zero(&ty.part(0))).collect()
            }
            _ => Self::Zero,
        }
    }

    pub fn bool(&self) -> bool {
        self.float() != 0.0
    }

    pub fn int(&self) -> i64 {
        if let Self::Int(value) = *self { value } else { self.float() as i64 }
    }

    pub fn float(&self) -> f64 {
        match *self {
            Self::Bool(value) => f64::from(value),
            Self::Int(value) => value as f64,
            Self::Float(value) => value,
            Self::List(_) | Self::Zero => 0.0,
        }
    }

    /// The parts of a list; a scalar is its own only part.
    pub fn parts(&self) -> &[Self] {
        if let Self::List(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// The part at `index`, or the value itself if it is a scalar.
    pub fn lane(&self, index: usize) -> &Self {
        if let Self::List(parts) = self { &parts[index] } else { self }
    }

    /// The part at `index`, which has the type `ty`.
    pub fn part(&self, index: usize, ty: &Type) -> Self {
        if let Self::Zero = self { Self::zero(ty) } else { self.lane(index).clone() }
    }
}

/// Applies `f` component-wise. A scalar among vectors or matrices stands for each of their components.
pub fn each<const N: usize>(
    values: [&Value; N],
    f: &impl Fn([&Value; N]) -> Outcome<Value>,
) -> Outcome<Value> {
    match values.iter().find(|value| matches!(value, Value::List(_))) {
        Some(list) => (0..list.parts().len()).map(|at| each(values.map(|value| value.lane(at)), f)).collect(),
        None => f(values),
    }
}
