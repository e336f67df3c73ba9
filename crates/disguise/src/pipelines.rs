//! Refuses the process's Nth pipeline of a kind, as a driver whose compiler gives up, and records how each one ends.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use ash::vk;

use crate::log;
use crate::next::{DEVICES, pass_on};
use crate::words::words;

/// Counts a call, and gives its result if it is the `nth`, which is refused.
pub fn refusal(calls: &AtomicU64, nth: Option<u64>) -> Option<vk::Result> {
    let is_refused = nth == Some(calls.fetch_add(1, Relaxed) + 1);
    is_refused.then(|| words().refusal.map_or(vk::Result::ERROR_UNKNOWN, vk::Result::from_raw))
}

/// Adds the line `begun` to the file of `pipelines=`, and then the result's number. A crash leaves only the first.
fn recorded(create: impl FnOnce() -> vk::Result) -> vk::Result {
    let Some(path) = &words().pipeline_log else { return create() };
    log::append(path, "begun\n");
    let result = create();
    log::append(path, &format!("{}\n", result.as_raw()));
    result
}

pub unsafe extern "system" fn create_compute(
    handle: vk::Device,
    cache: vk::PipelineCache,
    count: u32,
    infos: *const vk::ComputePipelineCreateInfo,
    allocator: *const vk::AllocationCallbacks,
    out: *mut vk::Pipeline,
) -> vk::Result {
    static CALLS: AtomicU64 = AtomicU64::new(0);
    let device = DEVICES.of(handle);
    recorded(|| {
        if let Some(result) = refusal(&CALLS, words().refused_pipeline) {
            // SAFETY: the caller gives room for that many, and zero is the null handle.
            unsafe { out.write_bytes(0, count as usize) };
            return result;
        }
        pass_on!(device.fp_v1_0.create_compute_pipelines(handle, cache, count, infos, allocator, out))
    })
}

pub unsafe extern "system" fn create_graphics(
    handle: vk::Device,
    cache: vk::PipelineCache,
    count: u32,
    infos: *const vk::GraphicsPipelineCreateInfo,
    allocator: *const vk::AllocationCallbacks,
    out: *mut vk::Pipeline,
) -> vk::Result {
    static CALLS: AtomicU64 = AtomicU64::new(0);
    let device = DEVICES.of(handle);
    recorded(|| {
        if let Some(result) = refusal(&CALLS, words().refused_render_pipeline) {
            // SAFETY: the caller gives room for that many, and zero is the null handle.
            unsafe { out.write_bytes(0, count as usize) };
            return result;
        }
        pass_on!(device.fp_v1_0.create_graphics_pipelines(handle, cache, count, infos, allocator, out))
    })
}
