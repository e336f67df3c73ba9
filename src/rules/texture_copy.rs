//! <https://gpuweb.github.io/gpuweb/#dom-gpucommandencoder-copytexturetotexture>
//!
//! wgpu is left only the copies that it gets right on every back end: of one layer, or between two 3D textures.
//!
//! - Of several layers, it has room for only two barriers, and panics if the layers were last used in different
//!   ways. They are copied one by one.
//! - Between a 2D array and a 3D texture, it steps through layers on both sides. These too are copied one by one.
//! - Vulkan cannot copy between 1D and another dimension, nor every D3D12 driver between any two. These go through
//!   a buffer.
//! - So do compressed blocks that overhang the edge of one mip level and not of the other, for which Vulkan has no
//!   valid extent.

use std::sync::Arc;

use wgpu::wgc::command::CommandEncoder;
use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{Buffer, BufferDescriptor, Texture};
use wgpu::wgt::{
    BufferUsages, COPY_BYTES_PER_ROW_ALIGNMENT, Extent3d, Origin3d, TexelCopyBufferInfo,
    TexelCopyBufferLayout, TexelCopyTextureInfo, TextureDimension,
};

use super::empty_copy::is_empty;
use crate::error::{Fault, Named, Outcome, checked, invalid};
use crate::process::driver::quirks::Quirk;

pub type Side = TexelCopyTextureInfo<Arc<Texture>>;
pub type BufferSide = TexelCopyBufferInfo<Arc<Buffer>>;

/// The most bytes that go through the buffer at a time. Any one row fits.
pub(super) const MOST_SCRATCH: u32 = 4 << 20;

/// wgpu takes the slices of a 3D texture for subresources, and even then only compares the first.
pub fn check_disjoint(source: &Side, destination: &Side) -> Outcome {
    let is_same_level =
        Arc::ptr_eq(&source.texture, &destination.texture) && source.mip_level == destination.mip_level;
    if !is_same_level || dimension(source) != TextureDimension::D3 {
        return Ok(());
    }
    let (level, name) = (source.mip_level, source.texture.name());
    Err(invalid!(
        "source and destination are both mip level {level} of {name}, and in a '3d' texture must be different levels"
    )
    .fix("copy to a second texture and back, even between different slices"))
}

/// Encodes one command buffer's copies of textures.
pub struct TextureCopier<'a> {
    pub(super) device: &'a Arc<Device>,
    pub(super) encoder: &'a Arc<CommandEncoder>,
    scratch: Option<Arc<Buffer>>,
}

impl<'a> TextureCopier<'a> {
    pub fn new(device: &'a Arc<Device>, encoder: &'a Arc<CommandEncoder>) -> Self {
        Self { device, encoder, scratch: None }
    }

    pub fn copy(&mut self, source: &Side, destination: &Side, size: Extent3d) -> Outcome {
        let layers = size.depth_or_array_layers;
        if is_empty(size)
            || !fits(source, size)
            || !fits(destination, size)
            || overlap(source, destination, layers)
        {
            // wgpu validates it, and copies nothing.
            self.encoder.copy_texture_to_texture(source, destination, &size);
        } else if self.needs_buffer(source, destination, size) {
            // With no layers, this only validates.
            self.encoder.copy_texture_to_texture(
                source,
                destination,
                &Extent3d { depth_or_array_layers: 0, ..size },
            );
            self.copy_through_buffer(Some(source), destination, size)?;
        } else if [dimension(source), dimension(destination)].contains(&TextureDimension::D2) {
            let one_layer = Extent3d { depth_or_array_layers: 1, ..size };
            for z in 0..layers {
                self.encoder.copy_texture_to_texture(
                    &moved(source, 0, z),
                    &moved(destination, 0, z),
                    &one_layer,
                );
            }
        } else {
            self.encoder.copy_texture_to_texture(source, destination, &size);
        }
        Ok(())
    }

    fn needs_buffer(&self, source: &Side, destination: &Side, size: Extent3d) -> bool {
        let dimensions @ [from, to] = [dimension(source), dimension(destination)];
        let cannot_cross = || {
            dimensions.contains(&TextureDimension::D1)
                || Quirk::CopiesOnlyWithinADimension.affects(&self.device.adapter_info())
        };
        (from != to && cannot_cross()) || within_edges(source, size) != within_edges(destination, size)
    }

