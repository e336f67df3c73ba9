//! A pass as it stood at one of its commands.

use std::collections::BTreeMap;
use std::sync::Arc;

use wgpu::wgc::command::{PassTimestampWrites, RenderBundleEncoderDescriptor};
use wgpu::wgc::resource::Buffer;
use wgpu::wgt::IndexFormat;

use crate::encoding::bundle::BUNDLE_ENCODER;
use crate::encoding::{
    BindingCommand, ComputeCommand, ComputeCommands, DrawCommand, Journal, PassCommand, RenderCommand,
    RenderCommands, Step,
};
use crate::error::{Fault, name};
use crate::pipeline::{GroupContents, Program, RenderPipeline};

pub struct Scene<'a> {
    pub target: Target<'a>,
    /// Up to the one at fault. There are none if the descriptor is.
    pub steps: Vec<Step<'a>>,
}

#[derive(Clone, Copy)]
pub enum Target<'a> {
    Compute(&'a ComputeCommands),
    Render(&'a RenderCommands),
    Bundle { label: &'a str, layout: &'a RenderBundleEncoderDescriptor<'a> },
}

impl Target<'_> {
    pub fn interface(self) -> &'static str {
        match self {
            Self::Compute(_) => "GPUComputePassEncoder",
            Self::Render(_) => "GPURenderPassEncoder",
            Self::Bundle { .. } => BUNDLE_ENCODER,
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Compute(pass) => name(self.interface(), &pass.label, ""),
            Self::Render(pass) => name(self.interface(), &pass.label, &pass.views.description()),
            Self::Bundle { label, .. } => name(self.interface(), label, ""),
        }
    }
}

impl<'a> Scene<'a> {
    pub fn new(journal: &'a Journal<impl PassCommand>, target: Target<'a>) -> Self {
        Self { target, steps: journal.commands.iter().map(PassCommand::step).collect() }
    }

    pub fn last(&self) -> Option<Step<'a>> {
        self.steps.last().copied()
    }

    pub fn bound(&self) -> Bound<'a> {
        Bound::after(self.steps.iter().copied())
    }

    pub fn render_pass(&self) -> Option<&'a RenderCommands> {
        if let Target::Render(pass) = self.target { Some(pass) } else { None }
    }

    pub fn timestamp_writes(&self) -> Option<&'a PassTimestampWrites> {
        match self.target {
            Target::Compute(pass) => pass.descriptor.timestamp_writes.as_ref(),
            Target::Render(pass) => pass.descriptor.timestamp_writes.as_ref(),
            Target::Bundle { .. } => None,
        }
    }

    /// What a sentence calls it.
    pub fn noun(&self) -> &'static str {
        if matches!(self.target, Target::Bundle { .. }) { "the bundle" } else { "the pass" }
    }
}

/// What is set.
#[derive(Default)]
pub struct Bound<'a> {
    pub program: Option<&'a Program>,
    pub render_pipeline: Option<&'a RenderPipeline>,
    pub groups: BTreeMap<u32, &'a GroupContents>,
    pub vertex_buffers: BTreeMap<u32, BufferRange<'a>>,
    pub index_buffer: Option<(BufferRange<'a>, IndexFormat)>,
    /// Whether `executeBundles` has cleared what was set before.
    was_cleared: bool,
}

#[derive(Clone, Copy)]
pub struct BufferRange<'a> {
    pub buffer: &'a Arc<Buffer>,
    pub offset: u64,
    pub size: u64,
}

impl<'a> BufferRange<'a> {
    fn new(buffer: &'a Arc<Buffer>, offset: u64, size: Option<u64>) -> Self {
        Self { buffer, offset, size: size.unwrap_or(buffer.size().saturating_sub(offset)) }
    }
}

impl<C: PassCommand> Journal<C> {
    #[cold]
    pub fn bound(&self) -> Bound<'_> {
        Bound::after(self.commands.iter().map(C::step))
    }
}

impl<'a> Bound<'a> {
    fn after(steps: impl Iterator<Item = Step<'a>>) -> Self {
        let mut bound = Self::default();
        steps.for_each(|step| bound.apply(step));
        bound
    }

    fn apply(&mut self, step: Step<'a>) {
        match step {
            Step::Binding(BindingCommand::SetBindGroup { index, group, .. }) => {
                self.groups.remove(index);
                self.groups.extend(group.iter().map(|group| (*index, &*group.contents)));
            }
            Step::Compute(ComputeCommand::SetPipeline(pipeline)) => self.program = Some(&pipeline.program),
            Step::Draw(DrawCommand::SetPipeline(pipeline)) => {
                (self.program, self.render_pipeline) = (Some(&pipeline.program), Some(&**pipeline));
            }
            Step::Draw(DrawCommand::SetVertexBuffer { slot, buffer, offset, size }) => {
                self.vertex_buffers.remove(slot);
                self.vertex_buffers
                    .extend(buffer.iter().map(|it| (*slot, BufferRange::new(it, *offset, *size))));
            }
            Step::Draw(DrawCommand::SetIndexBuffer { buffer, format, offset, size }) => {
                self.index_buffer = Some((BufferRange::new(buffer, *offset, *size), *format));
            }
            Step::Render(RenderCommand::ExecuteBundle(_) | RenderCommand::ExecuteNoBundle(_)) => {
                *self = Self { was_cleared: true, ..Self::default() };
            }
            Step::Binding(_) | Step::Compute(_) | Step::Draw(_) | Step::Render(_) => {}
        }
    }

    /// Adds the remedy for state that is not set, which `call` sets.
    pub fn unset(&self, fault: Fault, call: &str) -> Fault {
        fault.fix(if self.was_cleared {
            format!("call {call} after executeBundles(), which clears the pipeline, the bind groups and the buffers")
        } else {
            format!("call {call} first; each pass and each bundle starts with nothing set")
        })
    }
}
