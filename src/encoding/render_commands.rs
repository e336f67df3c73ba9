//! A render pass's commands, and the views that it draws to.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::command::{CommandEncoder, ResolvedRenderPassDescriptor};
use wgpu::wgt::Color;

use super::markers::{Markers, full_name};
use super::{Journal, RenderCommand};
use crate::error::driver_name;
use crate::pipeline::PassLayout;
use crate::resources::TextureView;
use crate::rules::cube_resolve::SecondResolve;
use crate::rules::lone_discard::Zeroing;

pub struct RenderCommands {
    pub label: Rc<str>,
    pub descriptor: ResolvedRenderPassDescriptor<'static>,
    pub views: AttachedViews,
    pub journal: Journal<RenderCommand>,
    pub second_resolves: Vec<SecondResolve>,
}

/// Our records of the views in a pass's descriptor.
pub struct AttachedViews {
    pub colors: Vec<Option<ColorViews>>,
    pub depth_stencil: Option<TextureView>,
}

pub struct ColorViews {
    pub view: TextureView,
    pub resolve_target: Option<TextureView>,
}

impl AttachedViews {
    /// Each with its member of the descriptor.
    pub fn members(&self) -> impl Iterator<Item = (String, &TextureView)> {
        let colors =
            self.colors.iter().enumerate().filter_map(|(index, color)| Some((index, color.as_ref()?)));
        let colors = colors.flat_map(|(index, color)| {
            let target = color.resolve_target.iter().map(|target| ("resolveTarget", target));
            let views = [("view", &color.view)].into_iter().chain(target);
            views.map(move |(member, view)| (format!("colorAttachments[{index}].{member}"), view))
        });
        colors.chain(self.depth_stencil.iter().map(|view| ("depthStencilAttachment.view".into(), view)))
    }

    /// The one that gives the pass its size and its sample count.
    pub fn first(&self) -> Option<&TextureView> {
        self.colors.iter().flatten().map(|color| &color.view).chain(&self.depth_stencil).next()
    }

    pub fn layout(&self) -> PassLayout {
        PassLayout {
            colors: self.colors.iter().map(|color| Some(color.as_ref()?.view.format())).collect(),
            depth_stencil: self.depth_stencil.as_ref().map(TextureView::format),
            sample_count: self.first().map_or(1, |view| view.raw.texture().descriptor().sample_count),
        }
    }

    /// What tells the pass from others, if it has no label.
    pub fn description(&self) -> String {
        self.first().map(|view| format!("to {}", view.brief_name())).unwrap_or_default()
    }
}

impl RenderCommands {
    pub(super) fn encode(&self, encoder: &Arc<CommandEncoder>, path: &[Rc<str>]) {
        self.encode_with(encoder, path, &self.journal.commands);
    }

    /// Encodes the pass with its first `count` commands, and ends the query that those leave open.
    pub(super) fn encode_part(&self, encoder: &Arc<CommandEncoder>, count: usize) {
        let commands = &self.journal.commands[..count];
        let is_query_open = commands.iter().rev().find_map(|command| match command {
            RenderCommand::BeginOcclusionQuery(_) => Some(true),
            RenderCommand::EndOcclusionQuery => Some(false),
            _ => None,
        });
        let end = (is_query_open == Some(true)).then_some(&RenderCommand::EndOcclusionQuery);
        self.encode_with(encoder, &[], commands.iter().chain(end));
    }

    fn encode_with<'a>(
        &self,
        encoder: &Arc<CommandEncoder>,
        path: &[Rc<str>],
        commands: impl IntoIterator<Item = &'a RenderCommand>,
    ) {
        let mut descriptor = self.descriptor.clone();
        descriptor.label = full_name(path, driver_name(&self.label));
        let zeroing = Zeroing::after(&mut descriptor);
        let mut raw = encoder.begin_render_pass(descriptor);
        // wgpu has no initial value for it.
        raw.set_blend_constant(Color::TRANSPARENT);
        Markers::new(self.journal.markers()).among(&mut raw, commands, RenderCommand::encode);
        raw.end();
        zeroing.into_iter().for_each(|zeroing| zeroing.encode(encoder));
        self.second_resolves.iter().for_each(|resolve| resolve.encode(encoder));
    }
}
