//! Opens a Vulkan device with functions of ours between wgpu and the driver. Images pass through `cube_flag.rs`,
//! shaders through `spirv/`, pipelines through `postponed.rs`, `refusals.rs` and `subgroup_size.rs`, commands through
//! `commands.rs`, and submissions through `joining.rs` and, where a driver's quirks call for it, `unchained.rs`.
//!
//! wgpu takes a device that was opened elsewhere, with its table of functions. Ours differs in those entries.

use std::ffi::{CStr, c_void};
use std::sync::Arc;

use ash::vk;
use navigator_gpu_wgsl::Scalars;
use parking_lot::Mutex;
use wgpu::hal;
use wgpu::wgc::device::queue::Queue;
use wgpu::wgc::device::{Device, DeviceDescriptor, DeviceError};
use wgpu::wgc::instance::{Adapter, RequestDeviceError};
use wgpu::wgt::AdapterInfo;

use super::quirks::{self, Quirk};
use super::subgroup_size::vulkan as subgroup_size;
use super::{commands, cube_flag, half_subgroups, joining, labels, postponed, refusals, spirv, unchained};

#[derive(Clone, Copy)]
struct OpenDevice {
    handle: vk::Device,
    queue: vk::Queue,
    /// The driver's own functions.
    create_image: vk::PFN_vkCreateImage,
    create_shader_module: vk::PFN_vkCreateShaderModule,
    create_compute_pipelines: vk::PFN_vkCreateComputePipelines,
    queue_submit: vk::PFN_vkQueueSubmit,
    large_variables: Option<Scalars>,
    is_unchained: bool,
}

static DEVICES: Mutex<Vec<OpenDevice>> = Mutex::new(Vec::new());

/// The queue family that wgpu uses.
const FAMILY: u32 = 0;

/// Leaves an adapter of another back end to wgpu.
pub fn open(
    adapter: &Arc<Adapter>,
    descriptor: &DeviceDescriptor,
) -> Result<(Arc<Device>, Arc<Queue>), RequestDeviceError> {
    // SAFETY: nothing of the adapter is destroyed.
    let Some(vulkan) = (unsafe { adapter.clone().as_hal::<hal::api::Vulkan>() }) else {
        return adapter.request_device(descriptor);
    };
    let mut descriptor = descriptor.clone();
    adapter.validate_device_descriptor(&mut descriptor)?;
    // wgpu names each pipeline, so with labels it must have none but the driver's own handles.
    let is_labeled = labels::go_to(adapter);
    let opened =
        open_hal(&vulkan, &adapter.get_info(), &descriptor, is_labeled).map_err(DeviceError::from_hal)?;
    // SAFETY: the device was opened from this adapter, with the descriptor's features and limits.
    let create = || unsafe { adapter.create_device_and_queue_from_hal(opened.into(), &descriptor) };
    if is_labeled { create() } else { postponed::postponing(create) }
}

/// See `driver::make_own_pipelines`.
pub fn make_postponed(device: &Arc<Device>) -> Result<(), refusals::Refusal> {
    // SAFETY: nothing of the device is destroyed.
    let vulkan = unsafe { device.clone().as_hal::<hal::api::Vulkan>() };
    vulkan.map_or(Ok(()), |vulkan| postponed::make(vulkan.raw_device().handle()))
}

