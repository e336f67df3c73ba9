//! Opens a Vulkan device whose submissions are not chained by semaphores.
//!
//! wgpu has each submission wait on a binary semaphore that the one before it signals. Mesa's threaded queue does
//! that wait inside `vkQueueSubmit`, and on lavapipe it lasts until the earlier work has run. That queue runs one
//! submission after another in any case, and wgpu's barriers do the rest, so the semaphores are left out.

use std::sync::{Arc, OnceLock};

use ash::vk;
use wgpu::hal;
use wgpu::wgc::device::queue::Queue;
use wgpu::wgc::device::{Device, DeviceDescriptor};
use wgpu::wgc::instance::Adapter;

/// The loader's `vkQueueSubmit`, which finds the driver from the queue.
static QUEUE_SUBMIT: OnceLock<vk::PFN_vkQueueSubmit> = OnceLock::new();

pub fn open(
    adapter: &Arc<Adapter>,
    mut descriptor: DeviceDescriptor,
) -> Result<(Arc<Device>, Arc<Queue>), String> {
    adapter.validate_device_descriptor(&mut descriptor).map_err(|error| error.to_string())?;
    // SAFETY: nothing of it is destroyed here.
    let raw = unsafe { adapter.clone().as_hal::<hal::api::Vulkan>() }.ok_or("the adapter is not Vulkan's")?;
    let opened = open_raw(&raw, &descriptor)?;
    // SAFETY: it was opened from this adapter, with this descriptor.
    unsafe { adapter.create_device_and_queue_from_hal(opened.into(), &descriptor) }
        .map_err(|error| error.to_string())
}

/// Does what wgpu-hal's `open` does, and replaces one of the device's functions.
fn open_raw(
    adapter: &hal::vulkan::Adapter,
    descriptor: &DeviceDescriptor,
) -> Result<hal::OpenDevice<hal::api::Vulkan>, String> {
    let (entry, instance) = (adapter.shared_instance().entry(), adapter.shared_instance().raw_instance());
    let extensions = adapter.required_device_extensions(descriptor.required_features);
    let mut features = adapter.physical_device_features(&extensions, descriptor.required_features);
    let names: Vec<_> = extensions.iter().map(|name| name.as_ptr()).collect();
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).enabled_extension_names(&names);
    let info = features.add_to_device_create(info);

    QUEUE_SUBMIT.get_or_init(|| {
        let load = |name: &std::ffi::CStr| {
            // SAFETY: the instance is the entry's own.
            let function = unsafe { entry.get_instance_proc_addr(instance.handle(), name.as_ptr()) };
            function.map_or(std::ptr::null(), |function| function as *const _)
        };
        ash::DeviceFnV1_0::load(load).queue_submit
    });
    // SAFETY: `info` and all that it points to outlive the call.
    let made = unsafe { instance.create_device(adapter.raw_physical_device(), &info, None) };
    let made = made.map_err(|error| error.to_string())?;
    let device = ash::Device::from_parts_1_3(
        made.handle(),
        ash::DeviceFnV1_0 { queue_submit, ..made.fp_v1_0().clone() },
        made.fp_v1_1().clone(),
        made.fp_v1_2().clone(),
        made.fp_v1_3().clone(),
    );
    let DeviceDescriptor { required_features, required_limits, memory_hints, .. } = descriptor;
    // SAFETY: the device was made from this adapter, with these extensions and features and this queue, and is
    // given away.
    let opened = unsafe {
        adapter.device_from_raw(
            device,
            None,
            &extensions,
            *required_features,
            required_limits,
            memory_hints,
            0,
            0,
        )
    };
    opened.map_err(|error| error.to_string())
}

/// With no surface, wgpu's semaphores are those of the chain, and then the timeline semaphore that is its fence.
unsafe extern "system" fn queue_submit(
    queue: vk::Queue,
    count: u32,
    submits: *const vk::SubmitInfo,
    fence: vk::Fence,
) -> vk::Result {
    // SAFETY: Vulkan's rules have it null or valid.
    let (1, Some(given), Some(submit)) = (count, unsafe { submits.as_ref() }, QUEUE_SUBMIT.get()) else {
        return vk::Result::ERROR_UNKNOWN;
    };
    let mut unchained = vk::SubmitInfo {
        command_buffer_count: given.command_buffer_count,
        p_command_buffers: given.p_command_buffers,
        ..Default::default()
    };
    let mut timeline = vk::TimelineSemaphoreSubmitInfo::default();
    // SAFETY: this is the one structure that wgpu chains on, and only if it has a timeline semaphore.
    if let Some(values) = unsafe { given.p_next.cast::<vk::TimelineSemaphoreSubmitInfo>().as_ref() } {
        let last = given.signal_semaphore_count as usize - 1;
        unchained.signal_semaphore_count = 1;
        unchained.p_signal_semaphores = given.p_signal_semaphores.wrapping_add(last);
        timeline.signal_semaphore_value_count = 1;
        timeline.p_signal_semaphore_values = values.p_signal_semaphore_values.wrapping_add(last);
        unchained = unchained.push_next(&mut timeline);
    }
    // SAFETY: it is a part of the submission that wgpu made, whose arrays outlive the call.
    unsafe { submit(queue, 1, &unchained, fence) }
}
