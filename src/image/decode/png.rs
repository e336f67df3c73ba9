//! PNG and APNG.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer, Rgba, RgbaImage, imageops};
use png::{BitDepth, ColorType, Decoder, DecodingError, Info, Limits, OutputInfo, Transformations};

use super::reader::packed;
use super::{CUT_SHORT, Frame, Profile, Result, check_room};

/// A profile is compressed, so a small file could hold a vast one.
const MAX_METADATA: usize = 1 << 28;

pub fn decode(file: &[u8]) -> Result<Frame> {
    read(file).map_err(|cause| match cause.downcast_ref() {
        Some(DecodingError::IoError(_)) => CUT_SHORT.into(),
        _ => cause,
    })
}

fn read(file: &[u8]) -> Result<Frame> {
    let mut decoder = Decoder::new_with_limits(Cursor::new(file), Limits { bytes: MAX_METADATA });
    decoder.set_ignore_text_chunk(true);
    let header = decoder.read_header_info()?;
    let ((width, height), is_deep) = (header.size(), header.bit_depth == BitDepth::Sixteen);
    check_room(width, height, is_deep)?;
    if header.color_type != ColorType::Indexed {
        decoder.set_transformations(Transformations::EXPAND);
    }

    let mut reader = decoder.read_info()?;
    let info = reader.info();
    let profile = profile_of(info);
    let orientation = info.exif_metadata.as_deref().and_then(Orientation::from_exif_chunk);
    // Such a file starts with a picture for programs that know no animation.
    if info.animation_control.is_some() && info.frame_control.is_none() {
        reader.next_frame_info()?;
    }
    let mut bytes = vec![0; reader.output_buffer_size().ok_or("it is too large")?];
    let output = reader.next_frame(&mut bytes)?;
    bytes.truncate(output.buffer_size());
    let mut image = match output.color_type {
        ColorType::Indexed => look_up(reader.info(), &output, &bytes).ok_or("it has no palette")?,
        color => {
            image_of(output.width, output.height, color, is_deep, bytes).ok_or("its pixels do not fill it")?
        }
    };
    if let Some(frame) =
        reader.info().frame_control.filter(|_| (output.width, output.height) != (width, height))
    {
        let mut whole = RgbaImage::new(width, height);
        imageops::replace(&mut whole, &image.into_rgba8(), frame.x_offset.into(), frame.y_offset.into());
        image = whole.into();
    }
    Ok(Frame { image, orientation: orientation.unwrap_or(Orientation::NoTransforms), profile })
}

/// An index past the palette's end gives its last colour, where the decoder would give black.
fn look_up(info: &Info, output: &OutputInfo, bytes: &[u8]) -> Option<DynamicImage> {
    let alphas = info.trns.as_deref().unwrap_or_default().iter().copied().chain(std::iter::repeat(255));
    let colors = info.palette.as_deref()?.as_chunks().0.iter().zip(alphas);
    let mut palette: Vec<_> = colors.map(|(&[r, g, b], a)| Rgba([r, g, b, a])).collect();
    palette.resize(256, *palette.last()?);
    let bits = output.bit_depth as usize;
    let image = DynamicImage::from(RgbaImage::from_fn(output.width, output.height, |x, y| {
        palette[packed(&bytes[y as usize * output.line_size..], x as usize, bits)]
    }));
    Some(if info.trns.is_some() { image } else { image.into_rgb8().into() })
}

fn image_of(
    width: u32,
    height: u32,
    color: ColorType,
    is_deep: bool,
    bytes: Vec<u8>,
) -> Option<DynamicImage> {
    use DynamicImage::*;
    if !is_deep {
        return match color.samples() {
            1 => ImageBuffer::from_raw(width, height, bytes).map(ImageLuma8),
            2 => ImageBuffer::from_raw(width, height, bytes).map(ImageLumaA8),
            3 => ImageBuffer::from_raw(width, height, bytes).map(ImageRgb8),
            _ => ImageBuffer::from_raw(width, height, bytes).map(ImageRgba8),
        };
    }
    let words: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect();
    match color.samples() {
        1 => ImageBuffer::from_raw(width, height, words).map(ImageLuma16),
        2 => ImageBuffer::from_raw(width, height, words).map(ImageLumaA16),
        3 => ImageBuffer::from_raw(width, height, words).map(ImageRgb16),
        _ => ImageBuffer::from_raw(width, height, words).map(ImageRgba16),
    }
}

/// The first of `cICP`, `iCCP`, `sRGB` and `gAMA` that can be used. `cHRM` counts only beside `gAMA`.
fn profile_of(info: &Info) -> Option<Profile> {
    let cicp = info.coding_independent_code_points.filter(|cicp| cicp.is_video_full_range_image);
    let cicp = cicp.and_then(|cicp| Profile::cicp(cicp.color_primaries, cicp.transfer_function));
    cicp.or_else(|| Profile::icc(info.icc_profile.as_deref()?)).or_else(|| {
        let gamma =
            info.gama_chunk.filter(|gamma| info.srgb.is_none() && gamma.into_scaled() != 0)?.into_value();
        let chromaticities = info.chrm_chunk.map(|chrm| {
            [chrm.white, chrm.red, chrm.green, chrm.blue].map(|(x, y)| [x.into_value(), y.into_value()])
        });
        // By itself, a gamma near 1 / 2.2 is taken to mean sRGB.
        let means_srgb = chromaticities.is_none() && (gamma * 2.2 - 1.0).abs() < 0.05;
        (!means_srgb).then_some(Profile::Gamma { exponent: 1.0 / gamma, chromaticities })
    })
}
