//! Mapped memory.

use std::alloc::{self, Layout};
use std::ops::Range;
use std::ptr::{self, NonNull};
use std::sync::Arc;

use parking_lot::Mutex;
use wgpu::wgc::resource::{Buffer, BufferMapping, ParentDevice};

use crate::error::Fault;
use crate::process::driver::DeviceHold;

enum Owner {
    /// Ours: it stands in for a buffer mapped at creation, which the device thread has yet to make.
    Heap(Layout),
    /// While the guard lives, wgpu can neither unmap the buffer nor destroy it.
    Device { _guard: BufferMapping, _buffer: Arc<Buffer>, _device: DeviceHold },
}

/// A range of a buffer that the CPU can reach. It stays valid for as long as this value lives.
///
/// Scripts and the GPU write to it too, so it is only ever touched through raw pointers.
pub struct Memory {
    start: NonNull<u8>,
    /// The bytes of the buffer that it holds.
    range: Range<u64>,
    owner: Owner,
}

// SAFETY: the memory belongs to no thread, and wgpu's guard, a read lock, may be released on any.
unsafe impl Send for Memory {}
// SAFETY: a shared `Memory` offers only copies through raw pointers.
unsafe impl Sync for Memory {}

impl Memory {
    /// Zeroed memory, or `None` if the system has not that much.
    pub fn zeroed(size: u64) -> Option<Self> {
        let layout = Layout::from_size_align(usize::try_from(size).ok()?.max(1), 16).ok()?;
        // SAFETY: the layout's size is not zero.
        let start = NonNull::new(unsafe { alloc::alloc_zeroed(layout) })?;
        prefer_huge_pages(start, layout.size());
        Some(Self { start, range: 0..size, owner: Owner::Heap(layout) })
    }

    /// The mapped `range` of `buffer`. Drop it before the buffer is unmapped or destroyed.
    pub fn of(buffer: &Arc<Buffer>, range: Range<u64>) -> Result<Self, Fault> {
        let guard =
            buffer.get_mapped_range(range.start, Some(range.end - range.start)).map_err(Fault::from_wgpu)?;
        Ok(Self {
            start: guard.ptr(),
            range,
            owner: Owner::Device {
                _guard: guard,
                _buffer: buffer.clone(),
                _device: DeviceHold::new(buffer.device()),
            },
        })
    }

    pub fn size(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// The address of `length` bytes at the buffer's `offset`, if they are all here.
    pub(super) fn locate(&self, offset: u64, length: usize) -> Option<*mut u8> {
        let inside = offset >= self.range.start && offset.checked_add(length as u64)? <= self.range.end;
        // SAFETY: the offset is within the allocation, or just past it.
        inside.then(|| unsafe { self.start.as_ptr().add((offset - self.range.start) as usize) })
    }

    #[must_use]
    pub fn write(&self, offset: u64, bytes: &[u8]) -> Option<()> {
        // SAFETY: `locate` checks the range, and `copy` allows an overlap.
        self.locate(offset, bytes.len()).map(|to| unsafe { ptr::copy(bytes.as_ptr(), to, bytes.len()) })
    }

    #[must_use]
    pub fn read(&self, offset: u64, into: &mut [u8]) -> Option<()> {
        // SAFETY: `locate` checks the range, and `copy` allows an overlap.
        self.locate(offset, into.len()).map(|from| unsafe { ptr::copy(from, into.as_mut_ptr(), into.len()) })
    }

    #[must_use]
    pub fn zero(&self, offset: u64, length: u64) -> Option<()> {
        // SAFETY: `locate` checks the range.
        self.locate(offset, length as usize).map(|to| unsafe { to.write_bytes(0, length as usize) })
    }

    /// Copies the bytes of `source` that are in `range` to `offset`.
    #[must_use]
    pub fn write_from(&self, offset: u64, source: &Self, range: Range<u64>) -> Option<()> {
        let length = (range.end - range.start) as usize;
        let (from, to) = (source.locate(range.start, length)?, self.locate(offset, length)?);
        // SAFETY: `locate` checks both ranges, and `copy` allows an overlap.
        unsafe { ptr::copy(from, to, length) };
        Some(())
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        if let Owner::Heap(layout) = self.owner {
            // SAFETY: `zeroed` allocated it with this layout.
            unsafe { alloc::dealloc(self.start.as_ptr(), layout) };
        }
    }
}

/// Fresh memory costs a page fault every 4 KiB, which takes longer than filling it.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables, reason = "only Linux has to be asked"))]
fn prefer_huge_pages(start: NonNull<u8>, size: usize) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let skipped = start.align_offset(HUGE_PAGE);
        let length = size.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the range is within the allocation, and the advice changes none of its bytes.
            unsafe {
                libc::madvise(start.as_ptr().wrapping_add(skipped).cast(), length, libc::MADV_HUGEPAGE)
            };
        }
    }
}

/// Where a buffer's mapped memory is kept, for both threads.
pub type MappingCell = Arc<Mutex<Option<Arc<Memory>>>>;
