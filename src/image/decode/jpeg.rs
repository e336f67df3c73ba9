//! JPEG.

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::reader::Reader;
use super::{Frame, Profile, Result, check_room};

/// Each scan goes over the whole picture, however few bytes it has. This is Chromium's limit.
const MAX_SCANS: usize = 100;

const START_OF_SCAN: u8 = 0xda;
const END_OF_IMAGE: u8 = 0xd9;

pub fn decode(file: &[u8]) -> Result<Frame> {
    let file = segments_of(file)?;
    // Unless it is strict, the decoder makes up the pixels that it cannot read.
    let options = DecoderOptions::default()
        .set_strict_mode(true)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_max_scans(MAX_SCANS);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file.as_slice()), options);
    decoder.decode_headers()?;
    let info = decoder.info().ok_or("it has no header")?;
    let (width, height) = (info.width.into(), info.height.into());
    check_room(width, height, false)?;

    let is_grey = info.components == 1;
    decoder.set_options(options.jpeg_set_out_colorspace(if is_grey {
        ColorSpace::Luma
    } else {
        ColorSpace::RGB
    }));
    let bytes = decoder.decode()?;
    let image = match is_grey {
        true => ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageLuma8),
        false => ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageRgb8),
    };
    let read_profile = if info.components == 4 { Profile::icc_of_inks } else { Profile::icc };
    let orientation = decoder.exif().and_then(|exif| Orientation::from_exif_chunk(exif));
    Ok(Frame {
        image: image.ok_or("its pixels do not fill it")?,
        orientation: orientation.unwrap_or(Orientation::NoTransforms),
        profile: decoder.icc_profile().and_then(|icc| read_profile(&icc)),
    })
}

/// The file without the stray bytes that some programs leave between segments, which a strict decoder refuses.
/// It must have its last marker, which is all that a decoder could miss in one that is cut between two scans.
fn segments_of(file: &[u8]) -> Result<Vec<u8>> {
    let mut reader = Reader(file);
    let mut kept = Vec::new();
    kept.try_reserve_exact(file.len())?;
    let (mut is_in_scan, mut scans) = (false, 0);
    loop {
        let before = reader.take(reader.0.iter().position(|&byte| byte == 0xff).unwrap_or(usize::MAX))?;
        let mut marker = reader.byte()?;
        while marker == 0xff {
            marker = reader.byte()?;
        }
        if is_in_scan {
            kept.extend_from_slice(before);
        } else if marker == 0 {
            continue;
        }
        kept.extend([0xff, marker]);
        match marker {
            END_OF_IMAGE => return Ok(kept),
            // An escaped byte, or a marker with no length.
            0x00 | 0x01 | 0xd0..=0xd8 => {}
            _ => {
                let length = { reader }.big(2)?;
                kept.extend_from_slice(reader.take(length.max(2))?);
                is_in_scan = marker == START_OF_SCAN;
                scans += usize::from(is_in_scan);
                if scans > MAX_SCANS {
                    return Err(format!("it has more than {MAX_SCANS} scans").into());
                }
            }
        }
    }
}
