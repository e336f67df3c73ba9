//! The stencil test applies whatever the masks are.
//!
//! wgpu takes a state whose masks are both 0 for no test at all, on every back end, and does not validate it.

use wgpu::wgt::{CompareFunction, DepthStencilState, StencilFaceState};

use crate::error::terms::term;
use crate::error::{Outcome, ensure};

/// Every stencil format has 8 bits.
const VALUE_BITS: u32 = 0xff;

/// Restates the test so that its read mask is not 0, and has no bits that a stencil value lacks.
///
/// The write mask and the operations stay, since they decide whether the pipeline fits a read-only pass.
pub fn keep_enabled(DepthStencilState { format, stencil, .. }: &mut DepthStencilState) -> Outcome {
    let faces = [&mut stencil.front, &mut stencil.back];
    ensure!(
        format.has_stencil_aspect() || faces.iter().all(|face| **face == StencilFaceState::IGNORE),
        "the format {} has no stencil aspect, so stencilFront and stencilBack must have their default values",
        term(*format)
    );
    stencil.read_mask &= VALUE_BITS;
    if stencil.read_mask == 0 {
        stencil.read_mask = VALUE_BITS;
        for face in faces {
            face.compare = between_zeros(face.compare);
        }
    }
    Ok(())
}

/// What a comparison comes to when the mask leaves nothing of either side.
fn between_zeros(compare: CompareFunction) -> CompareFunction {
    use CompareFunction::{Always, Equal, Greater, GreaterEqual, Less, LessEqual, Never, NotEqual};
    match compare {
        Equal | LessEqual | GreaterEqual | Always => Always,
        NotEqual | Less | Greater | Never => Never,
    }
}
