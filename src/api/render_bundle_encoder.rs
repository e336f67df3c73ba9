//! <https://gpuweb.github.io/gpuweb/#gpurenderbundleencoder>

use std::sync::Arc;

use wgpu::wgc::command::{self, RenderBundleDescriptor, RenderBundleEncoder};
use wgpu::wgc::pipeline;
use wgpu::wgt::{RenderBundleDepthStencil, TextureUsages};

use crate::api::binding_commands_mixin::GPUBindingCommandsMixin;
use crate::api::debug_commands_mixin::GPUDebugCommandsMixin;
use crate::api::render_bundle::{GPURenderBundle, ReadOnly, RenderBundle};
use crate::api::render_commands_mixin::{DrawRecording, GPURenderCommandsMixin};
use crate::encoding::{BindingCommand, CommonState, DrawCommand, Pass, Recording};
use crate::error::{Outcome, checked};
use crate::generated::idl::RenderBundleEncoderDescriptor;
use crate::pipeline::RenderPipeline;
use crate::rules::trailing_nulls;
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;
use crate::wire::batch::Id;

interface!(GPURenderBundleEncoder as "GPURenderBundleEncoder" wraps Pass<BundleEncoder>);

impl GPUDebugCommandsMixin<BundleEncoder> for GPURenderBundleEncoder {}
impl GPUBindingCommandsMixin<BundleEncoder> for GPURenderBundleEncoder {}
impl GPURenderCommandsMixin<BundleEncoder> for GPURenderBundleEncoder {}

/// wgpu's encoder, with what the bundle will need to know.
pub struct BundleEncoder {
    raw: Box<RenderBundleEncoder>,
    common: CommonState,
    draw_count: u64,
    read_only: ReadOnly,
    stencil_pipeline: Option<Arc<pipeline::RenderPipeline>>,
}

impl Recording for BundleEncoder {
    fn common(&mut self) -> &mut CommonState {
        &mut self.common
    }

    fn bind(&mut self, command: BindingCommand) {
        self.enqueue(DrawCommand::Binding(command));
    }
}

impl DrawRecording for BundleEncoder {
    fn enqueue(&mut self, command: DrawCommand) {
        command.encode_in_bundle(&mut self.raw);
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

impl GPURenderBundleEncoder {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: RenderBundleEncoderDescriptor) -> Outcome {
        t.create(id, &descriptor.label, |t, label| {
            for &format in descriptor.color_formats.iter().flatten() {
                t.enabled().check_usage(format, TextureUsages::RENDER_ATTACHMENT)?;
            }
            let raw = checked(|| {
                t.device().create_render_bundle_encoder(&command::RenderBundleEncoderDescriptor {
                    label: Some(label.into()),
                    color_formats: trailing_nulls::trim(t.device(), descriptor.color_formats).into(),
                    depth_stencil: descriptor.depth_stencil_format.map(|format| RenderBundleDepthStencil {
                        format,
                        depth_read_only: descriptor.depth_read_only,
                        stencil_read_only: descriptor.stencil_read_only,
                    }),
                    sample_count: descriptor.sample_count,
                    multiview: None,
                })
            })?;
            let read_only =
                ReadOnly { depth: descriptor.depth_read_only, stencil: descriptor.stencil_read_only };
            Ok(Pass::new(
                label,
                None,
                Ok(BundleEncoder {
                    raw,
                    common: CommonState::default(),
                    draw_count: 0,
                    read_only,
                    stencil_pipeline: None,
                }),
            ))
        })
    }

    pub fn finish(t: &mut Timeline, created: Id<GPURenderBundle>, id: Id<Self>, label: String) -> Outcome {
        let encoder = t.objects.take(id);
        t.create(created, &label, |_, label| {
            encoder?.close(
                Self::NAME,
                |BundleEncoder { mut raw, draw_count, read_only, stencil_pipeline, .. }| {
                    let raw = checked(|| raw.finish(&RenderBundleDescriptor { label: Some(label.into()) }))?;
                    Ok(RenderBundle { raw, draw_count, read_only, stencil_pipeline })
                },
            )
        })
    }
}
