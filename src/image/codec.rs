//! Image files: PNG, JPEG, WebP, GIF and BMP in; PNG and JPEG out.

use std::io::Cursor;

use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::metadata::Orientation;
use image::{
    DynamicImage, EncodableLayout, ExtendedColorType, ImageDecoder, ImageEncoder, ImageError, ImageReader,
    Limits,
};

use super::encoding::{Alpha, ColorSpace, Encoding, PixelFormat};
use super::pixels::{Pixels, reserve};
use super::profile;

/// Decodes the first frame of a file and turns it upright. As in a browser, the bytes alone say which
/// format it is.
pub fn decode(file: &[u8], use_profile: bool) -> Result<Pixels, String> {
    let format = image::guess_format(file).map_err(|_| unknown_format(file))?;
    let name = format!("{format:?}").to_uppercase();
    if !format.reading_enabled() {
        return Err(format!("{name} is not supported, only {FORMATS}"));
    }
    let damaged = |error: ImageError| format!("the {name} file cannot be decoded: {error}");

    let mut reader = ImageReader::with_format(Cursor::new(file), format);
    let mut limits = Limits::default();
    // Room for the largest image that `reserve` allows, at 16 bits a channel.
    limits.max_alloc = Some(1 << 31);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    if width == 0 || height == 0 {
        return Err(format!("the {name} file has no pixels"));
    }
    let color = decoder.color_type();
    let deep = color.bytes_per_pixel() > color.channel_count();
    let format = if deep { PixelFormat::Rgba16unorm } else { PixelFormat::Rgba8unorm };
    reserve(width, height, 2 * format.size())?;

    // Damaged metadata does not keep a browser from showing the picture.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let icc = decoder.icc_profile().ok().flatten().filter(|_| use_profile);
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);

    let (width, height) = (image.width(), image.height());
    let bytes = if deep { image.into_rgba16().as_bytes().to_vec() } else { image.into_rgba8().into_raw() };
    let alpha = if color.has_alpha() { Alpha::Straight } else { Alpha::Opaque };
    let encoding = Encoding { format, alpha, color_space: ColorSpace::Srgb };
    let mut pixels = Pixels { width, height, encoding, bytes };
    if let Some(icc) = icc {
        profile::apply(&icc, &mut pixels);
    }
    Ok(pixels)
}

const FORMATS: &str = "PNG, JPEG, WebP, GIF and BMP";

/// The first bytes tell an SVG file, an error page or a Git LFS pointer at a glance.
fn unknown_format(file: &[u8]) -> String {
    if file.is_empty() {
        return "the file is empty".into();
    }
    let start = file[..file.len().min(32)].escape_ascii();
    format!("the file is none of {FORMATS}: it starts with \"{start}\"")
}

/// A PNG file, or with a quality from 1 to 100 a JPEG file.
pub fn encode(pixels: &Pixels, jpeg_quality: Option<u8>) -> Result<Vec<u8>, String> {
    let color_space = pixels.encoding.color_space;
    // JPEG has no alpha: the image is shown over black, which is its premultiplied colour.
    let alpha = if jpeg_quality.is_some() { Alpha::Premultiplied } else { Alpha::Straight };
    let encoding = Encoding { format: PixelFormat::Rgba8unorm, alpha, color_space };
    let mut pixels = pixels.extract(pixels.bounds(), false, encoding)?;

    let mut file = Vec::new();
    match jpeg_quality {
        Some(quality) => {
            let mut channel = (0..4).cycle();
            pixels.bytes.retain(|_| channel.next() != Some(3));
            write(JpegEncoder::new_with_quality(&mut file, quality), &pixels, ExtendedColorType::Rgb8)
        }
        None => {
            let encoder =
                PngEncoder::new_with_quality(&mut file, CompressionType::Level(3), FilterType::Adaptive);
            write(encoder, &pixels, ExtendedColorType::Rgba8)
        }
    }?;
    Ok(file)
}

fn write(mut encoder: impl ImageEncoder, pixels: &Pixels, color: ExtendedColorType) -> Result<(), String> {
    if pixels.encoding.color_space == ColorSpace::DisplayP3 {
        encoder.set_icc_profile(profile::display_p3()?).map_err(|error| error.to_string())?;
    }
    encoder.write_image(&pixels.bytes, pixels.width, pixels.height, color).map_err(|error| error.to_string())
}
