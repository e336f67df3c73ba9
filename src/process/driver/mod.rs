//! Finds adapters: the system's drivers first, and the bundled one when those give nothing.

pub mod budget;
#[cfg(not(target_vendor = "apple"))]
mod commands;
#[cfg(not(target_vendor = "apple"))]
mod cube_flag;
#[cfg(windows)]
mod d3d12;
#[cfg(not(target_vendor = "apple"))]
mod half_subgroups;
pub mod hlsl_compiler;
#[cfg(not(target_vendor = "apple"))]
mod interpose;
#[cfg(not(target_vendor = "apple"))]
mod joining;
pub mod labels;
#[cfg(not(target_vendor = "apple"))]
mod postponed;
pub mod quirks;
pub mod refusals;
pub mod renderdoc;
#[cfg(target_os = "linux")]
mod sampler_limit;
#[cfg(not(target_vendor = "apple"))]
mod spirv;
pub mod subgroup_size;
mod swiftshader;
pub mod unaligned;
#[cfg(not(target_vendor = "apple"))]
mod unchained;
pub mod unusable;

use std::sync::Arc;

use once_cell::sync::OnceCell;
use parking_lot::Mutex;
use wgpu::wgc::device::queue::Queue;
use wgpu::wgc::device::{Device, DeviceDescriptor, DeviceError};
use wgpu::wgc::instance::{Adapter, Instance, RequestDeviceError};
use wgpu::wgc::resource::Buffer;
use wgpu::wgt::{Backends, Features, InstanceDescriptor, InstanceFlags};

/// Some drivers crash when several threads create or destroy instances and devices at once.
fn one_at_a_time<T>(job: impl FnOnce() -> T) -> T {
    static LOCK: Mutex<()> = Mutex::new(());
    let _held = LOCK.lock();
    job()
}

/// A new device of `adapter`, or why it cannot be had.
pub fn open(
    adapter: &Arc<Adapter>,
    descriptor: &DeviceDescriptor,
) -> Result<(Arc<Device>, Arc<Queue>), String> {
    super::wgpu_log::restart();
    // wgpu makes pipelines of its own for each device, which are not always postponed.
    let problem = match one_at_a_time(|| refusals::watch(|| request(adapter, descriptor))) {
        Ok(Ok(opened)) => return Ok(opened),
        Ok(Err(RequestDeviceError::Device(DeviceError::Lost))) => "the driver failed to open a device".into(),
        Ok(Err(error)) => error.to_string(),
        Err(refusal) => format!("the driver refused a pipeline that every device needs: {refusal}"),
    };
    Err([vec![problem], super::wgpu_log::take()].concat().join("\n  "))
}

fn request(
    adapter: &Arc<Adapter>,
    descriptor: &DeviceDescriptor,
) -> Result<(Arc<Device>, Arc<Queue>), RequestDeviceError> {
    #[cfg(target_vendor = "apple")]
    return adapter.request_device(descriptor);
    #[cfg(not(target_vendor = "apple"))]
    interpose::open(adapter, descriptor)
}

/// Has the driver make the pipelines with which wgpu checks indirect calls and scales timestamps, if it has not yet. It
/// must have, before a command needs one. Only the device's thread may call this.
#[cfg_attr(target_vendor = "apple", expect(unused_variables, reason = "Metal makes them with the device"))]
pub fn make_own_pipelines(device: &Arc<Device>) -> Result<(), refusals::Refusal> {
    #[cfg(target_vendor = "apple")]
    return Ok(());
    #[cfg(not(target_vendor = "apple"))]
    interpose::make_postponed(device)
}

/// A dispatch that does nothing but copy bytes between two buffers.
#[cfg_attr(target_vendor = "apple", expect(dead_code, reason = "only Vulkan's commands are joined"))]
pub struct CopyingDispatch {
    /// Among all the dispatches of its list.
    pub index: usize,
    pub source: Arc<Buffer>,
    pub source_offset: u64,
    pub destination: Arc<Buffer>,
    pub offset: u64,
    pub size: u64,
}

/// Runs `submit`, and on Vulkan gives the driver its commands as one command buffer, with `copies` as copy commands.
///
/// # Safety
///
/// It must encode and submit one list, with only dispatches that bind no texture, and copies and clears of buffers.
/// `copies` must be of that list, in its order, and valid as copy commands.
#[cfg_attr(target_vendor = "apple", expect(unused_variables, reason = "as for `CopyingDispatch`"))]
pub unsafe fn join<T>(copies: Vec<CopyingDispatch>, submit: impl FnOnce() -> T) -> T {
    #[cfg(target_vendor = "apple")]
    return submit();
    #[cfg(not(target_vendor = "apple"))]
    // SAFETY: the caller's.
    unsafe {
        joining::join(copies, submit)
    }
}

