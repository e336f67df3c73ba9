//! <https://gpuweb.github.io/gpuweb/#gpurenderpassencoder>

use wgpu::wgc::command;
use wgpu::wgt;

use crate::api::binding_commands_mixin::GPUBindingCommandsMixin;
use crate::api::command_encoder::GPUCommandEncoder;
use crate::api::debug_commands_mixin::GPUDebugCommandsMixin;
use crate::api::render_bundle::{GPURenderBundle, PassLayout, ReadOnly};
use crate::api::render_commands_mixin::{DrawRecording, GPURenderCommandsMixin};
use crate::api::render_pass_attachments::{color, depth_stencil};
use crate::encoding::{
    BindingCommand, Command, CommonState, DrawCommand, Pass, Recording, RenderCommand, RenderCommands,
    begin_pass, end_pass, record,
};
use crate::error::{Outcome, ensure, invalid};
use crate::generated::idl::{ColorDict, RenderPassDescriptor};
use crate::pipeline::RenderPipeline;
use crate::rules::trailing_nulls;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPURenderPassEncoder as "GPURenderPassEncoder" wraps Pass<RenderPass>);

impl GPUDebugCommandsMixin<RenderPass> for GPURenderPassEncoder {}
impl GPUBindingCommandsMixin<RenderPass> for GPURenderPassEncoder {}
impl GPURenderCommandsMixin<RenderPass> for GPURenderPassEncoder {}

pub struct RenderPass {
    recorded: Box<RenderCommands>,
    common: CommonState,
    layout: PassLayout,
    read_only: ReadOnly,
    draw_count: u64,
    max_draw_count: u64,
    has_queries: bool,
    occlusion_query: Option<u32>,
}

impl RenderPass {
    #[inline]
    fn push(&mut self, command: RenderCommand) {
        self.recorded.commands.push(command);
    }
}

impl Recording for RenderPass {
    fn common(&mut self) -> &mut CommonState {
        &mut self.common
    }

    fn bind(&mut self, command: BindingCommand) {
        self.enqueue(DrawCommand::Binding(command));
    }
}

impl DrawRecording for RenderPass {
    #[inline]
    fn enqueue(&mut self, command: DrawCommand) {
        self.push(RenderCommand::Draw(command));
    }

    fn draw_count(&mut self) -> &mut u64 {
        &mut self.draw_count
    }

    fn note_pipeline(&mut self, _: &RenderPipeline) {}
}

impl GPURenderPassEncoder {
    pub fn begin(
        t: &mut Timeline,
        id: Id<Self>,
        encoder: Id<GPUCommandEncoder>,
        descriptor: RenderPassDescriptor,
    ) -> Outcome {
        begin_pass(t, id, encoder, &descriptor.label, |t, label| {
            let read_only = descriptor
                .depth_stencil_attachment
                .as_ref()
                .map(|attachment| ReadOnly {
                    depth: attachment.depth_read_only,
                    stencil: attachment.stencil_read_only,
                })
                .unwrap_or_default();
            let occlusion = descriptor.occlusion_query_set.map(|id| t.objects.get(id)).transpose()?;
            let mut layout = PassLayout::default();
            let mut second_resolves = Vec::new();
            let slots = trailing_nulls::trim(t.device(), descriptor.color_attachments);
            let colors = slots
                .into_iter()
                .map(|slot| color(t, slot, &mut layout, &mut second_resolves))
                .collect::<Result<_, _>>()?;
            let depth_stencil = descriptor
                .depth_stencil_attachment
                .map(|attachment| depth_stencil(t, attachment, &mut layout));
            let writes = descriptor.timestamp_writes.map(|writes| writes.resolve(&t.objects));
            let resolved = command::ResolvedRenderPassDescriptor {
                label: Some(label.to_owned().into()),
                color_attachments: colors,
                depth_stencil_attachment: depth_stencil.transpose()?,
                timestamp_writes: writes.transpose()?,
                occlusion_query_set: occlusion.map(|set| set.raw.clone()),
                multiview_mask: None,
            };
            Ok(RenderPass {
                recorded: Box::new(RenderCommands {
                    descriptor: resolved,
                    commands: Vec::new(),
                    second_resolves,
                }),
                common: CommonState::default(),
                layout,
                read_only,
                draw_count: 0,
                max_draw_count: descriptor.max_draw_count,
                has_queries: occlusion.is_some_and(|set| !set.is_empty),
                occlusion_query: None,
            })
        })
    }

