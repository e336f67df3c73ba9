//! Windows icons and cursors: a list of pictures, each a PNG or a bitmap.

use super::reader::Reader;
use super::{Frame, Result, bmp, png};

pub fn is_icon(file: &[u8]) -> bool {
    matches!(file, [0, 0, 1 | 2, 0, ..])
}

struct Entry {
    size: (u32, u32),
    bits: u32,
    offset: usize,
}

/// The largest picture, and of those the one with the most colours.
pub fn decode(file: &[u8]) -> Result<Frame> {
    let mut reader = Reader::at(file, 2)?;
    let is_cursor = reader.little(2)? == 2;
    let count = reader.little(2)?;
    let entries = (0..count).map(|_| read_entry(&mut reader, is_cursor)).collect::<Result<Vec<_>>>()?;
    // Of equals, the first.
    let best = entries.iter().rev().max_by_key(|entry| (entry.size.0 * entry.size.1, entry.bits));
    let Entry { size, offset, .. } = *best.ok_or("it holds no picture")?;

    let picture = Reader::at(file, offset)?.0;
    let frame =
        if picture.starts_with(b"\x89PNG") { png::decode(picture) } else { bmp::decode_icon(picture) }?;
    let (width, height) = (frame.image.width(), frame.image.height());
    if (width, height) != size {
        return Err(
            format!("a picture that it lists as {} × {} is {width} × {height}", size.0, size.1).into()
        );
    }
    Ok(frame)
}

fn read_entry(reader: &mut Reader, is_cursor: bool) -> Result<Entry> {
    let mut byte = || reader.little(1).map(|value| if value == 0 { 256 } else { value });
    let (size, colors) = ((byte()?, byte()?), byte()?);
    reader.take(3)?;
    // A cursor has its hot spot here.
    let stated = reader.little(2)?;
    let bits = if is_cursor || stated == 0 { colors.next_power_of_two().ilog2() } else { stated };
    reader.take(4)?;
    Ok(Entry { size, bits, offset: reader.little(4)? as usize })
}
