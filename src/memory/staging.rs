//! Staging memory that is used again, since fresh memory costs a page fault every 4 KiB.

use std::sync::Arc;

use parking_lot::Mutex;
use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{Buffer, BufferDescriptor};
use wgpu::wgt::BufferUsages;

use crate::error::{Fault, Outcome, checked, invalid};
use crate::memory::mapping::Memory;
use crate::wire::link::MAX_BACKLOG;

const SMALLEST: u64 = 64 << 10;

/// How much in chunks the pool keeps, beyond the newest.
const MOST_KEPT: u64 = 256 << 20;

/// A staging buffer that is mapped for writing.
pub struct Chunk {
    buffer: Arc<Buffer>,
    memory: Memory,
}

impl Chunk {
    fn new(device: &Arc<Device>, least: u64) -> Result<Self, Fault> {
        // Rounding up by at most an eighth lets writes of about the same size share a chunk.
        let step = (least.next_power_of_two() / 16).max(SMALLEST);
        let size = least.next_multiple_of(step).min(device.limits().max_buffer_size & !3).max(least);
        let usage = BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC;
        Self::mapped(checked(|| {
            device.create_buffer(&BufferDescriptor { label: None, size, usage, mapped_at_creation: true })
        })?)
    }

    fn mapped(buffer: Arc<Buffer>) -> Result<Self, Fault> {
        Ok(Self { memory: Memory::of(&buffer, 0..buffer.size())?, buffer })
    }

    pub fn fill(&self, bytes: &[u8]) -> Outcome {
        self.fill_with(|memory| memory.write(0, bytes))
    }

    pub fn fill_with(&self, write: impl FnOnce(&Memory) -> Option<()>) -> Outcome {
        write(&self.memory).ok_or_else(|| invalid!("the data does not fit its staging buffer"))
    }

    /// Copies the first `length` bytes to `offset` of other memory.
    #[must_use]
    pub fn copy_to(&self, memory: &Memory, offset: u64, length: u64) -> Option<()> {
        memory.write_from(offset, &self.memory, 0..length)
    }

    /// The buffer, ready to be copied from.
    pub fn unmap(self) -> Arc<Buffer> {
        drop(self.memory);
        self.buffer.unmap();
        self.buffer
    }
}

/// Free memory of one kind, each with its size, oldest first.
struct FreeList<T>(Mutex<Vec<(u64, T)>>);

impl<T> Default for FreeList<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> FreeList<T> {
    /// The newest that holds `size` bytes and does not waste much.
    fn take(&self, size: u64) -> Option<T> {
        let mut free = self.0.lock();
        let fitting = size..=(size * 2).max(SMALLEST);
        let index = free.iter().rposition(|(size, _)| fitting.contains(size))?;
        Some(free.remove(index).1)
    }

    /// Keeps `memory`, and `most` bytes besides.
    fn put(&self, size: u64, memory: T, most: u64) {
        let mut free = self.0.lock();
        let mut kept = 0;
        let newest_surplus = free.iter().rposition(|(size, _)| {
            kept += size;
            kept > most
        });
        let surplus: Vec<_> = free.drain(..newest_surplus.map_or(0, |index| index + 1)).collect();
        free.push((size, memory));
        // The JS thread is not to wait on the lock while the driver frees memory.
        drop(free);
        drop(surplus);
    }

    fn is_empty(&self) -> bool {
        self.0.lock().is_empty()
    }

    fn clear(&self) {
        let free = std::mem::take(&mut *self.0.lock());
        drop(free);
    }
}

/// Both the JS thread and the device thread take from it.
#[derive(Default)]
pub struct StagingPool {
    chunks: FreeList<Chunk>,
    /// Heap memory, which is all that a direct write needs.
    blocks: FreeList<Vec<u8>>,
    /// Heap memory that scripts fill for buffers mapped at creation.
    mappings: FreeList<Memory>,
}

impl StagingPool {
    pub fn take_chunk(&self, size: u64) -> Option<Chunk> {
        self.chunks.take(size)
    }

    /// A free one, or else a new one.
    pub fn chunk(&self, device: &Arc<Device>, size: u64) -> Result<Chunk, Fault> {
        self.take_chunk(size).map_or_else(|| Chunk::new(device, size), Ok)
    }

    /// Takes back a buffer that is mapped again.
    pub fn give_back(&self, buffer: Arc<Buffer>) {
        if let Ok(chunk) = Chunk::mapped(buffer) {
            self.put_chunk(chunk);
        }
    }

    pub fn put_chunk(&self, chunk: Chunk) {
        self.chunks.put(chunk.buffer.size(), chunk, MOST_KEPT);
    }

    /// An empty vector with room for `size` bytes.
    pub fn take_block(&self, size: usize) -> Option<Vec<u8>> {
        self.blocks.take(size as u64)
    }

    pub fn put_block(&self, mut block: Vec<u8>) {
        block.clear();
        self.blocks.put(block.capacity() as u64, block, MAX_BACKLOG as u64);
    }

    /// Memory that starts with `size` zeros, or `None` if the system has not that much.
    pub fn take_mapping(&self, size: u64) -> Option<Memory> {
        let Some(memory) = self.mappings.take(size) else { return Memory::zeroed(size) };
        memory.zero(0, size).map(|()| memory)
    }

    /// Keeps what `take_mapping` gave, unless something else still has it.
    pub fn put_mapping(&self, memory: Arc<Memory>) {
        if let Some(memory) = Arc::into_inner(memory).filter(|it| it.size() <= MAX_BACKLOG as u64) {
            self.mappings.put(memory.size(), memory, MAX_BACKLOG as u64);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.chunks.is_empty() && self.blocks.is_empty() && self.mappings.is_empty()
    }

    pub fn clear(&self) {
        self.chunks.clear();
        self.blocks.clear();
        self.mappings.clear();
    }
}
