//! A fragment's `position` is that of its pixel's centre. A shader that runs for each sample gets the sample's from
//! Vulkan and Metal.

use naga::{
    BinaryOperator as Binary, Binding, BuiltIn, DerivativeAxis, DerivativeControl, Expression, Literal,
    MathFunction, Sampling,
};

use super::{Id, Lowerer};
use crate::diagnostic::Result;
use crate::tree::{Io, Port};
use crate::types::Type;

pub fn runs_for_each_sample(parameters: &[Port]) -> bool {
    parameters.iter().flat_map(Port::values).any(|(.., io)| {
        matches!(
            io,
            Some(Io::Bound(
                Binding::BuiltIn(BuiltIn::SampleIndex)
                    | Binding::Location { sampling: Some(Sampling::Sample), .. }
            ))
        )
    })
}

impl Lowerer<'_> {
    /// Depth and the perspective divisor are linear on the screen, so their derivatives lead to the centre. To have them
    /// interpolated there would take one of the shader's inter-stage variables.
    pub(super) fn at_pixel_center(&mut self, position: Id, ty: &Type) -> Result<Id> {
        let half = self.add(Expression::Literal(Literal::F32(0.5)));
        let (mut center, mut moved) = (Vec::new(), position);
        for (axis, index) in [(DerivativeAxis::X, 0), (DerivativeAxis::Y, 1)] {
            let given = self.part(position, index);
            let corner = self.math(MathFunction::Floor, &[given]);
            let middle = self.binary(Binary::Add, corner, half);
            let offset = self.binary(Binary::Subtract, middle, given);
            let slope =
                self.add(Expression::Derivative { axis, ctrl: DerivativeControl::Fine, expr: position });
            let step = self.binary(Binary::Multiply, slope, offset);
            moved = self.binary(Binary::Add, moved, step);
            center.push(middle);
        }
        for (index, is_kept) in
            [(2, self.target.has_one_depth_a_pixel), (3, self.target.has_one_divisor_a_pixel)]
        {
            center.push(self.part(if is_kept { position } else { moved }, index));
        }
        self.compose(ty, center)
    }
}
