//! The device's part of <https://gpuweb.github.io/gpuweb/#dom-gpuqueue-copyexternalimagetotexture>.

use wgpu::wgc::resource::Labeled;
use wgpu::wgt::{self, TextureFormat, TextureUsages};

use super::Content;
use super::encoding::{Alpha, ColorSpace, Encoding, PixelFormat};
use super::pixels::Rect;
use crate::api::texture::Texture;
use crate::error::{Fault, Outcome, checked, ensure, format_name, invalid};
use crate::generated::idl::{ErrorFilter, Extent3DDict, TexelCopyTextureInfo};
use crate::timeline::Timeline;
use crate::timeline::queue::headroom;
use crate::timeline::queue::uploads as upload;

/// The source of a copy, and what the destination's colours mean.
pub struct ImageUpload {
    pub(super) content: Content,
    pub(super) rect: Rect,
    pub(super) flip_y: bool,
    pub(super) alpha: Alpha,
    pub(super) color_space: ColorSpace,
}

impl ImageUpload {
    pub fn run(self, t: &mut Timeline, destination: TexelCopyTextureInfo, size: Extent3DDict) -> Outcome {
        let texture = t.objects.get(destination.texture)?;
        let format =
            destination_format(texture).map_err(|fault| fault.about("GPUTexture", texture.raw.label()))?;

        // The source may be a canvas of this device, whose pixels only this thread can deliver.
        if self.content.0.get().is_none() {
            t.catch_up_fully();
            if !t.device.is_valid() {
                return Ok(());
            }
        }
        let encoding = Encoding { format, alpha: self.alpha, color_space: self.color_space };
        let pixels = self.content.wait().and_then(|pixels| pixels.extract(self.rect, self.flip_y, encoding));
        let pixels = pixels.map_err(|reason| Fault::new(ErrorFilter::OutOfMemory, reason))?;

        let bytes_per_row = Some(pixels.width * format.size() as u32);
        let layout = wgt::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: None };
        headroom::try_staging(&t.device, pixels.bytes.len() as u64)?;
        let destination = destination.resolve(&t.objects)?;
        checked(|| t.queue.write_texture(destination, &pixels.bytes, &layout, &size.into()))?;
        upload::count(t, pixels.bytes.len() as u64);
        Ok(())
    }
}

/// Checks what this copy demands beyond `writeTexture`.
fn destination_format(texture: &Texture) -> Result<PixelFormat, Fault> {
    let descriptor = texture.raw.descriptor();
    let needed = TextureUsages::COPY_DST | TextureUsages::RENDER_ATTACHMENT;
    ensure!(texture.usage.contains(needed), "its usage must include COPY_DST and RENDER_ATTACHMENT");
    ensure!(descriptor.dimension == wgt::TextureDimension::D2, "its dimension must be '2d'");
    Ok(match descriptor.format.remove_srgb_suffix() {
        TextureFormat::R8Unorm => PixelFormat::R8unorm,
        TextureFormat::Rg8Unorm => PixelFormat::Rg8unorm,
        TextureFormat::Rgba8Unorm => PixelFormat::Rgba8unorm,
        TextureFormat::Bgra8Unorm => PixelFormat::Bgra8unorm,
        TextureFormat::R16Unorm => PixelFormat::R16unorm,
        TextureFormat::Rg16Unorm => PixelFormat::Rg16unorm,
        TextureFormat::Rgba16Unorm => PixelFormat::Rgba16unorm,
        TextureFormat::R16Float => PixelFormat::R16float,
        TextureFormat::Rg16Float => PixelFormat::Rg16float,
        TextureFormat::Rgba16Float => PixelFormat::Rgba16float,
        TextureFormat::R32Float => PixelFormat::R32float,
        TextureFormat::Rg32Float => PixelFormat::Rg32float,
        TextureFormat::Rgba32Float => PixelFormat::Rgba32float,
        TextureFormat::Rgb10a2Unorm => PixelFormat::Rgb10a2unorm,
        TextureFormat::Rg11b10Ufloat => PixelFormat::Rg11b10ufloat,
        other => {
            let name = format_name(other);
            return Err(invalid!("its format must be a unorm or float color format, not {name}"));
        }
    })
}
