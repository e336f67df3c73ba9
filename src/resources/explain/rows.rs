//! The side of a copy that has a texture's texels as rows of bytes.

use wgpu::wgc::resource::Buffer;
use wgpu::wgt::{COPY_BYTES_PER_ROW_ALIGNMENT, TexelCopyBufferLayout};

use super::{Region, unaligned};
use crate::error::terms::{count, extent, term};
use crate::error::{Fault, Named, invalid};

const FOURTH_BYTE: &str = "the data has 3 bytes for each texel, as no format does: add a fourth to each";

/// Where the rows are.
#[derive(Clone, Copy)]
pub enum Store<'a> {
    Buffer(&'a Buffer),
    /// The `data` of `writeTexture`, with its length.
    Data(u64),
}

#[derive(Clone, Copy)]
pub struct Rows<'a> {
    /// The argument that gives `layout`.
    pub member: &'static str,
    pub layout: TexelCopyBufferLayout,
    pub store: Store<'a>,
    pub region: Region<'a>,
}

/// The copy's size in texel blocks. The type is wide enough for any product of these and a layout's members.
struct Blocks {
    bytes_each: u128,
    per_row: u128,
    rows: u128,
    images: u128,
}

impl Blocks {
    fn row_bytes(&self) -> u128 {
        self.per_row * self.bytes_each
    }
}