    pub fn end(t: &mut Timeline, id: Id<Self>) -> Outcome {
        end_pass(t, id, |pass| {
            if let Some(index) = pass.occlusion_query {
                return Err(invalid!("occlusion query {index} has not been ended"));
            }
            let (draws, most) = (pass.draw_count, pass.max_draw_count);
            ensure!(draws <= most, "its {draws} draws exceed its maxDrawCount of {most}");
            Ok(Command::RenderPass(pass.recorded))
        })
    }

    #[expect(clippy::too_many_arguments, reason = "they are the specification's")]
    pub fn set_viewport(
        t: &mut Timeline,
        id: Id<Self>,
        x: f32,
        y: f32,
        width: f32,
        height: f32,
        min_depth: f32,
        max_depth: f32,
    ) -> Outcome {
        record(t, id, |pass| {
            pass.push(RenderCommand::SetViewport { x, y, width, height, min_depth, max_depth });
            Ok(())
        })
    }

    pub fn set_scissor_rect(
        t: &mut Timeline,
        id: Id<Self>,
        x: u32,
        y: u32,
        width: u32,
        height: u32,
    ) -> Outcome {
        record(t, id, |pass| {
            pass.push(RenderCommand::SetScissorRect { x, y, width, height });
            Ok(())
        })
    }

    pub fn set_blend_constant(t: &mut Timeline, id: Id<Self>, color: ColorDict) -> Outcome {
        record(t, id, |pass| {
            pass.push(RenderCommand::SetBlendConstant(color.into()));
            Ok(())
        })
    }

    pub fn set_stencil_reference(t: &mut Timeline, id: Id<Self>, reference: u32) -> Outcome {
        record(t, id, |pass| {
            pass.push(RenderCommand::SetStencilReference(reference));
            Ok(())
        })
    }

    pub fn begin_occlusion_query(t: &mut Timeline, id: Id<Self>, index: u32) -> Outcome {
        record(t, id, |pass| {
            ensure!(pass.has_queries, "the pass has no occlusionQuerySet, or an empty one");
            pass.occlusion_query = Some(index);
            pass.push(RenderCommand::BeginOcclusionQuery(index));
            Ok(())
        })
    }

    pub fn end_occlusion_query(t: &mut Timeline, id: Id<Self>) -> Outcome {
        record(t, id, |pass| {
            pass.occlusion_query = None;
            pass.push(RenderCommand::EndOcclusionQuery);
            Ok(())
        })
    }

    pub fn execute_bundles(t: &mut Timeline, id: Id<Self>, ids: Vec<Id<GPURenderBundle>>) -> Outcome {
        record(t, id, |pass| {
            pass.common.writes = Default::default();
            pass.common.layouts = Default::default();
            // The pass's state is cleared even by an empty list, and wgpu clears it only after a bundle.
            if ids.is_empty()
                && let Some(empty) = pass.layout.empty_bundle(t.device())
            {
                pass.push(RenderCommand::ExecuteBundle(empty));
            }
            for id in ids {
                let bundle = t.objects.get(id)?;
                bundle.check_read_only(pass.read_only)?;
                pass.draw_count = pass.draw_count.saturating_add(bundle.draw_count);
                // wgpu hands the stencil reference to the driver only when the pass sets a pipeline that uses it.
                if let Some(pipeline) = &bundle.stencil_pipeline {
                    pass.enqueue(DrawCommand::SetPipeline(pipeline.clone()));
                }
                pass.push(RenderCommand::ExecuteBundle(bundle.raw.clone()));
            }
            Ok(())
        })
    }
}

impl From<ColorDict> for wgt::Color {
    fn from(ColorDict { r, g, b, a }: ColorDict) -> Self {
        Self { r, g, b, a }
    }
}
