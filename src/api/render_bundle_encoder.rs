//! <https://gpuweb.github.io/gpuweb/#gpurenderbundleencoder>

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::{command, pipeline};
use wgpu::wgt::{RenderBundleDepthStencil, TextureUsages};

use crate::api::binding_commands_mixin::GPUBindingCommandsMixin;
use crate::api::debug_commands_mixin::GPUDebugCommandsMixin;
use crate::api::render_bundle::GPURenderBundle;
use crate::api::render_commands_mixin::{DrawRecording, GPURenderCommandsMixin};
use crate::encoding::{
    BindingCommand, Closed, CommonState, DrawCommand, Journal, Pass, ReadOnly, Recording, RenderBundle,
    describe_bundle, encode_bundle, explain, first_uses, locate, partial_uses,
};
use crate::error::{Fault, Outcome, checked, driver_name, invalid};
use crate::generated::idl::RenderBundleEncoderDescriptor;
use crate::pipeline::{PassLayout, RenderPipeline};
use crate::rules::trailing_nulls;
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;
use crate::wire::batch::Id;

interface!(GPURenderBundleEncoder as "GPURenderBundleEncoder" wraps Pass<BundleEncoder>);

impl GPUDebugCommandsMixin<BundleEncoder> for GPURenderBundleEncoder {}
impl GPUBindingCommandsMixin<BundleEncoder> for GPURenderBundleEncoder {}
impl GPURenderCommandsMixin<BundleEncoder> for GPURenderBundleEncoder {}

/// Its commands, with what the bundle will need to know.
pub struct BundleEncoder {
    layout: command::RenderBundleEncoderDescriptor<'static>,
    journal: Journal<DrawCommand>,
    common: CommonState,
    draw_count: u64,
    read_only: ReadOnly,
    stencil_pipeline: Option<Arc<pipeline::RenderPipeline>>,
}

impl Recording for BundleEncoder {
    type Command = DrawCommand;

    fn journal(&mut self) -> &mut Journal<DrawCommand> {
        &mut self.journal
    }

    fn common(&mut self) -> &mut CommonState {
        &mut self.common
    }

    fn bind(&mut self, command: BindingCommand) {
        self.enqueue(DrawCommand::Binding(command));
    }
}

impl DrawRecording for BundleEncoder {
    fn enqueue(&mut self, command: DrawCommand) {
        self.journal.commands.push(command);
    }

    fn draw_count(&mut self) -> &mut u64 {
        &mut self.draw_count
    }

    fn note_pipeline(&mut self, pipeline: &RenderPipeline) {
        if pipeline.uses_stencil_reference {
            self.stencil_pipeline.get_or_insert_with(|| pipeline.raw.clone());
        }
    }
}

impl BundleEncoder {
    fn new(t: &Timeline, descriptor: RenderBundleEncoderDescriptor) -> Result<Self, Fault> {
        for (index, format) in descriptor.color_formats.iter().enumerate() {
            let renderable =
                format.map(|format| t.enabled().check_usage(format, TextureUsages::RENDER_ATTACHMENT));
            renderable.transpose().map_err(|fault| fault.member(format!("colorFormats[{index}]")))?;
        }
        let read_only = ReadOnly { depth: descriptor.depth_read_only, stencil: descriptor.stencil_read_only };
        let layout = command::RenderBundleEncoderDescriptor {
            label: None,
            color_formats: trailing_nulls::trim(t.device(), descriptor.color_formats).into(),
            depth_stencil: descriptor.depth_stencil_format.map(|format| RenderBundleDepthStencil {
                format,
                depth_read_only: read_only.depth,
                stencil_read_only: read_only.stencil,
            }),
            sample_count: descriptor.sample_count,
            multiview: None,
        };
        checked(|| t.device().create_render_bundle_encoder(&layout))
            .map_err(|fault| explain::bundle_layout::explain(&layout, fault))?;
        let (journal, common) = (Journal::begin(), CommonState::default());
        Ok(Self { layout, journal, common, draw_count: 0, read_only, stencil_pipeline: None })
    }

    fn finish(self, t: &Timeline, label: &str, encoder_label: Rc<str>) -> Result<Rc<RenderBundle>, Fault> {
        let Self { layout, journal, draw_count, read_only, stencil_pipeline, .. } = self;
        let named = if driver_name(label).is_some() { label } else { &encoder_label };
        let raw = encode_bundle(t.device(), &layout, named, &journal, journal.commands.len())
            .map_err(|fault| locate::in_bundle(t.device(), &layout, &journal, &encoder_label, fault))?;
        let (layout, first_uses) = (PassLayout::of_bundle(&layout), first_uses(journal.commands));
        Ok(Rc::new(RenderBundle {
            raw,
            label: label.into(),
            layout,
            partial_uses: partial_uses(&first_uses),
            first_uses,
            encoder_label,
            draw_count,
            read_only,
            stencil_pipeline,
        }))
    }
}

impl GPURenderBundleEncoder {
    pub fn create(t: &mut Timeline, id: Id<Self>, mut descriptor: RenderBundleEncoderDescriptor) -> Outcome {
        let label = std::mem::take(&mut descriptor.label);
        t.create(id, &label, |t, label| {
            Ok(Pass::new(label.into(), None, Ok(BundleEncoder::new(t, descriptor)?)))
        })
    }

    /// A second `finish()`, which the JS face has put in words.
    pub fn finish_again(
        t: &mut Timeline,
        created: Id<GPURenderBundle>,
        label: String,
        problem: String,
    ) -> Outcome {
        t.create(created, &label, |_, _| Err(invalid!("{problem}")))
    }

    pub fn finish(t: &mut Timeline, created: Id<GPURenderBundle>, id: Id<Self>, label: String) -> Outcome {
        let encoder = t.objects.take(id);
        t.create(created, &label, |t, label| {
            let Closed { label: own_label, recording, outcome } = encoder?.close(t, Self::NAME);
            // A mistake that wgpu finds is the earlier one.
            let finished = recording.and_then(|recording| {
                let bundle = recording.finish(t, label, own_label.clone())?;
                outcome.map(|()| bundle)
            });
            finished.map_err(|fault| fault.describing(describe_bundle(&own_label)))
        })
    }
}
