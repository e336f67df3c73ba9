//! `texture-compression-unaligned`: a compressed texture whose first level ends in partial blocks.
//!
//! wgpu refuses to make one, but takes one that was made below it, and then treats that level as it does the smaller
//! levels of any compressed texture. It neither validates nor zeroes what it takes, so both are done here.

use std::sync::Arc;

use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{CreateTextureError, Texture, TextureDescriptor, TextureDimensionError};
use wgpu::wgt::{Extent3d, Origin3d, TextureAspect, TextureUsages};

use super::texture_copy::{Side, TextureCopier};
use crate::error::{Fault, Outcome};
use crate::process::driver::unaligned;
use crate::resources::destroy_texture;
use crate::timeline::Timeline;

pub fn has_partial_blocks(texture: &Texture) -> bool {
    let descriptor = texture.descriptor();
    descriptor.size != descriptor.size.physical_size(descriptor.format)
}

/// Nothing unless wgpu would refuse the texture for its partial blocks. It must go through `zero`, or be destroyed, before
/// any work that uses it is submitted.
pub fn create(device: &Arc<Device>, descriptor: &TextureDescriptor) -> Option<Result<Arc<Texture>, Fault>> {
    use TextureDimensionError::{NotMultipleOfBlockHeight, NotMultipleOfBlockWidth};

    if !descriptor.format.is_compressed() {
        return None;
    }
    let Err(CreateTextureError::InvalidDimension(
        NotMultipleOfBlockWidth { .. } | NotMultipleOfBlockHeight { .. },
    )) = device.validate_texture_descriptor(descriptor)
    else {
        return None;
    };
    if let Err(error) = check_the_rest(device, descriptor) {
        return Some(Err(Fault::from_wgpu(error)));
    }
    let writable =
        TextureDescriptor { usage: descriptor.usage | TextureUsages::COPY_DST, ..descriptor.clone() };
    // SAFETY: it has been validated, and the caller zeroes or destroys it.
    unsafe { unaligned::create_texture(device, &writable) }.map(|made| made.map_err(Fault::from_wgpu))
}

/// The rules that wgpu comes to after that of whole blocks. Of those, only the number of levels depends on the width or
/// the height. To round them up instead could allow a level more, or pass a limit.
fn check_the_rest(device: &Arc<Device>, descriptor: &TextureDescriptor) -> Result<(), CreateTextureError> {
    let (width, height) = descriptor.format.block_dimensions();
    let size = Extent3d { width, height, ..descriptor.size };
    device.validate_texture_descriptor(&TextureDescriptor {
        size,
        mip_level_count: 1,
        ..descriptor.clone()
    })?;
    let (requested, maximum) = (descriptor.mip_level_count, descriptor.size.max_mips(descriptor.dimension));
    if (1..=maximum).contains(&requested) {
        Ok(())
    } else {
        Err(CreateTextureError::InvalidMipLevelCount { requested, maximum })
    }
}

/// Submits at once, since wgpu would put a later `writeTexture()` before commands that waited.
pub fn zero(t: &mut Timeline, texture: &Arc<Texture>) -> Outcome {
    let (device, descriptor) = (t.device().clone(), texture.descriptor());
    let mut encoded = Ok(());
    let submitted = t.queue.submit_own(|encoder| {
        let mut copier = TextureCopier::new(&device, encoder);
        let mut levels = (0..).map_while(|level| Some((level, descriptor.mip_level_size(level)?)));
        encoded = levels.try_for_each(|(mip_level, size)| {
            let level = Side {
                texture: texture.clone(),
                mip_level,
                origin: Origin3d::ZERO,
                aspect: TextureAspect::All,
            };
            copier.copy_through_buffer(None, &level, size.physical_size(descriptor.format))
        });
    });
    // What the memory held before must not show.
    encoded.and(submitted.map(drop)).inspect_err(|_| destroy_texture(texture))
}
