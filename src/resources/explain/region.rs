//! The texture's side of a copy.

use std::sync::Arc;

use wgpu::wgc::resource::{Texture, TextureErrorDimension as Axis};
use wgpu::wgt::{Extent3d, TexelCopyTextureInfo, TextureAspect, TextureDimension, TextureFormat};

use super::{aspects_of, lacking_aspect, member_of};
use crate::error::terms::{count, extent, term};
use crate::error::{Fault, Named, invalid};

/// The texels that a copy reads or writes. A method that gives an `Option` gives nothing if they keep its rule.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    /// The argument that gives `info`.
    pub member: &'static str,
    pub info: &'a TexelCopyTextureInfo<Arc<Texture>>,
    /// The argument that gives `size`.
    pub size_member: &'static str,
    pub size: Extent3d,
}

impl Region<'_> {
    pub(super) fn format(self) -> TextureFormat {
        self.info.texture.descriptor().format
    }

    pub(super) fn samples(self) -> u32 {
        self.info.texture.descriptor().sample_count
    }

    pub(super) fn name(self) -> String {
        self.info.texture.name()
    }

    pub(super) fn lacking_aspect(self) -> Option<Fault> {
        let TexelCopyTextureInfo { texture, aspect, .. } = self.info;
        let is_lacking = !aspects_of(texture).any(|had| had == *aspect);
        is_lacking.then(|| lacking_aspect(format_args!("{}.aspect", self.member), *aspect, texture))
    }

    pub(super) fn lacking_level(self) -> Option<Fault> {
        let (level, total) = (self.info.mip_level, self.info.texture.descriptor().mip_level_count);
        (level >= total).then(|| {
            let (member, name) = (self.member, self.name());
            invalid!("{member}.mipLevel is {level}, and must be less than {total}, the number of mip levels of {name}")
        })
    }

    pub(super) fn overrun(self, axis: Axis) -> Option<Fault> {
        let ((coordinate, start), (side, length)) = (self.origin(axis), member_of(self.size, axis));
        let (level, mip) = (self.level_size()?, self.info.mip_level);
        let is_layered = self.info.texture.descriptor().dimension != TextureDimension::D3;
        let bound = match axis {
            Axis::Z if is_layered => {
                format!("the {} of {}", count(level.depth_or_array_layers, "array layer"), self.name())
            }
            Axis::X | Axis::Y | Axis::Z => {
                let side = if matches!(axis, Axis::Z) { "depth" } else { side };
                let at_level = if mip == 0 { String::new() } else { format!(" at mip level {mip}") };
                format!("the {side} of {}, which is {}{at_level}", self.name(), member_of(level, axis).1)
            }
        };
        let (member, size_member) = (self.member, self.size_member);
        let fault = invalid!(
            "{member}.origin.{coordinate} {start} + {size_member}.{side} {length} is beyond {bound}"
        );
        Some(fault.note(format!(
            "sizes: the copy is {}, and mip level {mip} is {}",
            extent(self.size),
            extent(level)
        )))
    }

    /// For a depth, stencil or multisampled texture.
    pub(super) fn partial(self, axis: Axis) -> Option<Fault> {
        let ((coordinate, start), (side, length)) = (self.origin(axis), member_of(self.size, axis));
        let Self { member, size_member, .. } = self;
        let level = self.level_size()?;
        let wrong = if start == 0 {
            format!("{size_member}.{side} is {length}, and must be {}", member_of(level, axis).1)
        } else {
            format!("{member}.origin.{coordinate} is {start}, and must be 0")
        };
        let kind = match self.samples() {
            1 => format!("the depth or stencil format {}", term(self.format())),
            samples => format!("a sampleCount of {samples}"),
        };
        let Extent3d { width, height, .. } = level;
        Some(
            invalid!("{wrong}, since {} has {kind} and can only be copied whole", self.name())
                .fix(format!("copy all {width}x{height} texels of mip level {}", self.info.mip_level)),
        )
    }

    pub(super) fn unaligned_origin(self, axis: Axis) -> Option<Fault> {
        let (coordinate, start) = self.origin(axis);
        self.within_block(format!("{}.origin.{coordinate}", self.member), start, axis)
    }

    pub(super) fn unaligned_size(self, axis: Axis) -> Option<Fault> {
        let (side, length) = member_of(self.size, axis);
        let fault = self.within_block(format!("{}.{side}", self.size_member), length, axis)?;
        let rounded = u64::from(length).next_multiple_of(self.block(axis).into());
        Some(fault.fix(format!("round it up to {rounded}, even where the mip level ends within a block")))
    }

    /// For a copy between textures.
    pub(super) fn one_aspect_of_two(self) -> Fault {
        let (member, aspect) = (self.member, term(self.info.aspect));
        invalid!(
            "{member}.aspect is {aspect}, and must be 'all', since depth and stencil of {} are copied together",
            self.name()
        )
    }

    /// For a copy to or from bytes.
    pub(super) fn both_aspects(self) -> Fault {
        let fault = invalid!(
            "{}.aspect is 'all', and must choose depth or stencil, since {} has both in its format {}",
            self.member,
            self.name(),
            term(self.format())
        );
        let can_copy_depth = self.member == "source" && self.format() == TextureFormat::Depth32FloatStencil8;
        fault.fix(if can_copy_depth {
            "use 'depth-only' or 'stencil-only'"
        } else {
            "use 'stencil-only'; the depth of this format cannot be copied this way"
        })
    }

    /// For a copy to or from bytes.
    pub(super) fn multisampled(self) -> Fault {
        let fault = invalid!(
            "{}.texture: the sampleCount of {} is {}, and must be 1",
            self.member,
            self.name(),
            self.samples()
        );
        fault.fix(if self.member == "source" {
            "give the render pass a resolveTarget, and copy from that"
        } else {
            "fill a texture with a sampleCount of 1, and draw that to this one"
        })
    }

    /// For a format whose depth cannot be turned into bytes, or made from them.
    pub(super) fn uncopyable_depth(self) -> Fault {
        let (member, name, format) = (self.member, self.name(), term(self.format()));
        let (verb, remedy) = if member == "source" {
            ("copied to a buffer", "use 'depth32float' or 'depth16unorm', or read the depth in a shader")
        } else {
            ("written from bytes", "use 'depth16unorm', or write frag_depth in a render pass")
        };
        let is_combined = self.format().has_stencil_aspect() && self.info.aspect == TextureAspect::DepthOnly;
        let only = if is_combined { ", only its stencil" } else { "" };
        invalid!("{member}.texture: {name} has the format {format}, whose depth cannot be {verb}{only}")
            .fix(remedy)
    }

    fn within_block(self, member: String, value: u32, axis: Axis) -> Option<Fault> {
        let (multiple, (width, height)) = (self.block(axis), self.format().block_dimensions());
        (!value.is_multiple_of(multiple)).then(|| {
            invalid!(
                "{member} is {value}, and must be a multiple of {multiple}, since the format {} of {} has blocks \
                 of {width}x{height} texels",
                term(self.format()),
                self.name()
            )
        })
    }

    fn block(self, axis: Axis) -> u32 {
        let (width, height) = self.format().block_dimensions();
        member_of(Extent3d { width, height, depth_or_array_layers: 1 }, axis).1
    }

    fn origin(self, axis: Axis) -> (&'static str, u32) {
        match axis {
            Axis::X => ("x", self.info.origin.x),
            Axis::Y => ("y", self.info.origin.y),
            Axis::Z => ("z", self.info.origin.z),
        }
    }

    /// In whole blocks.
    fn level_size(self) -> Option<Extent3d> {
        Some(self.info.texture.descriptor().mip_level_size(self.info.mip_level)?.physical_size(self.format()))
    }
}
