//! The attachments that a render bundle encoder describes.

use wgpu::wgc::command::{ColorAttachmentError, CreateRenderBundleError, RenderBundleEncoderDescriptor};
use wgpu::wgt::TextureFormat;

use super::attachments::too_many;
use crate::error::terms::term;
use crate::error::{Fault, invalid};
use crate::pipeline::explain::too_many_bytes;

/// Given wgpu's refusal of a render bundle encoder.
pub fn explain(layout: &RenderBundleEncoderDescriptor, fault: Fault) -> Fault {
    use CreateRenderBundleError::*;
    let formats = &layout.color_formats;
    let unfit = |format: TextureFormat, needed: &str| {
        let index = formats.iter().position(|each| *each == Some(format))?;
        Some(invalid!("colorFormats[{index}] is {}, and must be {needed}", term(format)))
    };
    fault.explain(|error| match *error {
        ColorAttachment(ColorAttachmentError::TooMany { given, limit }) => Some(too_many("colorFormats", given, limit)),
        ColorAttachment(ColorAttachmentError::TooManyBytesPerSample { limit, .. }) => {
            Some(too_many_bytes("colorFormats", formats.iter().flatten().copied(), limit))
        }
        FormatNotColor(format) => Some(unfit(format, "a color format")?.fix("give it as depthStencilFormat")),
        FormatNotRenderable(format) => unfit(format, "a format that can be rendered to"),
        FormatNotDepthOrStencil(format) => {
            Some(invalid!("depthStencilFormat is {}, and must be a depth or stencil format", term(format)))
        }
        NoAttachment => Some(invalid!(
            "the bundle has no attachment: it needs a format in colorFormats that is not null, or a depthStencilFormat"
        )),
        InvalidSampleCount(samples) => Some(invalid!("sampleCount is {samples}, and must be 1 or 4")),
        ColorAttachment(_) | MissingFeatures(_) | Device(_) => None,
        _ => None,
    })
}
