//! <https://gpuweb.github.io/gpuweb/#gpubindgrouplayout>

use std::sync::Arc;

use crate::error::Outcome;
use crate::error::terms::count;
use crate::generated::idl::BindGroupLayoutDescriptor;
use crate::pipeline::{BindGroupLayout, Origin};
use crate::rules::exclusive_pipeline::ExclusivePipeline;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUBindGroupLayout as "GPUBindGroupLayout" wraps Arc<BindGroupLayout>);

impl GPUBindGroupLayout {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: BindGroupLayoutDescriptor) -> Outcome {
        t.create(id, &descriptor.label, |t, label| {
            let length = descriptor.entries.len();
            BindGroupLayout::new(
                t.device(),
                t.enabled(),
                Origin::Described(label.to_owned()),
                descriptor.entries,
                ExclusivePipeline::default(),
                None,
            )
            .map_err(|fault| fault.describing(count(length, "entry")))
        })
    }
}
