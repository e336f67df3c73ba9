//! Reads numbers from bytes.

use super::{CUT_SHORT, Result};

#[derive(Clone, Copy)]
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn at(bytes: &'a [u8], offset: usize) -> Result<Self> {
        Ok(Self(bytes.get(offset..).ok_or(CUT_SHORT)?))
    }

    pub fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        Ok(self.0.split_off(..length).ok_or(CUT_SHORT)?)
    }

    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    /// An integer of `length` bytes, the highest first.
    pub fn big(&mut self, length: usize) -> Result<usize> {
        Ok(self.take(length)?.iter().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    }

    /// An integer of up to four bytes, the lowest first.
    pub fn little(&mut self, length: usize) -> Result<u32> {
        Ok(self.take(length)?.iter().rfold(0, |sum, &byte| sum << 8 | u32::from(byte)))
    }
}

/// One of the values of 1, 2, 4 or 8 bits that `bytes` are packed with, from the highest bit down.
pub fn packed(bytes: &[u8], index: usize, bits: usize) -> usize {
    usize::from(bytes[index * bits / 8]) >> (8 - bits - index * bits % 8) & ((1 << bits) - 1)
}
