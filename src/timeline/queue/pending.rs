//! The writes to buffers that are valid, and have come since the last submit.
//!
//! wgpu would allocate a staging buffer for every write. Here small writes gather in one block, where
//! neighbours join into one, and the pieces of large ones stay where the JS thread copied them.

use std::ops::Range;
use std::rc::Rc;

use crate::memory::staging::StagingPool;
use crate::memory::upload::Upload;
use crate::resources::Buffer;

/// How many bytes may be pending before they go to the GPU, whether or not the script submits.
const MAX_PENDING: u64 = 2 << 20;

/// What each write counts beyond its data: it costs memory, the driver's too, however few bytes it moves.
const WRITE_OVERHEAD: u64 = 48;

pub struct PendingWrite {
    pub buffer: Rc<Buffer>,
    pub offset: u64,
    pub source: Source,
}

pub enum Source {
    /// These bytes of the gathered block.
    Gathered(Range<usize>),
    Piece(Box<Upload>),
    /// For all of the buffer.
    Zeros,
}

impl PendingWrite {
    pub fn size(&self) -> u64 {
        match &self.source {
            Source::Gathered(range) => range.len() as u64,
            Source::Piece(piece) => piece.size(),
            Source::Zeros => self.buffer.size(),
        }
    }

    /// The offset in the buffer just past it.
    pub fn end(&self) -> u64 {
        self.offset + self.size()
    }

    /// Leaves a piece's memory to a later upload.
    pub fn recycle(self, pool: &StagingPool) {
        if let Source::Piece(piece) = self.source {
            piece.recycle(pool);
        }
    }
}

#[derive(Default)]
pub struct PendingWrites {
    list: Vec<PendingWrite>,
    /// It outlasts the list, since the backlog's writes are in it too.
    gathered: Vec<u8>,
    /// Buffers that were stale when they were made. Most are overwritten whole, and never need zeros.
    stale: Vec<Rc<Buffer>>,
    /// The bytes of all the writes, with their overhead.
    cost: u64,
}

impl PendingWrites {
    pub fn gathered(&self) -> &[u8] {
        &self.gathered
    }

    pub fn gather(&mut self, buffer: Rc<Buffer>, offset: u64, bytes: &[u8]) {
        self.before_write(&buffer, bytes.len() as u64);
        let added = self.gathered.len()..self.gathered.len() + bytes.len();
        self.gathered.extend_from_slice(bytes);
        let neighbour =
            self.list.last_mut().filter(|last| Rc::ptr_eq(&last.buffer, &buffer) && last.end() == offset);
        match neighbour {
            Some(PendingWrite { source: Source::Gathered(range), .. }) => range.end = added.end,
            _ => self.list.push(PendingWrite { buffer, offset, source: Source::Gathered(added) }),
        }
    }

    pub fn add_piece(&mut self, buffer: Rc<Buffer>, offset: u64, piece: Upload) {
        self.before_write(&buffer, piece.size());
        self.list.push(PendingWrite { buffer, offset, source: Source::Piece(Box::new(piece)) });
    }

    fn before_write(&mut self, buffer: &Rc<Buffer>, size: u64) {
        self.cost += size + WRITE_OVERHEAD;
        if buffer.is_stale.take() && size < buffer.size() {
            self.list.push(PendingWrite { buffer: buffer.clone(), offset: 0, source: Source::Zeros });
        }
    }

    pub fn add_stale(&mut self, buffer: Rc<Buffer>) {
        buffer.is_stale.set(true);
        self.cost += WRITE_OVERHEAD;
        self.stale.push(buffer);
    }

    /// Adds a write of zeros for each buffer that is still stale.
    pub fn zero_stale(&mut self) {
        let stale = self.stale.drain(..).filter(|buffer| buffer.is_stale.take());
        self.list.extend(stale.map(|buffer| PendingWrite { buffer, offset: 0, source: Source::Zeros }));
    }

    pub fn is_full(&self) -> bool {
        self.cost > MAX_PENDING
    }

    /// Those whose buffers have not been destroyed, in the script's order.
    pub fn take(&mut self, pool: &StagingPool) -> Vec<PendingWrite> {
        self.list.extract_if(.., |write| write.buffer.is_destroyed()).for_each(|moot| moot.recycle(pool));
        std::mem::take(&mut self.list)
    }

    /// Starts a new block, once every write has been taken and made.
    pub fn restart(&mut self) {
        self.gathered.clear();
        self.cost = 0;
    }
}
