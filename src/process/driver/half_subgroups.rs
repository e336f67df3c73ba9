//! Subgroup operations on `f16` need a feature of Vulkan's that wgpu does not ask for.

use std::ffi::CStr;

use ash::{khr, vk};
use wgpu::hal::vulkan::Adapter;
use wgpu::wgt::Features;

/// What to add to a device that is to have `features`. Before Vulkan 1.2 it also joins the `extensions`.
pub fn feature(
    adapter: &Adapter,
    features: Features,
    extensions: &mut Vec<&'static CStr>,
) -> Option<vk::PhysicalDeviceShaderSubgroupExtendedTypesFeatures<'static>> {
    if !features.contains(Features::SUBGROUP | Features::SHADER_F16) {
        return None;
    }
    // Vulkan 1.2 and the extension each require the feature of a driver, so there is no need to ask for it.
    let driver = adapter.physical_device_capabilities();
    if driver.properties().api_version < vk::API_VERSION_1_2 {
        let extension = khr::shader_subgroup_extended_types::NAME;
        driver.supports_extension(extension).then(|| extensions.push(extension))?;
    }
    Some(
        vk::PhysicalDeviceShaderSubgroupExtendedTypesFeatures::default().shader_subgroup_extended_types(true),
    )
}