/// Drops what may be the last reference to a device.
pub fn close(device: impl Sized) {
    one_at_a_time(|| drop(device));
    // glibc would keep the tens of MiB that the driver has freed, once for each thread that ever made a device.
    return_freed_memory();
}

/// Has the C library give the system what drivers have freed.
pub fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it may be called at any time, from any thread.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// A reference to a device that may outlive the device's thread. The last one destroys the device on the pool,
/// in turn with others, and not in a finalizer. Drop it after the device's objects.
pub struct DeviceHold(Option<Arc<Device>>);

impl DeviceHold {
    pub fn new(device: &Arc<Device>) -> Self {
        Self(Some(device.clone()))
    }
}

impl Drop for DeviceHold {
    fn drop(&mut self) {
        if let Some(last) = self.0.take().and_then(Arc::into_inner) {
            _ = crate::process::pool::spawn(move || close(last));
        }
    }
}

/// `STRICT_WEBGPU_COMPLIANCE` would hide features that WebGPU has and wgpu counts as native, such as
/// subgroups. Its checks are made here and in features.rs instead.
pub fn descriptor() -> InstanceDescriptor {
    InstanceDescriptor {
        // D3D12 has instances of its own.
        backends: Backends::VULKAN | Backends::METAL,
        flags: InstanceFlags::VALIDATION_INDIRECT_CALL
            | InstanceFlags::AUTOMATIC_TIMESTAMP_NORMALIZATION
            // lib/addon/drivers.js decides whether to take one, and says so if it does not.
            | InstanceFlags::ALLOW_UNDERLYING_NONCOMPLIANT_ADAPTER
            // But see `labels.rs`.
            | InstanceFlags::DISCARD_HAL_LABELS,
        ..InstanceDescriptor::new_without_display_handle()
    }
}

/// An instance's adapters. Both stay for the life of the process: dropping the instance would unload a driver
/// whose exit handlers have yet to run.
struct Driver {
    instance: Arc<Instance>,
    adapters: Vec<Arc<Adapter>>,
    below_core: Vec<unusable::UnusableGpu>,
}

impl Driver {
    fn new(instance: Arc<Instance>) -> Self {
        let is_core =
            |adapter: &Arc<Adapter>| adapter.features().contains(Features::CORE_FEATURES_AND_LIMITS);
        let (adapters, others): (_, Vec<_>) =
            instance.enumerate_adapters(Backends::all(), false).into_iter().partition(is_core);
        Self { instance, adapters, below_core: others.iter().filter_map(unusable::below_core).collect() }
    }
}

static SYSTEM: OnceCell<Driver> = OnceCell::new();

/// The GPUs that `system_adapters` has left out. With `search`, the drivers are asked again for those that wgpu hides.
pub fn unusable_gpus(search: bool) -> Vec<unusable::UnusableGpu> {
    let Some(system) = SYSTEM.get() else { return Vec::new() };
    let hidden = if search { one_at_a_time(|| unusable::hidden(&system.instance)) } else { Vec::new() };
    [system.below_core.clone(), hidden].concat()
}

/// The adapters of the drivers that are installed, if they reach WebGPU's core level.
pub fn system_adapters() -> &'static [Arc<Adapter>] {
    &SYSTEM.get_or_init(|| one_at_a_time(|| load_system(descriptor().flags))).adapters
}

fn load_system(flags: InstanceFlags) -> Driver {
    let driver =
        Driver::new(Instance::new("navigator-gpu", InstanceDescriptor { flags, ..descriptor() }, None));
    // D3D12 comes first, so that it is the default for a GPU that has both.
    #[cfg(windows)]
    let driver = Driver { adapters: [d3d12::adapters(flags), driver.adapters].concat(), ..driver };
    driver
}

/// The adapter of the SwiftShader library at `path`, or why it cannot be had.
pub fn bundled_adapters(path: &str) -> Result<&'static [Arc<Adapter>], String> {
    static BUNDLED: OnceCell<Driver> = OnceCell::new();
    let load = || one_at_a_time(|| swiftshader::instance(path, descriptor()).map(Driver::new));
    Ok(&BUNDLED.get_or_try_init(load)?.adapters)
}
