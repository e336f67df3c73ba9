//! The attachments of a render pass.

use std::sync::Arc;

use wgpu::wgc::command::{AttachmentErrorLocation as Location, ColorAttachmentError};
use wgpu::wgc::resource::{Labeled, TextureViewNotRenderableReason as Reason};
use wgpu::wgt::{Extent3d, LoadOp, StoreOp, TextureUsages, TextureViewDimension};

use super::depth_attachment::one_aspect;
use crate::encoding::RenderCommands;
use crate::error::terms::{count, extent, term};
use crate::error::{Fault, Named, invalid, name_or};
use crate::generated::limits::Limit;
use crate::pipeline::explain::too_many_bytes;
use crate::resources::TextureView;

pub(super) const DEPTH_STENCIL: &str = "depthStencilAttachment";

/// The member of the descriptor, and its view.
fn at(pass: &RenderCommands, location: Location) -> Option<(String, &TextureView)> {
    match location {
        Location::Depth => Some((format!("{DEPTH_STENCIL}.view"), pass.views.depth_stencil.as_ref()?)),
        Location::Color { index, resolve } => {
            let color = pass.views.colors.get(index)?.as_ref()?;
            let (member, view) = if resolve {
                ("resolveTarget", color.resolve_target.as_ref()?)
            } else {
                ("view", &color.view)
            };
            Some((format!("colorAttachments[{index}].{member}"), view))
        }
    }
}

pub(super) fn color(error: &ColorAttachmentError, pass: &RenderCommands) -> Option<Fault> {
    use ColorAttachmentError::*;
    let mut all = pass.descriptor.color_attachments.iter().zip(&pass.views.colors).enumerate().filter_map(
        |(index, (raw, views))| {
            Some((format!("colorAttachments[{index}]"), raw.as_ref()?, &views.as_ref()?.view))
        },
    );
    let is_3d = |view: &TextureView| view.dimension() == TextureViewDimension::D3;
    Some(match *error {
        TooMany { given, limit } => too_many("colorAttachments", given, limit),
        TooManyBytesPerSample { limit, .. } => {
            too_many_bytes("colorAttachments", all.map(|(_, _, view)| view.format()), limit)
        }
        DepthSliceLimit { given, limit } => {
            let depth = |view: &TextureView| {
                view.raw
                    .texture()
                    .descriptor()
                    .mip_level_size(view.descriptor.range.base_mip_level)
                    .map(|it| it.depth_or_array_layers)
            };
            let (member, _, view) =
                all.find(|(_, raw, view)| raw.depth_slice == Some(given) && depth(view) == Some(limit))?;
            invalid!(
                "{member}.depthSlice is {given}, and must be less than {limit}, the depth of {} at its mip level",
                view.name()
            )
        }
        MissingDepthSlice => {
            let (member, _, view) = all.find(|(_, raw, view)| is_3d(view) && raw.depth_slice.is_none())?;
            invalid!("{member}.depthSlice is missing, and {} is '3d', which needs one", view.name())
        }
        UnneededDepthSlice => {
            let (member, raw, view) = all.find(|(_, raw, view)| !is_3d(view) && raw.depth_slice.is_some())?;
            invalid!(
                "{member}.depthSlice is {}, and {} is {}: only a '3d' view takes one",
                raw.depth_slice?,
                view.name(),
                term(view.dimension())
            )
            .fix("leave it out, and choose a layer with baseArrayLayer in createView()")
        }
        SubresourceOverlap { .. } => drawn_twice(pass)?,
        InvalidTransientAttachmentOp(_) => {
            let is_transient =
                |view: &TextureView| view.check_usage(TextureUsages::TRANSIENT_ATTACHMENT).is_ok();
            let (member, raw, view) = all.find(|(_, raw, view)| {
                is_transient(view) && (raw.load_op == LoadOp::Load || raw.store_op == StoreOp::Store)
            })?;
            transient(view, &format!("{member}.loadOp"), &format!("{member}.storeOp"), raw.store_op)
        }
        // We refuse a depth format first.
        InvalidFormat(_) | LoadOpDontCareUnderStrictWebgpuCompliance => return None,
        _ => return None,
    })
}

/// For a transient attachment that is stored, or else loaded. `load` and `store` are the members.
pub(super) fn transient(view: &TextureView, load: &str, store: &str, store_op: StoreOp) -> Fault {
    let (member, given, needed) =
        if store_op == StoreOp::Store { (store, "store", "discard") } else { (load, "load", "clear") };
    invalid!("{member} is '{given}', and must be '{needed}', since {} is a TRANSIENT_ATTACHMENT", view.name())
        .fix("leave that usage out if the contents must outlast a pass")
}

pub(super) fn too_many(member: &str, given: usize, limit: usize) -> Fault {
    invalid!("{member} has {}, and maxColorAttachments is {limit}", count(given, "entry"))
        .needs_limit(Limit::MaxColorAttachments, given as u64)
}

