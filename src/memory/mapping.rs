//! Mapped memory, and the ArrayBuffers that point into it.

use std::alloc::{self, Layout};
use std::ffi::c_void;
use std::ops::Range;
use std::ptr::{self, NonNull};
use std::sync::Arc;

use napi::bindgen_prelude::{FromNapiValue, Unknown};
use napi::{Env, Result, check_status, sys};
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
        Some(Self { start, range: 0..size, owner: Owner::Heap(layout) })
    }

    /// The mapped `range` of `buffer`. Drop it before the buffer is unmapped or destroyed.
    pub fn of(buffer: &Arc<Buffer>, range: Range<u64>) -> std::result::Result<Self, Fault> {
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
    fn locate(&self, offset: u64, length: usize) -> Option<*mut u8> {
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

    /// Copies the first `length` bytes of `source` to `offset`.
    #[must_use]
    pub fn write_from(&self, offset: u64, source: &Self, length: u64) -> Option<()> {
        let length = length as usize;
        let (from, to) = (source.locate(source.range.start, length)?, self.locate(offset, length)?);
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

/// Where a buffer's mapped memory is kept, for both threads.
pub type MappingCell = Arc<Mutex<Option<Arc<Memory>>>>;

/// An ArrayBuffer's hold on mapped memory. It ends when we detach the ArrayBuffer, or else when the last
/// ArrayBuffer that its contents were transferred to is collected.
pub struct Lease(MappingCell);

impl Lease {
    /// An ArrayBuffer over `memory` itself, or `None` where the runtime forbids those.
    pub fn grant<'env>(
        env: &'env Env,
        memory: Arc<Memory>,
        offset: u64,
        length: usize,
    ) -> Result<Option<(Self, Unknown<'env>)>> {
        let Some(start) = memory.locate(offset, length) else { return Ok(None) };
        let cell = Arc::new(Mutex::new(Some(memory)));
        let loan = Box::into_raw(Box::new(Loan { cell: cell.clone(), other: ptr::null_mut() }));
        // SAFETY: the cell keeps the memory valid until `returned` runs, or the buffer is detached.
        let Ok(value) = (unsafe { external(env, start.cast(), length, Loan::returned, loan) }) else {
            // The finalizer may or may not run after a failure, so its small box is left to it.
            cell.lock().take();
            // Node 20 throws if the length is above 4 GiB.
            // SAFETY: the pointer is to a local.
            unsafe { sys::napi_get_and_clear_last_exception(env.raw(), &mut ptr::null_mut()) };
            return Ok(None);
        };
        // SAFETY: both ArrayBuffers are in scope, so neither finalizer has freed its box. No script can reach the
        // sentinel, whose one byte is never read.
        unsafe {
            let watch = Box::into_raw(Box::new(Loan { cell: cell.clone(), other: ptr::null_mut() }));
            let sentinel = external(env, watch.cast(), 1, Loan::sentinel_ended, watch)?;
            check_status!(sys::napi_create_reference(env.raw(), value, 0, &raw mut (*watch).other))?;
            check_status!(sys::napi_create_reference(env.raw(), sentinel, 1, &raw mut (*loan).other))?;
        }
        // SAFETY: `value` was just made in this environment.
        Ok(Some((Self(cell), unsafe { Unknown::from_napi_value(env.raw(), value) }?)))
    }

    /// Lets go of the memory. The ArrayBuffer must be detached, and its contents not moved to another.
    pub fn end(self) {
        self.0.lock().take();
    }
}

/// What the finalizer of a lent ArrayBuffer is given, and that of its sentinel.
///
/// When a worker ends, Node detaches its external ArrayBuffers and runs their finalizers, newest first, even if
/// the contents were transferred and now live in another thread. So each has a newer one that ends just before
/// it, and can still see whether that happened.
struct Loan {
    cell: MappingCell,
    /// The ArrayBuffer holds its sentinel strongly, and the sentinel holds it weakly. Null if that failed.
    other: sys::napi_ref,
}

impl Loan {
    unsafe extern "C" fn returned(env: sys::napi_env, _: *mut c_void, loan: *mut c_void) {
        // SAFETY: `loan` is the box that `grant` gave up, and this runs once, on the environment's thread.
        let loan = unsafe { Box::from_raw(loan.cast::<Self>()) };
        // SAFETY: the reference is this box's own, and Node-API refuses a null one.
        unsafe { sys::napi_delete_reference(env, loan.other) };
        _ = crate::process::panics::catch(|| drop(loan.cell.lock().take()));
    }

    unsafe extern "C" fn sentinel_ended(env: sys::napi_env, _: *mut c_void, loan: *mut c_void) {
        let (mut value, mut moved) = (ptr::null_mut(), true);
        // SAFETY: as in `returned`. Finalizers have a handle scope, and none of these calls runs a script.
        let loan = unsafe {
            let loan = Box::from_raw(loan.cast::<Self>());
            sys::napi_get_reference_value(env, loan.other, &mut value);
            if !value.is_null() {
                sys::napi_is_detached_arraybuffer(env, value, &mut moved);
            }
            sys::napi_delete_reference(env, loan.other);
            loan
        };
        if moved {
            // Nothing will say when the other thread lets go. Outside a worker's end the cell is empty by now.
            std::mem::forget(loan.cell.lock().take());
        }
    }
}

/// napi-rs's wrapper would silently copy where this is refused, and a script's writes would be lost.
///
/// # Safety
/// The bytes must stay valid for as long as a script can reach them, and `loan` until `finalize` takes it.
unsafe fn external(
    env: &Env,
    start: *mut c_void,
    length: usize,
    finalize: unsafe extern "C" fn(sys::napi_env, *mut c_void, *mut c_void),
    loan: *mut Loan,
) -> Result<sys::napi_value> {
    let mut value = ptr::null_mut();
    // SAFETY: the caller's.
    check_status!(unsafe {
        sys::napi_create_external_arraybuffer(
            env.raw(),
            start,
            length,
            Some(finalize),
            loan.cast(),
            &mut value,
        )
    })?;
    Ok(value)
}

/// Says whether it was this call that detached it.
pub fn detach(env: &Env, array_buffer: sys::napi_value) -> Result<bool> {
    let mut already = true;
    // SAFETY: N-API checks the value's type.
    unsafe {
        check_status!(sys::napi_is_detached_arraybuffer(env.raw(), array_buffer, &mut already))?;
        if !already {
            check_status!(sys::napi_detach_arraybuffer(env.raw(), array_buffer))?;
        }
    }
    Ok(!already)
}
