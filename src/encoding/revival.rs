//! A copy of a list in which live stand-ins take the place of destroyed resources, so that wgpu validates all of it.
//!
//! Each command keeps its position, and so a mistake can be explained from the script's own list. The copy never runs,
//! and lacks the work that we add for drivers.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wgpu::wgc::binding_model::BindGroup;
use wgpu::wgc::command::{ComputePassDescriptor, PassTimestampWrites};
use wgpu::wgc::resource::{self, QuerySet};
use wgpu::wgt::BufferUsages;

use super::{
    AttachedViews, BindingCommand, BoundGroup, Command, ComputeCommand, ComputeCommands, DrawCommand,
    Journal, PassCommand, RenderBundle, RenderCommand, RenderCommands, encode_bundle,
};
use crate::error::{Fault, Outcome, checked};
use crate::pipeline::raw_group;
use crate::resources::{Buffer, Recorded, TextureView, is_query_set_destroyed};
use crate::rules::stand_in::StandIns;
use crate::rules::texture_copy::{BufferSide, Side};
use crate::timeline::Timeline;

/// Its copies are of use until it is dropped.
pub(super) struct Revival<'a> {
    t: &'a Timeline,
    stand_ins: StandIns<'a>,
    query_sets: FxHashMap<*const QuerySet, Arc<QuerySet>>,
    groups: FxHashMap<*const BindGroup, Arc<BindGroup>>,
    bundles: FxHashMap<*const RenderBundle, Rc<RenderBundle>>,
}

impl<'a> Revival<'a> {
    pub fn new(t: &'a Timeline) -> Self {
        let (query_sets, groups, bundles) = Default::default();
        Self { t, stand_ins: StandIns::new(t.device()), query_sets, groups, bundles }
    }

    /// It fails only for lack of memory.
    #[cold]
    pub fn list(&mut self, commands: &[Command]) -> Result<Vec<Command>, Fault> {
        for command in commands {
            if let Command::RenderPass(pass) = command {
                let mut bundles = pass.journal.commands.iter().filter_map(|it| it.step().bundle());
                bundles.try_for_each(|bundle| self.replace_indirect_buffers(bundle))?;
            }
        }
        commands.iter().map(|command| self.command(command)).collect()
    }

    fn command(&mut self, command: &Command) -> Result<Command, Fault> {
        Ok(match *command {
            Command::CopyBufferToBuffer {
                ref source,
                source_offset,
                ref destination,
                destination_offset,
                size,
            } => {
                let (source, destination) = (self.buffer(source)?, self.buffer(destination)?);
                Command::CopyBufferToBuffer { source, source_offset, destination, destination_offset, size }
            }
            Command::CopyBufferToTexture { ref source, ref buffer, ref destination, size } => {
                let (buffer, destination) = (self.buffer(buffer)?, self.side(destination)?);
                let source = BufferSide { buffer: buffer.raw(), layout: source.layout };
                Command::CopyBufferToTexture { source, buffer, destination, size }
            }
            Command::CopyTextureToBuffer { ref source, ref destination, ref buffer, size } => {
                let (source, buffer) = (self.side(source)?, self.buffer(buffer)?);
                let destination = BufferSide { buffer: buffer.raw(), layout: destination.layout };
                Command::CopyTextureToBuffer { source, destination, buffer, size }
            }
            Command::CopyTextureToTexture { ref source, ref destination, size } => {
                let (source, destination) = (self.side(source)?, self.side(destination)?);
                Command::CopyTextureToTexture { source, destination, size }
            }
            Command::ClearBuffer { ref buffer, offset, size } => {
                Command::ClearBuffer { buffer: self.buffer(buffer)?, offset, size }
            }
            Command::ResolveQuerySet { ref query_set, first, count, ref destination, offset } => {
                let (query_set, destination) = (self.query_set(query_set)?, self.buffer(destination)?);
                Command::ResolveQuerySet { query_set, first, count, destination, offset }
            }
            Command::ComputePass(ref pass) => Command::ComputePass(self.compute_pass(pass)?),
            Command::RenderPass(ref pass) => Command::RenderPass(Box::new(self.render_pass(pass)?)),
        })
    }

    fn buffer(&mut self, recorded: &Recorded) -> Result<Recorded, Fault> {
        let buffer = recorded.buffer();
        let raw = self.stand_ins.buffer(buffer)?;
        Ok(Recorded::new(&Rc::new(Buffer::new(raw, None, buffer.usage, None, false))))
    }

    fn side(&mut self, side: &Side) -> Result<Side, Fault> {
        Ok(Side { texture: self.stand_ins.texture(&side.texture)?, ..*side })
    }

