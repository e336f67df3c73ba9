//! WGSL's types and the automatic conversions between them: <https://www.w3.org/TR/WGSL/#types>.

mod buffer;
mod layout;
mod names;

use std::sync::Arc;

pub use layout::{Holds, Layout};
use naga::{ImageClass, ImageDimension};
pub use names::{TEXEL_FORMATS, TEXTURES};

use crate::diagnostic::Span;
use crate::tree::{Expr, Io, Op};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scalar {
    Bool,
    AbstractInt,
    AbstractFloat,
    I32,
    U32,
    F32,
    F16,
}

impl Scalar {
    pub fn is_integer(self) -> bool {
        matches!(self, Self::AbstractInt | Self::I32 | Self::U32)
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::AbstractFloat | Self::F32 | Self::F16)
    }

    pub fn is_abstract(self) -> bool {
        matches!(self, Self::AbstractInt | Self::AbstractFloat)
    }

    pub fn concrete(self) -> Self {
        match self {
            Self::AbstractInt => Self::I32,
            Self::AbstractFloat => Self::F32,
            other => other,
        }
    }

    /// Whether an automatic conversion to `target` is feasible.
    pub fn converts_to(self, target: Self) -> bool {
        match self {
            Self::AbstractInt => target != Self::Bool,
            Self::AbstractFloat => target.is_float(),
            _ => self == target,
        }
    }

    /// The one of the two that the other converts to.
    pub fn common(self, other: Self) -> Option<Self> {
        if self.converts_to(other) { Some(other) } else { other.converts_to(self).then_some(self) }
    }
}

#[derive(Clone, PartialEq)]
pub enum Type {
    /// The result of a function that returns nothing.
    Void,
    Scalar(Scalar),
    Vector(u8, Scalar),
    /// Columns, then rows.
    Matrix(u8, u8, Scalar),
    Atomic(Scalar),
    /// `atomic<vec2<u32>>`: one integer of 64 bits, whose low word is the first.
    WideAtomic,
    Array(Arc<Array>),
    Struct(Arc<Struct>),
    Pointer(View, Arc<Type>),
    /// The count is of bytes.
    Buffer(Count),
    Texture(Texture),
    Sampler {
        comparison: bool,
    },
}

#[derive(PartialEq)]
pub struct Array {
    pub element: Type,
    pub count: Count,
    pub layout: Layout,
}

#[derive(Clone)]
pub enum Count {
    Fixed(u32),
    Override(Arc<Expr>),
    Runtime,
}

impl PartialEq for Count {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Fixed(a), Self::Fixed(b)) => a == b,
            (Self::Override(a), Self::Override(b)) => {
                Arc::ptr_eq(a, b) || matches!((&a.op, &b.op), (Op::Override(a), Op::Override(b)) if a == b)
            }
            (Self::Runtime, Self::Runtime) => true,
            _ => false,
        }
    }
}

pub struct Struct {
    /// Unique in the module. That of a built-in function's result starts with two underscores.
    pub name: String,
    pub members: Vec<Member>,
    pub layout: Layout,
}

impl PartialEq for Struct {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

pub struct Member {
    pub name: String,
    /// Of its name; empty in the result of a built-in function.
    pub span: Span,
    pub ty: Type,
    pub offset: u64,
    pub io: Option<Io>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Texture {
    pub dim: ImageDimension,
    pub arrayed: bool,
    pub class: ImageClass,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Space {
    Function,
    Private,
    Workgroup,
    Uniform,
    Storage,
    Immediate,
    Handle,
}

/// What a pointer or a reference may do, and where.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct View {
    pub space: Space,
    pub writable: bool,
}

impl View {
    /// With the default access mode of `space`.
    pub fn of(space: Space) -> Self {
        Self { space, writable: matches!(space, Space::Function | Space::Private | Space::Workgroup) }
    }
}

impl Type {
    pub const BOOL: Self = Self::Scalar(Scalar::Bool);
    pub const U32: Self = Self::Scalar(Scalar::U32);
    pub const F32: Self = Self::Scalar(Scalar::F32);

    /// A scalar if `width` is 1, and otherwise a vector.
    pub fn with_width(width: u8, scalar: Scalar) -> Self {
        if width == 1 { Self::Scalar(scalar) } else { Self::Vector(width, scalar) }
    }

    /// The inverse of [`Self::with_width`].
    pub fn width_and_scalar(&self) -> Option<(u8, Scalar)> {
        match *self {
            Self::Scalar(scalar) => Some((1, scalar)),
            Self::Vector(width, scalar) => Some((width, scalar)),
            _ => None,
        }
    }

