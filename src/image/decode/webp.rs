//! WebP. Chromium ignores its EXIF orientation.

use std::borrow::Cow;
use std::io::Cursor;

use image::ImageDecoder;
use image::codecs::webp::WebPDecoder;

use super::reader::Reader;
use super::{Frame, Profile, Result, read_image};

const FLAGS_AT: usize = 20;
const IS_ANIMATED: u8 = 0x02;
const HAS_ALPHA: u8 = 0x10;

pub fn decode(file: &[u8]) -> Result<Frame> {
    // The decoder would make up what is missing of a lossy picture.
    let mut riff = Reader::at(file, 4)?;
    let length = riff.little(4)?;
    riff.take(length as usize)?;

    // Around a first frame that is smaller than the picture, all is transparent, whatever the header says of alpha.
    let mut file = Cow::Borrowed(file);
    if file.get(12..16) == Some(b"VP8X") && file.get(FLAGS_AT).is_some_and(|flags| flags & IS_ANIMATED != 0) {
        file.to_mut()[FLAGS_AT] |= HAS_ALPHA;
    }

    let mut decoder = WebPDecoder::new(Cursor::new(&*file))?;
    let profile = decoder.icc_profile().ok().flatten().and_then(|icc| Profile::icc(&icc));
    Ok(Frame::new(read_image(decoder)?, profile))
}
