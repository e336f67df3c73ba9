//! GIF.

use std::io::ErrorKind;

use gif::{ColorOutput, DecodeOptions, DecodingError, MemoryLimit};
use image::{RgbaImage, imageops};

use super::{CUT_SHORT, Frame, Result, check_room};

pub fn decode(file: &[u8]) -> Result<Frame> {
    read(file).map_err(|cause| match cause.downcast_ref() {
        Some(DecodingError::UnexpectedEof) => CUT_SHORT.into(),
        Some(DecodingError::Io(error)) if error.kind() == ErrorKind::UnexpectedEof => CUT_SHORT.into(),
        _ => cause,
    })
}

fn read(file: &[u8]) -> Result<Frame> {
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::RGBA);
    // `check_room` sets the limit.
    options.set_memory_limit(MemoryLimit::Unlimited);
    let mut decoder = options.read_info(file)?;
    let frame = decoder.next_frame_info()?.ok_or("it holds no picture")?;
    let [left, top, columns, rows] = [frame.left, frame.top, frame.width, frame.height].map(u32::from);
    // The picture grows to hold its first frame.
    let width = u32::from(decoder.width()).max(left + columns);
    let height = u32::from(decoder.height()).max(top + rows);
    check_room(width, height, false)?;

    let mut first = RgbaImage::new(columns, rows);
    decoder.read_into_buffer(&mut first)?;
    let mut image = RgbaImage::new(width, height);
    imageops::replace(&mut image, &first, left.into(), top.into());
    Ok(Frame::new(image, None))
}
