//! Writes straight into a buffer's memory, on an adapter whose GPU is the CPU.
//!
//! There a copy command is only a `memcpy` on another thread, at the price of a command buffer. Every other
//! adapter goes through staging memory, since memory that the CPU can map may be slower for its GPU.

use std::ops::Range;
use std::rc::Rc;

use wgpu::wgc::device::Device;
use wgpu::wgc::instance::Adapter;
use wgpu::wgt::{BufferUsages, DeviceType, Features, MAP_ALIGNMENT, MapMode};

use super::uploads::{Copy, Upload};
use crate::api::buffer::Buffer;
use crate::error::{Outcome, checked, invalid};
use crate::memory::mapping::Memory;
use crate::timeline::Timeline;

const FEATURE: Features = Features::MAPPABLE_PRIMARY_BUFFERS;

/// What to ask of wgpu, to write directly where that pays.
pub fn features(adapter: &Adapter) -> Features {
    if adapter.get_info().device_type == DeviceType::Cpu {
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

pub(super) fn is_writable(buffer: &Buffer) -> bool {
    buffer.raw.usage().contains(BufferUsages::MAP_WRITE)
}

/// Whether the copies can be made now: the GPU must have finished all that was queued before them.
pub(super) fn is_possible(t: &mut Timeline, copies: &[Copy]) -> bool {
    copies.iter().all(|copy| is_writable(&copy.buffer)) && t.is_idle()
}

pub(super) fn write(t: &mut Timeline, mut copies: Vec<Copy>) -> Outcome {
    // The sort is stable, so each buffer's writes keep their order.
    copies.sort_by_key(|copy| Rc::as_ptr(&copy.buffer));
    let by_buffer = || copies.chunk_by(|a, b| Rc::ptr_eq(&a.buffer, &b.buffer));
    let mut ready = None;
    let mut outcome = checked(|| {
        for group in by_buffer() {
            let Range { start, end } = extent(group);
            ready = ready.max(group[0].buffer.raw.map_async(MapMode::Write, start, Some(end - start), None));
        }
    });
    // There is something to wait for only if wgpu had work of its own queued for a buffer.
    t.after(ready, |_| {});
    t.catch_up(ready.unwrap_or(0));

    for group in by_buffer() {
        let raw = &group[0].buffer.raw;
        outcome = outcome.and(Memory::of(raw, extent(group)).and_then(|memory| {
            let written =
                group.iter().try_for_each(|copy| match copy.piece.map(|index| &t.uploads.pieces[index]) {
                    Some(Upload::Staged(chunk, size)) => chunk.copy_to(&memory, copy.offset, *size),
                    Some(Upload::Heap(bytes)) => memory.write(copy.offset, bytes),
                    None => memory.write(copy.offset, copy.gathered(&t.uploads)),
                });
            written.ok_or_else(|| invalid!("the data does not fit the buffer"))
        }));
        raw.unmap();
    }
    for piece in t.uploads.pieces.drain(..) {
        match piece {
            Upload::Staged(chunk, _) => t.link.staging.put(chunk),
            Upload::Heap(block) => t.link.staging.put_block(block),
        }
    }
    outcome
}

/// The range to map for one buffer's copies.
fn extent(copies: &[Copy]) -> Range<u64> {
    let start = copies.iter().map(|copy| copy.offset).min().unwrap_or(0);
    let end = copies.iter().map(|copy| copy.offset + copy.size()).max().unwrap_or(0);
    start - start % MAP_ALIGNMENT..end
}
