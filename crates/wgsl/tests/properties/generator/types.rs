//! The types that generated programs use, and their literals.

use std::fmt;

use super::Generator;

#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    I32,
    U32,
    F32,
    F16,
    Bool,
}

impl Scalar {
    pub const NUMBERS: [Self; 4] = [Self::I32, Self::U32, Self::F32, Self::F16];
}

#[derive(Clone, PartialEq)]
pub enum Type {
    /// With a width of 1, a scalar.
    Vector(usize, Scalar),
    /// Columns, then rows.
    Matrix(usize, usize, Scalar),
    Array(usize, Box<Type>),
    Struct(String, Vec<Type>),
}

impl Type {
    pub fn scalar(scalar: Scalar) -> Self {
        Self::Vector(1, scalar)
    }

    /// The types of the components, columns, elements or members.
    pub fn parts(&self) -> Vec<Self> {
        match self {
            Self::Vector(1, _) => Vec::new(),
            Self::Vector(width, scalar) => vec![Self::scalar(*scalar); *width],
            Self::Matrix(columns, rows, scalar) => vec![Self::Vector(*rows, *scalar); *columns],
            Self::Array(count, element) => vec![Self::clone(element); *count],
            Self::Struct(_, members) => members.clone(),
        }
    }

    /// Whether `wanted` is this type, or that of a part at any depth.
    pub fn holds(&self, wanted: &Self) -> bool {
        match self {
            _ if self == wanted => true,
            Self::Array(_, element) => element.holds(wanted),
            _ => self.parts().iter().any(|part| part.holds(wanted)),
        }
    }

    /// Like [`Self::holds`], but the components of a vector have no address.
    pub fn can_point_to(&self, wanted: &Self) -> bool {
        self == wanted
            || !matches!(self, Self::Vector(..)) && self.parts().iter().any(|part| part.can_point_to(wanted))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Vector(1, scalar) => out.write_str(["i32", "u32", "f32", "f16", "bool"][*scalar as usize]),
            Self::Vector(width, scalar) => write!(out, "vec{width}<{}>", Self::scalar(*scalar)),
            Self::Matrix(columns, rows, scalar) => {
                write!(out, "mat{columns}x{rows}<{}>", Self::scalar(*scalar))
            }
            Self::Array(count, element) => write!(out, "array<{element}, {count}>"),
            Self::Struct(name, _) => out.write_str(name),
        }
    }
}

impl Generator<'_> {
    pub fn any_scalar(&mut self) -> Scalar {
        if self.one_in(5) { Scalar::Bool } else { self.pick(&Scalar::NUMBERS) }
    }

    pub fn any_type(&mut self) -> Type {
        if self.one_in(6) { Type::Vector(self.width(), Scalar::Bool) } else { self.shareable_type() }
    }

    pub fn width(&mut self) -> usize {
        self.pick(&[1, 1, 2, 3, 4])
    }

    /// A type that a buffer can have.
    pub fn shareable_type(&mut self) -> Type {
        match self.below(8) {
            5 => Type::Matrix(2 + self.below(3), 2 + self.below(3), self.pick(&[Scalar::F32, Scalar::F16])),
            6 => Type::Array(1 + self.below(3), Box::new(self.shareable_type())),
            7 if !self.structs.is_empty() => self.pick(&self.structs.clone()),
            _ => Type::Vector(self.width(), self.pick(&Scalar::NUMBERS)),
        }
    }

    /// A const-expression, now and then with a value at the edge of its type.
    pub fn literal(&mut self, ty: &Type) -> String {
        let Type::Vector(1, scalar) = ty else {
            let parts = if self.one_in(2) { ty.parts() } else { Vec::new() };
            let parts: Vec<_> = parts.iter().map(|part| self.literal(part)).collect();
            return format!("{ty}({})", parts.join(", "));
        };
        let (plain, edges) = match scalar {
            Scalar::I32 => (["1i", "2i", "7i"], ["0i", "i32(-1)", "2147483647i", "i32(-2147483648)"]),
            Scalar::U32 => (["1u", "2u", "7u"], ["0u", "32u", "0x80000000u", "4294967295u"]),
            Scalar::F32 => (["1f", "0.5f", "0.75f"], ["0f", "f32(-2)", "3e38f", "1e-40f"]),
            Scalar::F16 => (["1h", "0.5h", "0.75h"], ["0h", "f16(-2)", "65504h", "1e-7h"]),
            Scalar::Bool => return self.pick(&["true", "false"]).into(),
        };
        if self.one_in(6) { self.pick(&edges) } else { self.pick(&plain) }.into()
    }
}
