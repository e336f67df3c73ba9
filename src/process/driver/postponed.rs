//! The pipelines that wgpu makes with each Vulkan device, to check indirect calls and to scale timestamps.
//!
//! Most programs use none, and a driver may take longer over them than over the device. So wgpu is given handles that
//! stand for them, and the driver makes them when a script first has a buffer that could need one.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_void};

use ash::vk::{self, Handle};
use parking_lot::RwLock;

use super::refusals::{self, Refusal};

/// The functions that ours stand before.
#[derive(Clone, Copy)]
struct Next {
    device: vk::Device,
    create_module: vk::PFN_vkCreateShaderModule,
    destroy_module: vk::PFN_vkDestroyShaderModule,
    create: vk::PFN_vkCreateComputePipelines,
    destroy: vk::PFN_vkDestroyPipeline,
}

/// All that wgpu says of a compute pipeline.
#[derive(Clone)]
struct Recipe {
    code: Vec<u32>,
    entry_point: CString,
    flags: vk::PipelineShaderStageCreateFlags,
    layout: vk::PipelineLayout,
}

struct Postponed {
    device: vk::Device,
    /// Its address is the handle that wgpu has, and so is no object's of the driver's.
    recipe: Box<Recipe>,
    /// Null until it is made.
    real: vk::Pipeline,
}

impl Postponed {
    fn handle(&self) -> vk::Pipeline {
        vk::Pipeline::from_raw(std::ptr::from_ref(&*self.recipe).addr() as u64)
    }
}

static DEVICES: RwLock<Vec<Next>> = RwLock::new(Vec::new());
static PIPELINES: RwLock<Vec<Postponed>> = RwLock::new(Vec::new());

thread_local! {
    /// Within `postponing`, the code of the last module.
    static CODE: RefCell<Option<Vec<u32>>> = const { RefCell::new(None) };
}

struct Scope;

impl Drop for Scope {
    fn drop(&mut self) {
        CODE.set(None);
    }
}

/// Postpones the pipelines that `open` makes for a device whose functions are from `interpose`.
pub(super) fn postponing<T>(open: impl FnOnce() -> T) -> T {
    let _scope = Scope;
    CODE.set(Some(Vec::new()));
    open()
}

/// Gives what finds our functions by name, to stand before those of `table` until `forget`. Whatever binds a pipeline
/// must then ask for the `real` one.
pub(super) fn interpose(device: vk::Device, table: &ash::DeviceFnV1_0) -> super::commands::Lookup {
    DEVICES.write().push(Next {
        device,
        create_module: table.create_shader_module,
        destroy_module: table.destroy_shader_module,
        create: table.create_compute_pipelines,
        destroy: table.destroy_pipeline,
    });
    |name| match name.to_bytes() {
        b"vkCreateShaderModule" => Some(create_module as vk::PFN_vkCreateShaderModule as *const c_void),
        b"vkCreateComputePipelines" => Some(create as vk::PFN_vkCreateComputePipelines as _),
        b"vkDestroyPipeline" => Some(destroy as vk::PFN_vkDestroyPipeline as _),
        _ => None,
    }
}

pub(super) fn forget(device: vk::Device) {
    DEVICES.write().retain(|next| next.device != device);
}

fn next(device: vk::Device) -> Option<Next> {
    DEVICES.read().iter().copied().find(|next| next.device == device)
}

/// The driver's handle for one of wgpu's.
pub(super) fn real(handle: vk::Pipeline) -> vk::Pipeline {
    PIPELINES.read().iter().find(|each| each.handle() == handle).map_or(handle, |each| each.real)
}

/// Has the driver make those of `device` that it has not yet. Only the device's thread may call this.
pub(super) fn make(device: vk::Device) -> Result<(), Refusal> {
    let Some(next) = next(device) else { return Ok(()) };
    loop {
        let pipelines = PIPELINES.read();
        let Some(first) = pipelines.iter().find(|each| each.device == device && each.real.is_null()) else {
            return Ok(());
        };
        let (handle, recipe) = (first.handle(), first.recipe.clone());
        // Other devices are not to wait for the compiler.
        drop(pipelines);
        let real = refusals::watch(|| recipe.make(next))??;
        PIPELINES.write().iter_mut().filter(|each| each.handle() == handle).for_each(|each| each.real = real);
    }
}

