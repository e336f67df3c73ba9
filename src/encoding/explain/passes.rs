//! Sorts wgpu's refusal of a pass or a bundle by its kind.

use wgpu::wgc::command::{
    ComputePassErrorInner, DispatchError, RenderBundleErrorInner, RenderPassErrorInner,
};

use super::{
    Scene, attachments, bindings, conflicts, depth_attachment, draws, dynamic_offsets, immediates, queries,
    targets,
};
use crate::encoding::ReadOnly;
use crate::error::terms::list;
use crate::error::{Fault, invalid};
use crate::generated::limits::Limit;

pub fn pass(scene: &Scene, fault: Fault) -> Fault {
    fault
        .explain(|error| compute(error, scene))
        .explain(|error| render(error, scene))
        .explain(|error| bundle(error, scene))
}

fn compute(error: &ComputePassErrorInner, scene: &Scene) -> Option<Fault> {
    use ComputePassErrorInner::*;
    match error {
        BindGroupIndexOutOfRange(error) => Some(bindings::index_too_large(error.index, error.max)),
        UnalignedIndirectBufferOffset(_) | IndirectBufferOverrun { .. } => draws::indirect_command(scene),
        ResourceUsageCompatibility(_) => conflicts::in_dispatch(scene),
        Dispatch(error) => dispatch(error, scene),
        Bind(error) => dynamic_offsets::explain(error, scene),
        ImmediateData(error) => immediates::explain(error),
        QueryUse(error) => queries::query_use(error, scene),
        TimestampWrites(error) => queries::timestamp_writes(error),
        MissingFeatures(_) => queries::feature(scene),
        // Ours are the encoder's state, debug groups, invalid objects and usages. A destroyed resource fails the submission.
        Device(_)
        | EncoderState(_)
        | InvalidParentEncoder
        | DebugGroupError(_)
        | DestroyedResource(_)
        | MissingBufferUsage(_)
        | TransitionResources(_)
        | MissingDownlevelFlags(_)
        | PassEnded
        | InvalidResource(_) => None,
    }
}

fn dispatch(error: &DispatchError, scene: &Scene) -> Option<Fault> {
    match error {
        DispatchError::MissingPipeline(_) => Some(bindings::no_pipeline(&scene.bound())),
        DispatchError::IncompatibleBindGroup(_) => bindings::unfit_groups(&scene.bound()),
        DispatchError::MissingImmediateData { missing } => immediates::unset(&scene.bound(), *missing),
        &DispatchError::InvalidGroupSize { current, limit } => {
            let over = current.into_iter().zip(["X", "Y", "Z"]).filter(|(count, _)| *count > limit);
            let counts = list(over.map(|(count, axis)| format!("workgroupCount{axis} is {count}")), "and");
            let fault = invalid!("{counts}, and maxComputeWorkgroupsPerDimension is {limit}")
                .fix("spread the workgroups over more dimensions, or give each a larger @workgroup_size");
            Some(fault.needs_limit(Limit::MaxComputeWorkgroupsPerDimension, current.into_iter().max()?))
        }
        _ => None,
    }
}

fn render(error: &RenderPassErrorInner, scene: &Scene) -> Option<Fault> {
    use RenderPassErrorInner::*;
    let pass = scene.render_pass()?;
    match *error {
        ColorAttachment(ref error) => attachments::color(error, pass),
        InvalidAttachment(ref error) => depth_attachment::explain(error, pass),
        MissingAttachments => Some(invalid!(
            "the pass has no attachment: it needs one in colorAttachments that is not null, or a depthStencilAttachment"
        )),
        TextureViewIsNotRenderable { location, ref reason } => {
            attachments::not_renderable(pass, location, reason)
        }
        AttachmentsDimensionMismatch {
            expected_location,
            expected_extent,
            actual_location,
            actual_extent,
        } => attachments::sizes_differ(
            pass,
            [(actual_location, actual_extent), (expected_location, expected_extent)],
        ),
        AttachmentSampleCountMismatch { expected_location, actual_location, .. } => {
            attachments::sample_counts_differ(pass, [actual_location, expected_location])
        }
        InvalidResolveSampleCounts { location, src, dst } => {
            attachments::resolve_samples(pass, location, src, dst)
        }
        MismatchedResolveTextureFormat { location, .. } => attachments::resolve_formats(pass, location),
        UnsupportedResolveTargetFormat { location, .. } => {
            attachments::unfit_target(pass, location, "has a format that cannot be resolved into")
        }
        InvalidTransientResolveTarget { location } => attachments::unfit_target(
            pass,
            location,
            "has the usage TRANSIENT_ATTACHMENT, which a resolve target may not",
        ),
        MultiViewMismatch | MultiViewDimensionMismatch | TooManyMultiviewViews => {
            attachments::several_layers(pass)
        }
        MissingFeatures(_) => attachments::several_layers(pass).or_else(|| queries::feature(scene)),
        InvalidDepthOps | InvalidStencilOps => depth_attachment::operations(pass),
        ResourceUsageCompatibility(_) => conflicts::in_pass(scene),
        IncompatibleBundleTargets(_) => targets::differ(scene),
        IncompatibleBundleReadOnlyDepthStencil { pass_depth, pass_stencil, .. } => {
            let read_only = ReadOnly { depth: pass_depth, stencil: pass_stencil };
            scene.last()?.bundle()?.check_read_only(read_only).err()
        }
        RenderCommand(ref error) => draws::command(error, scene),
        Draw(ref error) => draws::draw(error, scene),
        Bind(ref error) => dynamic_offsets::explain(error, scene),
        QueryUse(ref error) => queries::query_use(error, scene),
        TimestampWrites(ref error) => queries::timestamp_writes(error),
        Device(_)
        | EncoderState(_)
        | InvalidParentEncoder
        | DebugGroupError(_)
        | MissingDownlevelFlags(_)
        | IndirectCountBufferOverrun { .. }
        | MissingOcclusionQuerySet
        | DestroyedResource(_)
        | PassEnded
        | InvalidResource(_) => None,
    }
}

fn bundle(error: &RenderBundleErrorInner, scene: &Scene) -> Option<Fault> {
    use RenderBundleErrorInner::*;
    match error {
        RenderCommand(error) => draws::command(error, scene),
        Draw(error) => draws::draw(error, scene),
        Bind(error) => dynamic_offsets::explain(error, scene),
        DebugGroup(_) | Create(_) | Device(_) | MissingDownlevelFlags(_) | Ended => None,
    }
}
