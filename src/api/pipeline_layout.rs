//! <https://gpuweb.github.io/gpuweb/#gpupipelinelayout>

use std::sync::Arc;

use crate::error::{Fault, Outcome};
use crate::generated::idl::{PipelineLayoutDescriptor, PipelineLayoutOrAutoLayoutMode};
use crate::pipeline::{Layout, PipelineLayout};
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUPipelineLayout as "GPUPipelineLayout" wraps Arc<PipelineLayout>);

impl PipelineLayoutOrAutoLayoutMode {
    pub fn resolve(self, t: &Timeline) -> Result<Layout, Fault> {
        match self {
            Self::PipelineLayout(id) => t.objects.share(id).map(Layout::Explicit),
            Self::AutoLayoutMode(_) => Ok(Layout::Auto(t.enabled())),
        }
    }
}

impl GPUPipelineLayout {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: PipelineLayoutDescriptor) -> Outcome {
        t.create(id, &descriptor.label, |t, label| {
            let groups = descriptor.bind_group_layouts.iter().enumerate().map(|(index, id)| {
                let Some(id) = *id else { return Ok(None) };
                let group = t.objects.share(id)?;
                let place = || format!("bindGroupLayouts[{index}]");
                group.exclusive_pipeline.check_none().map_err(|fault| fault.member(place()))?;
                Ok(Some(group))
            });
            let groups = groups.collect::<Result<_, Fault>>()?;
            PipelineLayout::new(t.device(), label, groups, descriptor.immediate_size, Default::default())
        })
    }
}
