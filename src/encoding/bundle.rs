//! A render bundle, and how one of wgpu's is made from its commands.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use wgpu::wgc::command::{self, RenderBundleDescriptor, RenderBundleEncoderDescriptor};
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::RenderPipeline;
use wgpu::wgt::RenderBundleDepthStencil;

use super::markers::Markers;
use super::{BindingCommand, DrawCommand, Journal};
use crate::error::{Fault, Named, Outcome, checked, driver_name, invalid, name};
use crate::pipeline::{PassLayout, Resource};

pub const BUNDLE_ENCODER: &str = "GPURenderBundleEncoder";

pub struct RenderBundle {
    pub raw: Arc<command::RenderBundle>,
    pub label: Rc<str>,
    /// Those of its commands that are the first to use a bind group or a buffer, for messages.
    pub first_uses: Box<[DrawCommand]>,
    /// What a pass sets before it runs the bundle.
    pub partial_uses: Box<[BindingCommand]>,
    pub encoder_label: Rc<str>,
    pub layout: PassLayout,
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

/// What tells a bundle from others, if it has no label.
pub fn describe_bundle(encoder_label: &str) -> String {
    format!("from {}", name(BUNDLE_ENCODER, encoder_label, ""))
}

impl Named for RenderBundle {
    fn name(&self) -> String {
        name("GPURenderBundle", &self.label, &describe_bundle(&self.encoder_label))
    }
}

impl RenderBundle {
    pub fn check_read_only(&self, pass: ReadOnly) -> Outcome {
        let member = match self.read_only {
            ReadOnly { depth: false, .. } if pass.depth => "depthReadOnly",
            ReadOnly { stencil: false, .. } if pass.stencil => "stencilReadOnly",
            _ => return Ok(()),
        };
        let fault = invalid!("the pass is {member}, and {} is not", self.name());
        Err(fault.fix(format!("give createRenderBundleEncoder() {member}: true")))
    }
}

/// For `RenderBundle::first_uses`.
pub fn first_uses(mut commands: Vec<DrawCommand>) -> Box<[DrawCommand]> {
    let mut seen = FxHashSet::default();
    commands.retain(|command| {
        let address = match command {
            DrawCommand::Binding(BindingCommand::SetBindGroup { group: Some(group), .. }) => {
                Arc::as_ptr(&group.raw).addr()
            }
            DrawCommand::SetIndexBuffer { buffer, .. }
            | DrawCommand::SetVertexBuffer { buffer: Some(buffer), .. }
            | DrawCommand::DrawIndirect { buffer, .. }
            | DrawCommand::DrawIndexedIndirect { buffer, .. } => Arc::as_ptr(buffer).addr(),
            _ => return false,
        };
        seen.insert(address)
    });
    commands.into()
}

/// Of those, a bind group for each texture of which the bundle views only some levels or layers.
///
/// If the pass has so far used such a texture only whole, wgpu takes the bundle to use the other parts in an unknown
/// way. Vulkan then gets them in the wrong layout, or a valid pass is refused. Setting the group prevents that.
pub fn partial_uses(first_uses: &[DrawCommand]) -> Box<[BindingCommand]> {
    let mut seen = FxHashSet::default();
    let is_first_for_a_texture = |command: &&BindingCommand| {
        let BindingCommand::SetBindGroup { group: Some(group), .. } = command else { return false };
        let known = seen.len();
        seen.extend(group.contents.entries.iter().filter_map(|(_, resource)| match resource {
            Resource::View(view) if !view.is_whole() => Some(Arc::as_ptr(view.raw.texture())),
            _ => None,
        }));
        seen.len() > known
    };
    let bindings = first_uses.iter().filter_map(|command| match command {
        DrawCommand::Binding(binding) => Some(binding),
        _ => None,
    });
    bindings.filter(is_first_for_a_texture).cloned().collect()
}

/// Makes a bundle of wgpu's from the first `count` commands, which validates them and says nothing of which one is at fault.
pub fn encode_bundle(
    device: &Arc<Device>,
    layout: &RenderBundleEncoderDescriptor,
    label: &str,
    journal: &Journal<DrawCommand>,
    count: usize,
) -> Result<Arc<command::RenderBundle>, Fault> {
    let mut encoder = checked(|| device.create_render_bundle_encoder(layout))?;
    Markers::new(journal.markers()).among(
        &mut *encoder,
        &journal.commands[..count],
        DrawCommand::encode_in_bundle,
    );
    checked(|| encoder.finish(&RenderBundleDescriptor { label: driver_name(label).map(Into::into) }))
}

/// A bundle with no commands. There is none if the attachments are wrong, which the pass itself reports.
pub fn empty_bundle(device: &Arc<Device>, pass: PassLayout) -> Option<Arc<command::RenderBundle>> {
    let layout = descriptor(&pass, ReadOnly { depth: true, stencil: true });
    encode_bundle(device, &layout, "", &Journal::default(), 0).ok()
}

pub(super) fn descriptor(layout: &PassLayout, read_only: ReadOnly) -> RenderBundleEncoderDescriptor<'_> {
    RenderBundleEncoderDescriptor {
        label: None,
        color_formats: layout.colors.as_slice().into(),
        depth_stencil: layout.depth_stencil.map(|format| RenderBundleDepthStencil {
            format,
            depth_read_only: read_only.depth,
            stencil_read_only: read_only.stencil,
        }),
        sample_count: layout.sample_count,
        multiview: None,
    }
}
