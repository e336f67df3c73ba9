//! Writes PNG and JPEG files.

use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};

use super::encoding::{Alpha, ColorSpace, Encoding, PixelFormat};
use super::pixels::Pixels;
use super::profile;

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
