//! GPUs that are there and cannot serve WebGPU, each with the reason. wgpu leaves them out without a word.

#[cfg(windows)]
mod dxgi;
#[cfg(not(target_vendor = "apple"))]
mod vulkan;

use std::collections::BTreeMap;
use std::sync::Arc;

use napi_derive::napi;
use wgpu::wgc::instance::{Adapter, Instance};
use wgpu::wgt::{DeviceType, DownlevelFlags, Limits};

use crate::generated::limits::named;

#[napi(object, object_from_js = false)]
#[derive(Clone)]
pub struct UnusableGpu {
    pub name: String,
    pub reason: String,
}

/// What an adapter below WebGPU's core level lacks, unless it is software.
pub fn below_core(adapter: &Arc<Adapter>) -> Option<UnusableGpu> {
    let info = adapter.get_info();
    let lacks = shortcomings(adapter.downlevel_capabilities().flags, &adapter.limits());
    let details = if lacks.is_empty() { String::new() } else { format!(" ({})", lacks.join("; ")) };
    let reason = format!("its driver is below WebGPU's core level{details}");
    (info.device_type != DeviceType::Cpu).then_some(UnusableGpu { name: info.name, reason })
}

fn shortcomings(abilities: DownlevelFlags, limits: &Limits) -> Vec<String> {
    let missing = DownlevelFlags::compliant() - abilities;
    let missing =
        missing.iter_names().map(|(name, _)| format!("no {}", name.to_lowercase().replace('_', " ")));
    let offered = named(limits);
    let needed: BTreeMap<_, _> = named(&Limits::defaults()).into_iter().collect();
    let too_low = needed.into_iter().filter_map(|(name, needed)| {
        let offered = *offered.get(&name)?;
        let is_worse = if name.starts_with("min") { offered > needed } else { offered < needed };
        is_worse.then(|| format!("{name} is {offered}, not {needed}"))
    });
    missing.chain(too_low).collect()
}

/// Whether the driver says that it has passed its API's test suite. Only Vulkan drivers can say that they have not.
#[cfg_attr(target_vendor = "apple", expect(unused_variables))]
pub fn is_conformant(adapter: &Arc<Adapter>) -> bool {
    #[cfg(target_vendor = "apple")]
    return true;
    #[cfg(not(target_vendor = "apple"))]
    vulkan::is_conformant(adapter)
}

/// The GPUs of which wgpu may have made no adapter. It makes one of every Metal device.
#[cfg_attr(target_vendor = "apple", expect(unused_variables))]
pub fn hidden(instance: &Instance) -> Vec<UnusableGpu> {
    let lists: &[Vec<UnusableGpu>] = &[
        #[cfg(not(target_vendor = "apple"))]
        vulkan::hidden(instance),
        #[cfg(windows)]
        dxgi::gpus(),
    ];
    lists.concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shortcomings_are_named_in_webgpus_words() {
        assert!(shortcomings(DownlevelFlags::compliant(), &Limits::defaults()).is_empty());
        let limits = Limits {
            max_texture_dimension_2d: 4096,
            min_storage_buffer_offset_alignment: 512,
            min_uniform_buffer_offset_alignment: 16,
            ..Limits::defaults()
        };
        assert_eq!(
            shortcomings(DownlevelFlags::compliant() - DownlevelFlags::CUBE_ARRAY_TEXTURES, &limits),
            [
                "no cube array textures",
                "maxTextureDimension2D is 4096, not 8192",
                "minStorageBufferOffsetAlignment is 512, not 256"
            ]
        );
    }
}
