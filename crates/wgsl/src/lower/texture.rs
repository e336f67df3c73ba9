//! The texture functions.

use naga::{Expression, ImageClass, ImageQuery, SampleLevel, Statement, SwizzleComponent};

use super::{Id, Lowerer};
use crate::check::texture::{Role, roles};
use crate::diagnostic::Result;
use crate::tree::{Expr, TextureFunction as Function};
use crate::types::{Scalar, Type};

/// <https://www.w3.org/TR/WGSL/#texturesamplebias>
const BIAS_RANGE: [f32; 2] = [-16.0, 15.99];

impl Lowerer<'_> {
    pub(super) fn texture(&mut self, function: Function, call: &Expr, args: &[Id]) -> Result<Option<Id>> {
        let Some((texture, roles)) = roles(function, &call.args) else { return Ok(None) };
        let optional = |role| roles.iter().position(|&other| other == role).map(|at| args[at]);
        let given = |role| optional(role).unwrap_or(args[0]);
        let (image, coordinate, array_index) =
            (given(Role::Texture), given(Role::Coordinates), optional(Role::Layer));
        let query = |query| Expression::ImageQuery { image, query };
        let sample = |level, gather| Expression::ImageSample {
            image,
            sampler: given(Role::Sampler),
            gather,
            coordinate,
            array_index,
            offset: optional(Role::Offset),
            level,
            depth_ref: optional(Role::DepthReference),
            clamp_to_edge: function == Function::SampleBaseClampToEdge,
        };
        let expression = match function {
            Function::Dimensions => query(ImageQuery::Size { level: optional(Role::Level) }),
            Function::NumLayers => query(ImageQuery::NumLayers),
            Function::NumLevels => query(ImageQuery::NumLevels),
            Function::NumSamples => query(ImageQuery::NumSamples),
            Function::Load => {
                // An external texture has no levels, but the texture that stands in for it has.
                let is_external = texture.class == ImageClass::External;
                let level = if is_external { Some(self.word(0)) } else { optional(Role::Level) };
                let at = roles.iter().position(|&role| role == Role::Coordinates).unwrap_or(0);
                Expression::ImageLoad {
                    image,
                    coordinate: self.signed(coordinate, &call.args[at].ty)?,
                    array_index,
                    sample: optional(Role::Sample),
                    level,
                }
            }
            Function::Store => {
                return self.write_resource(Statement::ImageStore {
                    image,
                    coordinate,
                    array_index,
                    value: given(Role::Texel),
                });
            }
            Function::Gather | Function::GatherCompare => {
                let component = call.args[0].value().map_or(0, |component| component.int() as usize);
                sample(SampleLevel::Zero, Some(SwizzleComponent::XYZW[component]))
            }
            Function::Sample | Function::SampleCompare => sample(SampleLevel::Auto, None),
            Function::SampleCompareLevel | Function::SampleBaseClampToEdge => sample(SampleLevel::Zero, None),
            Function::SampleLevel => sample(SampleLevel::Exact(given(Role::Level)), None),
            Function::SampleGrad => {
                sample(SampleLevel::Gradient { x: given(Role::GradientX), y: given(Role::GradientY) }, None)
            }
            Function::SampleBias => {
                let [low, high] =
                    BIAS_RANGE.map(|bound| self.add(Expression::Literal(naga::Literal::F32(bound))));
                let bias = self.math(naga::MathFunction::Clamp, &[given(Role::Bias), low, high]);
                sample(SampleLevel::Bias(bias), None)
            }
        };
        Ok(Some(self.add(expression)))
    }

    /// Where a Vulkan driver does not check a load's bounds, naga does, in SPIR-V that is valid only for a signed
    /// vector. It compares the bits as unsigned, so a coordinate that turns negative is still out of bounds.
    fn signed(&mut self, coordinates: Id, ty: &Type) -> Result<Id> {
        match *ty {
            Type::Vector(width, Scalar::U32) => self.bitcast(coordinates, &Type::Vector(width, Scalar::I32)),
            _ => Ok(coordinates),
        }
    }
}
