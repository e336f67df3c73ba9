//! <https://gpuweb.github.io/gpuweb/#gpushadermodule>

use std::sync::Arc;

use napi_derive::napi;
use navigator_gpu_wgsl as wgsl;
use wgpu::wgc::device;

use crate::error::{Fault, Outcome, ShaderSource};
use crate::pipeline::{Compiled, explain, shader_target};
use crate::timeline::Timeline;
use crate::timeline::objects::{Interface, Objects};
use crate::wire::batch::Id;
use crate::wire::channel::{CompilationMessage, Event, EventKind};

interface!(GPUShaderModule as "GPUShaderModule" wraps ShaderModule);

/// A module that failed to compile is kept too, for its messages.
pub struct ShaderModule {
    messages: Vec<CompilationMessage>,
    compiled: Result<Arc<Compiled>, Fault>,
}

#[napi(catch_unwind)]
pub fn wgsl_language_features() -> Vec<&'static str> {
    wgsl::LANGUAGE_FEATURES.to_vec()
}

impl GPUShaderModule {
    pub fn create(t: &mut Timeline, id: Id<Self>, label: String, code: String) -> Outcome {
        t.reporter().deliver();
        let label = t.reporter().labels().mark(id.0, &label);
        let mut capabilities =
            device::features_to_naga_capabilities(t.enabled().features, t.device().downlevel().flags);
        capabilities.set(wgsl::SUBGROUP_SIZE_CONTROL, t.enabled().most_subgroups.is_some());
        let options = wgsl::Options { capabilities };
        let wgsl::Compilation { shader, messages } = wgsl::compile(&code, &options);
        let code = shader.as_ref().map_or_else(|| code.into(), |shader| shader.source().clone());
        let source = ShaderSource::new(label, code, options);
        let compiled = match shader {
            Some(shader) => {
                let shader = shader.with_target(shader_target(t.device()));
                Ok(Arc::new(Compiled { shader, source: Arc::new(source) }))
            }
            None => {
                let fault = explain::compilation(&source, &messages);
                Err(fault.of_method(t.reporter().method()).making(Self::NAME, &source.label))
            }
        };
        let outcome = compiled.as_ref().map(drop).map_err(Fault::clone);
        let module = ShaderModule { messages: messages.into_iter().map(Into::into).collect(), compiled };
        t.fill(id, "", Ok(module)).and(outcome)
    }

    pub fn get_compilation_info(t: &mut Timeline, id: Id<Self>, request: u32) -> Outcome {
        let messages = t.objects.get(id).ok().map(|module| module.messages.clone());
        t.reporter().emit(Event { messages, ..Event::new(EventKind::Answer, request) });
        Ok(())
    }
}

impl Objects {
    pub fn shader(&self, id: Id<GPUShaderModule>) -> Result<Arc<Compiled>, Fault> {
        self.get(id)?.compiled.as_ref().cloned().map_err(Fault::consequence)
    }
}
