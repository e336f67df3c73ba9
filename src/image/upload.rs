//! The device's part of <https://gpuweb.github.io/gpuweb/#dom-gpuqueue-copyexternalimagetotexture>.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use wgpu::wgc::resource;
use wgpu::wgt::{self, TextureFormat};

use super::content::Content;
use super::encoding::{Alpha, ColorSpace, Encoding, PixelFormat};
use super::pixels::{Pixels, Rect};
use super::video::{Drawing, Frame};
use crate::error::terms::term;
use crate::error::{Fault, Named, Outcome, ensure, invalid};
use crate::generated::idl::ErrorFilter;
use crate::timeline::Timeline;

/// How often a thread that waits for another device's canvas looks whether its own device has ended.
const CHECK_FOR_END: Duration = Duration::from_millis(100);

pub enum Source {
    Image(Content),
    Frame(Box<Frame>),
}

/// The source of a copy, and what the destination's colours mean.
pub struct ImageUpload {
    pub source: Source,
    pub rect: Rect,
    pub flip_y: bool,
    pub alpha: Alpha,
    pub color_space: ColorSpace,
}

impl ImageUpload {
    pub fn run(
        self,
        t: &mut Timeline,
        destination: wgt::TexelCopyTextureInfo<Arc<resource::Texture>>,
        size: wgt::Extent3d,
    ) -> Outcome {
        let Self { source, rect, flip_y, alpha, color_space } = self;
        let format =
            destination_format(&destination.texture).map_err(|fault| fault.member("destination.texture"))?;
        let encoding = Encoding { format, alpha, color_space };
        let extract = |pixels: &Pixels| pixels.extract(rect, flip_y, encoding);
        let pixels = match source {
            Source::Image(content) if wait_for_canvas(&content, t) => content.wait().and_then(extract),
            Source::Frame(frame) if wait_for_canvas(frame.first_plane(), t) => {
                let drawing = Drawing { rect, flip_y, alpha, target: &destination };
                if size.depth_or_array_layers == 1 && frame.draw(t, &drawing).is_ok() {
                    return Ok(());
                }
                // The write says what is wrong with the destination, and can take a frame that fits in no texture.
                frame.pixels().and_then(|pixels| extract(&pixels))
            }
            Source::Image(_) | Source::Frame(_) => return Ok(()),
        };
        let pixels = pixels.map_err(|reason| Fault::new(ErrorFilter::OutOfMemory, reason))?;

        let bytes_per_row = Some(pixels.width * format.size() as u32);
        let layout = wgt::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: None };
        t.queue.write_texture(destination, pixels.bytes, &layout, &size)
    }
}

/// Says whether the pixels came before this device ended.
///
/// The canvas may be this device's, whose pixels only this thread can deliver. If it is another's, that one's
/// thread may in turn be waiting for a canvas of this one. It can only be one that was read earlier, so
/// delivering all of those first rules out a deadlock.
pub(super) fn wait_for_canvas(content: &Content, t: &mut Timeline) -> bool {
    if content.has_arrived() {
        return true;
    }
    t.queue.catch_up();
    let (sender, arrival) = mpsc::channel();
    content.on_arrival(move || _ = sender.send(()));
    while t.device().is_valid() && !t.link().is_closed() {
        if arrival.recv_timeout(CHECK_FOR_END) != Err(RecvTimeoutError::Timeout) {
            return true;
        }
    }
    false
}

/// Checks what this copy demands beyond `writeTexture`.
fn destination_format(texture: &resource::Texture) -> Result<PixelFormat, Fault> {
    let descriptor = texture.descriptor();
    ensure!(
        descriptor.dimension == wgt::TextureDimension::D2,
        "the dimension of {} is {}, and must be '2d'",
        texture.name(),
        term(descriptor.dimension)
    );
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
        _ => {
            let (name, format) = (texture.name(), term(descriptor.format));
            return Err(invalid!(
                "the format of {name} is {format}, and must be a unorm or float color format"
            )
            .fix(
                "use one such as 'rgba8unorm' or 'rgba16float', or give writeTexture() the bytes themselves",
            ));
        }
    })
}
