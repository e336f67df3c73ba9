//! <https://gpuweb.github.io/gpuweb/#dom-gpubindgrouplayout-exclusivepipeline-slot>
//!
//! The groups of a default layout fit no other pipeline, and its pipeline takes no other groups. wgpu keeps that
//! rule only for the layouts that it derives itself. Ours are ordinary ones to it, which it shares when equal.

use std::sync::Arc;

use wgpu::hal::MAX_BIND_GROUPS;

use crate::error::{Named, Outcome, PipelineSource, invalid};

/// The pipeline whose default layout a bind group layout is from, if any. Two are equal if they are clones.
#[derive(Clone, Default)]
pub struct ExclusivePipeline(Option<Arc<PipelineSource>>);

impl ExclusivePipeline {
    pub fn new(pipeline: Arc<PipelineSource>) -> Self {
        Self(Some(pipeline))
    }

    pub fn source(&self) -> Option<&PipelineSource> {
        self.0.as_deref()
    }

    /// For `createPipelineLayout`.
    pub fn check_none(&self) -> Outcome {
        let Some(pipeline) = &self.0 else { return Ok(()) };
        Err(invalid!(
            "this layout is a group of the 'auto' layout of {}, which belongs to that one pipeline",
            pipeline.name()
        )
        .fix("to share a layout, make it with createBindGroupLayout(), and give the pipelines a layout that has it"))
    }

    fn address(&self) -> Option<*const PipelineSource> {
        self.0.as_ref().map(Arc::as_ptr)
    }

    #[inline]
    fn assign(&mut self, other: &Self) {
        if self.address() != other.address() {
            self.clone_from(other);
        }
    }
}

/// What a pipeline asks of the groups that are set.
#[derive(Clone, Default)]
pub struct Expected {
    pub pipeline: ExclusivePipeline,
    /// A bit for each group of its layout that has entries.
    pub groups: u32,
}

/// Whose layouts the pipeline and the bind groups of a pass have.
#[derive(Default)]
pub struct BoundLayouts {
    expected: Expected,
    /// A bit for each group that is set.
    groups: u32,
    pipelines: [ExclusivePipeline; MAX_BIND_GROUPS],
    /// Whether anything has changed since the last check.
    changed: bool,
}

impl BoundLayouts {
    #[inline]
    pub fn set_pipeline(&mut self, expected: &Expected) {
        self.expected.pipeline.assign(&expected.pipeline);
        self.expected.groups = expected.groups;
        self.changed = true;
    }

    #[inline]
    pub fn set_bind_group(&mut self, index: u32, group: Option<&ExclusivePipeline>) {
        // A larger index is an error, and wgpu will say so.
        let Some(slot) = self.pipelines.get_mut(index as usize) else { return };
        self.groups &= !(1 << index);
        if let Some(pipeline) = group {
            slot.assign(pipeline);
            self.groups |= 1 << index;
            self.changed = true;
        }
    }

    /// For a draw or a dispatch: the index of a group that breaks the rule. One that is missing is left to wgpu.
    #[inline]
    pub fn misfit(&mut self) -> Option<u32> {
        let mut unchecked =
            if std::mem::take(&mut self.changed) { self.expected.groups & self.groups } else { 0 };
        while unchecked != 0 {
            let index = unchecked.trailing_zeros();
            if self.pipelines[index as usize].address() != self.expected.pipeline.address() {
                return Some(index);
            }
            unchecked &= unchecked - 1;
        }
        None
    }
}
