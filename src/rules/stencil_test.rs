//! The stencil test applies whatever the masks are.
//!
//! wgpu takes a state whose masks are both 0 for no test at all, on every back end, and does not validate it.

use wgpu::wgt::{CompareFunction, DepthStencilState, StencilFaceState, StencilOperation};

use crate::error::terms::term;
use crate::error::{Outcome, invalid};

/// Every stencil format has 8 bits.
const VALUE_BITS: u32 = 0xff;

/// Restates the test so that its read mask is not 0, and has no bits that a stencil value lacks.
///
/// The write mask and the operations stay, since they decide whether the pipeline fits a read-only pass.
pub fn keep_enabled(DepthStencilState { format, stencil, .. }: &mut DepthStencilState) -> Outcome {
    let faces = [&mut stencil.front, &mut stencil.back];
    if !format.has_stencil_aspect()
        && let Some(given) =
            first_given("stencilFront", faces[0]).or_else(|| first_given("stencilBack", faces[1]))
    {
        return Err(invalid!("depthStencil.{given}, and the format {} has no stencil aspect", term(*format))
            .fix("leave out stencilFront and stencilBack, or use 'depth24plus-stencil8'"));
    }
    stencil.read_mask &= VALUE_BITS;
    if stencil.read_mask == 0 {
        stencil.read_mask = VALUE_BITS;
        for face in faces {
            face.compare = between_zeros(face.compare);
        }
    }
    Ok(())
}

/// Says what the first member of `face` is that does not have its default value.
fn first_given(name: &str, face: &StencilFaceState) -> Option<String> {
    if face.compare != CompareFunction::Always {
        return Some(format!("{name}.compare is {}", term(face.compare)));
    }
    let operations =
        [("failOp", face.fail_op), ("depthFailOp", face.depth_fail_op), ("passOp", face.pass_op)];
    let (member, operation) = operations.into_iter().find(|(_, it)| *it != StencilOperation::Keep)?;
    Some(format!("{name}.{member} is {}", term(operation)))
}

/// What a comparison comes to when the mask leaves nothing of either side.
fn between_zeros(compare: CompareFunction) -> CompareFunction {
    use CompareFunction::{Always, Equal, Greater, GreaterEqual, Less, LessEqual, Never, NotEqual};
    match compare {
        Equal | LessEqual | GreaterEqual | Always => Always,
        NotEqual | Less | Greater | Never => Never,
    }
}
