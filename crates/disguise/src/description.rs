//! What the card says of itself: its kind, its features and its formats.

use ash::vk::{self, Format, FormatFeatureFlags};

use crate::next::{INSTANCES, amend, pass_on};
use crate::words::words;

fn disguise(properties: &mut vk::PhysicalDeviceProperties) {
    if words().discrete {
        properties.device_type = vk::PhysicalDeviceType::DISCRETE_GPU;
        *properties = properties.device_name(c"llvmpipe in disguise").expect("the name is short");
    }
    if let Some(period) = words().timestamp_period {
        properties.limits.timestamp_period = period;
    }
    if let Some(vendor) = words().vendor {
        properties.vendor_id = vendor;
    }
}

pub unsafe extern "system" fn properties(card: vk::PhysicalDevice, out: &mut vk::PhysicalDeviceProperties) {
    let instance = INSTANCES.of(card);
    pass_on!(instance.fp_v1_0.get_physical_device_properties(card, out));
    disguise(out);
}

pub unsafe extern "system" fn properties2(card: vk::PhysicalDevice, out: &mut vk::PhysicalDeviceProperties2) {
    let instance = INSTANCES.of(card);
    pass_on!(instance.fp_v1_1.get_physical_device_properties2(card, out));
    disguise(&mut out.properties);
    amend(&mut out.p_next, |driver: &mut vk::PhysicalDeviceDriverProperties| {
        let version = &mut driver.conformance_version;
        if words().nonconformant {
            *version = vk::ConformanceVersion::default();
        } else {
            // AMD's driver reports none for its newest cards, and wgpu would hide those.
            version.major = version.major.max(1);
        }
    });
}

pub unsafe extern "system" fn features2(card: vk::PhysicalDevice, out: &mut vk::PhysicalDeviceFeatures2) {
    let instance = INSTANCES.of(card);
    pass_on!(instance.fp_v1_1.get_physical_device_features2(card, out));
    let chain = &mut out.p_next;
    if words().no_timeline {
        amend(chain, |it: &mut vk::PhysicalDeviceTimelineSemaphoreFeatures| {
            it.timeline_semaphore = vk::FALSE
        });
    }
    if words().no_robustness2 {
        amend(chain, |it: &mut vk::PhysicalDeviceRobustness2FeaturesEXT| {
            it.robust_buffer_access2 = vk::FALSE;
            it.robust_image_access2 = vk::FALSE;
        });
        amend(chain, |it: &mut vk::PhysicalDeviceImageRobustnessFeatures| it.robust_image_access = vk::FALSE);
    }
    if words().no_zero_init {
        amend(chain, |it: &mut vk::PhysicalDeviceZeroInitializeWorkgroupMemoryFeatures| {
            it.shader_zero_initialize_workgroup_memory = vk::FALSE;
        });
    }
    if words().no_io16 {
        amend(chain, |it: &mut vk::PhysicalDevice16BitStorageFeatures| it.storage_input_output16 = vk::FALSE);
    }
}

const DEPTH24: [Format; 2] = [Format::D24_UNORM_S8_UINT, Format::X8_D24_UNORM_PACK32];

/// To draw to these is all that lavapipe lacks for WebGPU's format tiers.
const SNORM: [Format; 6] = [
    Format::R8_SNORM,
    Format::R8G8_SNORM,
    Format::R8G8B8A8_SNORM,
    Format::R16_SNORM,
    Format::R16G16_SNORM,
    Format::R16G16B16A16_SNORM,
];

/// Takes bits, since the two types of flags agree in the lower 32.
fn format_features(format: Format, real: u64) -> u64 {
    if words().no_depth24 && DEPTH24.contains(&format) {
        0
    } else if words().tiers && SNORM.contains(&format) {
        let drawing = FormatFeatureFlags::COLOR_ATTACHMENT | FormatFeatureFlags::COLOR_ATTACHMENT_BLEND;
        real | u64::from(drawing.as_raw())
    } else {
        real
    }
}

fn disguise_format(format: Format, properties: &mut vk::FormatProperties) {
    let features = &mut properties.optimal_tiling_features;
    *features = FormatFeatureFlags::from_raw(format_features(format, features.as_raw().into()) as u32);
}

pub unsafe extern "system" fn format_properties(
    card: vk::PhysicalDevice,
    format: Format,
    out: &mut vk::FormatProperties,
) {
    let instance = INSTANCES.of(card);
    pass_on!(instance.fp_v1_0.get_physical_device_format_properties(card, format, out));
    disguise_format(format, out);
}

pub unsafe extern "system" fn format_properties2(
    card: vk::PhysicalDevice,
    format: Format,
    out: &mut vk::FormatProperties2,
) {
    let instance = INSTANCES.of(card);
    pass_on!(instance.fp_v1_1.get_physical_device_format_properties2(card, format, out));
    disguise_format(format, &mut out.format_properties);
    amend(&mut out.p_next, |wide: &mut vk::FormatProperties3| {
        let features = &mut wide.optimal_tiling_features;
        *features = vk::FormatFeatureFlags2::from_raw(format_features(format, features.as_raw()));
    });
}