    fn view(&mut self, view: &TextureView) -> Result<Arc<resource::TextureView>, Fault> {
        self.stand_ins.view(&view.texture, &view.descriptor)
    }

    fn query_set(&mut self, set: &Arc<QuerySet>) -> Result<Arc<QuerySet>, Fault> {
        if is_query_set_destroyed(set) && !self.query_sets.contains_key(&Arc::as_ptr(set)) {
            let like = set.descriptor().map_label(|_| None);
            self.query_sets.insert(Arc::as_ptr(set), checked(|| self.t.device().create_query_set(&like))?);
        }
        Ok(self.query_sets.get(&Arc::as_ptr(set)).unwrap_or(set).clone())
    }

    fn timestamps(&mut self, writes: &mut Option<PassTimestampWrites>) -> Outcome {
        if let Some(writes) = writes {
            writes.query_set = self.query_set(&writes.query_set)?;
        }
        Ok(())
    }

    fn compute_pass(&mut self, pass: &ComputeCommands) -> Result<ComputeCommands, Fault> {
        let mut timestamp_writes = pass.descriptor.timestamp_writes.clone();
        self.timestamps(&mut timestamp_writes)?;
        let journal = copied(&pass.journal, |command, is_ours| {
            Ok(match *command {
                ComputeCommand::Binding(ref command) => {
                    ComputeCommand::Binding(self.binding(command, is_ours)?)
                }
                ComputeCommand::SetPipeline(ref pipeline) => ComputeCommand::SetPipeline(pipeline.clone()),
                ComputeCommand::Dispatch(counts) => ComputeCommand::Dispatch(counts),
                ComputeCommand::DispatchIndirect { ref buffer, offset, .. } => {
                    ComputeCommand::DispatchIndirect { buffer: self.buffer(buffer)?, offset, filtering: None }
                }
            })
        })?;
        Ok(ComputeCommands {
            label: pass.label.clone(),
            descriptor: ComputePassDescriptor { label: None, timestamp_writes },
            first_timestamp: None,
            journal,
            primings: Vec::new(),
        })
    }

    fn render_pass(&mut self, pass: &RenderCommands) -> Result<RenderCommands, Fault> {
        let mut descriptor = pass.descriptor.clone();
        let colors = descriptor.color_attachments.to_mut().iter_mut().flatten();
        for (color, views) in colors.zip(pass.views.colors.iter().flatten()) {
            color.view = self.view(&views.view)?;
            color.resolve_target = views.resolve_target.as_ref().map(|it| self.view(it)).transpose()?;
        }
        for (attachment, view) in
            descriptor.depth_stencil_attachment.iter_mut().zip(&pass.views.depth_stencil)
        {
            attachment.view = self.view(view)?;
        }
        self.timestamps(&mut descriptor.timestamp_writes)?;
        if let Some(set) = &mut descriptor.occlusion_query_set {
            *set = self.query_set(set)?;
        }
        Ok(RenderCommands {
            label: pass.label.clone(),
            descriptor,
            views: AttachedViews { colors: Vec::new(), depth_stencil: None },
            journal: copied(&pass.journal, |command, is_ours| self.render(command, is_ours))?,
            second_resolves: Vec::new(),
        })
    }

    fn render(
        &mut self,
        command: &RenderCommand,
        is_ours: &dyn Fn() -> bool,
    ) -> Result<RenderCommand, Fault> {
        use RenderCommand::*;
        Ok(match *command {
            Draw(ref command) => Draw(self.draw(command, is_ours)?),
            SetViewport { x, y, width, height, min_depth, max_depth } => {
                SetViewport { x, y, width, height, min_depth, max_depth }
            }
            SetScissorRect { x, y, width, height } => SetScissorRect { x, y, width, height },
            SetBlendConstant(color) => SetBlendConstant(color),
            SetStencilReference(reference) => SetStencilReference(reference),
            BeginOcclusionQuery(index) => BeginOcclusionQuery(index),
            EndOcclusionQuery => EndOcclusionQuery,
            ExecuteBundle(ref bundle) => ExecuteBundle(self.bundle(bundle)?),
            ExecuteNoBundle(ref empty) => ExecuteNoBundle(empty.clone()),
        })
    }

