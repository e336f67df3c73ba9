//! The overloads of the texture functions: <https://www.w3.org/TR/WGSL/#texture-builtin-functions>.
//!
//! The specification lists them one by one, but all follow one order: component, texture, sampler, coordinates,
//! layer, what is the function's own, offset. The function and the texture's type decide which of those a call
//! has, and each [`Role`] decides its argument's type. Lowering finds the arguments by the same roles.

use naga::{ImageClass, ImageDimension as Dim, StorageAccess};

use super::Checker;
use super::builtin::no_overload;
use super::expression::runtime;
use crate::diagnostic::{Result, Span, bail, ensure};
use crate::tree::{Builtin, Expr, Op, TextureFunction as Function};
use crate::types::{Scalar, Texture, Type};

/// What an argument of a texture function is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Component,
    Texture,
    Sampler,
    Coordinates,
    Layer,
    Level,
    Sample,
    Bias,
    DepthReference,
    GradientX,
    GradientY,
    Offset,
    Texel,
}

/// The texture that a call with `args` is on, and the role of each argument; `None` if no overload fits.
pub fn roles(function: Function, args: &[Expr]) -> Option<(Texture, Vec<Role>)> {
    let texture =
        args.iter().find_map(|arg| if let Type::Texture(texture) = arg.ty { Some(texture) } else { None })?;
    let Texture { dim, arrayed, class } = texture;
    let color = matches!(class, ImageClass::Sampled { multi: false, .. });
    let float = color && texture.channel() == Scalar::F32;
    let depth = class == ImageClass::Depth { multi: false };
    let allows = |needed| matches!(class, ImageClass::Storage { access, .. } if access.contains(needed));
    let is_storage = allows(StorageAccess::empty());

    let (exists, after_coordinates): (_, &[Role]) = match function {
        Function::Dimensions => (true, &[]),
        Function::NumLayers => (arrayed, &[]),
        Function::NumLevels => (color || depth, &[]),
        Function::NumSamples => (class.is_multisampled(), &[]),
        Function::Load if class.is_multisampled() => (true, &[Role::Sample]),
        Function::Load if color || depth => (dim != Dim::Cube, &[Role::Level]),
        Function::Load => (!is_storage || allows(StorageAccess::LOAD), &[]),
        Function::Store => (allows(StorageAccess::STORE), &[Role::Texel]),
        Function::Gather => ((color || depth) && matches!(dim, Dim::D2 | Dim::Cube), &[]),
        Function::GatherCompare | Function::SampleCompare | Function::SampleCompareLevel => {
            (depth, &[Role::DepthReference])
        }
        Function::Sample => (float || depth, &[]),
        Function::SampleBias => (float && dim != Dim::D1, &[Role::Bias]),
        Function::SampleGrad => (float && dim != Dim::D1, &[Role::GradientX, Role::GradientY]),
        Function::SampleLevel => (float || depth, &[Role::Level]),
        Function::SampleBaseClampToEdge => {
            (class == ImageClass::External || float && dim == Dim::D2 && !arrayed, &[])
        }
    };
    let (start, optional): (&[Role], _) = match function {
        Function::Dimensions => (&[Role::Texture], (color || depth).then_some(Role::Level)),
        Function::NumLayers | Function::NumLevels | Function::NumSamples => (&[Role::Texture], None),
        Function::Load | Function::Store => (&[Role::Texture, Role::Coordinates], None),
        _ => {
            let has_offset = matches!(dim, Dim::D2 | Dim::D3) && function != Function::SampleBaseClampToEdge;
            let start = &[Role::Component, Role::Texture, Role::Sampler, Role::Coordinates];
            (&start[usize::from(function != Function::Gather || depth)..], has_offset.then_some(Role::Offset))
        }
    };
    let mut roles = start.to_vec();
    roles.extend((arrayed && start.contains(&Role::Coordinates)).then_some(Role::Layer));
    roles.extend(after_coordinates);
    roles.extend(optional.filter(|_| args.len() > roles.len()));
    (exists && roles.len() == args.len()).then_some((texture, roles))
}

fn parameter(function: Function, texture: Texture, roles: &[Role], role: Role, given: &Type) -> Type {
    let width = match texture.dim {
        Dim::D1 => 1,
        Dim::D2 => 2,
        Dim::D3 | Dim::Cube => 3,
    };
    let integer = if given.leaf() == Some(Scalar::U32) { Scalar::U32 } else { Scalar::I32 };
    let is_depth = matches!(texture.class, ImageClass::Depth { .. });
    match role {
        Role::Texture => Type::Texture(texture),
        Role::Sampler => Type::Sampler { comparison: roles.contains(&Role::DepthReference) },
        Role::Coordinates if !roles.contains(&Role::Sampler) => Type::with_width(width, integer),
        Role::Coordinates | Role::GradientX | Role::GradientY => Type::with_width(width, Scalar::F32),
        Role::Level if function == Function::SampleLevel && !is_depth => Type::F32,
        Role::Component | Role::Layer | Role::Level | Role::Sample => Type::Scalar(integer),
        Role::Bias | Role::DepthReference => Type::F32,
        Role::Offset => Type::with_width(width, Scalar::I32),
        Role::Texel => Type::Vector(4, texture.channel()),
    }
}

fn result(function: Function, texture: Texture) -> Type {
    match (function, texture.dim) {
        (Function::Dimensions, Dim::D2 | Dim::Cube) => Type::Vector(2, Scalar::U32),
        (Function::Dimensions, Dim::D3) => Type::Vector(3, Scalar::U32),
        (Function::Dimensions | Function::NumLayers | Function::NumLevels | Function::NumSamples, _) => {
            Type::U32
        }
        (Function::Store, _) => Type::Void,
        (Function::Gather | Function::GatherCompare, _) => Type::Vector(4, texture.channel()),
        _ if matches!(texture.class, ImageClass::Depth { .. }) => Type::F32,
        _ => Type::Vector(4, texture.channel()),
    }
}

impl Checker<'_, '_> {
    pub(super) fn call_texture(
        &self,
        name: &str,
        function: Function,
        args: Vec<Expr>,
        span: Span,
    ) -> Result<Expr> {
        let (texture, roles) = roles(function, &args).ok_or_else(|| no_overload(name, &args, span))?;
        let args = args.into_iter().zip(&roles).map(|(arg, &role)| {
            let ty = parameter(function, texture, &roles, role, &arg.ty);
            let arg = self.convert(arg, &ty)?;
            let (what, low, high) = match role {
                Role::Component => ("component", 0, 3),
                Role::Offset => ("offset", -8, 7),
                _ => return Ok(arg),
            };
            let Some(value) = arg.value() else { bail!(arg.span, "the {what} must be a const-expression") };
            let in_range = value.parts().iter().all(|part| (low..=high).contains(&part.int()));
            ensure!(in_range, arg.span, "the {what} must be from {low} to {high}");
            Ok(arg)
        });
        let op = Op::Builtin(Builtin::Texture(function));
        Ok(runtime(op, args.collect::<Result<_>>()?, result(function, texture), None, span))
    }
}
