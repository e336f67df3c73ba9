//! JPEG, by a port of the library that Chromium uses.

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};
use libjpeg_turbo_rs::{DecodeWarning, Decoder, JpegError, PixelFormat};

use super::reader::Reader;
use super::{CUT_SHORT, Frame, Profile, Result, check_room};
use crate::image::profile;

/// Each scan goes over the whole picture, however few bytes it has. This is Chromium's limit.
const MAX_SCANS: u32 = 100;

pub fn decode(file: &[u8], use_profile: bool) -> Result<Frame> {
    read(file, use_profile).map_err(|cause| match cause.downcast_ref() {
        Some(JpegError::UnexpectedEof) => CUT_SHORT.into(),
        _ => cause,
    })
}

fn read(file: &[u8], use_profile: bool) -> Result<Frame> {
    let mut decoder = Decoder::new(file)?;
    let header = decoder.header();
    let (width, height, channels) = (header.width.into(), header.height.into(), header.components.len());
    if header.precision != 8 {
        return Err(format!("it has {} bits a sample, and only 8 are supported", header.precision).into());
    }
    check_room(width, height, false)?;
    if decoder.has_multiple_scans() {
        find_end(file)?;
    }
    decoder.set_scan_limit(MAX_SCANS);
    decoder.set_block_smoothing(true);
    // So that it passes over stray bytes between segments. Any other warning means made-up pixels.
    decoder.set_lenient(true);
    decoder.set_output_format(match channels {
        1 => PixelFormat::Grayscale,
        4 => PixelFormat::Cmyk,
        _ => PixelFormat::Rgb,
    });
    let decoded = decoder.decode_image()?;
    match decoded.warnings.iter().find(|warning| !matches!(warning, DecodeWarning::ExtraneousData { .. })) {
        Some(DecodeWarning::TruncatedData { .. }) => return Err(CUT_SHORT.into()),
        Some(warning) => return Err(warning.to_string().into()),
        None => {}
    }

    let orientation = decoded.exif_orientation().and_then(Orientation::from_exif);
    let mut profile = decoded.icc_profile.as_deref().and_then(Profile::icc);
    let mut bytes = decoded.data;
    if channels == 4 {
        profile::convert_inks(&mut bytes, profile.take().filter(|_| use_profile).as_ref());
    }
    let image = match channels {
        1 => ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageLuma8),
        _ => ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageRgb8),
    };
    let image = image.ok_or("its pixels do not fill it")?;
    Ok(Frame { image, orientation: orientation.unwrap_or(Orientation::NoTransforms), profile })
}

/// A file that is cut between two scans lacks nothing that a decoder would miss, but its last marker.
fn find_end(file: &[u8]) -> Result<()> {
    let mut reader = Reader(file);
    loop {
        while reader.byte()? != 0xff {}
        match reader.0.first() {
            Some(0xd9) => return Ok(()),
            // An escaped byte, padding, or a marker with no length.
            None | Some(0x00 | 0x01 | 0xd0..=0xd8 | 0xff) => {}
            Some(_) => {
                reader.byte()?;
                let length = reader.big(2)?;
                reader.take(length.saturating_sub(2))?;
            }
        }
    }
}
