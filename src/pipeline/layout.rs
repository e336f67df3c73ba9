//! The layout of a pipeline that is being made.

use std::sync::Arc;

use navigator_gpu_wgsl::Stage;
use wgpu::wgc::binding_model::PipelineLayout;
use wgpu::wgc::device::Device;

use crate::capabilities::features::Enabled;
use crate::error::Outcome;
use crate::rules::bindings::{LayoutRules, StageBindings};

pub struct Layout {
    /// Nothing for `'auto'`.
    pub raw: Option<Arc<PipelineLayout>>,
    pub rules: LayoutRules,
    enabled: Enabled,
}

impl Layout {
    pub fn explicit(raw: Arc<PipelineLayout>, rules: LayoutRules, enabled: Enabled) -> Self {
        Self { raw: Some(raw), rules, enabled }
    }

    pub fn automatic(enabled: Enabled) -> Self {
        Self { raw: None, rules: LayoutRules::default(), enabled }
    }

    /// Checks a stage against the layout, or adds to the automatic one.
    pub fn admit(&mut self, device: &Device, stage: &Stage) -> Outcome {
        let bindings = StageBindings::of(stage, self.enabled)?;
        match self.raw {
            Some(_) => self.rules.check(&bindings)?,
            None => self.rules.derive(&bindings, device.limits().max_bind_groups),
        }
        Ok(())
    }
}