fn open_hal(
    adapter: &hal::vulkan::Adapter,
    driver: &AdapterInfo,
    descriptor: &DeviceDescriptor,
    is_labeled: bool,
) -> Result<hal::OpenDevice<hal::api::Vulkan>, hal::DeviceError> {
    let DeviceDescriptor { required_features, required_limits, memory_hints, .. } = descriptor;
    let mut extensions = adapter.required_device_extensions(*required_features);
    let mut half_subgroups = half_subgroups::feature(adapter, *required_features, &mut extensions);
    let mut features = adapter.physical_device_features(&extensions, *required_features);
    let names: Vec<_> = extensions.iter().map(|name| name.as_ptr()).collect();
    let queues = [vk::DeviceQueueCreateInfo::default().queue_family_index(FAMILY).queue_priorities(&[1.0])];
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).enabled_extension_names(&names);
    let mut info = features.add_to_device_create(info);
    if subgroup_size::most_subgroups(adapter, *required_features).is_some() {
        // SAFETY: the chain is of the structures in `features`, which `info` borrows mutably.
        unsafe { subgroup_size::ask_for_full_subgroups(&mut info) };
    }
    if let Some(feature) = &mut half_subgroups {
        info = info.push_next(feature);
    }
    let instance = adapter.shared_instance().raw_instance();
    // SAFETY: `info` asks for what the adapter says that it has, and outlives the call.
    let created = unsafe { instance.create_device(adapter.raw_physical_device(), &info, None) };
    let original = created.map_err(|error| match error {
        vk::Result::ERROR_OUT_OF_HOST_MEMORY
        | vk::Result::ERROR_OUT_OF_DEVICE_MEMORY
        | vk::Result::ERROR_TOO_MANY_OBJECTS => hal::DeviceError::OutOfMemory,
        _ => {
            log::error!("vkCreateDevice returned VK_{error:?}");
            hal::DeviceError::Lost
        }
    })?;

    let handle = original.handle();
    let large_variables = quirks::large_variables(driver);
    let function = |name: &CStr| {
        if name == c"vkCreateImage" {
            return create_image as vk::PFN_vkCreateImage as *const c_void;
        }
        if name == c"vkQueueSubmit" {
            return queue_submit as vk::PFN_vkQueueSubmit as *const c_void;
        }
        if name == c"vkCreateShaderModule" {
            return create_shader_module as vk::PFN_vkCreateShaderModule as *const c_void;
        }
        if name == c"vkCreateComputePipelines" {
            return create_compute_pipelines as vk::PFN_vkCreateComputePipelines as *const c_void;
        }
        // SAFETY: the device is of this instance.
        let found = unsafe { instance.get_device_proc_addr(handle, name.as_ptr()) };
        found.map_or(std::ptr::null(), |function| function as *const c_void)
    };
    let guarded = refusals::interpose(handle, &function);
    let function = |name: &CStr| if is_labeled { function(name) } else { guarded(name) };
    let table = ash::DeviceFnV1_0::load(&function);
    let outermost =
        commands::interpose(&table).map(|commands| [commands, postponed::interpose(handle, &table)]);
    let function = |name: &CStr| {
        outermost.iter().flatten().find_map(|ours| ours(name)).unwrap_or_else(|| function(name))
    };
    // SAFETY: each name gives the device's function of that name, or one of the same type.
    let interposed = unsafe { ash::Device::load_with(function, handle) };
    DEVICES.lock().push(OpenDevice {
        handle,
        // SAFETY: the device was made with this queue.
        queue: unsafe { original.get_device_queue(FAMILY, 0) },
        create_image: original.fp_v1_0().create_image,
        create_shader_module: original.fp_v1_0().create_shader_module,
        create_compute_pipelines: original.fp_v1_0().create_compute_pipelines,
        queue_submit: original.fp_v1_0().queue_submit,
        large_variables,
        is_unchained: Quirk::WaitsInChainedSubmit.affects(driver),
    });
    let close = Box::new(move || {
        DEVICES.lock().retain(|open| open.handle != handle);
        refusals::forget(handle);
        postponed::forget(handle);
        // SAFETY: wgpu calls this once, when it has destroyed the device's objects.
        unsafe { original.destroy_device(None) };
    });
    // SAFETY: the device was made from this adapter with these extensions, features and queue, and lives
    // until `close` is called.
    unsafe {
        adapter.device_from_raw(
            interposed,
            Some(close),
            &extensions,
            *required_features,
            required_limits,
            memory_hints,
            FAMILY,
            0,
        )
    }
}

