//! Readies a JPEG file for a strict decoder, which refuses some files that are sound and misses some that are cut short.

use rustc_hash::FxHashMap;

use super::reader::Reader;
use super::{CUT_SHORT, Result};

/// Each scan goes over the whole picture, however few bytes it has. This is Chromium's limit.
pub const MAX_SCANS: usize = 100;

const PROGRESSIVE_FRAME: u8 = 0xc2;
const END_OF_IMAGE: u8 = 0xd9;
const START_OF_SCAN: u8 = 0xda;
const EXIF: u8 = 0xe1;
const ADOBE: u8 = 0xee;

/// Ones, which are no Huffman code. In a progressive scan that ends too soon, the decoder would read zeros.
const NO_CODE: [u8; 16] = [0xff, 0, 0xff, 0, 0xff, 0, 0xff, 0, 0xff, 0, 0xff, 0, 0xff, 0, 0xff, 0];

/// What the segments so far say.
#[derive(Default)]
struct Survey {
    is_progressive: bool,
    has_exif: bool,
    scans: usize,
    /// By component, a bit for each coefficient of which no scan has had the last bit.
    lacking: FxHashMap<u8, u64>,
}

impl Survey {
    /// Says whether the decoder is to have the segment.
    fn note(&mut self, marker: u8, body: &[u8]) -> bool {
        match (marker, body) {
            (0xc0..=PROGRESSIVE_FRAME, [_, _, _, _, _, _, components @ ..]) => {
                self.is_progressive = marker == PROGRESSIVE_FRAME;
                self.lacking = components.iter().step_by(3).map(|&id| (id, u64::MAX)).collect();
            }
            (START_OF_SCAN, &[_, ref components @ .., first, last, bits]) => {
                let given = match self.is_progressive {
                    true if bits & 15 > 0 => 0,
                    true => (first..=last.min(63)).fold(0, |given, at| given | 1 << at),
                    false => u64::MAX,
                };
                for id in components.iter().step_by(2) {
                    self.lacking.entry(*id).and_modify(|lacking| *lacking &= !given);
                }
                self.scans += 1;
            }
            // Browsers go by the first.
            (EXIF, _) if body.starts_with(b"Exif\0") => return !std::mem::replace(&mut self.has_exif, true),
            // Older programs of Adobe's write a shorter one too, which says nothing of colours.
            (ADOBE, _) => return body.len() >= 12,
            _ => {}
        }
        true
    }

    fn has_every_scan(&self) -> bool {
        self.scans > 0 && self.lacking.values().all(|&lacking| lacking == 0)
    }
}

/// The file without the stray bytes that some programs leave between segments. It may lack its last marker only if it
/// has begun every scan, since a decoder cannot tell that one is missing.
pub fn tidy(file: &[u8]) -> Result<Vec<u8>> {
    let (mut reader, mut kept, mut survey) = (Reader(file), Vec::new(), Survey::default());
    kept.try_reserve_exact(file.len() + NO_CODE.len() + 2)?;
    let mut is_in_scan = false;
    loop {
        let before = reader.take(reader.0.iter().position(|&byte| byte == 0xff).unwrap_or(reader.0.len()))?;
        if is_in_scan {
            kept.extend_from_slice(before);
        }
        let marker = std::iter::from_fn(|| reader.byte().ok()).find(|&byte| byte != 0xff);
        match marker {
            None if !survey.has_every_scan() => return Err(CUT_SHORT.into()),
            None | Some(END_OF_IMAGE) => {
                if is_in_scan && survey.is_progressive {
                    kept.extend(NO_CODE);
                }
                kept.extend([0xff, END_OF_IMAGE]);
                return Ok(kept);
            }
            Some(0) if !is_in_scan => {}
            // An escaped byte, or a marker with no length.
            Some(marker @ (0x00 | 0x01 | 0xd0..=0xd8)) => kept.extend([0xff, marker]),
            Some(marker) => {
                let length = { reader }.big(2)?;
                let segment = reader.take(length.max(2))?;
                is_in_scan = marker == START_OF_SCAN;
                if survey.note(marker, &segment[2..]) {
                    kept.extend([0xff, marker]);
                    kept.extend_from_slice(segment);
                }
                if survey.scans > MAX_SCANS {
                    return Err(format!("it has more than {MAX_SCANS} scans").into());
                }
            }
        }
    }
}
