//! The overloads of the texture functions: <https://www.w3.org/TR/WGSL/#texture-builtin-functions>.
//!
//! The specification lists them one by one, but all follow one order: component, texture, sampler, coordinates,
//! layer, what is the function's own, offset. The function and the texture's type decide which of those a call
//! has, and each [`Role`] decides its argument's type. Lowering finds the arguments by the same roles.

use naga::{ImageClass, ImageDimension as Dim, StorageAccess};

use super::Checker;
use super::explain::texture_signature;
use super::expression::runtime;
use crate::diagnostic::{Result, Span, bail};
use crate::tree::{Builtin, Expr, Op, Phase, TextureFunction as Function};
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

/// A sampled texture with one sample for each texel.
fn is_color(texture: Texture) -> bool {
    matches!(texture.class, ImageClass::Sampled { multi: false, .. })
}

/// A depth texture with one sample for each texel.
fn is_depth(texture: Texture) -> bool {
    texture.class == ImageClass::Depth { multi: false }
}

fn has_levels(texture: Texture) -> bool {
    is_color(texture) || is_depth(texture)
}

/// Whether `function` has an overload for `texture`.
pub fn accepts(function: Function, texture: Texture) -> bool {
    let Texture { dim, arrayed, class } = texture;
    let is_float_color = is_color(texture) && texture.channel() == Scalar::F32;
    match function {
        Function::Dimensions => true,
        Function::NumLayers => arrayed,
        Function::NumLevels => has_levels(texture),
        Function::NumSamples => class.is_multisampled(),
        Function::Load => match class {
            ImageClass::Storage { access, .. } => access.contains(StorageAccess::LOAD),
            _ => dim != Dim::Cube,
        },
        Function::Store => texture.is_writable(),
        Function::Gather => has_levels(texture) && matches!(dim, Dim::D2 | Dim::Cube),
        Function::GatherCompare | Function::SampleCompare | Function::SampleCompareLevel => is_depth(texture),
        Function::Sample | Function::SampleLevel => is_float_color || is_depth(texture),
        Function::SampleBias | Function::SampleGrad => is_float_color && dim != Dim::D1,
        Function::SampleBaseClampToEdge => {
            class == ImageClass::External || (is_float_color && dim == Dim::D2 && !arrayed)
        }
    }
}

/// The arguments up to the coordinates.
fn leading_roles(function: Function, texture: Texture) -> &'static [Role] {
    match function {
        Function::Dimensions | Function::NumLayers | Function::NumLevels | Function::NumSamples => {
            &[Role::Texture]
        }
        Function::Load | Function::Store => &[Role::Texture, Role::Coordinates],
        Function::Gather if is_color(texture) => {
            &[Role::Component, Role::Texture, Role::Sampler, Role::Coordinates]
        }
        _ => &[Role::Texture, Role::Sampler, Role::Coordinates],
    }
}

/// The arguments that follow the coordinates and the layer.
fn trailing_roles(function: Function, texture: Texture) -> &'static [Role] {
    match function {
        Function::Load if texture.class.is_multisampled() => &[Role::Sample],
        Function::Load if has_levels(texture) => &[Role::Level],
        Function::Store => &[Role::Texel],
        Function::GatherCompare | Function::SampleCompare | Function::SampleCompareLevel => {
            &[Role::DepthReference]
        }
        Function::SampleBias => &[Role::Bias],
        Function::SampleGrad => &[Role::GradientX, Role::GradientY],
        Function::SampleLevel => &[Role::Level],
        _ => &[],
    }
}

/// A last argument that can be left out.
pub fn optional_role(function: Function, texture: Texture) -> Option<Role> {
    match function {
        Function::Dimensions => has_levels(texture).then_some(Role::Level),
        Function::NumLayers | Function::NumLevels | Function::NumSamples => None,
        Function::Load | Function::Store | Function::SampleBaseClampToEdge => None,
        _ => matches!(texture.dim, Dim::D2 | Dim::D3).then_some(Role::Offset),
    }
}

pub fn texture_of(args: &[Expr]) -> Option<Texture> {
    args.iter().find_map(|arg| if let Type::Texture(texture) = arg.ty { Some(texture) } else { None })
}

pub fn required_roles(function: Function, texture: Texture) -> Vec<Role> {
    let mut roles = leading_roles(function, texture).to_vec();
    if texture.arrayed && roles.contains(&Role::Coordinates) {
        roles.push(Role::Layer);
    }
    roles.extend(trailing_roles(function, texture));
    roles
}

/// The texture that a call with `args` is on, and the role of each argument; `None` if no overload fits.
pub fn roles(function: Function, args: &[Expr]) -> Option<(Texture, Vec<Role>)> {
    let texture = texture_of(args)?;
    let mut roles = required_roles(function, texture);
    if args.len() > roles.len() {
        roles.extend(optional_role(function, texture));
    }
    (accepts(function, texture) && roles.len() == args.len()).then_some((texture, roles))
}

pub fn parameter(function: Function, texture: Texture, roles: &[Role], role: Role, given: &Type) -> Type {
    let width = match texture.dim {
        Dim::D1 => 1,
        Dim::D2 => 2,
        Dim::D3 | Dim::Cube => 3,
    };
    let integer = if given.leaf() == Some(Scalar::U32) { Scalar::U32 } else { Scalar::I32 };
    match role {
        Role::Texture => Type::Texture(texture),
        Role::Sampler => Type::Sampler { comparison: roles.contains(&Role::DepthReference) },
        Role::Coordinates if !roles.contains(&Role::Sampler) => Type::with_width(width, integer),
        Role::Coordinates | Role::GradientX | Role::GradientY => Type::with_width(width, Scalar::F32),
        Role::Level if function == Function::SampleLevel && !is_depth(texture) => Type::F32,
        Role::Component | Role::Layer | Role::Level | Role::Sample => Type::Scalar(integer),
        Role::Bias | Role::DepthReference => Type::F32,
        Role::Offset => Type::with_width(width, Scalar::I32),
        Role::Texel => Type::Vector(4, texture.channel()),
    }
}

pub fn result(function: Function, texture: Texture) -> Type {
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
        let (texture, roles) =
            roles(function, &args).ok_or_else(|| self.no_texture_overload(name, function, &args, span))?;
        let args = args.into_iter().zip(&roles).map(|(arg, &role)| {
            let ty = parameter(function, texture, &roles, role, &arg.ty);
            let arg = self.convert_as(arg, &ty, || format!("the '{}' of '{name}'", role.name()));
            let arg = arg.map_err(|error| error.line(texture_signature(name, function, texture)))?;
            let (what, low, high) = match role {
                Role::Component => ("the component", 0, 3),
                Role::Offset => ("the offset", -8, 7),
                _ => return Ok(arg),
            };
            self.require_phase(&arg, Phase::Const, what)?;
            let outside = arg
                .value()
                .and_then(|value| value.parts().iter().find(|part| !(low..=high).contains(&part.int())));
            if let Some(part) = outside {
                bail!(arg.span, "{what} must be from {low} to {high}, and is {}", part.int());
            }
            Ok(arg)
        });
        let op = Op::Builtin(Builtin::Texture(function));
        Ok(runtime(op, args.collect::<Result<_>>()?, result(function, texture), None, span))
    }
}
