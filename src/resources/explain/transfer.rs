//! Every kind of copy, an encoder's or the queue's. wgpu has one error type for them all.
//!
//! Its errors often leave out the side, and may be of one part of a copy that we split. So they only choose the
//! words, and the numbers come from the script's arguments.

use wgpu::wgc::command::{CopySide, TransferError};
use wgpu::wgc::device::queue::QueueWriteError;
use wgpu::wgc::resource::TextureErrorDimension as Axis;

use super::{ByteCopy, Region, Rows};
use crate::error::terms::term;
use crate::error::{Fault, invalid};
use crate::resources::Texture;

#[derive(Clone, Copy)]
pub enum Transfer<'a> {
    Bytes(ByteCopy<'a>),
    /// Between a texture and rows of bytes, in either direction.
    Rows(Rows<'a>),
    Textures {
        source: Region<'a>,
        destination: Region<'a>,
    },
    /// To a texture, from rows that are ours.
    Image(Region<'a>),
}

impl<'a> Transfer<'a> {
    /// Given the queue's refusal to write to `texture`.
    #[cold]
    pub fn explain_write(self, fault: Fault, texture: &Texture) -> Fault {
        use QueueWriteError::*;
        fault.explain(|error: &QueueWriteError| match error {
            Transfer(error) => self.words(error),
            DestroyedResource(_) => Some(texture.destroyed().member("destination.texture")),
            Queue(_) | MemoryInitFailure(_) | InvalidResource(_) => None,
            _ => None,
        })
    }

    pub fn words(self, error: &TransferError) -> Option<Fault> {
        use TransferError::*;
        match *error {
            SameSourceDestinationBuffer => Some(self.bytes()?.same_buffer()),
            UnalignedCopySize(_) => Some(self.bytes()?.unaligned_size()),
            UnalignedBufferOffset(_) => match self.bytes() {
                Some(bytes) => bytes.unaligned_offset(),
                None => self.rows()?.unaligned_offset(),
            },
            BufferStartOffsetOverrun { side, .. } | BufferEndOffsetOverrun { side, .. } => match self.bytes()
            {
                Some(bytes) => Some(bytes.overrun(side)),
                None => self.rows()?.overrun(),
            },

            SizeOverflow => self.rows()?.overrun(),
            UnalignedBytesPerRow { .. } => self.rows()?.unaligned_bytes_per_row(),
            InvalidBytesPerRow => self.rows()?.short_bytes_per_row(),
            UnspecifiedBytesPerRow => self.rows()?.missing_bytes_per_row(),
            InvalidRowsPerImage => self.rows()?.short_rows_per_image(),
            UnspecifiedRowsPerImage => self.rows()?.missing_rows_per_image(),

            TextureOverrun { dimension, side, .. } => self.region(side)?.overrun(dimension),
            UnsupportedPartialTransfer { dimension, side, .. } => {
                let region = self.region(side)?;
                // To copy all of it would only lead to this next error.
                let is_hopeless = region.samples() > 1 && !matches!(self, Self::Textures { .. });
                if is_hopeless { Some(region.multisampled()) } else { region.partial(dimension) }
            }
            InvalidTextureAspect { .. } => self.either(Region::lacking_aspect),
            InvalidTextureMipLevel { .. } | InvalidMipLevel { .. } => self.either(Region::lacking_level),
            UnalignedCopyOriginX => self.either(|region| region.unaligned_origin(Axis::X)),
            UnalignedCopyOriginY => self.either(|region| region.unaligned_origin(Axis::Y)),
            UnalignedCopyWidth => self.either(|region| region.unaligned_size(Axis::X)),
            UnalignedCopyHeight => self.either(|region| region.unaligned_size(Axis::Y)),
            CopyAspectNotOne => Some(self.region(CopySide::Source)?.both_aspects()),
            InvalidSampleCount { .. } => Some(self.region(CopySide::Source)?.multisampled()),
            CopyFromForbiddenTextureFormat(_)
            | CopyFromForbiddenTextureFormatAspect { .. }
            | CopyToForbiddenTextureFormat(_)
            | CopyToForbiddenTextureFormatAspect { .. } => {
                Some(self.region(CopySide::Source)?.uncopyable_depth())
            }

            CopySrcMissingAspects => Some(self.region(CopySide::Source)?.one_aspect_of_two()),
            CopyDstMissingAspects => Some(self.region(CopySide::Destination)?.one_aspect_of_two()),
            InvalidCopyWithinSameTexture { .. } => self.both(overlap),
            TextureFormatsNotCopyCompatible { .. } => self.both(unlike_formats),
            SampleCountNotEqual { .. } => self.both(unlike_sample_counts),

            // Our own checks come first. The last is `writeBuffer`'s alone, which has words for it.
            MissingBufferUsage(_) | MissingTextureUsage(_) | BufferNotAvailable => None,
            // These are of wgpu's own copy of an image, which only browsers have.
            InvalidDimensionExternal | ExternalCopyToForbiddenTextureFormat(_) => None,
            MemoryInitFailure(_) | MissingDownlevelFlags(_) => None,
            _ => None,
        }
    }

    fn bytes(self) -> Option<ByteCopy<'a>> {
        if let Self::Bytes(bytes) = self { Some(bytes) } else { None }
    }

    fn rows(self) -> Option<Rows<'a>> {
        if let Self::Rows(rows) = self { Some(rows) } else { None }
    }

    /// With one texture, that is both sides.
    fn region(self, side: CopySide) -> Option<Region<'a>> {
        match (self, side) {
            (Self::Bytes(_), _) => None,
            (Self::Rows(Rows { region, .. }) | Self::Image(region), _)
            | (Self::Textures { source: region, .. }, CopySide::Source)
            | (Self::Textures { destination: region, .. }, CopySide::Destination) => Some(region),
        }
    }

    fn either(self, check: impl Fn(Region<'a>) -> Option<Fault>) -> Option<Fault> {
        [CopySide::Source, CopySide::Destination].into_iter().find_map(|side| check(self.region(side)?))
    }

    fn both(self, words: fn(Region, Region) -> Fault) -> Option<Fault> {
        Some(words(self.region(CopySide::Source)?, self.region(CopySide::Destination)?))
    }
}

fn overlap(source: Region, destination: Region) -> Fault {
    let (level, layer) = (source.info.mip_level, source.info.origin.z.max(destination.info.origin.z));
    invalid!(
        "source and destination both have array layer {layer} of mip level {level} of {}, and must have no layer in common",
        source.name()
    )
    .fix("copy to a second texture and back, even if the two rectangles do not overlap")
}

fn unlike_formats(source: Region, destination: Region) -> Fault {
    invalid!(
        "the formats may differ only by '-srgb', and are {} for the source {} and {} for the destination {}",
        term(source.format()),
        source.name(),
        term(destination.format()),
        destination.name()
    )
    .fix("convert in a render or compute pass, or copy through a buffer to keep the bytes as they are")
}

fn unlike_sample_counts(source: Region, destination: Region) -> Fault {
    let fault = invalid!(
        "the sampleCounts must be equal, and are {} for the source {} and {} for the destination {}",
        source.samples(),
        source.name(),
        destination.samples(),
        destination.name()
    );
    if source.samples() > 1 && source.format().has_color_aspect() {
        return fault.fix("to resolve the samples, make the destination a render pass's resolveTarget");
    }
    fault
}