fn drawn_twice(pass: &RenderCommands) -> Option<Fault> {
    let mut seen: Vec<(String, _)> = Vec::new();
    for (index, raw) in pass.descriptor.color_attachments.iter().enumerate() {
        for resolve in [false, true] {
            let Some((member, view)) = at(pass, Location::Color { index, resolve }) else { continue };
            let member = member + &name_or(" as GPUTextureView", view.raw.label(), "");
            let (texture, range) = (&view.texture, view.descriptor.range);
            let slice = raw.as_ref()?.depth_slice.filter(|_| !resolve);
            let part = slice
                .map_or(format!("array layer {}", range.base_array_layer), |it| format!("depth slice {it}"));
            let key = (Arc::as_ptr(texture), range.base_mip_level, part);
            if let Some((earlier, _)) = seen.iter().find(|(_, each)| *each == key) {
                let (_, level, part) = key;
                return Some(invalid!(
                    "{earlier} and {member} both draw to mip level {level}, {part} of {}",
                    texture.name()
                ));
            }
            seen.push((member, key));
        }
    }
    None
}

fn layers(view: &TextureView) -> Fault {
    invalid!(
        "{} has {}, and an attachment must have 1",
        view.name(),
        count(view.array_layers().len(), "array layer")
    )
    .fix("use createView({ dimension: '2d', baseArrayLayer }) for one layer")
}

pub(super) fn several_layers(pass: &RenderCommands) -> Option<Fault> {
    let (member, view) = pass.views.members().find(|(_, view)| view.array_layers().len() > 1)?;
    Some(layers(view).member(member))
}

pub(super) fn not_renderable(pass: &RenderCommands, location: Location, reason: &Reason) -> Option<Fault> {
    let (member, view) = at(pass, location)?;
    let name = view.name();
    let fault = match *reason {
        Reason::Usage(_) => view.check_usage(TextureUsages::RENDER_ATTACHMENT).err()?,
        Reason::Dimension(dimension) => {
            invalid!(
                "{name} has the dimension {}, and an attachment must have '2d', '2d-array' or '3d'",
                term(dimension)
            )
        }
        Reason::MipLevelCount(levels) => {
            invalid!("{name} has {levels} mip levels, and an attachment must have 1")
                .fix("use createView({ baseMipLevel, mipLevelCount: 1 }) for one level")
        }
        Reason::ArrayLayerCount(_) => layers(view),
        Reason::Aspects(_) => one_aspect(view),
        Reason::Swizzle(_) => invalid!("{name} has a swizzle, and that of an attachment must be 'rgba'"),
    };
    Some(fault.member(member))
}

/// `what` each of two attachments has, with a note that names each view.
fn differ(pass: &RenderCommands, both: [(Location, String); 2], what: &str) -> Option<Fault> {
    let [(first, a), (second, b)] = both;
    let ((first, one), (second, other)) = (at(pass, first)?, at(pass, second)?);
    Some(invalid!(
        "{what} must be equal: {first}, {}, has {a}, and {second}, {}, has {b}",
        one.name(),
        other.name()
    ))
}

pub(super) fn sizes_differ(pass: &RenderCommands, both: [(Location, Extent3d); 2]) -> Option<Fault> {
    let fault =
        differ(pass, both.map(|(location, size)| (location, extent(size))), "the attachments' sizes")?;
    Some(fault.fix("when one is resized, such as a canvas, make the others again at that size"))
}

pub(super) fn sample_counts_differ(pass: &RenderCommands, both: [Location; 2]) -> Option<Fault> {
    let samples = |location| {
        Some((location, at(pass, location)?.1.raw.texture().descriptor().sample_count.to_string()))
    };
    differ(pass, [samples(both[0])?, samples(both[1])?], "the attachments' sampleCounts")
}

/// The view that is resolved into the one at `location`.
fn source_of(location: Location) -> Location {
    match location {
        Location::Color { index, .. } => Location::Color { index, resolve: false },
        Location::Depth => location,
    }
}

pub(super) fn resolve_formats(pass: &RenderCommands, target: Location) -> Option<Fault> {
    let format = |location| Some((location, term(at(pass, location)?.1.format())));
    differ(pass, [format(target)?, format(source_of(target))?], "the formats of a resolve")
}

pub(super) fn resolve_samples(pass: &RenderCommands, target: Location, from: u32, to: u32) -> Option<Fault> {
    if from > 1 {
        return unfit_target(
            pass,
            target,
            &format!("has sampleCount {to}, and a resolve target must have 1"),
        );
    }
    let ((member, view), (_, target)) = (at(pass, source_of(target))?, at(pass, target)?);
    let fault = invalid!(
        "{} has sampleCount 1, and only a multisampled view can be resolved into {}",
        view.name(),
        target.name()
    );
    Some(fault.member(member).fix("leave resolveTarget out, or draw to a texture with sampleCount: 4"))
}

pub(super) fn unfit_target(pass: &RenderCommands, location: Location, problem: &str) -> Option<Fault> {
    let (member, view) = at(pass, location)?;
    Some(invalid!("{} {problem}", view.name()).member(member))
}
