//! An image whose pixels are still on the GPU.

use std::slice::ChunksExactMut;

use super::content::Content;
use super::encoding::Encoding;
use super::pixels::Pixels;
use crate::error::Outcome;

/// The duty to fill in an image. Threads may be waiting for it, so if it is dropped, as when the device is
/// lost, the image is blank.
pub struct Readback {
    pub(super) content: Content,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) encoding: Encoding,
}

impl Readback {
    pub fn row_size(&self) -> usize {
        self.width as usize * self.encoding.format.size()
    }

    pub fn fill(self, write: impl FnOnce(ChunksExactMut<u8>) -> Outcome) {
        self.content.fill(|| {
            let mut pixels = Pixels::blank(self.width, self.height, self.encoding)?;
            let written = write(pixels.bytes.chunks_exact_mut(self.row_size()));
            written.map_err(|fault| format!("the canvas could not be read: {}", fault.text()))?;
            Ok(pixels)
        });
    }
}

impl Drop for Readback {
    fn drop(&mut self) {
        self.content.fill(|| Pixels::blank(self.width, self.height, self.encoding));
    }
}
