//! Vulkan wants each layer of depth or stencil to start at a multiple of 4 bytes in its buffer. For `writeTexture`, wgpu
//! stages rows as tightly as the driver prefers, which on some cards is with no padding. So each layer is written alone.

use wgpu::wgc::device::Device;
use wgpu::wgt::{Extent3d, TexelCopyBufferLayout};

use super::empty_copy::is_empty;
use super::texture_copy::{Side, fits, moved};
use crate::process::driver::quirks::Quirk;

/// A write of one layer.
pub struct Layer<'a> {
    pub destination: Side,
    pub bytes: &'a [u8],
    pub layout: TexelCopyBufferLayout,
    pub size: Extent3d,
}

/// The layers of a write that needs this, and otherwise none. The last comes first: it is valid only if the whole is.
pub fn apart<'a>(
    device: &Device,
    destination: &Side,
    bytes: &'a [u8],
    layout: &TexelCopyBufferLayout,
    size: Extent3d,
) -> Vec<Layer<'a>> {
    let (Some(stride), Some(rows)) = (layout.bytes_per_row, layout.rows_per_image) else { return Vec::new() };
    let is_at_risk = destination.texture.descriptor().format.is_depth_stencil_format()
        && size.depth_or_array_layers > 1
        && !rows.is_multiple_of(4)
        && Quirk::AlignsDepthLayers.affects(&device.adapter_info());
    if !is_at_risk || is_empty(size) || !fits(destination, size) {
        return Vec::new();
    }
    let image = u64::from(stride) * u64::from(rows);
    let start = |z: u32| {
        layout.offset.saturating_add(image.saturating_mul(z.into())).min(bytes.len() as u64) as usize
    };
    let layers = (0..size.depth_or_array_layers).rev().map(|z| Layer {
        destination: moved(destination, 0, z),
        bytes: &bytes[start(z)..start(z + 1)],
        layout: TexelCopyBufferLayout { offset: 0, ..*layout },
        size: Extent3d { depth_or_array_layers: 1, ..size },
    });
    layers.collect()
}
