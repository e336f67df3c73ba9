//! <https://gpuweb.github.io/gpuweb/#gpupipelinelayout>

use std::sync::Arc;

use wgpu::wgc::binding_model;

use crate::error::{Fault, Outcome, checked};
use crate::generated::idl::{PipelineLayoutDescriptor, PipelineLayoutOrAutoLayoutMode};
use crate::pipeline::Layout;
use crate::rules::bindings::LayoutRules;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUPipelineLayout as "GPUPipelineLayout" wraps PipelineLayout);

#[derive(Clone)]
pub struct PipelineLayout {
    pub raw: Arc<binding_model::PipelineLayout>,
    pub rules: LayoutRules,
}

impl PipelineLayoutOrAutoLayoutMode {
    pub fn resolve(self, t: &Timeline) -> Result<Layout, Fault> {
        match self {
            Self::PipelineLayout(id) => {
                let PipelineLayout { raw, rules } = t.objects.share(id)?;
                Ok(Layout::explicit(raw, rules, t.enabled()))
            }
            Self::AutoLayoutMode(_) => Ok(Layout::automatic(t.enabled())),
        }
    }
}

impl GPUPipelineLayout {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: PipelineLayoutDescriptor) -> Outcome {
        t.create(id, &descriptor.label, |t, label| {
            let groups =
                descriptor.bind_group_layouts.iter().map(|id| id.map(|id| t.objects.get(id)).transpose());
            let groups = groups.collect::<Result<Vec<_>, _>>()?;
            let descriptor = binding_model::PipelineLayoutDescriptor {
                label: Some(label.into()),
                bind_group_layouts: groups.iter().map(|group| group.map(|group| group.raw.clone())).collect(),
                immediate_size: descriptor.immediate_size,
            };
            let raw = checked(|| t.device().create_pipeline_layout(&descriptor))?;
            let rules = groups.iter().map(|group| group.map(|group| group.rules.clone()).unwrap_or_default());
            Ok(PipelineLayout { raw, rules: LayoutRules(rules.collect()) })
        })
    }
}
