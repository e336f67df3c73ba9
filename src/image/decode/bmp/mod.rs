//! BMP, by itself or in an icon.
//!
//! The `image` crate's decoder reads no profile, and drops the alpha mask of an uncompressed file.

mod header;

use image::{DynamicImage, RgbaImage};

use self::header::Header;
use super::reader::{Reader, packed};
use super::{Frame, Result, check_room};

const FILE_HEADER: usize = 14;

pub fn decode(file: &[u8]) -> Result<Frame> {
    let mut reader = Reader::at(file, FILE_HEADER - 4)?;
    let pixels_at = (reader.little(4)? as usize).checked_sub(FILE_HEADER);
    let header = Header::read(reader.0, Some(pixels_at.unwrap_or(usize::MAX)))?;
    let mut data = Reader::at(reader.0, pixels_at.unwrap_or(header.length))?;
    let image = DynamicImage::from(read_pixels(&header, &mut data)?);
    let has_alpha = header.masks[3] != 0;
    Ok(Frame::new(if has_alpha { image } else { image.into_rgb8().into() }, header.profile))
}

/// An icon has no file header. One with no alpha has a mask after its pixels, in which 1 is transparent.
pub fn decode_icon(bytes: &[u8]) -> Result<Frame> {
    let header = Header::read(bytes, None)?;
    let mut data = Reader::at(bytes, header.length)?;
    let mut image = read_pixels(&header, &mut data)?;
    // Programs that know nothing of alpha leave it 0 throughout.
    if header.masks[3] == 0 || image.pixels().all(|pixel| pixel[3] == 0) {
        read_rows(&header, 1, &mut data, &mut image, |pixel, bit| match bit {
            0 => pixel[3] = 255,
            _ => *pixel = [0; 4],
        })?;
    }
    Ok(Frame::new(image, header.profile))
}

/// Their alpha means nothing unless it has a mask.
fn read_pixels(header: &Header, data: &mut Reader) -> Result<RgbaImage> {
    check_room(header.width, header.height, false)?;
    let mut image = RgbaImage::new(header.width, header.height);
    let channels = header.masks.map(Channel::new);
    let color = |value: u32| match header.bits {
        ..=8 => header.palette.get(value as usize).copied().unwrap_or([0, 0, 0, 255]),
        _ => [0, 1, 2, 3].map(|index| channels[index].read(value)),
    };
    if header.has_runs {
        read_runs(header, data, &mut image, color)?;
    } else {
        read_rows(header, header.bits, data, &mut image, |pixel, value| *pixel = color(value))?;
    }
    Ok(image)
}

/// The highest 8 bits of a mask, and the level that each of their values stands for.
struct Channel {
    mask: u32,
    shift: u32,
    levels: [u8; 256],
}

impl Channel {
    fn new(mask: u32) -> Self {
        if mask == 0 {
            return Self { mask, shift: 0, levels: [0; 256] };
        }
        let shift = mask.trailing_zeros().max(mask.ilog2().saturating_sub(7));
        let most = (mask >> shift) as usize;
        Self { mask, shift, levels: std::array::from_fn(|value| ((value * 255 + most / 2) / most) as u8) }
    }

    fn read(&self, pixel: u32) -> u8 {
        self.levels[((pixel & self.mask) >> self.shift) as usize]
    }
}

/// The value of a pixel among packed ones.
fn value_at(bytes: &[u8], index: usize, bits: usize) -> Result<u32> {
    if bits <= 8 {
        Ok(packed(bytes, index, bits) as u32)
    } else {
        Reader::at(bytes, index * bits / 8)?.little(bits / 8)
    }
}

fn read_rows(
    header: &Header,
    bits: usize,
    data: &mut Reader,
    image: &mut RgbaImage,
    set: impl Fn(&mut [u8; 4], u32),
) -> Result<()> {
    let (width, height) = (header.width as usize, header.height as usize);
    let pixels = image.as_chunks_mut().0;
    for row in 0..height {
        let bytes = data.take((width * bits).div_ceil(32) * 4)?;
        for (x, pixel) in pixels[header.y_of(row) * width..][..width].iter_mut().enumerate() {
            set(pixel, value_at(bytes, x, bits)?);
        }
    }
    Ok(())
}

/// Run-length encoding. What it skips stays black.
fn read_runs(
    header: &Header,
    data: &mut Reader,
    image: &mut RgbaImage,
    color: impl Fn(u32) -> [u8; 4],
) -> Result<()> {
    let (width, height, bits) = (header.width as usize, header.height as usize, header.bits);
    let pixels = image.as_chunks_mut().0;
    let (mut x, mut row) = (0, 0);
    while row < height {
        let (count, bytes, period) = match data.byte()? {
            0 => match usize::from(data.byte()?) {
                0 => {
                    (x, row) = (0, row + 1);
                    continue;
                }
                1 => break,
                2 => {
                    x += usize::from(data.byte()?);
                    row += usize::from(data.byte()?);
                    if x > width || row >= height {
                        return Err("a run starts outside the picture".into());
                    }
                    continue;
                }
                count => (count, data.take((count * bits).div_ceil(16) * 2)?, count),
            },
            count => (count.into(), data.take(bits.div_ceil(8))?, 8_usize.div_ceil(bits)),
        };
        let rest = &mut pixels[header.y_of(row) * width..][x..width];
        for (index, pixel) in rest.iter_mut().take(count).enumerate() {
            *pixel = color(value_at(bytes, index % period, bits)?);
        }
        x = width.min(x + count);
    }
    Ok(())
}
