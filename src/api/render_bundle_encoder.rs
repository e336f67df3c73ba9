//! <https://gpuweb.github.io/gpuweb/#gpurenderbundleencoder>

use std::sync::Arc;

use wgpu::wgc::command::{self, RenderBundleDescriptor, RenderBundleEncoder};
use wgpu::wgc::pipeline::RenderPipeline;
use wgpu::wgt::{RenderBundleDepthStencil, TextureUsages};

use crate::api::buffer::GPUBuffer;
use crate::api::render_bundle::{GPURenderBundle, ReadOnly, RenderBundle};
use crate::api::render_pipeline::GPURenderPipeline;
use crate::encoding::pass::Pass;
use crate::error::{Outcome, checked};
use crate::generated::idl::RenderBundleEncoderDescriptor;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPURenderBundleEncoder as "GPURenderBundleEncoder" wraps Pass<BundleEncoder>);

/// wgpu's encoder, with what the bundle will need to know.
pub struct BundleEncoder {
    raw: Box<RenderBundleEncoder>,
    read_only: ReadOnly,
    stencil_pipeline: Option<Arc<RenderPipeline>>,
}

deref_to_raw!(BundleEncoder => RenderBundleEncoder);

impl GPURenderBundleEncoder {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: RenderBundleEncoderDescriptor) -> Outcome {
        t.create(id, &descriptor.label, |t, label| {
            for &format in descriptor.color_formats.iter().flatten() {
                t.enabled().check_usage(format, TextureUsages::RENDER_ATTACHMENT)?;
            }
            let raw = checked(|| {
                t.device().create_render_bundle_encoder(&command::RenderBundleEncoderDescriptor {
                    label: Some(label.into()),
                    color_formats: descriptor.color_formats.into(),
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
            Ok(Pass::new(label, None, Ok(BundleEncoder { raw, read_only, stencil_pipeline: None })))
        })
    }

    pub fn finish(t: &mut Timeline, created: Id<GPURenderBundle>, id: Id<Self>, label: String) -> Outcome {
        let encoder = t.objects.take(id);
        t.create(created, &label, |_, label| {
            encoder?.close::<Self, _>(|mut recording| {
                let raw =
                    checked(|| recording.raw.finish(&RenderBundleDescriptor { label: Some(label.into()) }))?;
                let BundleEncoder { read_only, stencil_pipeline, .. } = recording.raw;
                Ok(RenderBundle { raw, draws: recording.draws, read_only, stencil_pipeline })
            })
        })
    }

    debug_and_binding_commands!();
    render_commands!();

    commands! { |t, pass|
        fn set_pipeline(pipeline: Id<GPURenderPipeline>) {
            let pipeline = t.objects.get(pipeline)?;
            pass.writes.set_pipeline(pipeline.writing_groups);
            if pipeline.uses_stencil_reference {
                pass.raw.stencil_pipeline.get_or_insert_with(|| pipeline.raw.clone());
            }
            pass.raw.set_pipeline(pipeline.for_pass()?);
        }
    }
}
