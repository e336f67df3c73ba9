//! Takes the chain of semaphores out of wgpu's submissions.
//!
//! wgpu has each submission wait on a binary semaphore that the one before it signals. Mesa's threaded queue does
//! that wait inside `vkQueueSubmit`, and on lavapipe it lasts until the earlier work has run. That queue runs one
//! submission after another in any case, and wgpu's barriers do the rest, so the semaphores are left out.

use ash::vk;

/// Calls `submit` with the commands of `given`, and of its semaphores only the one that is the device's fence.
///
/// # Safety
///
/// `given` must be as wgpu makes it for a device with no surface: it signals the chain's semaphore, and then the
/// fence's if that is a timeline semaphore, in which case alone it has a `p_next`.
pub unsafe fn without_chain<T>(given: &vk::SubmitInfo, submit: impl FnOnce(&vk::SubmitInfo) -> T) -> T {
    let mut unchained = vk::SubmitInfo {
        command_buffer_count: given.command_buffer_count,
        p_command_buffers: given.p_command_buffers,
        ..Default::default()
    };
    let mut timeline = vk::TimelineSemaphoreSubmitInfo::default();
    // SAFETY: the caller's.
    if let Some(values) = unsafe { given.p_next.cast::<vk::TimelineSemaphoreSubmitInfo>().as_ref() } {
        let last = given.signal_semaphore_count as usize - 1;
        unchained.signal_semaphore_count = 1;
        unchained.p_signal_semaphores = given.p_signal_semaphores.wrapping_add(last);
        timeline.signal_semaphore_value_count = 1;
        timeline.p_signal_semaphore_values = values.p_signal_semaphore_values.wrapping_add(last);
        unchained = unchained.push_next(&mut timeline);
    }
    submit(&unchained)
}