impl Recipe {
    fn make(&self, next: Next) -> Result<vk::Pipeline, Refusal> {
        let (mut module, mut pipeline, allocator) =
            (vk::ShaderModule::null(), vk::Pipeline::null(), std::ptr::null());
        let info = vk::ShaderModuleCreateInfo::default().code(&self.code);
        // SAFETY: it is the call that wgpu made.
        let made = unsafe { (next.create_module)(next.device, &info, allocator, &mut module) };
        made.result().map_err(|result| Refusal { function: "vkCreateShaderModule", result })?;
        let stage = vk::PipelineShaderStageCreateInfo::default()
            .flags(self.flags)
            .stage(vk::ShaderStageFlags::COMPUTE)
            .module(module)
            .name(&self.entry_point);
        let info = vk::ComputePipelineCreateInfo::default().layout(self.layout).stage(stage);
        // SAFETY: so is this, and wgpu keeps the layout for as long as the pipeline.
        let made = unsafe {
            (next.create)(next.device, vk::PipelineCache::null(), 1, &info, allocator, &mut pipeline)
        };
        // SAFETY: a pipeline does not need its module.
        unsafe { (next.destroy_module)(next.device, module, allocator) };
        made.result_with_success(pipeline)
            .map_err(|result| Refusal { function: "vkCreateComputePipelines", result })
    }
}

/// # Safety
///
/// As for `vkCreateShaderModule`.
unsafe extern "system" fn create_module(
    device: vk::Device,
    info: *const vk::ShaderModuleCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    module: *mut vk::ShaderModule,
) -> vk::Result {
    let Some(next) = next(device) else { return vk::Result::ERROR_UNKNOWN };
    if CODE.with_borrow(Option::is_none) {
        // SAFETY: the arguments are the caller's.
        return unsafe { (next.create_module)(device, info, allocator, module) };
    }
    // SAFETY: the caller gives a valid structure.
    let info = unsafe { *info };
    // SAFETY: a valid structure points to that many bytes of words.
    CODE.set(Some(
        unsafe { std::slice::from_raw_parts(info.p_code, info.code_size / size_of::<u32>()) }.to_vec(),
    ));
    // SAFETY: the caller gives room for a handle. wgpu makes the pipeline next, and may destroy a null module.
    unsafe { module.write(vk::ShaderModule::null()) };
    vk::Result::SUCCESS
}

/// # Safety
///
/// As for `vkCreateComputePipelines`.
unsafe extern "system" fn create(
    device: vk::Device,
    cache: vk::PipelineCache,
    count: u32,
    info: *const vk::ComputePipelineCreateInfo<'_>,
    allocator: *const vk::AllocationCallbacks<'_>,
    pipeline: *mut vk::Pipeline,
) -> vk::Result {
    let (Some(next), 1) = (next(device), count) else { return vk::Result::ERROR_UNKNOWN };
    let Some(code) = CODE.with_borrow_mut(|code| code.as_mut().map(std::mem::take)) else {
        // SAFETY: the arguments are the caller's.
        return unsafe { (next.create)(device, cache, count, info, allocator, pipeline) };
    };
    // SAFETY: the caller gives one valid structure.
    let vk::ComputePipelineCreateInfo { stage, layout, .. } = unsafe { *info };
    // SAFETY: a valid stage has a name.
    let entry_point = unsafe { CStr::from_ptr(stage.p_name) }.to_owned();
    let recipe = Box::new(Recipe { code, entry_point, flags: stage.flags, layout });
    let postponed = Postponed { device, recipe, real: vk::Pipeline::null() };
    // SAFETY: the caller gives room for a handle.
    unsafe { pipeline.write(postponed.handle()) };
    PIPELINES.write().push(postponed);
    vk::Result::SUCCESS
}

/// # Safety
///
/// As for `vkDestroyPipeline`.
unsafe extern "system" fn destroy(
    device: vk::Device,
    handle: vk::Pipeline,
    allocator: *const vk::AllocationCallbacks<'_>,
) {
    let Some(next) = next(device) else { return };
    let postponed = PIPELINES.write().extract_if(.., |each| each.handle() == handle).next();
    // SAFETY: the arguments are the caller's, but for the driver's own handle, which may be null.
    unsafe { (next.destroy)(device, postponed.map_or(handle, |it| it.real), allocator) };
}
