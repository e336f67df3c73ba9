//! The format and the operations of a render pass's depth and stencil attachment.

use wgpu::wgc::command::AttachmentError;
use wgpu::wgt::TextureAspect;

use super::attachments::{DEPTH_STENCIL, transient};
use crate::encoding::RenderCommands;
use crate::error::terms::term;
use crate::error::{Fault, Named, invalid};
use crate::resources::TextureView;

pub(super) fn explain(error: &AttachmentError, pass: &RenderCommands) -> Option<Fault> {
    use AttachmentError::*;
    let view = pass.views.depth_stencil.as_ref()?;
    let kept = |aspect: &str, store_op| {
        let [load, store] =
            ["LoadOp", "StoreOp"].map(|operation| format!("{DEPTH_STENCIL}.{aspect}{operation}"));
        transient(view, &load, &store, store_op)
    };
    let read_only = |aspect: &str| {
        invalid!(
            "{DEPTH_STENCIL}.{aspect}ReadOnly is true, and {} is a TRANSIENT_ATTACHMENT, which has nothing to read",
            view.name()
        )
    };
    Some(match *error {
        InvalidDepthStencilAttachmentFormat(format) => {
            invalid!("{} has the format {}, and needs a depth or stencil format", view.name(), term(format))
                .member(format!("{DEPTH_STENCIL}.view"))
        }
        InvalidTransientDepthAttachmentOps((_, store_op)) => kept("depth", store_op),
        InvalidTransientStencilAttachmentOps((_, store_op)) => kept("stencil", store_op),
        ReadOnlyTransientDepthAttachment => read_only("depth"),
        ReadOnlyTransientStencilAttachment => read_only("stencil"),
        ReadOnlyWithLoad
        | ReadOnlyWithStore
        | DepthOpsWithoutAspect { .. }
        | StencilOpsWithoutAspect { .. }
        | NoLoad
        | NoStore => operations(pass)?,
        NoClearValue => invalid!(
            "{DEPTH_STENCIL}.depthClearValue is missing, and depthLoadOp 'clear' needs one to clear {}",
            view.name()
        )
        .fix("give depthClearValue: 1, or 0 if depthCompare is 'greater'"),
        ClearValueOutOfRange(value) => {
            invalid!(
                "{DEPTH_STENCIL}.depthClearValue is {value}, and must be from 0 to 1 to clear {}",
                view.name()
            )
        }
        LoadOpDontCareUnderStrictWebgpuCompliance => return None,
        _ => return None,
    })
}

/// The first aspect that lacks an operation, or has one that it must not.
pub(super) fn operations(pass: &RenderCommands) -> Option<Fault> {
    let (view, raw) =
        (pass.views.depth_stencil.as_ref()?, pass.descriptor.depth_stencil_attachment.as_ref()?);
    let format = view.raw.texture().descriptor().format;
    if format.is_combined_depth_stencil_format() && view.descriptor.range.aspect != TextureAspect::All {
        return Some(one_aspect(view).member(format!("{DEPTH_STENCIL}.view")));
    }
    let (depth, stencil) = (&raw.depth, &raw.stencil);
    let aspects = [
        (
            "depth",
            format.has_depth_aspect(),
            depth.read_only,
            [depth.load_op.is_some(), depth.store_op.is_some()],
        ),
        (
            "stencil",
            format.has_stencil_aspect(),
            stencil.read_only,
            [stencil.load_op.is_some(), stencil.store_op.is_some()],
        ),
    ];
    aspects.into_iter().find_map(|(aspect, is_present, is_read_only, given)| {
        let is_needed = is_present && !is_read_only;
        let wrong =
            ["LoadOp", "StoreOp"].into_iter().zip(given).filter(|(_, is_given)| *is_given != is_needed);
        let wrong: Vec<_> = wrong.map(|(operation, _)| format!("{aspect}{operation}")).collect();
        let (verb, them) = if wrong.len() == 1 { ("is", "it") } else { ("are", "them") };
        let members = Some(wrong.join(" and ")).filter(|it| !it.is_empty())?;
        let format = format!("the format {} of {}", term(format), view.name());
        let fault = match (is_present, is_read_only) {
            (true, false) => {
                invalid!("{members} {verb} missing, and {format} has a {aspect} aspect").fix(format!(
                    "give both {aspect}LoadOp and {aspect}StoreOp, or neither and {aspect}ReadOnly: true"
                ))
            }
            (true, true) => {
                invalid!("{members} must be left out, since {aspect}ReadOnly is true for {}", view.name())
            }
            (false, _) => invalid!("{members} {verb} given, and {format} has no {aspect} aspect")
                .fix(format!("leave {them} out")),
        };
        Some(fault.member(DEPTH_STENCIL))
    })
}

pub(super) fn one_aspect(view: &TextureView) -> Fault {
    let format = term(view.raw.texture().descriptor().format);
    invalid!("{} has the aspect {}, and an attachment must have all of {format}", view.name(), term(view.descriptor.range.aspect))
        .fix("use a view with aspect 'all', and depthReadOnly or stencilReadOnly for the aspect that is not drawn to")
}
