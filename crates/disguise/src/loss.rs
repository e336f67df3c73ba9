//! Loses the device that makes the process's Nth submission, which runs nothing.

use std::sync::atomic::Ordering::SeqCst;

use ash::vk;

use crate::next::{DEVICES, items, pass_on};
use crate::words::{Teller, words};
use crate::{labels, log};

const LOST: vk::Result = vk::Result::ERROR_DEVICE_LOST;

pub unsafe extern "system" fn submit(
    queue: vk::Queue,
    count: u32,
    first: *const vk::SubmitInfo,
    fence: vk::Fence,
) -> vk::Result {
    let device = DEVICES.of(queue);
    if device.lost.load(SeqCst) {
        return LOST;
    }
    // SAFETY: the caller gives that many.
    for info in unsafe { items(first, count) } {
        // SAFETY: a valid structure points to that many.
        let buffers = unsafe { items(info.p_command_buffers, info.command_buffer_count) };
        device.command_buffers.lock().settle(buffers);
        labels::submit(buffers);
    }
    if count == 0 || words().losing_submission != Some(log::count_submission()) {
        return pass_on!(device.fp_v1_0.queue_submit(queue, count, first, fence));
    }
    if words().teller == Teller::WaitAfterSignal {
        // SAFETY: the caller gives that many.
        let signals: Vec<_> =
            unsafe { items(first, count) }.iter().map(|info| info.command_buffers(&[])).collect();
        _ = pass_on!(device.fp_v1_0.queue_submit(queue, count, signals.as_ptr(), fence));
    }
    // The caller will free what earlier work uses, since a lost device runs none.
    _ = pass_on!(device.fp_v1_0.queue_wait_idle(queue));
    device.lost.store(true, SeqCst);
    if words().teller == Teller::Submission { LOST } else { vk::Result::SUCCESS }
}

fn result_of_lost_wait() -> vk::Result {
    if words().teller == Teller::NextSubmission { vk::Result::SUCCESS } else { LOST }
}

pub unsafe extern "system" fn wait_for_semaphores(
    handle: vk::Device,
    info: &vk::SemaphoreWaitInfo,
    timeout: u64,
) -> vk::Result {
    let device = DEVICES.of(handle);
    if device.lost.load(SeqCst) {
        return result_of_lost_wait();
    }
    pass_on!(device.fp_v1_2.wait_semaphores(handle, info, timeout))
}

pub unsafe extern "system" fn wait_for_fences(
    handle: vk::Device,
    count: u32,
    first: *const vk::Fence,
    all: vk::Bool32,
    timeout: u64,
) -> vk::Result {
    let device = DEVICES.of(handle);
    if device.lost.load(SeqCst) {
        return result_of_lost_wait();
    }
    pass_on!(device.fp_v1_0.wait_for_fences(handle, count, first, all, timeout))
}

pub unsafe extern "system" fn semaphore_counter(
    handle: vk::Device,
    semaphore: vk::Semaphore,
    value: &mut u64,
) -> vk::Result {
    let device = DEVICES.of(handle);
    if device.lost.load(SeqCst) && words().teller != Teller::WaitAfterSignal {
        *value = u64::MAX;
        return result_of_lost_wait();
    }
    pass_on!(device.fp_v1_2.get_semaphore_counter_value(handle, semaphore, value))
}

pub unsafe extern "system" fn fence_status(handle: vk::Device, fence: vk::Fence) -> vk::Result {
    let device = DEVICES.of(handle);
    if device.lost.load(SeqCst) && words().teller != Teller::WaitAfterSignal {
        return result_of_lost_wait();
    }
    pass_on!(device.fp_v1_0.get_fence_status(handle, fence))
}

pub unsafe extern "system" fn wait_for_queue(queue: vk::Queue) -> vk::Result {
    let device = DEVICES.of(queue);
    if device.lost.load(SeqCst) { LOST } else { pass_on!(device.fp_v1_0.queue_wait_idle(queue)) }
}

pub unsafe extern "system" fn wait_for_device(handle: vk::Device) -> vk::Result {
    let device = DEVICES.of(handle);
    if device.lost.load(SeqCst) { LOST } else { pass_on!(device.fp_v1_0.device_wait_idle(handle)) }
}
