//! <https://gpuweb.github.io/gpuweb/#gpurenderpassencoder>

use wgpu::wgc::command;
use wgpu::wgt;

use crate::api::binding_commands_mixin::GPUBindingCommandsMixin;
use crate::api::command_encoder::GPUCommandEncoder;
use crate::api::debug_commands_mixin::GPUDebugCommandsMixin;
use crate::api::render_bundle::GPURenderBundle;
use crate::api::render_commands_mixin::{DrawRecording, GPURenderCommandsMixin};
use crate::api::render_pass_attachments::{color, depth_stencil};
use crate::encoding::{
    AttachedViews, BindingCommand, Command, CommonState, DrawCommand, Journal, Pass, ReadOnly, Recording,
    RenderCommand, RenderCommands, arguments, begin_pass, empty_bundle, end_pass, enqueue, record,
};
use crate::error::{Fault, Named, Outcome, ensure, invalid};
use crate::generated::idl::{ColorDict, RenderPassDescriptor};
use crate::pipeline::RenderPipeline;
use crate::rules::cube_resolve::SecondResolve;
use crate::rules::trailing_nulls;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPURenderPassEncoder as "GPURenderPassEncoder" wraps Pass<RenderPass>);

impl GPUDebugCommandsMixin<RenderPass> for GPURenderPassEncoder {}
impl GPUBindingCommandsMixin<RenderPass> for GPURenderPassEncoder {}
impl GPURenderCommandsMixin<RenderPass> for GPURenderPassEncoder {}

pub struct RenderPass {
    descriptor: command::ResolvedRenderPassDescriptor<'static>,
    views: AttachedViews,
    second_resolves: Vec<SecondResolve>,
    journal: Journal<RenderCommand>,
    common: CommonState,
    read_only: ReadOnly,
    draw_count: u64,
    max_draw_count: u64,
    has_queries: bool,
    occlusion_query: Option<u32>,
}

impl RenderPass {
    fn new(t: &Timeline, descriptor: RenderPassDescriptor) -> Result<Self, Fault> {
        let read_only = descriptor.depth_stencil_attachment.as_ref().map(|attachment| ReadOnly {
            depth: attachment.depth_read_only,
            stencil: attachment.stencil_read_only,
        });
        let occlusion = descriptor.occlusion_query_set.map(|id| t.objects.get(id)).transpose();
        let occlusion = occlusion.map_err(|fault| fault.member("occlusionQuerySet"))?;
        let mut second_resolves = Vec::new();
        let slots = trailing_nulls::trim(t.device(), descriptor.color_attachments).into_iter().enumerate();
        let colors = slots.map(|(index, slot)| {
            let resolved = slot.map(|attachment| color(t, attachment, &mut second_resolves)).transpose();
            resolved.map(Option::unzip).map_err(|fault| fault.member(format!("colorAttachments[{index}]")))
        });
        let (color_attachments, colors) = colors.collect::<Result<(Vec<_>, Vec<_>), _>>()?;
        let (depth_stencil_attachment, depth_stencil) =
            descriptor.depth_stencil_attachment.map(|it| depth_stencil(t, it)).transpose()?.unzip();
        let writes = descriptor.timestamp_writes.map(|writes| writes.resolve(&t.objects));
        Ok(Self {
            descriptor: command::ResolvedRenderPassDescriptor {
                label: None,
                color_attachments: color_attachments.into(),
                depth_stencil_attachment,
                timestamp_writes: writes.transpose().map_err(|fault| fault.member("timestampWrites"))?,
                occlusion_query_set: occlusion.map(|set| set.raw.clone()),
                multiview_mask: None,
            },
            views: AttachedViews { colors, depth_stencil },
            second_resolves,
            journal: Journal::begin(),
            common: CommonState::default(),
            read_only: read_only.unwrap_or_default(),
            draw_count: 0,
            max_draw_count: descriptor.max_draw_count,
            has_queries: occlusion.is_some_and(|set| !set.is_empty),
            occlusion_query: None,
        })
    }

    #[inline]
    fn push(&mut self, command: RenderCommand) {
        self.journal.commands.push(command);
    }
}

impl Recording for RenderPass {
    type Command = RenderCommand;

    fn journal(&mut self) -> &mut Journal<RenderCommand> {
        &mut self.journal
    }

