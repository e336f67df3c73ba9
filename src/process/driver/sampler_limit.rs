//! Lifts SwiftShader's `maxSamplerAllocationCount`.
//!
//! It reports 4,000, the least that Vulkan allows, but its samplers are plain memory and it does not count them.
//! wgpu does, and takes the limit from nowhere but the driver's properties.

use std::ffi::{CStr, c_char};
use std::sync::OnceLock;

use ash::vk;

/// The driver's own entry point. It keeps the library loaded.
static DRIVER: OnceLock<ash::Entry> = OnceLock::new();
static GET_PROPERTIES: OnceLock<vk::PFN_vkGetPhysicalDeviceProperties> = OnceLock::new();

/// An entry point that differs from `driver` in that one limit. Only the first driver of a process gets one.
pub fn lift(driver: ash::Entry) -> ash::Entry {
    match DRIVER.set(driver) {
        // SAFETY: the function behaves as `vkGetInstanceProcAddr`, of a library that is never unloaded.
        Ok(()) => unsafe { ash::Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr }) },
        Err(driver) => driver,
    }
}

unsafe extern "system" fn get_instance_proc_addr(
    instance: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    type Untyped = unsafe extern "system" fn();
    type GetProperties = vk::PFN_vkGetPhysicalDeviceProperties;

    // SAFETY: the arguments are those of a caller of this very function.
    let found = unsafe { DRIVER.get()?.get_instance_proc_addr(instance, name) }?;
    // SAFETY: Vulkan requires a string that ends in a null.
    if unsafe { CStr::from_ptr(name) } != c"vkGetPhysicalDeviceProperties" {
        return Some(found);
    }
    // SAFETY: the function of that name has this type.
    GET_PROPERTIES.get_or_init(|| unsafe { std::mem::transmute::<Untyped, GetProperties>(found) });
    // SAFETY: the caller casts it back before calling it.
    Some(unsafe { std::mem::transmute::<GetProperties, Untyped>(get_properties) })
}

unsafe extern "system" fn get_properties(
    device: vk::PhysicalDevice,
    properties: *mut vk::PhysicalDeviceProperties,
) {
    let Some(original) = GET_PROPERTIES.get() else { return };
    // SAFETY: the arguments are those of a caller of this very function.
    unsafe { original(device, properties) };
    // SAFETY: the driver has just filled in the structure.
    unsafe { (*properties).limits.max_sampler_allocation_count = u32::MAX };
}
