//! GIF.

use std::io::Cursor;

use image::codecs::gif::GifDecoder;

use super::{Frame, Result, read_image};

pub fn decode(file: &[u8]) -> Result<Frame> {
    Ok(Frame::new(read_image(GifDecoder::new(Cursor::new(file))?)?, None))
}
