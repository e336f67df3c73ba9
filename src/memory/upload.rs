//! Data that is too large for a batch, on its way from a script to the device thread.

use std::ops::{Deref, Range};
use std::sync::Arc;

use super::mapping::Memory;
use super::staging::{Chunk, StagingPool};
use crate::error::{Fault, invalid};
use crate::wire::batch::{Data, InlineBytes};
use crate::wire::link::Link;

/// The JS thread's copy of the data.
pub enum Upload {
    /// In the first `size` bytes of the chunk.
    Staged {
        chunk: Chunk,
        size: u64,
    },
    Heap(Vec<u8>),
    /// These bytes of what a script wrote into a buffer mapped at creation.
    Mapped(Arc<Memory>, Range<u64>),
}

impl Upload {
    /// A copy of `bytes`, in staging memory if it is bound for a buffer and some is free.
    pub fn copy_of(bytes: &[u8], pool: &StagingPool, for_buffer: bool) -> Option<Self> {
        let size = bytes.len() as u64;
        if for_buffer && let Some(chunk) = pool.take_chunk(size) {
            chunk.fill(bytes).ok()?;
            return Some(Self::Staged { chunk, size });
        }
        let mut copy = pool.take_block(bytes.len()).unwrap_or_default();
        copy.try_reserve_exact(bytes.len()).ok()?;
        copy.extend_from_slice(bytes);
        Some(Self::Heap(copy))
    }

    pub fn size(&self) -> u64 {
        match self {
            Self::Staged { size, .. } => *size,
            Self::Heap(bytes) => bytes.len() as u64,
            Self::Mapped(_, range) => range.end - range.start,
        }
    }

    #[must_use]
    pub fn copy_to(&self, memory: &Memory, offset: u64) -> Option<()> {
        match self {
            Self::Staged { chunk, size } => chunk.copy_to(memory, offset, *size),
            Self::Heap(bytes) => memory.write(offset, bytes),
            Self::Mapped(source, range) => memory.write_from(offset, source, range.clone()),
        }
    }

    /// Leaves its memory to a later upload.
    pub fn recycle(self, pool: &StagingPool) {
        match self {
            Self::Staged { chunk, .. } => pool.put_chunk(chunk),
            Self::Heap(block) => pool.put_block(block),
            Self::Mapped(memory, _) => pool.put_mapping(memory),
        }
    }
}

/// A command's data that is not bound for a buffer, whichever way it came.
pub enum Bytes {
    Inline(InlineBytes),
    Heap(Vec<u8>),
}

impl Bytes {
    pub fn of<T>(data: Data, link: &Link<T>) -> Result<Self, Fault> {
        match data {
            Data::Inline(bytes) => Ok(Self::Inline(bytes)),
            Data::Attached(ticket) => match link.redeem(ticket)? {
                Upload::Heap(bytes) => Ok(Self::Heap(bytes)),
                Upload::Staged { .. } | Upload::Mapped(..) => {
                    Err(invalid!("the data was staged for a buffer"))
                }
            },
        }
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Inline(bytes) => bytes,
            Self::Heap(bytes) => bytes,
        }
    }
}
