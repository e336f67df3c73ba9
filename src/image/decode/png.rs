//! PNG and APNG.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};
use png::{BitDepth, ColorType, Decoder, DecodingError, Info, Limits, Transformations};

use super::{CUT_SHORT, Frame, MAX_ALLOCATION, Profile, Result, check_room};

pub fn decode(file: &[u8]) -> Result<Frame> {
    read(file).map_err(|cause| match cause.downcast_ref() {
        Some(DecodingError::IoError(_)) => CUT_SHORT.into(),
        _ => cause,
    })
}

fn read(file: &[u8]) -> Result<Frame> {
    let mut decoder = Decoder::new_with_limits(Cursor::new(file), Limits { bytes: MAX_ALLOCATION as usize });
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    let header = decoder.read_header_info()?;
    let ((width, height), is_deep) = (header.size(), header.bit_depth == BitDepth::Sixteen);
    check_room(width, height, is_deep)?;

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
    let mut image = image_of(output.width, output.height, output.color_type, is_deep, bytes)
        .ok_or("its pixels do not fill it")?;
    if let Some(frame) = reader.info().frame_control.filter(|_| (output.width, output.height) != (width, height)) {
        let mut whole = image::RgbaImage::new(width, height);
        image::imageops::replace(&mut whole, &image.into_rgba8(), frame.x_offset.into(), frame.y_offset.into());
        image = whole.into();
    }
    Ok(Frame { image, orientation: orientation.unwrap_or(Orientation::NoTransforms), profile })
}

fn image_of(width: u32, height: u32, color: ColorType, is_deep: bool, bytes: Vec<u8>) -> Option<DynamicImage> {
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
        let gamma = info.gama_chunk.filter(|gamma| info.srgb.is_none() && gamma.into_scaled() != 0)?.into_value();
        let chromaticities = info.chrm_chunk.map(|chrm| {
            [chrm.white, chrm.red, chrm.green, chrm.blue].map(|(x, y)| [x.into_value(), y.into_value()])
        });
        // By itself, a gamma near 1 / 2.2 is taken to mean sRGB.
        let means_srgb = chromaticities.is_none() && (gamma * 2.2 - 1.0).abs() < 0.05;
        (!means_srgb).then_some(Profile::Gamma { powers: [1.0 / gamma; 3], chromaticities })
    })
}
