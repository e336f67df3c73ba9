//! <https://gpuweb.github.io/gpuweb/#gpupipelinelayout>

use std::sync::Arc;

use crate::error::terms::count;
use crate::error::{Fault, Outcome};
use crate::generated::idl::{PipelineLayoutDescriptor, PipelineLayoutOrAutoLayoutMode};
use crate::pipeline::{Layout, PipelineLayout};
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUPipelineLayout as "GPUPipelineLayout" wraps Arc<PipelineLayout>);

impl PipelineLayoutOrAutoLayoutMode {
    pub fn resolve(&self, t: &Timeline) -> Result<Layout, Fault> {
        match *self {
            Self::PipelineLayout(id) => {
                t.objects.share(id).map(Layout::Explicit).map_err(|fault| fault.member("layout"))
            }
            Self::AutoLayoutMode(_) => Ok(Layout::Auto(t.enabled())),
        }
    }
}

impl GPUPipelineLayout {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: PipelineLayoutDescriptor) -> Outcome {
        t.create(id, &descriptor.label, |t, label| {
            let groups = descriptor.bind_group_layouts.iter().enumerate().map(|(index, id)| {
                let Some(id) = *id else { return Ok(None) };
                let blame = |fault: Fault| fault.member(format!("bindGroupLayouts[{index}]"));
                let group = t.objects.share(id).map_err(blame)?;
                group.exclusive_pipeline.check_none().map_err(blame)?;
                Ok(Some(group))
            });
            let made = groups.collect::<Result<_, Fault>>().and_then(|groups| {
                PipelineLayout::new(t.device(), label, groups, descriptor.immediate_size, Default::default())
            });
            made.map_err(|fault| fault.describing(count(descriptor.bind_group_layouts.len(), "group")))
        })
    }
}
