//! Keeps a Vulkan driver's refusal of one pipeline from losing the device.
//!
//! wgpu takes any failure to make a pipeline or its shader module for a loss. So within `watch` it is told of a
//! success and given a null handle, which Vulkan lets it destroy, and the caller is told the truth.

use std::cell::Cell;
use std::ffi::{CStr, c_void};
use std::fmt;

use ash::vk::{self, Handle};
use parking_lot::Mutex;

/// A call that the driver failed.
#[derive(Clone, Copy)]
pub struct Refusal {
    pub(super) function: &'static str,
    pub(super) result: vk::Result,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { function, result } = self;
        // A result that has no name is shown as its number.
        let name = format!("{result:?}");
        match *result {
            vk::Result::SUCCESS => write!(f, "{function} made nothing"),
            _ if name.parse::<i32>().is_ok() => write!(f, "{function} returned {name}"),
            _ => write!(f, "{function} returned VK_{name}"),
        }
    }
}

#[derive(Clone, Copy)]
enum Watch {
    Closed,
    /// With the first refusal.
    Open(Option<Refusal>),
}

thread_local! {
    static WATCH: Cell<Watch> = const { Cell::new(Watch::Closed) };
}

/// Puts the enclosing watch back, after a panic too.
struct Enclosing(Watch);

impl Drop for Enclosing {
    fn drop(&mut self) {
        WATCH.set(self.0);
    }
}

/// What `make` returns, unless the driver refused a pipeline meanwhile. Then that is dropped unused, so `make`
/// must neither use a pipeline nor keep one elsewhere.
pub fn watch<T>(make: impl FnOnce() -> T) -> Result<T, Refusal> {
    let _enclosing = Enclosing(WATCH.replace(Watch::Open(None)));
    let made = make();
    match WATCH.get() {
        Watch::Open(Some(refusal)) => Err(refusal),
        _ => Ok(made),
    }
}

/// The functions that ours stand before.
#[derive(Clone, Copy)]
struct Next {
    device: vk::Device,
    shader_module: vk::PFN_vkCreateShaderModule,
    compute_pipelines: vk::PFN_vkCreateComputePipelines,
    graphics_pipelines: vk::PFN_vkCreateGraphicsPipelines,
}

static DEVICES: Mutex<Vec<Next>> = Mutex::new(Vec::new());

/// Puts our functions before those that `function` finds by name, until `forget`.
#[cfg_attr(
    target_vendor = "apple",
    expect(dead_code, reason = "Metal's refusals are errors to wgpu already")
)]
pub(super) fn interpose(
    device: vk::Device,
    function: impl Fn(&CStr) -> *const c_void,
) -> impl Fn(&CStr) -> *const c_void {
    let table = ash::DeviceFnV1_0::load(&function);
    DEVICES.lock().push(Next {
        device,
        shader_module: table.create_shader_module,
        compute_pipelines: table.create_compute_pipelines,
        graphics_pipelines: table.create_graphics_pipelines,
    });
    move |name| match name.to_bytes() {
        b"vkCreateShaderModule" => shader_module as vk::PFN_vkCreateShaderModule as _,
        b"vkCreateComputePipelines" => compute_pipelines as vk::PFN_vkCreateComputePipelines as _,
        b"vkCreateGraphicsPipelines" => graphics_pipelines as vk::PFN_vkCreateGraphicsPipelines as _,
        _ => function(name),
    }
}

#[cfg_attr(target_vendor = "apple", expect(dead_code, reason = "as for `interpose`"))]
pub(super) fn forget(device: vk::Device) {
    DEVICES.lock().retain(|next| next.device != device);
}

/// Has `call` make one object, and gives the result that wgpu is to see.
///
/// # Safety
///
/// `made` must be valid for a write.
unsafe fn create<H: Handle + Copy + Default>(
    device: vk::Device,
    function: &'static str,
    made: *mut H,
    call: impl FnOnce(Next, &mut H) -> vk::Result,
) -> vk::Result {
    let next = DEVICES.lock().iter().copied().find(|next| next.device == device);
    let Some(next) = next else { return vk::Result::ERROR_UNKNOWN };
    let mut handle = H::default();
    let result = match WATCH.get() {
        Watch::Closed => call(next, &mut handle),
        // The driver must not be given the null module of an earlier refusal.
        Watch::Open(Some(_)) => vk::Result::SUCCESS,
        Watch::Open(None) => match call(next, &mut handle) {
            vk::Result::SUCCESS if !handle.is_null() => vk::Result::SUCCESS,
            vk::Result::ERROR_DEVICE_LOST => vk::Result::ERROR_DEVICE_LOST,
            result => {
                WATCH.set(Watch::Open(Some(Refusal { function, result })));
                handle = H::default();
                vk::Result::SUCCESS
            }
        },
    };
    // SAFETY: the caller's.
    unsafe { made.write(handle) };
    result
}

/// # Safety
///
/// As for `vkCreateShaderModule`.
unsafe extern "system" fn shader_module(
    device: vk::Device,
    info: *const vk::ShaderModuleCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    module: *mut vk::ShaderModule,
) -> vk::Result {
    // SAFETY: the arguments are the caller's, but for the place of the handle.
    let call = |next: Next, made: &mut _| unsafe { (next.shader_module)(device, info, allocator, made) };
    // SAFETY: the caller gives room for a handle.
    unsafe { create(device, "vkCreateShaderModule", module, call) }
}

/// Defines a function that stands before `$function`.
macro_rules! create_pipelines {
    ($name:ident, $function:literal, $info:ty) => {
        /// # Safety
        ///
        /// As for Vulkan's function.
        unsafe extern "system" fn $name(
            device: vk::Device,
            cache: vk::PipelineCache,
            count: u32,
            info: *const $info,
            allocator: *const vk::AllocationCallbacks<'_>,
            pipeline: *mut vk::Pipeline,
        ) -> vk::Result {
            // wgpu makes one at a time.
            if count != 1 {
                return vk::Result::ERROR_UNKNOWN;
            }
            // SAFETY: the arguments are the caller's, but for the place of the one handle.
            let call =
                |next: Next, made: &mut _| unsafe { (next.$name)(device, cache, 1, info, allocator, made) };
            // SAFETY: the caller gives room for a handle.
            unsafe { create(device, $function, pipeline, call) }
        }
    };
}

create_pipelines!(compute_pipelines, "vkCreateComputePipelines", vk::ComputePipelineCreateInfo<'_>);
create_pipelines!(graphics_pipelines, "vkCreateGraphicsPipelines", vk::GraphicsPipelineCreateInfo<'_>);
