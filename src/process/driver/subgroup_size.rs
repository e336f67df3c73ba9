//! `@subgroup_size`, for which neither naga's IR nor wgpu's pipelines have a place.
//!
//! Vulkan takes the size beside the shader, so it is added as wgpu hands the pipeline to the driver. D3D12 takes it only
//! in the HLSL, which wgpu writes and compiles in one step, and Metal has no way to ask.

use std::cell::Cell;
use std::sync::Arc;

use wgpu::wgc::instance::Adapter;
use wgpu::wgt::Backend;

thread_local! {
    static REQUIRED: Cell<Option<u32>> = const { Cell::new(None) };
}

/// Ends the requirement, after a panic too.
struct Requiring;

impl Drop for Requiring {
    fn drop(&mut self) {
        REQUIRED.set(None);
    }
}

/// Gives the compute pipeline that `make` makes full subgroups of `size`, if there is one.
///
/// # Safety
///
/// The size must be a power of two that the adapter has, and divide the workgroup's width. The workgroup may have
/// `most_subgroups` of it.
pub unsafe fn requiring<T>(size: Option<u32>, make: impl FnOnce() -> T) -> T {
    let _requiring = Requiring;
    REQUIRED.set(size);
    make()
}

/// How many subgroups of a chosen size a workgroup may have. Nothing if the size cannot be chosen.
pub fn most_subgroups(adapter: &Arc<Adapter>) -> Option<u32> {
    if adapter.get_info().backend == Backend::Noop {
        return Some(u32::MAX);
    }
    #[cfg(target_vendor = "apple")]
    return None;
    #[cfg(not(target_vendor = "apple"))]
    {
        // SAFETY: nothing of the adapter is destroyed.
        let raw = unsafe { adapter.clone().as_hal::<wgpu::hal::api::Vulkan>() }?;
        vulkan::most_subgroups(&raw, adapter.features())
    }
}

#[cfg(not(target_vendor = "apple"))]
pub(super) mod vulkan {
    use ash::vk;
    use wgpu::hal::vulkan::Adapter;
    use wgpu::wgt::Features;

    pub fn most_subgroups(adapter: &Adapter, features: Features) -> Option<u32> {
        let instance = adapter.shared_instance();
        // wgpu has subgroups only with Vulkan 1.3 or VK_EXT_subgroup_size_control.
        if !features.contains(Features::SUBGROUP) || instance.instance_api_version() < vk::API_VERSION_1_1 {
            return None;
        }
        let (instance, device) = (instance.raw_instance(), adapter.raw_physical_device());
        let mut control = vk::PhysicalDeviceSubgroupSizeControlFeatures::default();
        let mut features = vk::PhysicalDeviceFeatures2::default().push_next(&mut control);
        // SAFETY: the instance has the function, and its physical device the structure.
        unsafe { instance.get_physical_device_features2(device, &mut features) };
        let mut limits = vk::PhysicalDeviceSubgroupSizeControlProperties::default();
        let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut limits);
        // SAFETY: as above.
        unsafe { instance.get_physical_device_properties2(device, &mut properties) };
        let is_supported = control.subgroup_size_control == vk::TRUE
            && control.compute_full_subgroups == vk::TRUE
            && limits.required_subgroup_size_stages.contains(vk::ShaderStageFlags::COMPUTE);
        is_supported.then_some(limits.max_compute_workgroup_subgroups)
    }

    /// Turns on `computeFullSubgroups` in wgpu's own structure, since a chain may have only one of a type.
    ///
    /// # Safety
    ///
    /// The chain of `info` must be valid, and nothing else may borrow its structures.
    pub unsafe fn ask_for_full_subgroups(info: &mut vk::DeviceCreateInfo) {
        let mut next = info.p_next.cast::<vk::BaseOutStructure>().cast_mut();
        while !next.is_null() {
            // SAFETY: every structure of a chain starts so.
            let vk::BaseOutStructure { s_type, p_next, .. } = unsafe { *next };
            if s_type == vk::StructureType::PHYSICAL_DEVICE_SUBGROUP_SIZE_CONTROL_FEATURES {
                let control = next.cast::<vk::PhysicalDeviceSubgroupSizeControlFeatures>();
                // SAFETY: it is of that type, and the caller lends it.
                unsafe { (*control).compute_full_subgroups = vk::TRUE };
            }
            next = p_next;
        }
    }

    /// Has `create` make `pipeline`, with the size that this thread requires.
    pub fn with_required_size<T>(
        pipeline: &vk::ComputePipelineCreateInfo,
        create: impl FnOnce(&vk::ComputePipelineCreateInfo) -> T,
    ) -> T {
        use vk::PipelineShaderStageCreateFlags as Flags;

        let Some(size) = super::REQUIRED.get() else { return create(pipeline) };
        let mut required =
            vk::PipelineShaderStageRequiredSubgroupSizeCreateInfo::default().required_subgroup_size(size);
        let flags =
            pipeline.stage.flags & !Flags::ALLOW_VARYING_SUBGROUP_SIZE | Flags::REQUIRE_FULL_SUBGROUPS;
        create(&pipeline.stage(pipeline.stage.flags(flags).push_next(&mut required)))
    }
}