/// # Safety
///
/// As for `vkCreateImage`.
unsafe extern "system" fn create_image(
    device: vk::Device,
    info: *const vk::ImageCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    image: *mut vk::Image,
) -> vk::Result {
    let open = DEVICES.lock().iter().copied().find(|open| open.handle == device);
    let Some(OpenDevice { create_image, .. }) = open else { return vk::Result::ERROR_UNKNOWN };
    // SAFETY: the caller gives a valid structure.
    let info = cube_flag::with_cube_flag(unsafe { *info });
    // SAFETY: the arguments are the caller's, but for a flag that such an image may have.
    unsafe { create_image(device, &info, allocator, image) }
}

/// # Safety
///
/// As for `vkCreateShaderModule`.
unsafe extern "system" fn create_shader_module(
    device: vk::Device,
    info: *const vk::ShaderModuleCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    module: *mut vk::ShaderModule,
) -> vk::Result {
    let open = DEVICES.lock().iter().copied().find(|open| open.handle == device);
    let Some(OpenDevice { create_shader_module, large_variables, .. }) = open else {
        return vk::Result::ERROR_UNKNOWN;
    };
    // SAFETY: the caller gives a valid structure.
    let info = unsafe { *info };
    // SAFETY: a valid structure points to that many bytes of words.
    let words = unsafe { std::slice::from_raw_parts(info.p_code, info.code_size / size_of::<u32>()) };
    let words = spirv::edited(words, large_variables);
    // SAFETY: the arguments are the caller's, but for code that means the same and outlives the call.
    unsafe { create_shader_module(device, &info.code(&words), allocator, module) }
}

/// # Safety
///
/// As for `vkCreateComputePipelines`.
unsafe extern "system" fn create_compute_pipelines(
    device: vk::Device,
    cache: vk::PipelineCache,
    count: u32,
    info: *const vk::ComputePipelineCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    pipeline: *mut vk::Pipeline,
) -> vk::Result {
    let open = DEVICES.lock().iter().copied().find(|open| open.handle == device);
    let (Some(OpenDevice { create_compute_pipelines: create, .. }), 1) = (open, count) else {
        return vk::Result::ERROR_UNKNOWN;
    };
    // SAFETY: the caller gives one valid structure.
    subgroup_size::with_required_size(unsafe { &*info }, |info| {
        // SAFETY: the arguments are the caller's, but for a size that `subgroup_size::requiring` was promised is valid.
        unsafe { create(device, cache, 1, info, allocator, pipeline) }
    })
}

/// # Safety
///
/// As for `vkQueueSubmit`, and a submission is wgpu's.
unsafe extern "system" fn queue_submit(
    queue: vk::Queue,
    count: u32,
    submits: *const vk::SubmitInfo<'_>,
    fence: vk::Fence,
) -> vk::Result {
    let open = DEVICES.lock().iter().copied().find(|open| open.queue == queue);
    let (Some(OpenDevice { queue_submit, is_unchained, .. }), ..=1) = (open, count) else {
        return vk::Result::ERROR_UNKNOWN;
    };
    if count == 0 {
        // SAFETY: the arguments are the caller's.
        return unsafe { queue_submit(queue, 0, submits, fence) };
    }
    // SAFETY: the caller gives one valid structure.
    let given = unsafe { *submits };
    let listed = match given.command_buffer_count {
        0 => &[],
        // SAFETY: a valid structure points to that many.
        count => unsafe { std::slice::from_raw_parts(given.p_command_buffers, count as usize) },
    };
    // SAFETY: they are wgpu's.
    let joined = match unsafe { joining::record(listed) } {
        Ok(joined) => joined,
        Err(failure) => return failure,
    };
    let given = given.command_buffers(&joined);
    // SAFETY: it is the caller's submission or a part of it, with the same commands, and its arrays outlive the call.
    let submit = |info: &vk::SubmitInfo| unsafe { queue_submit(queue, 1, info, fence) };
    // SAFETY: the structure is wgpu's, and we make no surfaces.
    if is_unchained { unsafe { unchained::without_chain(&given, submit) } } else { submit(&given) }
}
