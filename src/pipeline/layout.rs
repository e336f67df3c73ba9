//! The layout of a pipeline, whether the script made it or left it to `'auto'`.

use std::sync::Arc;

use wgpu::wgc::binding_model as core;
use wgpu::wgc::device::Device;
use wgpu::wgc::resource::Labeled;

use super::explain::{self, PipelineLayoutDraft};
use super::{BindGroupLayout, Origin, Program};
use crate::capabilities::features::Enabled;
use crate::error::terms::count;
use crate::error::{Fault, Named, PipelineSource, checked, name};
use crate::rules::bindings::LayoutRules;
use crate::rules::default_layout::DefaultLayout;
use crate::rules::dynamic_length;
use crate::rules::exclusive_pipeline::{ExclusivePipeline, Expected};
use crate::rules::external_texture;
use crate::rules::static_use::StaticUse;

/// What a pipeline's descriptor gives.
pub enum Layout {
    Explicit(Arc<PipelineLayout>),
    Auto(Enabled),
}

impl Layout {
    /// The layout of a pipeline with these stages, with the rest of what it keeps. `label` is marked.
    pub fn for_stages(
        self,
        device: &Arc<Device>,
        interface: &'static str,
        label: &str,
        stages: Vec<StaticUse>,
    ) -> Result<Program, Fault> {
        let sources = stages.iter().map(|stage| stage.source.clone()).collect();
        let source = Arc::new(PipelineSource { interface, label: label.to_owned(), stages: sources });
        let layout = match self {
            Self::Explicit(layout) => layout,
            Self::Auto(enabled) => {
                PipelineLayout::derive(device, enabled, ExclusivePipeline::new(source.clone()), &stages)?
            }
        };
        for stage in &stages {
            layout.rules.check(stage).map_err(|mismatch| explain::layout_rule(stage, &layout, mismatch))?;
        }
        let pinned = layout.pinned(device, &stages)?;
        Ok(Program { source, writing_groups: layout.rules.writing_groups(), layout, pinned, stages })
    }
}

pub struct PipelineLayout {
    pub raw: Arc<core::PipelineLayout>,
    pub expected: Expected,
    pub external_bindings: external_texture::ByGroup,
    /// Nothing for a group with no entries.
    pub groups: Vec<Option<Arc<BindGroupLayout>>>,
    rules: LayoutRules,
    pub immediate_size: u32,
}

/// What wgpu is given for a pipeline that takes some groups pinned. See `rules/dynamic_length.rs`.
pub struct PinnedLayout {
    pub raw: Arc<core::PipelineLayout>,
    /// The index of each of those, and the layout that the script's group must have.
    pub groups: Vec<(u32, Arc<core::BindGroupLayout>)>,
}

impl PinnedLayout {
    pub fn includes(&self, index: u32) -> bool {
        self.groups.iter().any(|(pinned, _)| *pinned == index)
    }
}

impl PipelineLayout {
    pub fn new(
        device: &Arc<Device>,
        label: &str,
        mut groups: Vec<Option<Arc<BindGroupLayout>>>,
        immediate_size: u32,
        pipeline: ExclusivePipeline,
    ) -> Result<Arc<Self>, Fault> {
        groups.iter_mut().for_each(|group| _ = group.take_if(|group| group.entries.is_empty()));
        external_texture::check_slots(groups.iter().flatten().flat_map(|it| &it.entries), device.limits())?;
        let descriptor = core::PipelineLayoutDescriptor {
            label: Some(label.into()),
            bind_group_layouts: groups.iter().map(|group| Some(group.as_ref()?.raw.clone())).collect(),
            immediate_size,
        };
        let raw = checked(|| device.create_pipeline_layout(&descriptor)).map_err(|fault| {
            let (limits, pipeline) = (device.limits(), pipeline.source());
            let draft = PipelineLayoutDraft { groups: &groups, immediate_size, limits, pipeline };
            fault.explain(|error| draft.words(error))
        })?;
        let rules = groups.iter().map(|group| group.as_ref().map(|it| it.rules.clone()).unwrap_or_default());
        let rules = LayoutRules(rules.collect());
        let used = groups.iter().rev().fold(0, |bits, group| bits << 1 | u32::from(group.is_some()));
        Ok(Arc::new(Self {
            raw,
            expected: Expected { pipeline, groups: used },
            external_bindings: std::array::from_fn(|at| Some(groups.get(at)?.as_ref()?.external_bindings)),
            groups,
            rules,
            immediate_size,
        }))
    }

    /// Nothing if a pipeline with these stages can take every group as it is.
    fn pinned(&self, device: &Arc<Device>, stages: &[StaticUse]) -> Result<Option<Arc<PinnedLayout>>, Fault> {
        let mut groups = Vec::new();
        let layouts = self.groups.iter().zip(0..).map(|(group, index)| {
            let group = group.as_ref()?;
            match &group.twin {
                Some(twin) if dynamic_length::is_measured(stages, index, &twin.dynamic_bindings) => {
                    groups.push((index, group.raw.clone()));
                    Some(twin.raw.clone())
                }
                _ => Some(group.raw.clone()),
            }
        });
        let descriptor = core::PipelineLayoutDescriptor {
            label: Some(self.raw.label().into()),
            bind_group_layouts: layouts.collect(),
            immediate_size: self.immediate_size,
        };
        if groups.is_empty() {
            return Ok(None);
        }
        let raw = checked(|| device.create_pipeline_layout(&descriptor))?;
        Ok(Some(Arc::new(PinnedLayout { raw, groups })))
    }

    fn derive(
        device: &Arc<Device>,
        enabled: Enabled,
        pipeline: ExclusivePipeline,
        stages: &[StaticUse],
    ) -> Result<Arc<Self>, Fault> {
        let mut derived = DefaultLayout::default();
        stages.iter().try_for_each(|stage| derived.add(stage, device.limits().max_bind_groups))?;
        let groups = derived.groups().into_iter().enumerate().map(|(index, entries)| {
            let origin = Origin::Derived(index as u32);
            BindGroupLayout::new(device, enabled, origin, entries, pipeline.clone(), Some(&derived)).map(Some)
        });
        let groups = groups.collect::<Result<_, _>>()?;
        Self::new(device, "", groups, derived.immediate_size, pipeline)
    }

    /// For `getBindGroupLayout`.
    pub fn group(
        &self,
        device: &Arc<Device>,
        enabled: Enabled,
        index: u32,
    ) -> Result<Arc<BindGroupLayout>, Fault> {
        let most = device.limits().max_bind_groups;
        if index >= most {
            return Err(explain::group_index(self, index, most));
        }
        match self.groups.get(index as usize) {
            Some(Some(group)) => Ok(group.clone()),
            _ => BindGroupLayout::new(
                device,
                enabled,
                Origin::Derived(index),
                Vec::new(),
                self.expected.pipeline.clone(),
                None,
            ),
        }
    }
}

impl Named for PipelineLayout {
    fn name(&self) -> String {
        match self.expected.pipeline.source() {
            Some(pipeline) => format!("the 'auto' layout of {}", pipeline.name()),
            None => name("GPUPipelineLayout", self.raw.label(), &count(self.groups.len(), "group")),
        }
    }
}
