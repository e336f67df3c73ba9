//! <https://gpuweb.github.io/gpuweb/#gpushadermodule>

use std::borrow::Cow;
use std::sync::Arc;

use napi_derive::napi;
use navigator_gpu_wgsl as wgsl;
use wgpu::naga;
use wgpu::wgc::device::{self, Device};
use wgpu::wgc::pipeline::{self, ShaderModuleDescriptor, ShaderModuleSource};
use wgpu::wgt::ShaderRuntimeChecks;

use crate::error::{Fault, Outcome, invalid, watch};
use crate::process::panics;
use crate::timeline::Timeline;
use crate::timeline::objects::{Interface, Objects};
use crate::wire::batch::Id;
use crate::wire::channel::{CompilationMessage, Event, EventKind};

interface!(GPUShaderModule as "GPUShaderModule" wraps ShaderModule);

/// lavapipe crashes beyond 80, and naga adds a few branches of its own.
const LAVAPIPE_BRANCH_DEPTH: u32 = 72;

/// A module that failed to compile is kept too, for its messages.
pub struct ShaderModule {
    label: String,
    messages: Vec<CompilationMessage>,
    compiled: Option<Arc<Compiled>>,
}

/// wgpu sees a shader only once a pipeline has chosen its entry point and constants.
pub struct Compiled {
    pub shader: wgsl::Shader,
    label: String,
}

#[napi(catch_unwind)]
pub fn wgsl_language_features() -> Vec<&'static str> {
    wgsl::LANGUAGE_FEATURES.to_vec()
}

impl GPUShaderModule {
    pub fn create(t: &mut Timeline, id: Id<Self>, label: String, code: String) -> Outcome {
        t.reporter().deliver();
        let label = t.reporter().labels().mark(id.0, &label);
        let capabilities =
            device::features_to_naga_capabilities(t.enabled().features, t.device().downlevel().flags);
        let wgsl::Compilation { shader, messages } = wgsl::compile(&code, &wgsl::Options { capabilities });
        let compiled =
            shader.map(|shader| Arc::new(Compiled { shader, label: label.clone() })).ok_or_else(|| {
                let rendered: Vec<_> = messages.iter().map(|message| message.render(&code)).collect();
                invalid!("the shader does not compile:\n{}", rendered.join("\n"))
            });
        let outcome = compiled.as_ref().map(drop).map_err(|fault| fault.clone().about(Self::NAME, &label));
        let module = ShaderModule {
            label,
            messages: messages.into_iter().map(Into::into).collect(),
            compiled: compiled.ok(),
        };
        t.objects.fill(id, "", Ok(module)).and(outcome)
    }

    pub fn get_compilation_info(t: &mut Timeline, id: Id<Self>, request: u32) -> Outcome {
        let messages = t.objects.get(id).ok().map(|module| module.messages.clone());
        t.reporter().emit(Event { messages, ..Event::new(EventKind::Answer, request) });
        Ok(())
    }
}

impl Objects {
    pub fn shader(&self, id: Id<GPUShaderModule>) -> Result<Arc<Compiled>, Fault> {
        let ShaderModule { label, compiled, .. } = self.get(id)?;
        compiled
            .clone()
            .ok_or_else(|| invalid!("GPUShaderModule{label} is invalid, because it did not compile"))
    }
}

impl Compiled {
    /// The module for one stage of a pipeline, with that entry point alone.
    pub fn specialize(
        &self,
        stage: naga::ShaderStage,
        entry_point: Option<String>,
        constants: Vec<(String, f64)>,
    ) -> Result<wgsl::Stage, Fault> {
        self.shader
            .specialize(stage, entry_point.as_deref(), &constants)
            .map_err(|message| invalid!("{message}"))
    }

    /// Gives a specialized module to wgpu.
    pub fn load(
        &self,
        device: &Arc<Device>,
        module: naga::Module,
    ) -> Result<pipeline::ProgrammableStageDescriptor<'static>, Fault> {
        let depth = wgsl::branch_depth(&module);
        if depth > LAVAPIPE_BRANCH_DEPTH && device.adapter_info().name.starts_with("llvmpipe") {
            return Err(invalid!(
                "the shader's branches nest {depth} deep, counting through calls, and lavapipe can run \
                 {LAVAPIPE_BRANCH_DEPTH}; SwiftShader has no such limit"
            ));
        }
        let force_loop_bounding = !wgsl::all_loops_end(&module);
        let source = ShaderModuleSource::Naga(Cow::Owned(module));
        let descriptor = ShaderModuleDescriptor {
            label: Some(self.label.as_str().into()),
            runtime_checks: ShaderRuntimeChecks { force_loop_bounding, ..ShaderRuntimeChecks::checked() },
        };
        let created = panics::catch(|| watch(|| device.create_shader_module(&descriptor, source)));
        let (module, refusal) = created.map_err(|message| invalid!("{message}"))?;
        // wgpu's own report only points to these messages.
        refusal.map_or(Ok(()), Err).map_err(|fault| match module.compilation_info().messages.first() {
            Some(reason) => invalid!("the device cannot run this shader: {}", reason.message.trim()),
            None => fault,
        })?;
        Ok(pipeline::ProgrammableStageDescriptor {
            module,
            entry_point: None,
            constants: Default::default(),
            zero_initialize_workgroup_memory: true,
        })
    }
}
