//! What a Vulkan driver says of its GPUs, and wgpu does not pass on.

use std::ffi::CStr;
use std::sync::Arc;

use ash::{khr, vk};
use wgpu::hal::api::Vulkan;
use wgpu::wgc::instance::{Adapter, Instance};

use super::UnusableGpu;

/// Whether the driver says that it has passed Khronos's test suite, or is too old to be asked.
pub fn is_conformant(adapter: &Arc<Adapter>) -> bool {
    // SAFETY: nothing of the adapter is destroyed.
    let Some(vulkan) = (unsafe { adapter.clone().as_hal::<Vulkan>() }) else { return true };
    let (instance, capabilities) = (vulkan.shared_instance(), vulkan.physical_device_capabilities());
    let can_be_asked = capabilities.properties().api_version >= vk::API_VERSION_1_2
        || capabilities.supports_extension(khr::driver_properties::NAME);
    if !can_be_asked || instance.instance_api_version() < vk::API_VERSION_1_1 {
        return true;
    }
    let mut driver = vk::PhysicalDeviceDriverProperties::default();
    let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut driver);
    let (instance, device) = (instance.raw_instance(), vulkan.raw_physical_device());
    // SAFETY: the device is of this instance, which has the function, and the driver knows the chained structure.
    unsafe { instance.get_physical_device_properties2(device, &mut properties) };
    driver.conformance_version.major != 0
}

/// The GPUs of which wgpu's `expose_adapter` makes no adapter.
pub fn hidden(instance: &Instance) -> Vec<UnusableGpu> {
    // SAFETY: nothing of the instance is destroyed.
    let Some(vulkan) = (unsafe { instance.as_hal::<Vulkan>() }) else { return Vec::new() };
    let instance = vulkan.shared_instance().raw_instance();
    // SAFETY: the instance is alive.
    let devices = unsafe { instance.enumerate_physical_devices() }.unwrap_or_default();
    devices.into_iter().filter_map(|device| why_hidden(instance, device)).collect()
}

fn why_hidden(instance: &ash::Instance, device: vk::PhysicalDevice) -> Option<UnusableGpu> {
    // SAFETY: the device is of this instance.
    let properties = unsafe { instance.get_physical_device_properties(device) };
    // SAFETY: the device is of this instance.
    let queues = unsafe { instance.get_physical_device_queue_family_properties(device) };
    // SAFETY: the device is of this instance.
    let extensions = unsafe { instance.enumerate_device_extension_properties(device) }.ok()?;
    let has = |name: &CStr| extensions.iter().any(|it| it.extension_name_as_c_str() == Ok(name));
    let is_too_old = properties.api_version < vk::API_VERSION_1_1
        && !(has(khr::maintenance1::NAME) && has(khr::storage_buffer_storage_class::NAME));
    let can_draw = queues.first().is_some_and(|it| it.queue_flags.contains(vk::QueueFlags::GRAPHICS));

    let reason = match (is_too_old, can_draw) {
        _ if properties.device_type == vk::PhysicalDeviceType::CPU => return None,
        (true, _) => "its driver has only Vulkan 1.0",
        (_, false) => "its driver's first queue cannot draw, which WebGPU needs",
        _ => return None,
    };
    let name = properties.device_name_as_c_str().ok()?.to_string_lossy().into_owned();
    Some(UnusableGpu { name, reason: reason.into() })
}
