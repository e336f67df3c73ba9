//! Makes one Vulkan command buffer of the several that wgpu records for a submission.
//!
//! wgpu records the barriers before a pass, and those before a list, after what they precede, so each is a command
//! buffer of its own. A write, a dispatch and a copy make five. A driver begins, ends and resets each, and most drain the
//! GPU between two. Within `join` the calls are kept, and at the submission they are recorded in the order that they run.

use std::cell::RefCell;

use ash::vk;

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

thread_local! {
    static KEPT: RefCell<Option<Vec<Kept>>> = const { RefCell::new(None) };
}

struct Scope;

impl Drop for Scope {
    fn drop(&mut self) {
        KEPT.set(None);
    }
}

/// Runs `submit`, which is to encode one list and submit it.
///
/// # Safety
///
/// The list may have only direct dispatches that bind no texture, and copies and clears of buffers. `commands.rs` stands
/// before the functions that wgpu calls for those, and any other would reach a command buffer that has not begun.
pub unsafe fn join<T>(submit: impl FnOnce() -> T) -> T {
    let _scope = Scope;
    KEPT.set(Some(Vec::new()));
    submit()
}

/// Says whether the command buffer is kept, and so is not to begin yet.
pub(super) fn begin(handle: vk::CommandBuffer, ends: Ends) -> bool {
    KEPT.with_borrow_mut(|kept| kept.as_mut().map(|kept| kept.push(Kept { handle, ends, calls: Vec::new() })))
        .is_some()
}

/// wgpu records into the one that it began last, or into one from before `join`.
pub(super) fn is_kept(handle: vk::CommandBuffer) -> bool {
    KEPT.with_borrow(|kept| {
        kept.as_ref().and_then(|kept| kept.last()).is_some_and(|last| last.handle == handle)
    })
}

/// For the command buffer of which `is_kept` holds.
pub(super) fn keep(call: Call) {
    KEPT.with_borrow_mut(|kept| kept.as_mut()?.last_mut().map(|last| last.calls.push(call)));
}

/// The command buffers to submit in place of `listed`. Each run of kept ones is recorded into its first.
///
/// # Safety
///
/// `listed` must be those of wgpu's submission.
pub(super) unsafe fn record(listed: &[vk::CommandBuffer]) -> Result<Vec<vk::CommandBuffer>, vk::Result> {
    let kept = KEPT.with_borrow_mut(|kept| kept.as_mut().map(std::mem::take)).unwrap_or_default();
    let mut kept: rustc_hash::FxHashMap<_, _> = kept.into_iter().map(|each| (each.handle, each)).collect();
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
