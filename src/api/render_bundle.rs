//! <https://gpuweb.github.io/gpuweb/#gpurenderbundle>

use std::sync::Arc;

use wgpu::wgc::command;
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::RenderPipeline;
use wgpu::wgc::resource::Labeled;
use wgpu::wgt::{RenderBundleDepthStencil, TextureFormat};

use crate::error::{Outcome, checked, ensure};
use crate::resources::TextureView;

interface!(GPURenderBundle as "GPURenderBundle" wraps RenderBundle);

pub struct RenderBundle {
    pub raw: Arc<command::RenderBundle>,
    /// What it counts towards a pass's `maxDrawCount`.
    pub draw_count: u64,
    pub read_only: ReadOnly,
    /// One of its pipelines that uses the stencil reference.
    pub stencil_pipeline: Option<Arc<RenderPipeline>>,
}

/// `depthReadOnly` and `stencilReadOnly` as they were given. wgpu ignores one whose aspect the format lacks.
#[derive(Clone, Copy, Default)]
pub struct ReadOnly {
    pub depth: bool,
    pub stencil: bool,
}

impl RenderBundle {
    pub fn check_read_only(&self, pass: ReadOnly) -> Outcome {
        let label = self.raw.label();
        ensure!(
            self.read_only.depth || !pass.depth,
            "the pass is depthReadOnly, and GPURenderBundle{label} is not"
        );
        ensure!(
            self.read_only.stencil || !pass.stencil,
            "the pass is stencilReadOnly, and GPURenderBundle{label} is not"
        );
        Ok(())
    }
}

/// What a bundle must match to run in a pass: <https://gpuweb.github.io/gpuweb/#dictdef-gpurenderpasslayout>
#[derive(Default)]
pub struct PassLayout {
    colors: Vec<Option<TextureFormat>>,
    depth_stencil: Option<TextureFormat>,
    sample_count: u32,
}

impl PassLayout {
    pub fn add_color(&mut self, view: Option<&TextureView>) {
        let format = view.map(|view| self.attach(view));
        self.colors.push(format);
    }

    pub fn set_depth_stencil(&mut self, view: &TextureView) {
        self.depth_stencil = Some(self.attach(view));
    }

    fn attach(&mut self, view: &TextureView) -> TextureFormat {
        self.sample_count = view.raw.texture().descriptor().sample_count;
        view.format()
    }

    /// A bundle with no commands. There is none if the attachments are wrong, which the pass itself reports.
    pub fn empty_bundle(&self, device: &Arc<Device>) -> Option<Arc<command::RenderBundle>> {
        let descriptor = command::RenderBundleEncoderDescriptor {
            label: None,
            color_formats: self.colors.as_slice().into(),
            depth_stencil: self.depth_stencil.map(|format| RenderBundleDepthStencil {
                format,
                depth_read_only: true,
                stencil_read_only: true,
            }),
            sample_count: self.sample_count,
            multiview: None,
        };
        let mut encoder = checked(|| device.create_render_bundle_encoder(&descriptor)).ok()?;
        checked(|| encoder.finish(&Default::default())).ok()
    }
}
