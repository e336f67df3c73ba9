//! `createPipelineLayout`, and an `'auto'` layout as a whole.

use std::sync::Arc;

use wgpu::wgc::binding_model::CreatePipelineLayoutError;
use wgpu::wgt::Limits;

use super::{above_limit, binding_counts, numbered};
use crate::error::{Fault, Named, PipelineSource, StageSource, invalid};
use crate::generated::limits::Limit;
use crate::pipeline::{BindGroupLayout, PipelineLayout};

/// A pipeline layout that is being made.
pub struct PipelineLayoutDraft<'a> {
    pub groups: &'a [Option<Arc<BindGroupLayout>>],
    pub immediate_size: u32,
    pub limits: &'a Limits,
    /// The one whose `'auto'` layout it is.
    pub pipeline: Option<&'a PipelineSource>,
}

/// For an index that `getBindGroupLayout` does not take. A higher limit would only give an empty layout.
#[cold]
pub fn group_index(layout: &PipelineLayout, index: u32, most: u32) -> Fault {
    let has = match layout.groups.len() as u32 {
        0 => "no groups".into(),
        length => numbered("group", 0..length),
    };
    invalid!("index is {index}, and must be less than maxBindGroups ({most})")
        .note(format!("layout: {} has {has}", layout.name()))
        .fix("give the number in the shader's @group, and not that in its @binding")
}

impl PipelineLayoutDraft<'_> {
    pub fn words(&self, error: &CreatePipelineLayoutError) -> Option<Fault> {
        use CreatePipelineLayoutError as E;
        match *error {
            E::TooManyGroups { actual, .. } => {
                let statement = format!("bindGroupLayouts has {actual} elements");
                Some(above_limit(statement, actual as u64, Limit::MaxBindGroups, self.limits))
            }
            E::TooManyBindings(ref error) => {
                let entries =
                    self.groups.iter().map(|group| group.as_ref().map_or(&[][..], |it| &it.entries));
                binding_counts::words(error, &entries.collect::<Vec<_>>(), self.limits, self.pipeline)
            }
            E::MisalignedImmediateSize { size } => Some(
                invalid!("immediateSize is {size}, and must be a multiple of 4")
                    .fix(format!("round it up to {}", u64::from(size).next_multiple_of(4))),
            ),
            // An adapter with no immediates has a limit of 0.
            E::ImmediateRangeTooLarge { .. } | E::MissingFeatures(_) => Some(self.too_many_immediates()),
            E::Device(_) | E::InvalidResource(_) | E::BglHasExclusivePipeline { .. } => None,
            _ => None,
        }
    }

    fn too_many_immediates(&self) -> Fault {
        let size = self.immediate_size;
        let statement = match self.pipeline {
            Some(_) => format!("the shader's immediate data takes {size} bytes"),
            None => format!("immediateSize is {size}"),
        };
        let stages = self.pipeline.iter().flat_map(|pipeline| &pipeline.stages);
        let mut declarations: Vec<_> = stages.filter_map(StageSource::immediate).collect();
        declarations.dedup();
        above_limit(statement, size.into(), Limit::MaxImmediateSize, self.limits).notes(declarations)
    }
}
