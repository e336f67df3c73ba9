//! The writes of `writeBuffer` that are valid, and not yet on the queue.
//!
//! wgpu would allocate a staging buffer for every write. Here small writes gather in one block, where
//! neighbours join into one, and the pieces of large ones stay where the JS thread copied them.

use std::ops::Range;
use std::rc::Rc;

use crate::error::Outcome;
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
}

impl PendingWrite {
    pub fn size(&self) -> u64 {
        match &self.source {
            Source::Gathered(range) => range.len() as u64,
            Source::Piece(piece) => piece.size(),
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

/// Writes that are to go on the queue now, in the script's order.
pub struct Writes<'a> {
    pub list: Vec<PendingWrite>,
    pub gathered: &'a [u8],
}

#[derive(Default)]
pub struct PendingWrites {
    list: Vec<PendingWrite>,
    gathered: Vec<u8>,
    /// The bytes of all the writes, with their overhead.
    cost: u64,
}

impl PendingWrites {
    pub fn gather(&mut self, buffer: Rc<Buffer>, offset: u64, bytes: &[u8]) {
        let added = self.gathered.len()..self.gathered.len() + bytes.len();
        self.gathered.extend_from_slice(bytes);
        self.cost += bytes.len() as u64 + WRITE_OVERHEAD;
        let neighbour =
            self.list.last_mut().filter(|last| Rc::ptr_eq(&last.buffer, &buffer) && last.end() == offset);
        match neighbour {
            Some(PendingWrite { source: Source::Gathered(range), .. }) => range.end = added.end,
            _ => self.list.push(PendingWrite { buffer, offset, source: Source::Gathered(added) }),
        }
    }

    pub fn add_piece(&mut self, buffer: Rc<Buffer>, offset: u64, piece: Upload) {
        self.cost += piece.size() + WRITE_OVERHEAD;
        self.list.push(PendingWrite { buffer, offset, source: Source::Piece(Box::new(piece)) });
    }

    pub fn is_full(&self) -> bool {
        self.cost > MAX_PENDING
    }

    /// Hands `write` those whose buffers have not been destroyed, if there are any, and starts again.
    pub fn drain(&mut self, pool: &StagingPool, write: impl FnOnce(Writes) -> Outcome) -> Outcome {
        let mut list = std::mem::take(&mut self.list);
        list.extract_if(.., |write| write.buffer.is_destroyed()).for_each(|moot| moot.recycle(pool));
        let outcome = if list.is_empty() { Ok(()) } else { write(Writes { list, gathered: &self.gathered }) };
        self.gathered.clear();
        self.cost = 0;
        outcome
    }
}
