//! A valid shader, which wgpu sees only once a pipeline has chosen its entry point and constants.

use std::borrow::Cow;
use std::sync::Arc;

use navigator_gpu_wgsl as wgsl;
use wgpu::naga;
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{
    ProgrammableStageDescriptor, ShaderModule, ShaderModuleDescriptor, ShaderModuleSource,
};
use wgpu::wgt::{AdapterInfo, Backend, ShaderRuntimeChecks};

use crate::error::{Fault, Outcome, ShaderSource, StageSource, ensure, invalid, watch};
use crate::process::driver::quirks::{self, BranchLimit, Quirk};
use crate::process::panics;
use crate::rules::static_use::StaticUse;

pub struct Compiled {
    pub shader: wgsl::Shader,
    pub source: Arc<ShaderSource>,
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
        let name = lowered.module.entry_points.first().map(|entry| entry.name.clone()).unwrap_or_default();
        let source = StageSource { shader: self.source.clone(), stage, entry_point: name };
        let used = StaticUse::of(source, &lowered, self.shader.sampling_pairs(stage, entry_point));
        Ok((lowered, used))
    }

    /// Gives a specialized module to wgpu.
    pub fn load(
        &self,
        device: &Arc<Device>,
        mut module: naga::Module,
    ) -> Result<ProgrammableStageDescriptor<'static>, Fault> {
        check_stack(device, &module)?;
        let runtime_checks = runtime_checks(&module);
        limit_nesting(device, &mut module, runtime_checks)?;
        let zero_initialize_workgroup_memory = !self.shader.zeroes_workgroup_memory(&module);
        let descriptor =
            ShaderModuleDescriptor { label: Some(self.source.label.as_str().into()), runtime_checks };
        Ok(ProgrammableStageDescriptor {
            module: create_module(device, &descriptor, module)?,
            entry_point: None,
            constants: Default::default(),
            zero_initialize_workgroup_memory,
        })
    }
}

/// How shaders are to be lowered for `adapter`.
pub fn shader_target(adapter: &AdapterInfo) -> wgsl::Target {
    wgsl::Target {
        indexes_only_variables: adapter.backend == Backend::Vulkan,
        large_variables: quirks::large_variables(adapter),
        needs_short_blocks: Quirk::CompilesLongBlocksSlowly.affects(adapter),
        needs_short_arrays: Quirk::CompilesLongArraysSlowly.affects(adapter),
        counts_loop_turns: Quirk::CountsLoopTurns.affects(adapter),
        zeroes_workgroups_in_a_loop: Quirk::ZeroesWorkgroupsInALoop.affects(adapter),
    }
}

/// Refuses a module whose variables would overflow the driver's stack.
fn check_stack(device: &Device, module: &naga::Module) -> Outcome {
    let Some(most) = quirks::stack_limit(&device.adapter_info()) else { return Ok(()) };
    let scalars = wgsl::indexed_scalars(module);
    ensure!(
        scalars <= most,
        "the shader's 'private', 'function' and constant arrays have {scalars} scalars, counting each call, and this driver can hold {most}; keep large arrays in a buffer"
    );
    Ok(())
}

/// Refuses a module that nests more deeply than the driver can run, and keeps the driver from making it so.
fn limit_nesting(device: &Device, module: &mut naga::Module, checks: ShaderRuntimeChecks) -> Outcome {
    let Some(BranchLimit { depth: most, loops: most_loops, driver, advice }) =
        quirks::branch_limit(&device.adapter_info())
    else {
        return Ok(());
    };
    let depth = wgsl::branch_depth(module);
    ensure!(
        depth <= most,
        "the shader's branches nest {depth} deep, counting through calls, and {driver} can run {most}; {advice}"
    );
    wgsl::limit_unrolling(module, most - depth, checks.force_loop_bounding);
    let loops = wgsl::loop_depth(module);
    ensure!(
        loops <= most_loops,
        "the shader's loops nest {loops} deep, counting through calls, and {driver} can run {most_loops}; {advice}"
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
    let adapter = device.adapter_info();
    if Quirk::FoldsNullsWrongly.affects(&adapter) {
        // Larger variables are zeroed in a loop.
        let most_scalars = quirks::large_variables(&adapter).map_or(usize::MAX, |large| large.above as usize);
        wgsl::spell_out_zeros(&mut module, most_scalars);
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
