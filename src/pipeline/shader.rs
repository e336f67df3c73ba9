//! A valid shader, which wgpu sees only once a pipeline has chosen its entry point and constants.

use std::borrow::Cow;
use std::sync::Arc;

use navigator_gpu_wgsl as wgsl;
use wgpu::naga;
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{
    CreateShaderModuleError, ProgrammableStageDescriptor, ShaderModule, ShaderModuleDescriptor,
    ShaderModuleSource,
};
use wgpu::wgt::{Backend, ShaderRuntimeChecks};

use super::{explain, saving};
use crate::error::{Fault, Outcome, ShaderSource, StageSource, invalid, watch};
use crate::generated::idl::ErrorFilter;
use crate::process::driver::hlsl_compiler::{self, Compiler};
use crate::process::driver::quirks::{self, BranchLimit, Quirk};
use crate::process::panics;
use crate::rules::static_use::StaticUse;

/// All of wgpu's, but for its counter on every loop: lowering has guarded each loop that needs it.
const RUNTIME_CHECKS: ShaderRuntimeChecks =
    ShaderRuntimeChecks { force_loop_bounding: false, ..ShaderRuntimeChecks::checked() };

pub struct Compiled {
    pub shader: wgsl::Shader,
    pub source: Arc<ShaderSource>,
}

/// A GPUProgrammableStage whose module has been looked up.
#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub module: &'a Compiled,
    pub kind: naga::ShaderStage,
    entry_point: Option<&'a str>,
    constants: &'a [(String, f64)],
}

impl Compiled {
    pub fn stage<'a>(
        &'a self,
        kind: naga::ShaderStage,
        entry_point: Option<&'a str>,
        constants: &'a [(String, f64)],
    ) -> Stage<'a> {
        Stage { module: self, kind, entry_point, constants }
    }
}

impl Stage<'_> {
    /// A module with that entry point alone, and what it needs of the layout.
    pub fn specialize(self) -> Result<(wgsl::Stage, StaticUse), Fault> {
        let lowered = self.lower()?;
        let name = lowered.module.entry_points.first().map(|entry| entry.name.clone()).unwrap_or_default();
        let source = StageSource { shader: self.module.source.clone(), stage: self.kind, entry_point: name };
        let used = StaticUse::of(source, &lowered, self.find(wgsl::Shader::sampling_pairs));
        Ok((lowered, used))
    }

    /// Keeps it if that is asked for, given what became of its pipeline. A driver may have refused that.
    pub fn save_if_valid<P>(self, made: &Result<P, Fault>) {
        if saving::is_on() && !made.as_ref().is_err_and(|fault| fault.kind() == ErrorFilter::Validation) {
            let name = self.entry_point().map(|entry| entry.name).unwrap_or_default();
            saving::save(self.module.shader.source(), self.kind, &name, self.constants);
        }
    }

    /// Whether the compiler would have said anything but `message`, had there been no constants.
    pub(super) fn owes_to_constants(self, message: &str) -> bool {
        let bare = || self.module.shader.specialize(self.kind, self.entry_point, &[]);
        !self.constants.is_empty() && bare().err().is_none_or(|other| other != message)
    }

    pub(super) fn lower(self) -> Result<wgsl::Stage, Fault> {
        let lowered = self.module.shader.specialize(self.kind, self.entry_point, self.constants);
        lowered.map_err(|message| explain::specialization(self, &message))
    }

    /// Gives a specialized module to wgpu.
    pub fn load(
        self,
        device: &Arc<Device>,
        mut module: naga::Module,
    ) -> Result<ProgrammableStageDescriptor<'static>, Fault> {
        let blame = |fault| explain::in_entry_point(self, fault);
        check_stack(device, &module).map_err(blame)?;
        limit_nesting(device, &mut module).map_err(blame)?;
        let zero_initialize_workgroup_memory = !self.module.shader.zeroes_workgroup_memory(&module);
        let descriptor = ShaderModuleDescriptor {
            label: Some(self.module.source.label.as_str().into()),
            runtime_checks: RUNTIME_CHECKS,
        };
        Ok(ProgrammableStageDescriptor {
            module: create_module(device, self, &descriptor, module)?,
            entry_point: None,
            constants: Default::default(),
            zero_initialize_workgroup_memory,
        })
    }

    /// Asks the shader about this entry point.
    pub fn find<T>(self, ask: impl FnOnce(&wgsl::Shader, naga::ShaderStage, Option<&str>) -> T) -> T {
        ask(&self.module.shader, self.kind, self.entry_point)
    }

    /// Nothing if the descriptor selects none.
    pub fn entry_point(self) -> Option<wgsl::Declaration> {
        self.find(wgsl::Shader::entry_point_declaration)
    }

    /// The line that quotes `declaration`, for `Fault::note`.
    pub fn note(self, declaration: Option<wgsl::Declaration>) -> Option<String> {
        Some(self.module.source.note(&declaration?))
    }
}