    fn common(&mut self) -> &mut CommonState {
        &mut self.common
    }

    fn bind(&mut self, command: BindingCommand) {
        self.enqueue(DrawCommand::Binding(command));
    }

    fn description(&self) -> String {
        self.views.description()
    }

    fn check_end(&self) -> Outcome {
        if let Some((index, set)) = self.occlusion_query.zip(self.descriptor.occlusion_query_set.as_ref()) {
            return Err(invalid!("occlusion query {index} has not been ended, in {}", set.name())
                .fix("call endOcclusionQuery() first"));
        }
        let (draws, most) = (self.draw_count, self.max_draw_count);
        ensure!(
            draws <= most,
            "the pass's {draws} draws exceed its maxDrawCount of {most}, counting those of bundles"
        );
        Ok(())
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
        mut descriptor: RenderPassDescriptor,
    ) -> Outcome {
        let label = std::mem::take(&mut descriptor.label);
        begin_pass(t, id, encoder, &label, |t| RenderPass::new(t, descriptor))
    }

    pub fn end(t: &mut Timeline, id: Id<Self>) -> Outcome {
        end_pass(t, id, |mut pass, label| {
            // The pass is invalid then, and wgpu is to look only for an earlier mistake.
            if pass.occlusion_query.is_some() {
                pass.push(RenderCommand::EndOcclusionQuery);
            }
            let RenderPass { descriptor, views, journal, second_resolves, .. } = pass;
            Command::RenderPass(Box::new(RenderCommands {
                label,
                descriptor,
                views,
                journal,
                second_resolves,
            }))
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
        enqueue(t, id, RenderCommand::SetViewport { x, y, width, height, min_depth, max_depth })
    }

    pub fn set_scissor_rect(
        t: &mut Timeline,
        id: Id<Self>,
        x: u32,
        y: u32,
        width: u32,
        height: u32,
    ) -> Outcome {
        enqueue(t, id, RenderCommand::SetScissorRect { x, y, width, height })
    }

    pub fn set_blend_constant(t: &mut Timeline, id: Id<Self>, color: ColorDict) -> Outcome {
        enqueue(t, id, RenderCommand::SetBlendConstant(color.into()))
    }

    pub fn set_stencil_reference(t: &mut Timeline, id: Id<Self>, reference: u32) -> Outcome {
        enqueue(t, id, RenderCommand::SetStencilReference(reference))
    }

    pub fn begin_occlusion_query(t: &mut Timeline, id: Id<Self>, index: u32) -> Outcome {
        let arguments = || arguments![index];
        record(t, id, arguments, |pass| {
            let set = pass.descriptor.occlusion_query_set.as_ref().ok_or_else(|| {
                invalid!("the pass has no occlusionQuerySet")
                    .fix("give beginRenderPass() a GPUQuerySet of type 'occlusion' as occlusionQuerySet")
            })?;
            ensure!(pass.has_queries, "queryIndex is {index}, and {} has no queries", set.name());
            pass.occlusion_query = Some(index);
            pass.push(RenderCommand::BeginOcclusionQuery(index));
            Ok(())
        })
    }

    pub fn end_occlusion_query(t: &mut Timeline, id: Id<Self>) -> Outcome {
        record(t, id, String::new, |pass| {
            pass.occlusion_query = None;
            pass.push(RenderCommand::EndOcclusionQuery);
            Ok(())
        })
    }

    pub fn execute_bundles(t: &mut Timeline, id: Id<Self>, ids: Vec<Id<GPURenderBundle>>) -> Outcome {
        let arguments = || arguments![&ids.iter().map(|&id| t.objects.name(id)).collect::<Vec<_>>()[..]];
        record(t, id, arguments, |pass| {
            pass.common = CommonState::default();
            if ids.is_empty()
                && let Some(empty) = empty_bundle(t.device(), pass.views.layout())
            {
                pass.push(RenderCommand::ExecuteNoBundle(empty));
            }
            for (index, &id) in ids.iter().enumerate() {
                let at_index = |fault: Fault| fault.member(format!("bundles[{index}]"));
                let bundle = t.objects.share(id).map_err(at_index)?;
                bundle.check_read_only(pass.read_only).map_err(at_index)?;
                pass.draw_count = pass.draw_count.saturating_add(bundle.draw_count);
                pass.push(RenderCommand::ExecuteBundle(bundle));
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
