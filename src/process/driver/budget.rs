//! How much of the GPU's own memory this process uses, and how much the system says that it should.

use std::sync::Arc;

use wgpu::hal;
use wgpu::wgc::instance::Adapter;

/// In bytes, for all of the process's devices on one adapter.
pub struct Budget {
    pub used: u64,
    pub allowed: u64,
}

/// Nothing if the driver does not say.
pub fn of(adapter: &Arc<Adapter>) -> Option<Budget> {
    #[cfg(target_vendor = "apple")]
    let budget = of_metal(adapter);
    #[cfg(not(target_vendor = "apple"))]
    let budget = of_vulkan(adapter);
    #[cfg(windows)]
    let budget = budget.or_else(|| of_d3d12(adapter));
    budget.filter(|budget| budget.allowed > 0)
}

#[cfg(not(target_vendor = "apple"))]
fn of_vulkan(adapter: &Arc<Adapter>) -> Option<Budget> {
    use ash::vk;

    // SAFETY: nothing of the adapter is destroyed.
    let adapter = unsafe { adapter.clone().as_hal::<hal::api::Vulkan>() }?;
    let instance = adapter.shared_instance();
    let has_budget = adapter.physical_device_capabilities().supports_extension(ash::ext::memory_budget::NAME);
    if !has_budget || instance.instance_api_version() < vk::API_VERSION_1_1 {
        return None;
    }
    let mut budget = vk::PhysicalDeviceMemoryBudgetPropertiesEXT::default();
    let mut properties = vk::PhysicalDeviceMemoryProperties2::default().push_next(&mut budget);
    let (instance, device) = (instance.raw_instance(), adapter.raw_physical_device());
    // SAFETY: the instance has the function, and its physical device the extension.
    unsafe { instance.get_physical_device_memory_properties2(device, &mut properties) };
    let memory = properties.memory_properties;
    // A smaller one is the window through which the CPU reaches the card.
    let heaps = memory.memory_heaps_as_slice().iter().enumerate();
    let (index, heap) = heaps
        .filter(|(_, heap)| heap.flags.contains(vk::MemoryHeapFlags::DEVICE_LOCAL))
        .max_by_key(|(_, heap)| heap.size)?;
    Some(Budget {
        used: budget.heap_usage[index],
        allowed: at_least_half(budget.heap_budget[index], heap.size),
    })
}

/// A card's budget is only what other processes have left, and the driver can move their memory out of the way.
#[cfg(not(target_vendor = "apple"))]
fn at_least_half(budget: u64, size: u64) -> u64 {
    budget.max(size / 2)
}

#[cfg(windows)]
fn of_d3d12(adapter: &Arc<Adapter>) -> Option<Budget> {
    // SAFETY: nothing of the adapter is destroyed.
    let adapter = unsafe { adapter.clone().as_hal::<hal::api::Dx12>() }?;
    // The default, 0, is DXGI_MEMORY_SEGMENT_GROUP_LOCAL.
    let local = adapter.raw_adapter().query_video_memory_info(Default::default()).ok()?;
    // SAFETY: the adapter is alive.
    let size = unsafe { adapter.raw_adapter().GetDesc2() }.ok()?.DedicatedVideoMemory as u64;
    Some(Budget { used: local.CurrentUsage, allowed: at_least_half(local.Budget, size) })
}

#[cfg(target_vendor = "apple")]
fn of_metal(adapter: &Arc<Adapter>) -> Option<Budget> {
    use objc2_metal::MTLDevice;

    // SAFETY: nothing of the adapter is destroyed.
    let adapter = unsafe { adapter.clone().as_hal::<hal::api::Metal>() }?;
    let device = adapter.raw_device();
    Some(Budget {
        used: device.currentAllocatedSize() as u64,
        allowed: device.recommendedMaxWorkingSetSize(),
    })
}