impl Rows<'_> {
    pub(super) fn unaligned_offset(self) -> Option<Fault> {
        let (format, member) = (self.region.format(), self.member);
        let (multiple, reason) = if format.is_depth_stencil_format() {
            (4, "for the depth or stencil format".into())
        } else {
            (self.blocks()?.bytes_each, format!("the size of a {} of", self.unit()))
        };
        let (offset, format) = (self.layout.offset, term(format));
        Some(invalid!("{member}.offset is {offset}, and must be a multiple of {multiple}, {reason} {format}"))
    }

    pub(super) fn unaligned_bytes_per_row(self) -> Option<Fault> {
        let member = format_args!("{}.bytesPerRow", self.member);
        let fault =
            self.with_stride(unaligned(member, self.layout.bytes_per_row?, COPY_BYTES_PER_ROW_ALIGNMENT))?;
        Some(if self.member == "source" {
            fault.fix("or use queue.writeTexture(), which needs no padding")
        } else {
            fault
        })
    }

    pub(super) fn short_bytes_per_row(self) -> Option<Fault> {
        let (member, given, least) = (self.member, self.layout.bytes_per_row?, self.blocks()?.row_bytes());
        self.with_stride(invalid!(
            "{member}.bytesPerRow is {given}, and must be at least the {least} bytes of a row"
        ))
    }

    pub(super) fn missing_bytes_per_row(self) -> Option<Fault> {
        let (member, Region { size_member, size, .. }) = (self.member, self.region);
        self.with_stride(invalid!(
            "{member}.bytesPerRow is required, since a {size_member} of {} has more than one row",
            extent(size)
        ))
    }

    pub(super) fn short_rows_per_image(self) -> Option<Fault> {
        let (member, given, least) = (self.member, self.layout.rows_per_image?, self.blocks()?.rows);
        let Region { size_member, size, .. } = self.region;
        let rows = count(least, if self.region.format().is_compressed() { "block row" } else { "row" });
        Some(
            invalid!(
                "{member}.rowsPerImage is {given}, and must be at least the {rows} of {size_member}.height {}",
                size.height
            )
            .note(format!("texture: {}", self.region.name())),
        )
    }

    pub(super) fn missing_rows_per_image(self) -> Option<Fault> {
        let (member, Region { size_member, size, .. }) = (self.member, self.region);
        let (images, rows) = (size.depth_or_array_layers, self.blocks()?.rows);
        Some(
            invalid!("{member}.rowsPerImage is required, since {size_member}.depthOrArrayLayers is {images}")
                .note(format!("texture: {}", self.region.name()))
                .fix(format!("add rowsPerImage: {rows}, if each image follows the last with no gap")),
        )
    }

    pub(super) fn overrun(self) -> Option<Fault> {
        let (member, offset, blocks) = (self.member, self.layout.offset, self.blocks()?);
        let stride = self.layout.bytes_per_row.map_or(blocks.row_bytes(), u128::from);
        let (full_rows, bytes) = self.extent_with(&blocks, stride);
        let needed = u128::from(offset) + bytes;
        let (whole, remedy) = match self.store {
            Store::Buffer(buffer) => (
                format!("the {} of {}", count(buffer.size(), "byte"), buffer.name()),
                format!("create the buffer with a size of at least {needed}"),
            ),
            Store::Data(length) => (
                format!("the {} of data", count(length, "byte")),
                format!("give at least {needed} bytes of data"),
            ),
        };
        let mut fault =
            invalid!("{member}.offset {offset} + the {} of the copy is beyond {whole}", count(bytes, "byte"));
        if full_rows > 0 {
            let (rows, last) = (count(full_rows, "row"), bytes - full_rows * stride);
            fault = fault.note(format!("copy: {rows} × bytesPerRow {stride} + a last row of {last} bytes"));
        }
        fault = fault.note(self.row_note(&blocks));
        if self.is_rgb(&blocks) {
            return Some(fault.fix(FOURTH_BYTE));
        }
        Some(fault.fix(format!("{remedy}, or copy less")))
    }

    /// Adds what a row takes, and the `bytesPerRow` that would do.
    fn with_stride(self, fault: Fault) -> Option<Fault> {
        let blocks = self.blocks()?;
        let row = blocks.row_bytes();
        let remedy = match self.store {
            Store::Data(_) if self.is_rgb(&blocks) => format!("{FOURTH_BYTE}, and use bytesPerRow: {row}"),
            Store::Data(_) => format!("use bytesPerRow: {row}, if each row follows the last with no gap"),
            Store::Buffer(buffer) => {
                let least = row.max(self.layout.bytes_per_row.unwrap_or(0).into());
                let stride = least.next_multiple_of(COPY_BYTES_PER_ROW_ALIGNMENT.into());
                let needed = u128::from(self.layout.offset) + self.extent_with(&blocks, stride).1;
                let padding = match stride - row {
                    0 => String::new(),
                    padding => format!(", with {} of padding after each row", count(padding, "byte")),
                };
                let (name, size) = (buffer.name(), buffer.size());
                let room = if needed > size.into() {
                    format!("; {name} then needs a size of at least {needed}, and has {size}")
                } else {
                    String::new()
                };
                format!("use bytesPerRow: {stride}{padding}{room}")
            }
        };
        Some(fault.note(self.row_note(&blocks)).fix(remedy))
    }

    /// Whether the data looks like that of a decoder which leaves out alpha.
    fn is_rgb(self, blocks: &Blocks) -> bool {
        let texels = blocks.per_row * blocks.rows * blocks.images;
        let is_three_each = matches!(self.store, Store::Data(length) if u128::from(length) == 3 * texels);
        is_three_each && texels > 0 && blocks.bytes_each == 4 && self.layout.offset == 0
    }

    fn row_note(self, blocks: &Blocks) -> String {
        format!(
            "row: {} × {} of {} = {}, for {}",
            count(blocks.per_row, self.unit()),
            count(blocks.bytes_each, "byte"),
            term(self.region.format()),
            count(blocks.row_bytes(), "byte"),
            self.region.name()
        )
    }

    /// How many rows of `stride` bytes come before the last, and how many bytes the copy spans.
    fn extent_with(self, blocks: &Blocks, stride: u128) -> (u128, u128) {
        let Some(earlier_images) = blocks.images.checked_sub(1) else { return (0, 0) };
        let rows_per_image = self.layout.rows_per_image.map_or(blocks.rows, u128::from).max(blocks.rows);
        let full_rows = earlier_images * rows_per_image + blocks.rows.saturating_sub(1);
        (full_rows, full_rows * stride + if blocks.rows == 0 { 0 } else { blocks.row_bytes() })
    }

    fn blocks(self) -> Option<Blocks> {
        let (format, size) = (self.region.format(), self.region.size);
        let (width, height) = format.block_dimensions();
        Some(Blocks {
            bytes_each: format.block_copy_size(Some(self.region.info.aspect))?.into(),
            per_row: size.width.div_ceil(width).into(),
            rows: size.height.div_ceil(height).into(),
            images: size.depth_or_array_layers.into(),
        })
    }

    fn unit(self) -> &'static str {
        if self.region.format().is_compressed() { "block" } else { "texel" }
    }
}