    fn draw(&mut self, command: &DrawCommand, is_ours: &dyn Fn() -> bool) -> Result<DrawCommand, Fault> {
        use DrawCommand::*;
        Ok(match *command {
            Binding(ref command) => Binding(self.binding(command, is_ours)?),
            SetPipeline(ref pipeline) => SetPipeline(pipeline.clone()),
            SetIndexBuffer { ref buffer, format, offset, size } => {
                SetIndexBuffer { buffer: self.buffer(buffer)?, format, offset, size }
            }
            SetVertexBuffer { slot, ref buffer, offset, size } => {
                let buffer = buffer.as_ref().map(|buffer| self.buffer(buffer)).transpose()?;
                SetVertexBuffer { slot, buffer, offset, size }
            }
            Draw { vertices, instances, first_vertex, first_instance } => {
                Draw { vertices, instances, first_vertex, first_instance }
            }
            DrawIndexed { indices, instances, first_index, base_vertex, first_instance } => {
                DrawIndexed { indices, instances, first_index, base_vertex, first_instance }
            }
            DrawIndirect { ref buffer, offset } => DrawIndirect { buffer: self.buffer(buffer)?, offset },
            DrawIndexedIndirect { ref buffer, offset } => {
                DrawIndexedIndirect { buffer: self.buffer(buffer)?, offset }
            }
        })
    }

    /// A pinned group has no offsets, and only we set one. See `dynamic_groups.rs`.
    fn binding(
        &mut self,
        command: &BindingCommand,
        is_ours: &dyn Fn() -> bool,
    ) -> Result<BindingCommand, Fault> {
        let BindingCommand::SetBindGroup { index, group: Some(group), offsets } = command else {
            return Ok(command.clone());
        };
        let (contents, address) = (group.contents.clone(), Arc::as_ptr(&group.raw));
        if !self.groups.contains_key(&address) {
            let twin = contents.layout.twin.as_deref().filter(|_| offsets.is_empty() && is_ours());
            self.groups
                .insert(address, raw_group::of_stand_ins(self.t, &contents, twin, &mut self.stand_ins)?);
        }
        let group = Some(BoundGroup::new(self.groups[&address].clone(), contents));
        Ok(BindingCommand::SetBindGroup { index: *index, group, offsets: offsets.clone() })
    }

    /// A bundle's own commands are valid, so all that a pass can have against it is its layout and what it uses.
    /// The copy has those, and no draws.
    fn bundle(&mut self, bundle: &Rc<RenderBundle>) -> Result<Rc<RenderBundle>, Fault> {
        if let Some(made) = self.bundles.get(&Rc::as_ptr(bundle)) {
            return Ok(made.clone());
        }
        let mut uses = Vec::new();
        for command in &bundle.first_uses {
            if let Some(buffer) = contested_indirect_buffer(command) {
                let buffer = Some(self.buffer(buffer)?);
                uses.push(DrawCommand::SetVertexBuffer { slot: 0, buffer, offset: 0, size: None });
            } else if indirect_buffer(command).is_none() {
                uses.push(self.draw(command, &|| true)?);
            }
        }
        let mut journal = Journal::default();
        journal.commands = uses;
        let layout = super::bundle::descriptor(&bundle.layout, bundle.read_only);
        let raw = encode_bundle(self.t.device(), &layout, "", &journal, journal.commands.len())?;
        let made = Rc::new(RenderBundle {
            raw,
            label: bundle.label.clone(),
            partial_uses: super::partial_uses(&journal.commands),
            first_uses: Box::default(),
            encoder_label: bundle.encoder_label.clone(),
            layout: bundle.layout.clone(),
            draw_count: 0,
            read_only: bundle.read_only,
            stencil_pipeline: None,
        });
        Ok(self.bundles.entry(Rc::as_ptr(bundle)).or_insert(made).clone())
    }

    /// With no draw, the copy of a bundle can read an indirect buffer only as a vertex buffer.
    fn replace_indirect_buffers(&mut self, bundle: &RenderBundle) -> Outcome {
        let mut buffers = bundle.first_uses.iter().filter_map(contested_indirect_buffer);
        buffers.try_for_each(|it| self.stand_ins.replace(it.buffer(), BufferUsages::VERTEX).map(drop))
    }
}

fn indirect_buffer(command: &DrawCommand) -> Option<&Recorded> {
    match command {
        DrawCommand::DrawIndirect { buffer, .. } | DrawCommand::DrawIndexedIndirect { buffer, .. } => {
            Some(buffer)
        }
        _ => None,
    }
}

/// One that the pass could also write.
fn contested_indirect_buffer(command: &DrawCommand) -> Option<&Recorded> {
    indirect_buffer(command).filter(|it| it.buffer().usage.contains(BufferUsages::STORAGE))
}

/// `copy` can ask whether a command is one that we put before the script's.
fn copied<C>(
    journal: &Journal<C>,
    mut copy: impl FnMut(&C, &dyn Fn() -> bool) -> Result<C, Fault>,
) -> Result<Journal<C>, Fault> {
    let mut made = Journal::default();
    for (position, command) in journal.commands.iter().enumerate() {
        made.commands.push(copy(command, &|| journal.call(position).commands.end > position + 1)?);
    }
    Ok(made)
}
