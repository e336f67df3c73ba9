//! Reads a golden image. A stored file must keep matching, so this applies an RGB matrix profile and nothing
//! else: not the `gAMA`, `cHRM` or `cICP` that an optimiser or an editor may have added.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{ImageDecoder, ImageReader};
use moxcms::ColorProfile;

use super::{Frame, Result, limits, name_of, read_image};
use crate::image::pixels::Pixels;
use crate::image::profile::matrix::Conversion;

pub fn decode(file: &[u8]) -> std::result::Result<Pixels, String> {
    let Some(format) = image::guess_format(file).ok().filter(|format| format.reading_enabled()) else {
        return super::decode(file, true);
    };
    let mut reader = ImageReader::with_format(Cursor::new(file), format);
    reader.limits(limits());
    read(reader).map_err(|cause| format!("the {} file cannot be decoded: {cause}", name_of(format)))
}

fn read(reader: ImageReader<Cursor<&[u8]>>) -> Result<Pixels> {
    let mut decoder = reader.into_decoder()?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let icc = decoder.icc_profile().ok().flatten();
    let mut pixels = Frame { image: read_image(decoder)?, orientation, profile: None }.into_pixels(false)?;
    let profile = icc.and_then(|icc| ColorProfile::new_from_slice(&icc).ok());
    if let Some(conversion) = profile.and_then(|profile| Conversion::new(&profile, &pixels)) {
        conversion.apply(&mut pixels);
    }
    Ok(pixels)
}
