//! On D3D12, wgpu gives a storage binding with a dynamic offset all the rest of its buffer, so `arrayLength()` of
//! it is too large. A pipeline that measures one takes that group *pinned*: with a twin of its layout that has no
//! dynamic offsets, and a bind group for each set of offsets. Other pipelines pay nothing.

use wgpu::wgc::binding_model::BindGroupLayoutEntry;
use wgpu::wgc::device::Device;
use wgpu::wgt::BufferBindingType;

use crate::process::driver::quirks::Quirk;
use crate::rules::static_use::StaticUse;

/// The entries of a layout's twin. Nothing if no pipeline could need one.
pub fn pinned_entries(
    device: &Device,
    entries: &[BindGroupLayoutEntry],
) -> Option<Vec<BindGroupLayoutEntry>> {
    let mut buffers = entries.iter().filter_map(|entry| entry.buffer.as_ref());
    let is_at_risk =
        buffers.any(|buffer| buffer.has_dynamic_offset && buffer.ty != BufferBindingType::Uniform);
    (is_at_risk && Quirk::LosesDynamicSizes.affects(&device.adapter_info())).then(|| {
        let mut pinned = entries.to_vec();
        for buffer in pinned.iter_mut().filter_map(|entry| entry.buffer.as_mut()) {
            buffer.has_dynamic_offset = false;
        }
        pinned
    })
}

/// Whether a stage measures one of the `dynamic_bindings` of the group at `index`.
pub fn is_measured(stages: &[StaticUse], index: u32, dynamic_bindings: &[u32]) -> bool {
    stages.iter().flat_map(|stage| &stage.variables).any(|variable| {
        variable.is_measured && variable.at.group == index && dynamic_bindings.contains(&variable.at.binding)
    })
}
