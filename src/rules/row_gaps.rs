//! Copies between a texture and rows of bytes that have gaps, which wgpu gets wrong on D3D12.
//!
//! - It takes the slices of a 3D texture to follow one another, whatever `rowsPerImage` says. They are copied one by one.
//! - An image that starts at no multiple of 512 bytes reaches its buffer in one piece, with zeros for what lies
//!   between its rows. Its rows are copied one by one.

use std::sync::Arc;

use wgpu::wgc::command::CommandEncoder;
use wgpu::wgc::device::Device;
use wgpu::wgt::{
    COPY_BYTES_PER_ROW_ALIGNMENT, CommandBufferDescriptor, CommandEncoderDescriptor, Extent3d,
    TexelCopyBufferLayout, TextureDimension,
};

use super::empty_copy::is_empty;
use super::texture_copy::{BufferSide, MOST_SCRATCH, Side as TextureSide, TextureCopier, fits, moved};
use crate::error::{Outcome, checked};
use crate::process::driver::quirks::Quirk;

const PLACEMENT_ALIGNMENT: u64 = 512;

/// wgpu takes 64 KiB for each row that it copies alone.
const MOST_LONE_ROWS: u64 = 1024;

/// The rows of a copy that has gaps. Rows are of blocks.
struct Rows {
    length: u32,
    count: u32,
    stride: u32,
    per_image: u32,
    block_height: u32,
    /// Whether the images are slices of a 3D texture, with gaps between them.
    has_spaced_slices: bool,
}

impl Rows {
    /// Nothing on other drivers, or if the copy plainly is not valid.
    fn of(
        device: &Device,
        side: &TextureSide,
        layout: &TexelCopyBufferLayout,
        size: Extent3d,
    ) -> Option<Self> {
        if is_empty(size) || !fits(side, size) {
            return None;
        }
        let descriptor = side.texture.descriptor();
        let (block_width, block_height) = descriptor.format.block_dimensions();
        let length = size.width / block_width * descriptor.format.block_copy_size(Some(side.aspect))?;
        let count = size.height / block_height;
        let (stride, per_image) = (layout.bytes_per_row?, layout.rows_per_image.unwrap_or(count));
        let has_spaced_slices = descriptor.dimension == TextureDimension::D3
            && size.depth_or_array_layers > 1
            && per_image > count;
        let rows = Self { length, count, stride, per_image, block_height, has_spaced_slices };
        let is_ordered = (1..=stride).contains(&length) && (1..=per_image).contains(&count);
        let is_at_risk =
            has_spaced_slices || (0..size.depth_or_array_layers.min(2)).any(|z| rows.loses_gaps(layout, z));
        (is_ordered && is_at_risk && Quirk::MisplacesGapsInCopies.affects(&device.adapter_info()))
            .then_some(rows)
    }

    fn offset(&self, layout: &TexelCopyBufferLayout, y: u32, z: u32) -> u64 {
        let rows = u64::from(self.per_image) * u64::from(z) + u64::from(y);
        layout.offset.saturating_add(rows.saturating_mul(self.stride.into()))
    }

    fn loses_gaps(&self, layout: &TexelCopyBufferLayout, z: u32) -> bool {
        self.count > 1
            && self.stride > self.length
            && !self.offset(layout, 0, z).is_multiple_of(PLACEMENT_ALIGNMENT)
    }

    fn starting_at(&self, side: &BufferSide, y: u32, z: u32) -> BufferSide {
        let layout = TexelCopyBufferLayout { offset: self.offset(&side.layout, y, z), ..side.layout };
        BufferSide { buffer: side.buffer.clone(), layout }
    }
}

/// Whether wgpu takes a copy as a whole. Its parts might be valid where it is not.
fn is_valid(device: &Arc<Device>, copy: impl FnOnce(&Arc<CommandEncoder>)) -> bool {
    let trial = || {
        let encoder = device.create_command_encoder(&CommandEncoderDescriptor::default());
        copy(&encoder);
        encoder.finish(&CommandBufferDescriptor::default())
    };
    checked(trial).is_ok()
}

pub fn to_texture(copier: &TextureCopier, source: &BufferSide, destination: &TextureSide, size: Extent3d) {
    let whole = |encoder: &Arc<CommandEncoder>| encoder.copy_buffer_to_texture(source, destination, &size);
    let rows = Rows::of(copier.device, destination, &source.layout, size);
    let Some(rows) = rows.filter(|rows| rows.has_spaced_slices && is_valid(copier.device, whole)) else {
        return whole(copier.encoder);
    };
    let slice = Extent3d { depth_or_array_layers: 1, ..size };
    for z in 0..size.depth_or_array_layers {
        copier.encoder.copy_buffer_to_texture(
            &rows.starting_at(source, 0, z),
            &moved(destination, 0, z),
            &slice,
        );
    }
}

