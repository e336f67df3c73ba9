//! Opens SwiftShader as a library, with no Vulkan loader and no environment variable.

use std::sync::Arc;

use wgpu::wgc::instance::Instance;
use wgpu::wgt::InstanceDescriptor;

#[cfg(not(target_os = "linux"))]
pub fn instance(_path: &str, _descriptor: InstanceDescriptor) -> Result<Arc<Instance>, String> {
    Err("SwiftShader is bundled for Linux only".into())
}

#[cfg(target_os = "linux")]
pub fn instance(path: &str, descriptor: InstanceDescriptor) -> Result<Arc<Instance>, String> {
    use ash::vk;
    use wgpu::hal;
    use wgpu::wgc::instance::InstanceBuilder;

    // SAFETY: the library is the Vulkan implementation that the package ships.
    let entry = unsafe { ash::Entry::load_from(path) }.map_err(|error| error.to_string())?;
    let entry = super::sampler_limit::lift(entry);
    let version = vk::API_VERSION_1_3;
    let extensions = vec![ash::khr::get_physical_device_properties2::NAME];
    let names: Vec<_> = extensions.iter().map(|name| name.as_ptr()).collect();
    let application = vk::ApplicationInfo::default().application_name(c"navigator-gpu").api_version(version);
    let info =
        vk::InstanceCreateInfo::default().application_info(&application).enabled_extension_names(&names);
    // SAFETY: `info` and all that it points to outlive the call.
    let raw = unsafe { entry.create_instance(&info, None) }.map_err(|error| error.to_string())?;

    // `Instance::from_hal_instance` would drop our instance flags.
    let mut builder = InstanceBuilder::new("navigator-gpu", descriptor, None);
    builder.try_add_custom_hal(hal::api::Vulkan, |descriptor| {
        // SAFETY: `raw` was made from `entry` with this version and these extensions, and is given away.
        unsafe {
            hal::vulkan::Instance::from_raw(
                entry,
                raw,
                version,
                0,
                None,
                extensions,
                descriptor.flags,
                descriptor.memory_budget_thresholds,
                false,
                wgpu::wgt::VulkanSwapchainKind::Native,
                None,
                None,
            )
        }
    });
    Ok(builder.build())
}