    pub fn array(element: Self, count: Count) -> Self {
        let layout = Layout::of_array(&element, &count);
        Self::Array(Arc::new(Array { element, count, layout }))
    }

    pub fn frexp_result(fraction: Self) -> Self {
        let exponent =
            if fraction.leaf().is_some_and(Scalar::is_abstract) { Scalar::AbstractInt } else { Scalar::I32 };
        Self::result("frexp", [("fract", fraction.clone()), ("exp", fraction.with_leaf(exponent))])
    }

    pub fn modf_result(fraction: Self) -> Self {
        Self::result("modf", [("fract", fraction.clone()), ("whole", fraction)])
    }

    pub fn compare_exchange_result(scalar: Scalar) -> Self {
        Self::result(
            "atomic_compare_exchange",
            [("old_value", Self::Scalar(scalar)), ("exchanged", Self::BOOL)],
        )
    }

    fn result(function: &str, members: [(&str, Self); 2]) -> Self {
        let [(_, argument), _] = &members;
        let mut result = Struct::new(format!("__{function}_result<{argument}>"));
        for (name, ty) in members {
            let Layout { align, size, .. } = ty.layout();
            result.push(name, Span::default(), ty, None, align, size);
        }
        result.finish()
    }

    /// The scalar that automatic conversions of this type act on.
    pub fn leaf(&self) -> Option<Scalar> {
        match self {
            Self::Scalar(scalar) | Self::Vector(_, scalar) | Self::Matrix(_, _, scalar) => Some(*scalar),
            Self::Array(array) => array.element.leaf(),
            Self::Struct(result) if result.name.starts_with("__") => result.members[0].ty.leaf(),
            _ => None,
        }
    }

    /// The same shape with another [`Self::leaf`].
    pub fn with_leaf(&self, leaf: Scalar) -> Self {
        match self {
            Self::Scalar(_) => Self::Scalar(leaf),
            Self::Vector(width, _) => Self::Vector(*width, leaf),
            Self::Matrix(columns, rows, _) => Self::Matrix(*columns, *rows, leaf),
            Self::Array(array) => Self::array(array.element.with_leaf(leaf), array.count.clone()),
            Self::Struct(result) if result.name.starts_with("__frexp") => {
                Self::frexp_result(result.members[0].ty.with_leaf(leaf))
            }
            Self::Struct(result) if result.name.starts_with("__modf") => {
                Self::modf_result(result.members[0].ty.with_leaf(leaf))
            }
            other => other.clone(),
        }
    }

    pub fn concrete(&self) -> Self {
        match self.leaf() {
            Some(leaf) if leaf.is_abstract() => self.with_leaf(leaf.concrete()),
            _ => self.clone(),
        }
    }

    /// Whether an automatic conversion to `target` is feasible.
    pub fn converts_to(&self, target: &Self) -> bool {
        self == target
            || self
                .leaf()
                .zip(target.leaf())
                .is_some_and(|(from, to)| from.converts_to(to) && self.with_leaf(to) == *target)
    }

    /// The type of the component, column, element or member at `index`.
    pub fn part(&self, index: usize) -> Self {
        match self {
            Self::Vector(_, scalar) => Self::Scalar(*scalar),
            Self::Matrix(_, rows, scalar) => Self::Vector(*rows, *scalar),
            Self::Array(array) => array.element.clone(),
            Self::Struct(structure) => structure.members[index].ty.clone(),
            _ => Self::Void,
        }
    }

    /// How many [parts](Self::part) there are, if that is known when the shader is created.
    pub fn part_count(&self) -> Option<u32> {
        match self {
            Self::Vector(count, _) | Self::Matrix(count, ..) => Some(u32::from(*count)),
            Self::Array(array) => {
                if let Count::Fixed(count) = array.count {
                    Some(count)
                } else {
                    None
                }
            }
            Self::Struct(structure) => Some(structure.members.len() as u32),
            _ => None,
        }
    }

    pub fn is_handle(&self) -> bool {
        matches!(self, Self::Texture(_) | Self::Sampler { .. })
    }

    /// Whether a parameter can have this type.
    pub fn can_be_passed(&self) -> bool {
        self.is_constructible() || self.is_handle() || matches!(self, Self::Pointer(..))
    }

    pub fn is_constructible(&self) -> bool {
        !self.holds(Holds::ATOMIC | Holds::RUNTIME_ARRAY | Holds::OVERRIDE_ARRAY | Holds::OPAQUE)
    }
}
