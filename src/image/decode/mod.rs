//! Reads image files as Chromium does, with a module for each format.

mod avif;
mod bmp;
mod gif;
pub mod golden;
mod heif;
mod ico;
mod jpeg;
mod jpeg_segments;
mod png;
mod reader;
mod webp;
mod yuv;

use image::metadata::Orientation;
use image::{DynamicImage, EncodableLayout, ImageDecoder, ImageFormat, Limits};

use super::encoding::{Alpha, ColorSpace, Encoding, PixelFormat};
use super::pixels::{Pixels, reserve};
use super::profile::Profile;

/// Why a file is refused.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const FORMATS: &str = "PNG, JPEG, WebP, AVIF, GIF, BMP and ICO";
const CUT_SHORT: &str = "it is cut short";

/// A file's first frame, as it is stored.
struct Frame {
    image: DynamicImage,
    orientation: Orientation,
    profile: Option<Profile>,
}

impl Frame {
    fn new(image: impl Into<DynamicImage>, profile: Option<Profile>) -> Self {
        Self { image: image.into(), orientation: Orientation::NoTransforms, profile }
    }

    fn into_pixels(self, use_profile: bool) -> std::result::Result<Pixels, String> {
        let Self { mut image, orientation, profile } = self;
        image.apply_orientation(orientation);
        let (width, height, color) = (image.width(), image.height(), image.color());
        let (format, bytes) = if color.bytes_per_pixel() > color.channel_count() {
            (PixelFormat::Rgba16unorm, image.into_rgba16().as_bytes().to_vec())
        } else {
            (PixelFormat::Rgba8unorm, image.into_rgba8().into_raw())
        };
        let alpha = if color.has_alpha() { Alpha::Straight } else { Alpha::Opaque };
        let encoding = Encoding { format, alpha, color_space: ColorSpace::Srgb };
        let mut pixels = Pixels { width, height, encoding, bytes };
        if let Some(profile) = profile.filter(|_| use_profile) {
            profile.apply(&mut pixels, !color.has_color())?;
        }
        Ok(pixels)
    }
}

/// Decodes the first frame of a file and turns it upright. As in a browser, the bytes alone say which
/// format it is.
pub fn decode(file: &[u8], use_profile: bool) -> std::result::Result<Pixels, String> {
    let (name, frame) = match image::guess_format(file) {
        _ if heif::is_avif(file) => ("AVIF", avif::decode(file)),
        _ if ico::is_icon(file) => ("ICO", ico::decode(file)),
        Ok(ImageFormat::Avif) => ("AVIF", avif::decode(file)),
        Ok(ImageFormat::Bmp) => ("BMP", bmp::decode(file)),
        Ok(ImageFormat::Gif) => ("GIF", gif::decode(file)),
        Ok(ImageFormat::Jpeg) => ("JPEG", jpeg::decode(file)),
        Ok(ImageFormat::Png) => ("PNG", png::decode(file)),
        Ok(ImageFormat::WebP) => ("WebP", webp::decode(file)),
        Ok(format) => return Err(format!("{} is not supported, only {FORMATS}", name_of(format))),
        Err(_) => return Err(unknown_format(file)),
    };
    let pixels = frame
        .map_err(|cause| cause.to_string().trim().trim_matches('"').to_owned())
        .and_then(|frame| frame.into_pixels(use_profile));
    pixels.map_err(|cause| format!("the {name} file cannot be decoded: {cause}"))
}

fn name_of(format: ImageFormat) -> String {
    format!("{format:?}").to_uppercase()
}

/// The first bytes tell an error page or a Git LFS pointer at a glance.
fn unknown_format(file: &[u8]) -> String {
    if file.is_empty() {
        return "the file is empty".into();
    }
    let start = file[..file.len().min(32)].escape_ascii();
    let text = String::from_utf8_lossy(&file[..file.len().min(1024)]);
    let is_svg = text.contains("<svg") && !text.contains("<html");
    let advice =
        if is_svg { ". As in a browser, only an <img> reads SVG, of the type image/svg+xml" } else { "" };
    format!("the file is none of {FORMATS}: it starts with \"{start}\"{advice}")
}

/// Goes before a decoder makes its pixels, of which `into_pixels` may make a copy.
fn check_room(width: u32, height: u32, is_deep: bool) -> Result<()> {
    if width == 0 || height == 0 {
        return Err("it has no pixels".into());
    }
    reserve(width, height, if is_deep { 16 } else { 8 })?;
    Ok(())
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    // Room for the largest image that `reserve` allows, at 16 bits a channel.
    limits.max_alloc = Some(1 << 31);
    limits
}

/// The pixels that a decoder of the `image` crate gives.
fn read_image(mut decoder: impl ImageDecoder) -> Result<DynamicImage> {
    let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
    check_room(width, height, color.bytes_per_pixel() > color.channel_count())?;
    decoder.set_limits(limits())?;
    Ok(DynamicImage::from_decoder(decoder)?)
}