/// How shaders are to be lowered for `device`.
pub fn shader_target(device: &Device) -> wgsl::Target {
    let (adapter, limits) = (&device.adapter_info(), device.limits());
    wgsl::Target {
        hlsl: hlsl_compiler::of(adapter).map(|compiler| match compiler {
            Compiler::Dxc => wgsl::Hlsl::Dxc,
            Compiler::Fxc { .. } => wgsl::Hlsl::Fxc,
        }),
        max_workgroup_size: Some([
            limits.max_compute_workgroup_size_x,
            limits.max_compute_workgroup_size_y,
            limits.max_compute_workgroup_size_z,
        ]),
        subgroup_sizes: Some((adapter.subgroup_min_size, adapter.subgroup_max_size)),
        indexes_only_variables: adapter.backend == Backend::Vulkan,
        large_variables: quirks::large_variables(adapter),
        needs_short_blocks: Quirk::CompilesLongBlocksSlowly.affects(adapter),
        needs_short_arrays: Quirk::CompilesLongArraysSlowly.affects(adapter),
        counts_loop_turns: Quirk::CountsLoopTurns.affects(adapter),
        spoils_last_turns: Quirk::SpoilsLastTurns.affects(adapter),
        has_one_depth_a_pixel: Quirk::HasOneDepthAPixel.affects(adapter),
        has_one_divisor_a_pixel: Quirk::HasOneDivisorAPixel.affects(adapter),
        zeroes_workgroups_in_a_loop: Quirk::ZeroesWorkgroupsInALoop.affects(adapter),
    }
}

/// Refuses a module whose variables would overflow the driver's stack.
fn check_stack(device: &Device, module: &naga::Module) -> Outcome {
    let Some(most) = quirks::stack_limit(&device.adapter_info()) else { return Ok(()) };
    let scalars = wgsl::indexed_scalars(module);
    if scalars > most {
        return Err(invalid!(
            "the shader's 'private', 'function' and constant arrays have {scalars} scalars, counting each \
             call, and this driver can hold {most}"
        )
        .fix("keep large arrays in a buffer"));
    }
    Ok(())
}

/// Refuses a module that nests more deeply than the driver can run, and keeps the driver from making it so.
fn limit_nesting(device: &Device, module: &mut naga::Module) -> Outcome {
    let Some(BranchLimit { depth: most, loops: most_loops, driver, advice }) =
        quirks::branch_limit(&device.adapter_info())
    else {
        return Ok(());
    };
    let check = |what: &str, depth, most| {
        if depth <= most {
            return Ok(());
        }
        Err(invalid!(
            "the shader's {what} nest {depth} deep, counting through calls, and {driver} can run {most}"
        )
        .fix(advice))
    };
    let depth = wgsl::branch_depth(module);
    check("branches", depth, most)?;
    wgsl::limit_unrolling(module, most - depth);
    check("loops", wgsl::loop_depth(module), most_loops)
}

/// wgpu's module, or why naga will not have it.
fn create_module(
    device: &Arc<Device>,
    stage: Stage,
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
        .map_err(|message| explain::in_entry_point(stage, invalid!("{message}")))?;
    let Some(fault) = refusal else { return Ok(created) };
    let fault = fault.explain(|error| explain::translation(error, stage, device.limits()));
    // wgpu's own report only points to these messages.
    Err(match (fault.refusal::<CreateShaderModuleError>(), created.compilation_info().messages.first()) {
        (Some(_), Some(reason)) => explain::in_entry_point(
            stage,
            invalid!("the device cannot run this shader: {}", reason.message.trim()),
        ),
        _ => fault,
    })
}
