//! The words for what wgpu refuses of a buffer, a texture, a view or a query set, and of a copy between them.
//!
//! wgpu's resources have usages that we added, so no usage is taken from its errors.

#![deny(clippy::wildcard_enum_match_arm)]

pub mod buffer;
mod byte_copy;
pub mod query_set;
mod region;
mod rows;
pub mod texture;
mod transfer;
pub mod view;

use std::fmt::Display;

use wgpu::wgc::device::MissingFeatures;
use wgpu::wgc::resource::{Texture, TextureErrorDimension};
use wgpu::wgt::{Extent3d, TextureAspect};

pub use self::byte_copy::{ByteCopy, Span};
pub use self::region::Region;
pub use self::rows::{Rows, Store};
pub use self::transfer::Transfer;
use crate::capabilities::features;
use crate::error::terms::{count, list, term};
use crate::error::{Fault, Named, invalid};
use crate::generated::idl::ErrorFilter;

/// If `fault` is a lack of memory, says how many `bytes` were wanted, and for `what`.
#[cold]
pub fn out_of_memory(fault: Fault, what: &str, bytes: u64) -> Fault {
    if fault.kind() != ErrorFilter::OutOfMemory {
        return fault;
    }
    let rounded = if bytes < 1 << 20 { String::new() } else { format!(" ({} MiB)", bytes >> 20) };
    let text = format!("the GPU has run out of memory for {what} of {}{rounded}", count(bytes, "byte"));
    fault
        .reworded(text)
        .fix("destroy() the buffers and textures that are no longer needed, or use smaller ones")
}

fn unaligned(member: impl Display, value: impl Display, multiple: impl Display) -> Fault {
    invalid!("{member} is {value}, and must be a multiple of {multiple}")
}

/// `what` is the thing that the script asked for.
fn lacking_feature(what: impl Display, missing: &MissingFeatures) -> Option<Fault> {
    let feature = features::name_of(missing.0)?;
    Some(invalid!("{what} needs the feature '{feature}', which this device lacks").needs_feature(feature))
}

/// The name of a GPUExtent3D's member, and its value.
fn member_of(size: Extent3d, axis: TextureErrorDimension) -> (&'static str, u32) {
    match axis {
        TextureErrorDimension::X => ("width", size.width),
        TextureErrorDimension::Y => ("height", size.height),
        TextureErrorDimension::Z => ("depthOrArrayLayers", size.depth_or_array_layers),
    }
}

/// The values of `aspect` that suit a texture.
fn aspects_of(texture: &Texture) -> impl Iterator<Item = TextureAspect> {
    let format = texture.descriptor().format;
    let depth = format.has_depth_aspect().then_some(TextureAspect::DepthOnly);
    let stencil = format.has_stencil_aspect().then_some(TextureAspect::StencilOnly);
    [Some(TextureAspect::All), depth, stencil].into_iter().flatten()
}

fn lacking_aspect(member: impl Display, aspect: TextureAspect, texture: &Texture) -> Fault {
    let (name, format) = (texture.name(), term(texture.descriptor().format));
    invalid!("{member} is {}, and the format {format} of {name} has no such aspect", term(aspect))
        .fix(format!("use {}", list(aspects_of(texture).map(term), "or")))
}
