//! Devices whose labels, debug groups and markers reach the driver, and so a tool such as RenderDoc.
//!
//! wgpu decides that for a whole instance, so such a device is opened on a second one.

use std::cell::Cell;
use std::sync::Arc;

use once_cell::sync::OnceCell;
use wgpu::wgc::device::Device;
use wgpu::wgc::instance::Adapter;
use wgpu::wgc::resource::{Buffer, Texture, TextureView};
use wgpu::wgt::InstanceFlags;

use super::{Driver, descriptor, load_system, one_at_a_time, system_adapters};

thread_local! {
    /// A thread has one device.
    static ARE_ON: Cell<bool> = const { Cell::new(false) };
}

static LABELING: OnceCell<Driver> = OnceCell::new();

/// Whether this thread's device is such a one.
#[inline]
pub fn are_on() -> bool {
    ARE_ON.get()
}

/// To be called by the thread of a device of `adapter`.
pub fn begin_thread(adapter: &Arc<Adapter>) {
    ARE_ON.set(go_to(adapter));
}

/// Whether `twin` gave the adapter.
pub(super) fn go_to(adapter: &Arc<Adapter>) -> bool {
    LABELING.get().is_some_and(|driver| driver.adapters.iter().any(|each| Arc::ptr_eq(each, adapter)))
}

/// The same adapter, with labels. Only the system's have one: no tool can come between us and the others.
pub fn twin(adapter: &Arc<Adapter>) -> Option<Arc<Adapter>> {
    let info = adapter.get_info();
    let is_alike = |other: &&Arc<Adapter>| other.get_info() == info;
    let index = system_adapters().iter().filter(is_alike).position(|each| Arc::ptr_eq(each, adapter))?;
    // Vulkan has names only with `DEBUG`.
    let flags = (descriptor().flags - InstanceFlags::DISCARD_HAL_LABELS) | InstanceFlags::DEBUG;
    let driver = LABELING.get_or_init(|| one_at_a_time(|| load_system(flags)));
    driver.adapters.iter().filter(is_alike).nth(index).cloned()
}

#[cfg_attr(target_vendor = "apple", expect(dead_code, reason = "only Vulkan's objects are renamed"))]
pub enum Renamed<'a> {
    Buffer(&'a Arc<Buffer>),
    Texture(&'a Arc<Texture>),
    View(&'a Arc<TextureView>),
}

#[cfg(target_vendor = "apple")]
pub fn rename(_device: &Arc<Device>, _object: Renamed, _name: &str) {}

/// wgpu names an object only when it makes it. This changes the name on Vulkan, for the thread of `device`.
#[cfg(not(target_vendor = "apple"))]
pub fn rename(device: &Arc<Device>, object: Renamed, name: &str) {
    use ash::{ext::debug_utils, vk};
    use wgpu::hal::api::Vulkan;

    // SAFETY: nothing of the device is destroyed.
    let Some(vulkan) = (unsafe { device.clone().as_hal::<Vulkan>() }) else { return };
    let (instance, info) = (vulkan.shared_instance(), vk::DebugUtilsObjectNameInfoEXT::default());
    // SAFETY: only the handles are read, and only this thread could destroy them.
    let info = unsafe {
        match object {
            Renamed::Buffer(it) => {
                it.clone().as_hal::<Vulkan>().map(|it| info.object_handle(it.raw_handle()))
            }
            Renamed::Texture(it) => {
                it.clone().as_hal::<Vulkan>().map(|it| info.object_handle(it.raw_handle()))
            }
            Renamed::View(it) => it.clone().as_hal::<Vulkan>().map(|it| info.object_handle(it.raw_handle())),
        }
    };
    if let (Some(info), Ok(name)) = (info, std::ffi::CString::new(name))
        && instance.extensions().contains(&debug_utils::NAME)
    {
        let functions = debug_utils::Device::new(instance.raw_instance(), vulkan.raw_device());
        // SAFETY: the instance has the extension, and the object is the device's and alive.
        _ = unsafe { functions.set_debug_utils_object_name(&info.object_name(&name)) };
    }
}
