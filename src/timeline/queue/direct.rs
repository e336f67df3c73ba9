//! Writes straight into a buffer's memory, on an adapter whose GPU is the CPU.
//!
//! There a copy command is only a `memcpy` on another thread, at the price of a command buffer. Every other
//! adapter goes through staging memory, since memory that the CPU can map may be slower for its GPU.

use std::ops::Range;
use std::rc::Rc;

use wgpu::wgc::device::Device;
use wgpu::wgc::instance::Adapter;
use wgpu::wgt::{BufferUsages, Features, MAP_ALIGNMENT, MapMode};

use super::pending::{PendingWrite, Source};
use super::submissions::Submissions;
use crate::error::{Outcome, invalid};
use crate::memory::mapping::Memory;
use crate::memory::staging::StagingPool;
use crate::process::driver::quirks::Quirk;

const FEATURE: Features = Features::MAPPABLE_PRIMARY_BUFFERS;

/// What to ask of wgpu, to write directly where that pays.
pub fn needs(adapter: &Adapter) -> Features {
    if Quirk::CopiesOnTheCpu.affects(&adapter.get_info()) {
        adapter.features() & FEATURE
    } else {
        Features::empty()
    }
}

/// The usage to give wgpu, for a buffer with the script's `usage`.
pub fn usage(device: &Device, usage: BufferUsages) -> BufferUsages {
    let written = usage.contains(BufferUsages::COPY_DST) && !usage.contains(BufferUsages::MAP_READ);
    if written && device.features().contains(FEATURE) { usage | BufferUsages::MAP_WRITE } else { usage }
}

/// Whether writes can be made now: the GPU must have finished all that was submitted.
pub(super) fn is_possible(submissions: &mut Submissions) -> bool {
    submissions.progress();
    submissions.oldest_running().is_none()
}

/// Each buffer is written even if another fails.
pub(super) fn write(
    submissions: &mut Submissions,
    pool: &StagingPool,
    mut list: Vec<PendingWrite>,
    gathered: &[u8],
) -> Outcome {
    // The sort is stable, so each buffer's writes keep their order.
    list.sort_by_key(|write| Rc::as_ptr(&write.buffer));
    let by_buffer = || list.chunk_by(|a, b| Rc::ptr_eq(&a.buffer, &b.buffer));

    let mut outcome = Ok(());
    // There is something to wait for only if wgpu had work of its own queued for a buffer.
    let mut all_mapped = 0;
    for writes in by_buffer() {
        let Range { start, end } = extent(writes);
        match submissions.map(writes[0].buffer.raw(), MapMode::Write, start, end - start) {
            Ok(submission) => all_mapped = all_mapped.max(submission),
            Err(fault) => outcome = outcome.and(Err(fault)),
        }
    }
    submissions.wait_for_mappings(all_mapped);

    for writes in by_buffer() {
        outcome = outcome.and(copy_in(writes, gathered));
        writes[0].buffer.raw().unmap();
    }
    list.into_iter().for_each(|write| write.recycle(pool));
    outcome
}

/// Makes the writes to one buffer, which is mapped.
fn copy_in(writes: &[PendingWrite], gathered: &[u8]) -> Outcome {
    let memory = Memory::of(writes[0].buffer.raw(), extent(writes))?;
    let copied = writes.iter().try_for_each(|write| match &write.source {
        Source::Gathered(range) => memory.write(write.offset, &gathered[range.clone()]),
        Source::Piece(piece) => piece.copy_to(&memory, write.offset),
        Source::Zeros => memory.zero(0, write.size()),
    });
    copied.ok_or_else(|| invalid!("the data does not fit the buffer"))
}

/// The range to map for one buffer's writes.
fn extent(writes: &[PendingWrite]) -> Range<u64> {
    let start = writes.iter().map(|write| write.offset).min().unwrap_or(0);
    let end = writes.iter().map(PendingWrite::end).max().unwrap_or(0);
    start - start % MAP_ALIGNMENT..end
}
