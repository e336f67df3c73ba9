//! Small buffers of wgpu's that the script has destroyed, kept for its next of the same size and usage.
//!
//! That saves the driver's work on the buffer, and lets the bind group cache find the groups that were made of it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use wgpu::wgc::resource::Buffer;
use wgpu::wgt::{BufferUsages, COPY_BUFFER_ALIGNMENT};

const LARGEST: u64 = 4 << 20;

/// How many bytes each of the two generations holds, with each buffer counted as at least `LEAST_COUNTED`.
const MOST_BYTES: u64 = 16 << 20;
const LEAST_COUNTED: u64 = 1 << 10;

/// A generation has room for as many buffers as the script has ever destroyed in a row, or for this many. Each pass
/// costs wgpu time for every buffer that exists, so those that find no taker must not pile up.
const LEAST_ROOM: usize = 256;

#[derive(Default)]
struct Generation {
    buffers: FxHashMap<(u64, BufferUsages), Vec<Arc<Buffer>>>,
    count: usize,
    bytes: u64,
}

impl Generation {
    fn take(&mut self, size: u64, usage: BufferUsages) -> Option<Arc<Buffer>> {
        let buffer = self.buffers.get_mut(&(size, usage))?.pop()?;
        self.count -= 1;
        self.bytes -= size.max(LEAST_COUNTED);
        Some(buffer)
    }

    fn put(&mut self, buffer: Arc<Buffer>) {
        // Emptied lists stay, since most are filled again at once.
        if self.buffers.len() > 2 * self.count + LEAST_ROOM {
            self.buffers.retain(|_, list| !list.is_empty());
        }
        self.count += 1;
        self.bytes += buffer.size().max(LEAST_COUNTED);
        self.buffers.entry((buffer.size(), buffer.usage())).or_default().push(buffer);
    }
}

impl Drop for Generation {
    /// The script's buffers and bind groups may still point to them.
    fn drop(&mut self) {
        self.buffers.values().flatten().for_each(Buffer::destroy);
    }
}

#[derive(Default)]
pub struct Spares {
    young: Generation,
    old: Generation,
    /// How many more have been put than asked for, of late, and the most that this has been.
    surplus: usize,
    peak_surplus: usize,
}

impl Spares {
    /// Whether a buffer with the script's `usage` can have a spare one. The queue must be able to zero all of it.
    pub fn can_serve(size: u64, usage: BufferUsages) -> bool {
        (1..=LARGEST).contains(&size)
            && size.is_multiple_of(COPY_BUFFER_ALIGNMENT)
            && !usage.is_empty()
            && !usage.contains(BufferUsages::MAP_WRITE)
    }

    /// `usage` is wgpu's. The buffer has whatever was in it.
    pub fn take(&mut self, size: u64, usage: BufferUsages) -> Option<Arc<Buffer>> {
        self.surplus = self.surplus.saturating_sub(1);
        self.young.take(size, usage).or_else(|| self.old.take(size, usage))
    }

    pub fn put(&mut self, buffer: Arc<Buffer>) {
        self.surplus += 1;
        self.peak_surplus = self.peak_surplus.max(self.surplus);
        if self.young.count >= self.peak_surplus.max(LEAST_ROOM) || self.young.bytes >= MOST_BYTES {
            self.old = std::mem::take(&mut self.young);
        }
        self.young.put(buffer);
    }

    pub fn is_empty(&self) -> bool {
        self.young.count + self.old.count == 0
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }
}
