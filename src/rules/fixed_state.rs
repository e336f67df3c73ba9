//! The rules for a render pipeline's fixed-function state that wgpu does not keep.

use wgpu::wgt::Features;

use crate::capabilities::features::Enabled;
use crate::error::terms::term;
use crate::error::{Outcome, ensure, invalid};
use crate::generated::idl::{BlendState, ColorTargetState, RenderPipelineDescriptor};

pub fn check(enabled: Enabled, descriptor: &RenderPipelineDescriptor) -> Outcome {
    let RenderPipelineDescriptor { primitive, multisample, fragment, .. } = descriptor;
    if primitive.unclipped_depth && !enabled.features.contains(Features::DEPTH_CLIP_CONTROL) {
        return Err(invalid!(
            "primitive.unclippedDepth is true, which needs the feature 'depth-clip-control'"
        )
        .needs_feature("depth-clip-control"));
    }
    let targets = fragment.as_ref().map_or(&[][..], |state| &state.targets);
    for (index, target) in targets.iter().enumerate() {
        let Some(target) = target else { continue };
        check_target(enabled, target, targets.len())
            .map_err(|fault| fault.member(format!("fragment.targets[{index}]")))?;
    }
    ensure!(
        matches!(multisample.count, 1 | 4),
        "multisample.count is {}, and must be 1 or 4",
        multisample.count
    );
    if multisample.alpha_to_coverage_enabled {
        check_alpha_to_coverage(enabled, multisample.count, targets.first().and_then(Option::as_ref))?;
    }
    Ok(())
}

/// `targets` is how many there are. wgpu does not see trailing nulls, which count here.
fn check_target(enabled: Enabled, target: &ColorTargetState, targets: usize) -> Outcome {
    enabled.check_attachment(target.format, 1).map_err(|fault| fault.member("format"))?;
    let Some(BlendState { color, alpha }) = &target.blend else { return Ok(()) };
    enabled.check_blending(target.format).map_err(|fault| fault.member("blend"))?;
    let factors = [color.src_factor, color.dst_factor, alpha.src_factor, alpha.dst_factor];
    match factors.into_iter().find(|factor| factor.uses_second_blend_source()) {
        Some(factor) if targets != 1 => Err(invalid!(
            "the factor {} is for dual-source blending, which needs exactly one target, and there are \
             {targets}",
            term(factor)
        )
        .member("blend")),
        _ => Ok(()),
    }
}

fn check_alpha_to_coverage(enabled: Enabled, samples: u32, first: Option<&ColorTargetState>) -> Outcome {
    const GIVEN: &str = "multisample.alphaToCoverageEnabled is true";
    ensure!(samples > 1, "{GIVEN}, so multisample.count must be 4, and it is {samples}");
    let first = first
        .ok_or_else(|| invalid!("{GIVEN}, and there is no fragment.targets[0] to take the alpha from"))?;
    ensure!(
        first.format.components() == 4,
        "{GIVEN}, and fragment.targets[0].format is {}, which has no alpha",
        term(first.format)
    );
    enabled
        .check_blending(first.format)
        .map_err(|fault| fault.member("fragment.targets[0].format, for multisample.alphaToCoverageEnabled"))
}
