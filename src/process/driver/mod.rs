//! Finds adapters: the system's drivers first, and the bundled one when those give nothing.

#[cfg(not(target_vendor = "apple"))]
mod cube_flag;
#[cfg(not(target_vendor = "apple"))]
mod initializers;
#[cfg(not(target_vendor = "apple"))]
mod interpose;
pub mod quirks;
#[cfg(target_os = "linux")]
mod sampler_limit;
mod swiftshader;
#[cfg(not(target_vendor = "apple"))]
mod unchained;

use std::sync::Arc;

use once_cell::sync::OnceCell;
use parking_lot::Mutex;
use wgpu::wgc::device::queue::Queue;
use wgpu::wgc::device::{Device, DeviceDescriptor};
use wgpu::wgc::instance::{Adapter, Instance, RequestDeviceError};
use wgpu::wgt::{Backends, Features, InstanceDescriptor, InstanceFlags};

/// Some drivers crash when several threads create or destroy instances and devices at once.
fn one_at_a_time<T>(job: impl FnOnce() -> T) -> T {
    static LOCK: Mutex<()> = Mutex::new(());
    let _held = LOCK.lock();
    job()
}

/// A new device of `adapter`.
pub fn open(
    adapter: &Arc<Adapter>,
    descriptor: &DeviceDescriptor,
) -> Result<(Arc<Device>, Arc<Queue>), RequestDeviceError> {
    #[cfg(target_vendor = "apple")]
    return one_at_a_time(|| adapter.request_device(descriptor));
    #[cfg(not(target_vendor = "apple"))]
    one_at_a_time(|| interpose::open(adapter, descriptor))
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
fn descriptor() -> InstanceDescriptor {
    InstanceDescriptor {
        backends: Backends::VULKAN | Backends::METAL | Backends::DX12,
        flags: InstanceFlags::VALIDATION_INDIRECT_CALL
            | InstanceFlags::AUTOMATIC_TIMESTAMP_NORMALIZATION
            // Our labels are marked up for messages, and mean nothing to a driver.
            | InstanceFlags::DISCARD_HAL_LABELS,
        ..InstanceDescriptor::new_without_display_handle()
    }
}

/// An instance's adapters. Both stay for the life of the process: dropping the instance would unload a driver
/// whose exit handlers have yet to run.
struct Driver {
    _instance: Arc<Instance>,
    adapters: Vec<Arc<Adapter>>,
}

impl Driver {
    fn new(instance: Arc<Instance>) -> Self {
        let mut adapters = instance.enumerate_adapters(Backends::all(), false);
        adapters.retain(|adapter| adapter.features().contains(Features::CORE_FEATURES_AND_LIMITS));
        Self { _instance: instance, adapters }
    }
}

/// The adapters of the drivers that are installed, if they reach WebGPU's core level.
pub fn system_adapters() -> &'static [Arc<Adapter>] {
    static SYSTEM: OnceCell<Driver> = OnceCell::new();
    &SYSTEM
        .get_or_init(|| one_at_a_time(|| Driver::new(Instance::new("navigator-gpu", descriptor(), None))))
        .adapters
}

/// The adapter of the SwiftShader library at `path`, or why it cannot be had.
pub fn bundled_adapters(path: &str) -> Result<&'static [Arc<Adapter>], String> {
    static BUNDLED: OnceCell<Driver> = OnceCell::new();
    let load = || one_at_a_time(|| swiftshader::instance(path, descriptor()).map(Driver::new));
    Ok(&BUNDLED.get_or_try_init(load)?.adapters)
}
