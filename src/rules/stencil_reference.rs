//! Vulkan needs a stencil reference for every draw with a stencil test. wgpu sets one only if the test uses it.

use wgpu::wgt::{CompareFunction, Face, StencilOperation, StencilState};

/// Has the test use the reference, in an operation that cannot happen.
pub fn keep_set(stencil: &mut StencilState, culled: Option<Face>) {
    if !stencil.is_enabled() || stencil.needs_ref_value() {
        return;
    }
    if stencil.is_read_only(culled) {
        // The pipeline must still fit a read-only pass.
        stencil.write_mask = 0;
    }
    // A test that needs no reference always passes or always fails.
    let front = &mut stencil.front;
    let impossible =
        if front.compare == CompareFunction::Never { &mut front.pass_op } else { &mut front.fail_op };
    *impossible = StencilOperation::Replace;
}
