//! JPEG.

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::jpeg_segments::{MAX_SCANS, tidy};
use super::{Frame, Profile, Result, check_room};

pub fn decode(file: &[u8]) -> Result<Frame> {
    let file = tidy(file)?;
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
