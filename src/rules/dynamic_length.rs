//! On D3D12, wgpu gives a storage binding with a dynamic offset all the rest of its buffer, so `arrayLength()` of
//! it is too large. A pipeline that would compute with that is refused.

use wgpu::naga::ResourceBinding;
use wgpu::wgc::device::Device;

use crate::error::{Fault, Outcome};
use crate::generated::idl::ErrorFilter;
use crate::process::driver::quirks::Quirk;
use crate::rules::static_use::{StaticUse, Variable, place};

pub fn check(
    device: &Device,
    stage: &StaticUse,
    has_dynamic_offset: impl Fn(ResourceBinding) -> bool,
) -> Outcome {
    match stage.variables.iter().find(|variable| variable.is_measured && has_dynamic_offset(variable.at)) {
        Some(Variable { name, at, .. }) if Quirk::LosesDynamicSizes.affects(&device.adapter_info()) => {
            let message = format!(
                "on D3D12, arrayLength() cannot measure '{name}' at {}, whose layout has hasDynamicOffset",
                place(*at)
            );
            Err(Fault::new(ErrorFilter::Internal, message)
                .fix("pass the length in a uniform buffer, or set NAVIGATOR_GPU_BACKEND=vulkan"))
        }
        _ => Ok(()),
    }
}
