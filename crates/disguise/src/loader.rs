//! The loader's protocol: joining the chain of layers, and saying which commands this one takes.

use std::ffi::{CStr, CString, c_char, c_void};

use ash::vk::{self, Handle};

use crate::messages::Listener;
use crate::next::{DEVICES, Device, INSTANCES, Instance, chained, items, pass_on};
use crate::{command_buffers, description, labels, loss, memory, modules, pipelines, words};

fn instance_command(name: &str) -> Option<*const c_void> {
    Some(match name {
        "vkGetInstanceProcAddr" => disguise_instance_function as _,
        "vkGetDeviceProcAddr" => disguise_device_function as _,
        "vkCreateInstance" => create_instance as _,
        "vkDestroyInstance" => destroy_instance as _,
        "vkCreateDevice" => create_device as _,
        "vkGetPhysicalDeviceProperties" => description::properties as _,
        "vkGetPhysicalDeviceProperties2" => description::properties2 as _,
        "vkGetPhysicalDeviceFeatures2" => description::features2 as _,
        "vkGetPhysicalDeviceFormatProperties" => description::format_properties as _,
        "vkGetPhysicalDeviceFormatProperties2" => description::format_properties2 as _,
        "vkGetPhysicalDeviceMemoryProperties" => memory::properties as _,
        "vkGetPhysicalDeviceMemoryProperties2" => memory::properties2 as _,
        _ => return label_command(name),
    })
}

fn device_command(name: &str) -> Option<*const c_void> {
    Some(match name {
        "vkGetDeviceProcAddr" => disguise_device_function as _,
        "vkDestroyDevice" => destroy_device as _,
        "vkAllocateMemory" => memory::allocate as _,
        "vkFreeMemory" => memory::free as _,
        "vkGetBufferMemoryRequirements" => memory::buffer_requirements as _,
        "vkGetBufferMemoryRequirements2" => memory::buffer_requirements2 as _,
        "vkGetImageMemoryRequirements" => memory::image_requirements as _,
        "vkGetImageMemoryRequirements2" => memory::image_requirements2 as _,
        "vkCreateShaderModule" => modules::create as _,
        "vkCreateComputePipelines" => pipelines::create_compute as _,
        "vkCreateGraphicsPipelines" => pipelines::create_graphics as _,
        "vkAllocateCommandBuffers" => command_buffers::allocate as _,
        "vkBeginCommandBuffer" => command_buffers::begin as _,
        "vkResetCommandBuffer" => command_buffers::reset as _,
        "vkFreeCommandBuffers" => command_buffers::free as _,
        "vkResetCommandPool" => command_buffers::reset_pool as _,
        "vkDestroyCommandPool" => command_buffers::destroy_pool as _,
        "vkQueueSubmit" => loss::submit as _,
        "vkWaitSemaphores" => loss::wait_for_semaphores as _,
        "vkWaitForFences" => loss::wait_for_fences as _,
        "vkGetSemaphoreCounterValue" => loss::semaphore_counter as _,
        "vkGetFenceStatus" => loss::fence_status as _,
        "vkQueueWaitIdle" => loss::wait_for_queue as _,
        "vkDeviceWaitIdle" => loss::wait_for_device as _,
        _ => return label_command(name),
    })
}

/// The loader asks an instance for those of `VK_EXT_debug_utils`, though they are a device's.
fn label_command(name: &str) -> Option<*const c_void> {
    words::PARSED.as_ref().ok()?.label_log.as_ref()?;
    Some(match name {
        "vkSetDebugUtilsObjectNameEXT" => labels::name as _,
        "vkCmdBeginDebugUtilsLabelEXT" => labels::push as _,
        "vkCmdEndDebugUtilsLabelEXT" => labels::pop as _,
        "vkCmdInsertDebugUtilsLabelEXT" => labels::insert as _,
        "vkCmdDispatch" => labels::dispatch as _,
        "vkCmdDraw" => labels::draw as _,
        _ => return None,
    })
}

/// An extension's command is the same function as the core command that it became.
fn core_name(name: &CStr) -> &str {
    name.to_str().unwrap_or_default().trim_end_matches("KHR")
}

fn address(function: vk::PFN_vkVoidFunction) -> *const c_void {
    function.map_or(std::ptr::null(), |function| function as _)
}

#[unsafe(no_mangle)]
unsafe extern "system" fn disguise_instance_function(
    handle: vk::Instance,
    name: *const c_char,
) -> *const c_void {
    // SAFETY: the caller gives a C string.
    match instance_command(core_name(unsafe { CStr::from_ptr(name) })) {
        Some(ours) => ours,
        None if handle.is_null() => std::ptr::null(),
        // SAFETY: the arguments are the caller's.
        None => address(unsafe { (INSTANCES.of(handle).find_function)(handle, name) }),
    }
}

#[unsafe(no_mangle)]
unsafe extern "system" fn disguise_device_function(handle: vk::Device, name: *const c_char) -> *const c_void {
    // SAFETY: the caller gives a C string.
    let ours = device_command(core_name(unsafe { CStr::from_ptr(name) }));
    // SAFETY: the arguments are the caller's.
    ours.unwrap_or_else(|| address(unsafe { (DEVICES.of(handle).find_function)(handle, name) }))
}

/// How both `VkLayerInstanceCreateInfo` and `VkLayerDeviceCreateInfo` begin. ash has neither.
#[repr(C)]
struct LoaderInfo {
    header: vk::BaseInStructure<'static>,
    purpose: u32,
    link: *const Link,
}

