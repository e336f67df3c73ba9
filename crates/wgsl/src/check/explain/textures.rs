//! A call of a texture function that fits no overload. The texture picks the overload, so one signature says all.

use naga::ImageClass;

use super::calls::cannot_call;
use crate::check::Checker;
use crate::check::texture::{Role, accepts, optional_role, parameter, required_roles, result, texture_of};
use crate::diagnostic::{Diagnostic, Span};
use crate::tree::{Expr, TextureFunction as Function};
use crate::types::{Scalar, Texture, Type};
use crate::wording::{all_of, any_of, counted};

impl Role {
    /// As the specification names the parameter.
    pub fn name(self) -> &'static str {
        match self {
            Self::Component => "component",
            Self::Texture => "texture",
            Self::Sampler => "sampler",
            Self::Coordinates => "coords",
            Self::Layer => "array_index",
            Self::Level => "level",
            Self::Sample => "sample_index",
            Self::Bias => "bias",
            Self::DepthReference => "depth_ref",
            Self::GradientX => "ddx",
            Self::GradientY => "ddy",
            Self::Offset => "offset",
            Self::Texel => "value",
        }
    }
}

/// The overload of `function` for `texture`.
pub fn signature(name: &str, function: Function, texture: Texture) -> String {
    let roles = required_roles(function, texture);
    let spell = |role: Role| {
        let [signed, unsigned] = [Scalar::I32, Scalar::U32]
            .map(|given| parameter(function, texture, &roles, role, &Type::Scalar(given)));
        let types = if signed == unsigned { signed.to_string() } else { format!("{signed} or {unsigned}") };
        format!("{}: {types}", role.name())
    };
    let required: Vec<_> = roles.iter().copied().map(spell).collect();
    let optional =
        optional_role(function, texture).map(|role| format!("[, {}]", spell(role))).unwrap_or_default();
    let result = match result(function, texture) {
        Type::Void => String::new(),
        ty => format!(" -> {ty}"),
    };
    format!("for this texture it takes:\n  {name}({}{optional}){result}", required.join(", "))
}

/// Why `function` has no overload for `texture`, where there is something usual to do.
fn refusal(function: Function, texture: Texture) -> &'static str {
    match (function, texture.class) {
        (Function::Store, ImageClass::Storage { .. }) => "its access mode must be 'write' or 'read_write'",
        (Function::Store, _) => "only a storage texture can be written to",
        (Function::Load, ImageClass::Storage { .. }) => "its access mode must be 'read' or 'read_write'",
        (Function::Load, _) => "a cube can only be sampled",
        (Function::NumLayers | Function::NumLevels | Function::NumSamples, _) => "this texture has only one",
        (Function::GatherCompare | Function::SampleCompare | Function::SampleCompareLevel, _) => {
            "it needs a depth texture with one sample"
        }
        (_, ImageClass::External) => "an external texture is sampled with 'textureSampleBaseClampToEdge'",
        (_, ImageClass::Storage { .. }) => "a storage texture cannot be sampled, so use 'textureLoad'",
        (_, class) if class.is_multisampled() => {
            "a multisampled texture cannot be sampled, so use 'textureLoad'"
        }
        _ if function != Function::Gather && texture.channel() != Scalar::F32 => {
            "integers cannot be filtered, so use 'textureLoad'"
        }
        _ => "it has no overload for this texture",
    }
}

impl Checker<'_, '_> {
    #[cold]
    pub fn no_texture_overload(
        &self,
        name: &str,
        function: Function,
        args: &[Expr],
        span: Span,
    ) -> Box<Diagnostic> {
        let error = cannot_call(name, args, span);
        let kinds = || Texture::kinds().filter(|&kind| accepts(function, kind));
        let accepted = || format!("it is for {}", any_of(kinds().map(Texture::generator)));
        let texture = match texture_of(args) {
            Some(texture) if accepts(function, texture) => texture,
            Some(texture) if kinds().any(|kind| kind.generator() == texture.generator()) => {
                return error.hint(refusal(function, texture).to_owned());
            }
            Some(texture) => return error.hint(refusal(function, texture).to_owned()).line(accepted()),
            None => return error.hint("it needs a texture".to_owned()).line(accepted()),
        };
        let roles = required_roles(function, texture);
        // The arguments take the roles in order, each the first that is for its kind of type.
        let kind = |ty: &Type| (matches!(ty, Type::Texture(_)), matches!(ty, Type::Sampler { .. }));
        let mut given = args.iter().peekable();
        let is_missing = |&&role: &&Role| {
            given.next_if(|arg| kind(&arg.ty) == (role == Role::Texture, role == Role::Sampler)).is_none()
        };
        let missing: Vec<_> = roles.iter().filter(is_missing).map(|role| role.name()).collect();
        let most = roles.len() + usize::from(optional_role(function, texture).is_some());
        let advice = match args.len() {
            count if count > most => format!("it takes at most {}", counted(most, "argument")),
            count if count + missing.len() == roles.len() => format!("it lacks {}", all_of(missing)),
            _ => format!("it needs {}", counted(roles.len(), "argument")),
        };
        error.hint(advice).line(signature(name, function, texture))
    }
}