pub fn to_buffer(
    copier: &mut TextureCopier,
    source: &TextureSide,
    destination: &BufferSide,
    size: Extent3d,
) -> Outcome {
    let whole = |encoder: &Arc<CommandEncoder>| encoder.copy_texture_to_buffer(source, destination, &size);
    let rows = Rows::of(copier.device, source, &destination.layout, size);
    let Some(rows) = rows.filter(|_| is_valid(copier.device, whole)) else {
        whole(copier.encoder);
        return Ok(());
    };
    let image = Extent3d { depth_or_array_layers: 1, ..size };
    // wgpu copies only whole words between buffers, and only whole images of depth or stencil.
    let is_in_words = rows.length.is_multiple_of(4) && destination.layout.offset.is_multiple_of(4);
    let is_divisible = source.texture.descriptor().format.has_color_aspect();
    let has_few_rows = u64::from(rows.count) * u64::from(size.depth_or_array_layers) <= MOST_LONE_ROWS;
    for z in 0..size.depth_or_array_layers {
        let (source, destination) = (moved(source, 0, z), rows.starting_at(destination, 0, z));
        let loses_gaps = rows.loses_gaps(&destination.layout, 0);
        if loses_gaps && is_in_words {
            through_scratch(copier, &rows, &source, &destination, image)?;
        } else if loses_gaps && is_divisible && has_few_rows {
            let row = Extent3d { height: rows.block_height, ..image };
            for y in 0..rows.count {
                let from = moved(&source, y * rows.block_height, 0);
                copier.encoder.copy_texture_to_buffer(&from, &rows.starting_at(&destination, y, 0), &row);
            }
        } else {
            copier.encoder.copy_texture_to_buffer(&source, &destination, &image);
        }
    }
    Ok(())
}

/// Copies one image to the start of a buffer of ours, in bands, and from there each row to its place.
fn through_scratch(
    copier: &mut TextureCopier,
    rows: &Rows,
    source: &TextureSide,
    destination: &BufferSide,
    image: Extent3d,
) -> Outcome {
    let stride = rows.length.next_multiple_of(COPY_BYTES_PER_ROW_ALIGNMENT);
    let is_divisible = source.texture.descriptor().format.has_color_aspect();
    let in_band = if is_divisible { rows.count.min(MOST_SCRATCH / stride) } else { rows.count };
    let scratch = BufferSide {
        buffer: copier.scratch(u64::from(stride) * u64::from(in_band))?,
        layout: TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None },
    };
    for first in (0..rows.count).step_by(in_band as usize) {
        let count = in_band.min(rows.count - first);
        let band = Extent3d { height: count * rows.block_height, ..image };
        copier.encoder.copy_texture_to_buffer(&moved(source, first * rows.block_height, 0), &scratch, &band);
        for y in 0..count {
            copier.encoder.copy_buffer_to_buffer(
                scratch.buffer.clone(),
                u64::from(y) * u64::from(stride),
                destination.buffer.clone(),
                rows.offset(&destination.layout, first + y, 0),
                Some(rows.length.into()),
            );
        }
    }
    Ok(())
}

/// The data of a `writeTexture` with no gaps between its slices, and its layout. Nothing if it can go as it is, or if
/// there is too little of it, which wgpu is to say.
pub fn packed(
    device: &Device,
    destination: &TextureSide,
    bytes: &[u8],
    layout: &TexelCopyBufferLayout,
    size: Extent3d,
) -> Option<(Vec<u8>, TexelCopyBufferLayout)> {
    let rows = Rows::of(device, destination, layout, size).filter(|rows| rows.has_spaced_slices)?;
    let row =
        |(y, z)| bytes.get(usize::try_from(rows.offset(layout, y, z)).ok()?..)?.get(..rows.length as usize);
    let places = (0..size.depth_or_array_layers).flat_map(|z| (0..rows.count).map(move |y| (y, z)));
    let packed = places.map(row).collect::<Option<Vec<_>>>()?.concat();
    Some((
        packed,
        TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(rows.length),
            rows_per_image: Some(rows.count),
        },
    ))
}
