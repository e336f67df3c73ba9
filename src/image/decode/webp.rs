//! WebP. Chromium ignores its EXIF orientation.

use std::io::Cursor;

use image::ImageDecoder;
use image::codecs::webp::WebPDecoder;

use super::reader::Reader;
use super::{Frame, Profile, Result, read_image};

pub fn decode(file: &[u8]) -> Result<Frame> {
    // The decoder would make up what is missing of a lossy picture.
    let mut riff = Reader::at(file, 4)?;
    let length = riff.little(4)?;
    riff.take(length as usize)?;

    let mut decoder = WebPDecoder::new(Cursor::new(file))?;
    let profile = decoder.icc_profile().ok().flatten().and_then(|icc| Profile::icc(&icc));
    Ok(Frame::new(read_image(decoder)?, profile))
}
