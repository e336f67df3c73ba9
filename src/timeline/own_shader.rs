//! Shaders that are ours and not a script's. They are plain enough for wgpu's own front end.

use std::sync::Arc;

use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{ProgrammableStageDescriptor, ShaderModuleDescriptor, ShaderModuleSource};
use wgpu::wgt::ShaderRuntimeChecks;

use crate::error::{Fault, checked};

/// `code` has one entry point, and no workgroup memory.
pub fn stage(device: &Arc<Device>, code: &str) -> Result<ProgrammableStageDescriptor<'static>, Fault> {
    let descriptor = ShaderModuleDescriptor { label: None, runtime_checks: ShaderRuntimeChecks::checked() };
    Ok(ProgrammableStageDescriptor {
        module: checked(|| device.create_shader_module(&descriptor, ShaderModuleSource::Wgsl(code.into())))?,
        entry_point: None,
        constants: Default::default(),
        zero_initialize_workgroup_memory: false,
    })
}

/// Says that the pipeline which failed is not the script's, and what it is for.
pub fn blame(fault: Fault, purpose: &str) -> Fault {
    fault.note(format!("pipeline: one that navigator-gpu makes {purpose}"))
}
