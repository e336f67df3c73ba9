//! A valid shader, which wgpu sees only once a pipeline has chosen its entry point and constants.

use std::borrow::Cow;
use std::sync::Arc;

use navigator_gpu_wgsl as wgsl;
use wgpu::naga;
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{
    ProgrammableStageDescriptor, ShaderModule, ShaderModuleDescriptor, ShaderModuleSource,
};
use wgpu::wgt::ShaderRuntimeChecks;

use crate::error::{Fault, Outcome, ensure, invalid, watch};
use crate::process::driver::quirks::{self, BranchLimit, Quirk};
use crate::process::panics;
use crate::rules::static_use::StaticUse;

pub struct Compiled {
    pub shader: wgsl::Shader,
    pub label: String,
}

impl Compiled {
    /// One stage of a pipeline, with that entry point alone, and what it needs of the layout.
    pub fn specialize(
        &self,
        stage: naga::ShaderStage,
        entry_point: Option<String>,
        constants: Vec<(String, f64)>,
    ) -> Result<(wgsl::Stage, StaticUse), Fault> {
        let entry_point = entry_point.as_deref();
        let lowered = self
            .shader
            .specialize(stage, entry_point, &constants)
            .map_err(|message| invalid!("{message}"))?;
        let used = StaticUse::of(stage, &lowered, self.shader.sampling_pairs(stage, entry_point));
        Ok((lowered, used))
    }

    /// Gives a specialized module to wgpu.
    pub fn load(
        &self,
        device: &Arc<Device>,
        module: naga::Module,
    ) -> Result<ProgrammableStageDescriptor<'static>, Fault> {
        check_branch_depth(device, &module)?;
        let descriptor = ShaderModuleDescriptor {
            label: Some(self.label.as_str().into()),
            runtime_checks: runtime_checks(&module),
        };
        Ok(ProgrammableStageDescriptor {
            module: create_module(device, &descriptor, module)?,
            entry_point: None,
            constants: Default::default(),
            zero_initialize_workgroup_memory: true,
        })
    }
}

/// Refuses a module whose branches would crash the driver.
fn check_branch_depth(device: &Device, module: &naga::Module) -> Outcome {
    let Some(BranchLimit { depth: most, driver, advice }) = quirks::branch_limit(&device.adapter_info())
    else {
        return Ok(());
    };
    let depth = wgsl::branch_depth(module);
    ensure!(
        depth <= most,
        "the shader's branches nest {depth} deep, counting through calls, and {driver} can run {most}; {advice}"
    );
    Ok(())
}

/// All of wgpu's, but for its counter on each loop where no loop needs one.
fn runtime_checks(module: &naga::Module) -> ShaderRuntimeChecks {
    ShaderRuntimeChecks {
        force_loop_bounding: !wgsl::all_loops_end(module),
        ..ShaderRuntimeChecks::checked()
    }
}

/// wgpu's module, or why naga will not have it.
fn create_module(
    device: &Arc<Device>,
    descriptor: &ShaderModuleDescriptor,
    mut module: naga::Module,
) -> Result<Arc<ShaderModule>, Fault> {
    if Quirk::FoldsNullsWrongly.affects(&device.adapter_info()) {
        wgsl::spell_out_zeros(&mut module);
    }
    let source = ShaderModuleSource::Naga(Cow::Owned(module));
    let (created, refusal) = panics::catch(|| watch(|| device.create_shader_module(descriptor, source)))
        .map_err(|message| invalid!("{message}"))?;
    let Some(fault) = refusal else { return Ok(created) };
    // wgpu's own report only points to these messages.
    Err(match created.compilation_info().messages.first() {
        Some(reason) => invalid!("the device cannot run this shader: {}", reason.message.trim()),
        None => fault,
    })
}