const PURPOSE_LINK: u32 = 0;

#[repr(C)]
#[derive(Clone, Copy)]
struct Link {
    rest: *const Link,
    find_instance_function: vk::PFN_vkGetInstanceProcAddr,
    /// In an instance's link this is another function, or none.
    find_device_function: Option<vk::PFN_vkGetDeviceProcAddr>,
}

/// Takes the link to the next layer, and leaves that layer's in its place.
///
/// # Safety
///
/// `chain` is the `pNext` that the loader gave to a command that creates, and `kind` is the loader's type for it.
unsafe fn take_link(chain: *const c_void, kind: vk::StructureType) -> Link {
    // SAFETY: the chain is valid.
    let infos = unsafe { chained(chain, kind) };
    // SAFETY: the loader's structures begin so, and it means layers to write to them.
    let mut infos = infos.map(|info| unsafe { &mut *info.cast::<LoaderInfo>() });
    let info = infos.find(|info| info.purpose == PURPOSE_LINK).expect("the loader links each layer");
    // SAFETY: there is a link for each layer.
    let link = unsafe { *info.link };
    info.link = link.rest;
    link
}

unsafe extern "system" fn create_instance(
    info: &vk::InstanceCreateInfo,
    allocator: *const vk::AllocationCallbacks,
    handle: &mut vk::Instance,
) -> vk::Result {
    if let Err(word) = &*words::PARSED {
        eprintln!("[disguise] '{word}' is not a word of the disguise");
        return vk::Result::ERROR_INITIALIZATION_FAILED;
    }
    // SAFETY: the loader is the caller.
    let link = unsafe { take_link(info.p_next, vk::StructureType::LOADER_INSTANCE_CREATE_INFO) };
    let find_function = link.find_instance_function;
    // SAFETY: the instance is null or live, and the name is a C string.
    let find = |instance, name: &CStr| address(unsafe { find_function(instance, name.as_ptr()) });
    let entry = ash::EntryFnV1_0::load(|name| match name.to_bytes() {
        b"vkCreateInstance" => find(vk::Instance::null(), name),
        _ => std::ptr::null(),
    });
    let listens = words::words().message_log.is_some();
    // SAFETY: a valid structure points to that many.
    let mut extensions =
        unsafe { items(info.pp_enabled_extension_names, info.enabled_extension_count) }.to_vec();
    extensions.extend(listens.then_some(Listener::EXTENSION.as_ptr()));
    let info = info.enabled_extension_names(&extensions);
    // SAFETY: the arguments are the caller's, but for an extension that the loader always has.
    let result = unsafe { (entry.create_instance)(&info, allocator, handle) };
    if result == vk::Result::SUCCESS {
        // SAFETY: each name gives the instance's function of that name.
        let next = unsafe { ash::Instance::load_with(|name| find(*handle, name), *handle) };
        // SAFETY: it has the extension, and `destroy_instance` drops the listener first.
        let listener = listens.then(|| unsafe { Listener::new(*handle, |name| find(*handle, name)) });
        INSTANCES.add(*handle, Instance { next, find_function, listener: listener.into() });
    }
    result
}

unsafe extern "system" fn create_device(
    card: vk::PhysicalDevice,
    info: &vk::DeviceCreateInfo,
    allocator: *const vk::AllocationCallbacks,
    handle: &mut vk::Device,
) -> vk::Result {
    // SAFETY: the loader is the caller.
    let link = unsafe { take_link(info.p_next, vk::StructureType::LOADER_DEVICE_CREATE_INFO) };
    let find_function = link.find_device_function.expect("a device's link has it");
    let instance = INSTANCES.of(card);
    let result = pass_on!(instance.fp_v1_0.create_device(card, info, allocator, handle));
    if result == vk::Result::SUCCESS {
        // SAFETY: the device is live, and the name is a C string.
        let find = |name: &CStr| address(unsafe { find_function(*handle, name.as_ptr()) });
        // A program that asks for an older Vulkan has the newer functions under their extensions' names.
        let find_either = |name: &CStr| match find(name) {
            found if found.is_null() => {
                CString::new([name.to_bytes(), b"KHR"].concat()).map_or(found, |older| find(&older))
            }
            found => found,
        };
        // SAFETY: each name gives the device's function of that name, or the same one of an extension.
        let next = unsafe { ash::Device::load_with(find_either, *handle) };
        let debug_utils = ash::ext::debug_utils::DeviceFn::load(|name| {
            // SAFETY: the instance is live, and the name is a C string.
            address(unsafe { (instance.find_function)(instance.next.handle(), name.as_ptr()) })
        });
        let device = Device {
            next,
            find_function,
            debug_utils,
            lost: false.into(),
            command_buffers: Default::default(),
        };
        DEVICES.add(*handle, device);
    }
    result
}

unsafe extern "system" fn destroy_instance(handle: vk::Instance, allocator: *const vk::AllocationCallbacks) {
    if let Some(instance) = INSTANCES.remove(handle) {
        instance.listener.lock().take();
        pass_on!(instance.fp_v1_0.destroy_instance(handle, allocator));
    }
}

unsafe extern "system" fn destroy_device(handle: vk::Device, allocator: *const vk::AllocationCallbacks) {
    if let Some(device) = DEVICES.remove(handle) {
        memory::forget_device(handle);
        pass_on!(device.fp_v1_0.destroy_device(handle, allocator));
    }
}
