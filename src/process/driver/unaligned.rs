//! Compressed textures that end in partial blocks, made by wgpu's lower layer, since its core refuses them.

use std::sync::Arc;

use wgpu::hal::{self, Device as _};
use wgpu::wgc::device::Device;
use wgpu::wgc::instance::Adapter;
use wgpu::wgc::resource::{CreateTextureError, Texture, TextureDescriptor};
use wgpu::wgt::{Backend, TextureUsages, TextureUses};

/// These take any size. D3D12 does only on some drivers, and none of those has been tried.
#[cfg(not(target_vendor = "apple"))]
type Api = hal::api::Vulkan;
#[cfg(target_vendor = "apple")]
type Api = hal::api::Metal;

pub fn is_supported(adapter: &Adapter) -> bool {
    [<Api as hal::Api>::VARIANT, Backend::Noop].contains(&adapter.get_info().backend)
}

/// Nothing on another back end.
///
/// # Safety
///
/// `descriptor` must be of a compressed format, and valid but for its partial blocks. wgpu will not zero the texture,
/// so all of it must be written before any is read.
pub unsafe fn create_texture(
    device: &Arc<Device>,
    descriptor: &TextureDescriptor,
) -> Option<Result<Arc<Texture>, CreateTextureError>> {
    // SAFETY: the caller promises the same.
    unsafe { create_on::<Api>(device, descriptor) }.or_else(|| {
        // SAFETY: as above.
        unsafe { create_on::<hal::api::Noop>(device, descriptor) }
    })
}

/// # Safety
///
/// As for `create_texture`.
unsafe fn create_on<A: hal::Api>(
    device: &Arc<Device>,
    descriptor: &TextureDescriptor,
) -> Option<Result<Arc<Texture>, CreateTextureError>> {
    // A compressed format allows no others.
    let uses = [
        (TextureUsages::COPY_SRC, TextureUses::COPY_SRC),
        (TextureUsages::COPY_DST, TextureUses::COPY_DST),
        (TextureUsages::TEXTURE_BINDING, TextureUses::RESOURCE),
    ];
    let TextureDescriptor { size, mip_level_count, sample_count, dimension, format, usage, .. } = *descriptor;
    let lower = hal::TextureDescriptor {
        label: None,
        size,
        mip_level_count,
        sample_count,
        dimension,
        format,
        usage: uses.into_iter().filter_map(|(flag, uses)| usage.contains(flag).then_some(uses)).collect(),
        memory_flags: hal::MemoryFlags::empty(),
        texture_binding_view_dimension: None,
        view_formats: descriptor.view_formats.iter().copied().filter(|&view| view != format).collect(),
    };
    // SAFETY: nothing of the device is destroyed.
    let raw_device = unsafe { device.clone().as_hal::<A>() }?;
    // SAFETY: the descriptor is valid, and this back end takes partial blocks.
    let raw = match unsafe { raw_device.create_texture(&lower) } {
        Ok(raw) => Box::new(raw),
        Err(error) => return Some(Err(device.handle_hal_error_with_nonfatal_oom(error).into())),
    };
    // SAFETY: it is a new texture of this device and this descriptor, and the caller will write it.
    let (texture, error) =
        unsafe { device.create_texture_from_hal(raw, descriptor, TextureUses::UNINITIALIZED, true) };
    Some(error.map_or(Ok(texture), Err))
}
