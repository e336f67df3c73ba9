//! Makes one Vulkan command buffer of the several that wgpu records for a submission.
//!
//! wgpu records the barriers before a pass, and those before a list, after what they precede, so each is a command
//! buffer of its own. A write, a dispatch and a copy make five. A driver begins, ends and resets each, and most drain the
//! GPU between two. Within `join` the calls are kept, and at the submission they are recorded in the order that they run.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use ash::vk;
use rustc_hash::FxHashMap;
use wgpu::hal::api::Vulkan;
use wgpu::wgc::resource::Buffer;

use super::CopyingDispatch;

/// Records a command into the given buffer.
pub(super) type Call = Box<dyn FnOnce(vk::CommandBuffer)>;

/// The driver's own functions.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub begin: vk::PFN_vkBeginCommandBuffer,
    pub end: vk::PFN_vkEndCommandBuffer,
}

/// A command buffer that wgpu has begun, and the driver has not.
struct Kept {
    handle: vk::CommandBuffer,
    ends: Ends,
    calls: Vec<Call>,
}

/// The handles and the region of a copy.
pub(super) type RawCopy = (vk::Buffer, vk::Buffer, vk::BufferCopy);

#[derive(Default)]
struct Joining {
    kept: Vec<Kept>,
    /// How many dispatches wgpu has recorded.
    dispatches: usize,
    /// Each with the index of the dispatch that it replaces.
    copies: VecDeque<(usize, RawCopy)>,
}

thread_local! {
    static JOINING: RefCell<Option<Joining>> = const { RefCell::new(None) };
}

fn with<T>(action: impl FnOnce(&mut Joining) -> T) -> Option<T> {
    JOINING.with_borrow_mut(|joining| joining.as_mut().map(action))
}

struct Scope;

impl Drop for Scope {
    fn drop(&mut self) {
        JOINING.set(None);
    }
}

/// See `driver::join`.
///
/// # Safety
///
/// As for that. `commands.rs` stands before the functions that wgpu calls for such a list, and any other would reach a
/// command buffer that has not begun.
pub unsafe fn join<T>(copies: Vec<CopyingDispatch>, submit: impl FnOnce() -> T) -> T {
    let _scope = Scope;
    JOINING.set(Some(Joining { copies: copies.iter().filter_map(raw_copy).collect(), ..Joining::default() }));
    submit()
}

fn raw_copy(copy: &CopyingDispatch) -> Option<(usize, RawCopy)> {
    // SAFETY: the handle is used only in a command buffer in which wgpu has the buffer too.
    let handle =
        |buffer: &Arc<Buffer>| unsafe { buffer.clone().as_hal::<Vulkan>().map(|it| it.raw_handle()) };
    let region = vk::BufferCopy { src_offset: copy.source_offset, dst_offset: copy.offset, size: copy.size };
    Some((copy.index, (handle(&copy.source)?, handle(&copy.destination)?, region)))
}

/// Says whether the command buffer is kept, and so is not to begin yet.
pub(super) fn begin(handle: vk::CommandBuffer, ends: Ends) -> bool {
    with(|joining| joining.kept.push(Kept { handle, ends, calls: Vec::new() })).is_some()
}

/// wgpu records into the one that it began last, or into one from before `join`.
pub(super) fn is_kept(handle: vk::CommandBuffer) -> bool {
    with(|joining| joining.kept.last().is_some_and(|last| last.handle == handle)) == Some(true)
}

/// For the command buffer of which `is_kept` holds.
pub(super) fn keep(call: Call) {
    with(|joining| joining.kept.last_mut().map(|last| last.calls.push(call)));
}

/// Counts a dispatch, and gives the copy that is to take its place, if any.
pub(super) fn count_dispatch() -> Option<RawCopy> {
    with(|joining| {
        joining.dispatches += 1;
        joining.copies.pop_front_if(|(index, _)| *index + 1 == joining.dispatches)
    })?
    .map(|(_, copy)| copy)
}

/// The command buffers to submit in place of `listed`. Each run of kept ones is recorded into its first.
///
/// # Safety
///
/// `listed` must be those of wgpu's submission.
pub(super) unsafe fn record(listed: &[vk::CommandBuffer]) -> Result<Vec<vk::CommandBuffer>, vk::Result> {
    let kept = with(|joining| std::mem::take(&mut joining.kept)).unwrap_or_default();
    let mut kept: FxHashMap<_, _> = kept.into_iter().map(|each| (each.handle, each)).collect();
    let mut joined = Vec::new();
    let mut listed = listed.iter().peekable();
    while let Some(&first) = listed.next() {
        joined.push(first);
        let Some(Kept { ends, calls, .. }) = kept.remove(&first) else { continue };
        let info = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: wgpu meant to begin it in this way, and nothing else uses its pool.
        unsafe { (ends.begin)(first, &info) }.result()?;
        calls.into_iter().for_each(|call| call(first));
        while let Some(next) = listed.peek().and_then(|handle| kept.remove(*handle)) {
            next.calls.into_iter().for_each(|call| call(first));
            listed.next();
        }
        // SAFETY: it has begun.
        unsafe { (ends.end)(first) }.result()?;
    }
    Ok(joined)
}