    /// Goes in parts: as many whole images as fit, or else some rows of one. With no `source`, it writes what the
    /// buffer holds, which is zeros if this copier has had no other work.
    pub(super) fn copy_through_buffer(
        &mut self,
        source: Option<&Side>,
        destination: &Side,
        size: Extent3d,
    ) -> Outcome {
        let format = destination.texture.descriptor().format;
        // Only a depth format has none. It is 2D and not compressed, so wgpu has refused the copy.
        let Some(block_bytes) = format.block_copy_size(None) else { return Ok(()) };
        let (block_width, block_height) = format.block_dimensions();
        let bytes_per_row =
            (size.width.div_ceil(block_width) * block_bytes).next_multiple_of(COPY_BYTES_PER_ROW_ALIGNMENT);
        let most_rows = (MOST_SCRATCH / bytes_per_row).max(1);
        let rows = size.height.div_ceil(block_height).min(most_rows);
        let images = size.depth_or_array_layers.min(most_rows / rows);
        let scratch = TexelCopyBufferInfo {
            buffer: self.scratch(u64::from(bytes_per_row * rows * images))?,
            layout: TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some(bytes_per_row),
                rows_per_image: Some(rows),
            },
        };
        let height = rows * block_height;
        for z in (0..size.depth_or_array_layers).step_by(images as usize) {
            for y in (0..size.height).step_by(height as usize) {
                let part = Extent3d {
                    width: size.width,
                    height: height.min(size.height - y),
                    depth_or_array_layers: images.min(size.depth_or_array_layers - z),
                };
                if let Some(source) = source {
                    self.encoder.copy_texture_to_buffer(&moved(source, y, z), &scratch, &part);
                }
                self.encoder.copy_buffer_to_texture(&scratch, &moved(destination, y, z), &part);
            }
        }
        Ok(())
    }

    pub(super) fn scratch(&mut self, least: u64) -> Result<Arc<Buffer>, Fault> {
        if let Some(buffer) = self.scratch.as_ref().filter(|buffer| buffer.size() >= least) {
            return Ok(buffer.clone());
        }
        let buffer = checked(|| {
            self.device.create_buffer(&BufferDescriptor {
                label: None,
                size: least.next_power_of_two().min(self.device.limits().max_buffer_size).max(least),
                usage: BufferUsages::COPY_SRC | BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        })?;
        Ok(self.scratch.insert(buffer).clone())
    }
}

fn dimension(side: &Side) -> TextureDimension {
    side.texture.descriptor().dimension
}

/// Whether the copy lies within its mip level, counted in whole blocks.
pub(super) fn fits(side: &Side, size: Extent3d) -> bool {
    let descriptor = side.texture.descriptor();
    descriptor.mip_level_size(side.mip_level).is_some_and(|level| {
        let level = level.physical_size(descriptor.format);
        let within = |start: u32, length: u32, end: u32| start <= end && length <= end - start;
        within(side.origin.x, size.width, level.width)
            && within(side.origin.y, size.height, level.height)
            && within(side.origin.z, size.depth_or_array_layers, level.depth_or_array_layers)
    })
}

/// The width and height of the part of the copy that is not in a block's overhang.
fn within_edges(side: &Side, size: Extent3d) -> Option<(u32, u32)> {
    let level = side.texture.descriptor().mip_level_size(side.mip_level)?;
    Some((
        size.width.min(level.width.saturating_sub(side.origin.x)),
        size.height.min(level.height.saturating_sub(side.origin.y)),
    ))
}

fn overlap(source: &Side, destination: &Side, layers: u32) -> bool {
    Arc::ptr_eq(&source.texture, &destination.texture)
        && source.mip_level == destination.mip_level
        && source.origin.z.abs_diff(destination.origin.z) < layers
}

pub(super) fn moved(side: &Side, y: u32, z: u32) -> Side {
    let origin = Origin3d { x: side.origin.x, y: side.origin.y + y, z: side.origin.z + z };
    Side { origin, ..side.clone() }
}
