//! The header of a bitmap, in the versions of Windows and OS/2.

use crate::image::decode::Result;
use crate::image::decode::reader::Reader;
use crate::image::profile::Profile;

pub struct Header {
    pub width: u32,
    pub height: u32,
    is_top_down: bool,
    pub bits: usize,
    pub has_runs: bool,
    /// Of red, green, blue and alpha, where a pixel has more than 8 bits.
    pub masks: [u32; 4],
    pub palette: Vec<[u8; 4]>,
    pub profile: Option<Profile>,
    /// With the masks and the palette that follow it.
    pub length: usize,
}

const OS2_FIRST: usize = 12;
const WINDOWS_3: usize = 40;
const WINDOWS_4: usize = 108;
const WINDOWS_5: usize = 124;

impl Header {
    /// `pixels_at` is where a file of its own says that the pixels start. An icon does not say.
    pub fn read(bytes: &[u8], pixels_at: Option<usize>) -> Result<Self> {
        let mut reader = Reader(bytes);
        let size = reader.little(4)? as usize;
        let has_masks = matches!(size, 52 | 56 | WINDOWS_4 | WINDOWS_5);
        if !has_masks && !matches!(size, OS2_FIRST | 16..=64) {
            return Err(format!("no version has a header of {size} bytes").into());
        }
        // OS/2 may leave out the last fields, which are then 0.
        let mut fields = [0; WINDOWS_5];
        fields[4..size].copy_from_slice(reader.take(size - 4)?);
        let word = |at: usize| u32::from_le_bytes([0, 1, 2, 3].map(|byte| fields[at + byte]));
        let (width, height, bits, compression) = match size {
            OS2_FIRST => (word(4) & 0xffff, (word(4) >> 16) as i32, word(8) >> 16, 0),
            _ => (word(4), word(8) as i32, word(12) >> 16, word(16)),
        };
        let (has_runs, mask_count) = match (compression, bits) {
            (0, 1 | 2 | 4 | 8 | 16 | 24 | 32) => (false, 0),
            (3, 16 | 32) => (false, 3),
            (6, 16 | 32) => (false, 4),
            (1, 8) | (2, 4) | (4, 24) => (true, 0),
            _ => {
                return Err(
                    format!("compression {compression} with {bits} bits a pixel is not supported").into()
                );
            }
        };

        let mut masks = if bits == 16 { [0x7c00, 0x3e0, 0x1f, 0] } else { [0xff_0000, 0xff00, 0xff, 0] };
        for (index, mask) in masks.iter_mut().enumerate().take(mask_count) {
            *mask = if has_masks { word(WINDOWS_3 + 4 * index) } else { reader.little(4)? };
        }
        if has_masks && mask_count > 0 {
            masks[3] = word(52);
        } else if mask_count == 0 && (pixels_at.is_none() || size >= WINDOWS_4 && word(52) != 0) {
            masks[3] = 0xff00_0000;
        }
        let masks = masks.map(|mask| mask & (u32::MAX >> (32 - bits)));

        let mut palette = Vec::new();
        if matches!(bits, 1..=8) {
            let entry_size = if size == OS2_FIRST { 3 } else { 4 };
            let room = pixels_at.map_or(usize::MAX, |at| at.saturating_sub(size) / entry_size);
            let count = if word(32) == 0 { 1 << bits } else { word(32).min(1 << bits) };
            for _ in 0..room.min(count as usize) {
                let entry = reader.take(entry_size)?;
                palette.push([entry[2], entry[1], entry[0], 255]);
            }
        }

        let profile = if size == WINDOWS_5 && word(56).to_be_bytes() == *b"MBED" {
            Profile::icc(Reader::at(bytes, word(112) as usize)?.take(word(116) as usize)?)
        } else {
            None
        };
        Ok(Self {
            width,
            // An icon's height counts its mask too.
            height: height.unsigned_abs() / if pixels_at.is_none() { 2 } else { 1 },
            is_top_down: height < 0,
            bits: bits as usize,
            has_runs,
            masks,
            palette,
            profile,
            length: bytes.len() - reader.0.len(),
        })
    }

    /// Where a stored row goes, counted from the top.
    pub fn y_of(&self, row: usize) -> usize {
        if self.is_top_down { row } else { self.height as usize - 1 - row }
    }
}
