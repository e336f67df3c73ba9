//! Counts a device's command buffers that are begun and not yet submitted, which wgpu's Metal back end limits.

use std::collections::{HashMap, HashSet};

use ash::vk;

use crate::next::{DEVICES, items, pass_on};
use crate::words::words;
use crate::{labels, log};

#[derive(Default)]
pub struct CommandBuffers {
    pools: HashMap<vk::CommandPool, Vec<vk::CommandBuffer>>,
    unsubmitted: HashSet<vk::CommandBuffer>,
}

impl CommandBuffers {
    /// Stops counting these, which were submitted, reset or freed.
    pub fn settle(&mut self, buffers: &[vk::CommandBuffer]) {
        for buffer in buffers {
            self.unsubmitted.remove(buffer);
        }
    }

    fn settle_pool(&mut self, pool: vk::CommandPool) {
        for buffer in self.pools.get(&pool).into_iter().flatten() {
            self.unsubmitted.remove(buffer);
        }
    }
}

pub unsafe extern "system" fn allocate(
    handle: vk::Device,
    info: &vk::CommandBufferAllocateInfo,
    first: *mut vk::CommandBuffer,
) -> vk::Result {
    let device = DEVICES.of(handle);
    let result = pass_on!(device.fp_v1_0.allocate_command_buffers(handle, info, first));
    if result == vk::Result::SUCCESS {
        // SAFETY: the driver has written that many.
        let buffers = unsafe { items(first, info.command_buffer_count) };
        device.command_buffers.lock().pools.entry(info.command_pool).or_default().extend(buffers);
    }
    result
}

/// As on Metal, the one too many fails and what was submitted runs on. It is wgpu that gives the device up.
pub unsafe extern "system" fn begin(
    buffer: vk::CommandBuffer,
    info: &vk::CommandBufferBeginInfo,
) -> vk::Result {
    let device = DEVICES.of(buffer);
    let mut buffers = device.command_buffers.lock();
    buffers.unsubmitted.insert(buffer);
    let count = buffers.unsubmitted.len();
    drop(buffers);
    log::count_command_buffer(count);
    labels::begin_buffer(buffer);
    if words().max_command_buffers.is_some_and(|limit| count > limit) {
        return vk::Result::ERROR_DEVICE_LOST;
    }
    pass_on!(device.fp_v1_0.begin_command_buffer(buffer, info))
}

pub unsafe extern "system" fn reset(
    buffer: vk::CommandBuffer,
    flags: vk::CommandBufferResetFlags,
) -> vk::Result {
    let device = DEVICES.of(buffer);
    device.command_buffers.lock().settle(&[buffer]);
    pass_on!(device.fp_v1_0.reset_command_buffer(buffer, flags))
}

pub unsafe extern "system" fn free(
    handle: vk::Device,
    pool: vk::CommandPool,
    count: u32,
    first: *const vk::CommandBuffer,
) {
    let device = DEVICES.of(handle);
    // SAFETY: the caller gives that many.
    let freed = unsafe { items(first, count) };
    let mut buffers = device.command_buffers.lock();
    buffers.settle(freed);
    buffers.pools.entry(pool).or_default().retain(|buffer| !freed.contains(buffer));
    drop(buffers);
    pass_on!(device.fp_v1_0.free_command_buffers(handle, pool, count, first));
}

pub unsafe extern "system" fn reset_pool(
    handle: vk::Device,
    pool: vk::CommandPool,
    flags: vk::CommandPoolResetFlags,
) -> vk::Result {
    let device = DEVICES.of(handle);
    device.command_buffers.lock().settle_pool(pool);
    pass_on!(device.fp_v1_0.reset_command_pool(handle, pool, flags))
}

pub unsafe extern "system" fn destroy_pool(
    handle: vk::Device,
    pool: vk::CommandPool,
    allocator: *const vk::AllocationCallbacks,
) {
    let device = DEVICES.of(handle);
    let mut buffers = device.command_buffers.lock();
    buffers.settle_pool(pool);
    buffers.pools.remove(&pool);
    drop(buffers);
    pass_on!(device.fp_v1_0.destroy_command_pool(handle, pool, allocator));
}
