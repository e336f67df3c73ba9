//! The resources that a command uses, and how: <https://gpuweb.github.io/gpuweb/#internal-usage>

use std::sync::Arc;

use wgpu::wgc::resource::{Buffer, Labeled, QuerySet, Texture};
use wgpu::wgt::{StorageTextureAccess, TextureAspect};

use crate::encoding::{
    BindingCommand, Command, ComputeCommand, DrawCommand, PassCommand, RenderBundle, RenderCommands, Step,
};
use crate::error::{Named, name_or};
use crate::generated::idl::BufferBindingType;
use crate::pipeline::{self, GroupContents};
use crate::resources::TextureView;

#[derive(Clone)]
pub struct Use<'a> {
    pub resource: Resource<'a>,
    pub usage: Usage,
    pub through: Through<'a>,
    /// The bundle whose command it is, in a pass that executes that.
    pub bundle: Option<&'a RenderBundle>,
}

#[derive(Clone, Copy)]
pub enum Resource<'a> {
    Buffer(&'a Arc<Buffer>),
    Texture(&'a Arc<Texture>),
    View(&'a TextureView, TextureAspect),
    QuerySet(&'a Arc<QuerySet>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    /// With what it is read as.
    Read(&'static str),
    /// Any number of the same kind may be in one usage scope, and nothing else.
    Write(&'static str),
}

#[derive(Clone)]
pub enum Through<'a> {
    /// An argument, or a member of a pass's descriptor.
    Member(String),
    Binding {
        group: &'a GroupContents,
        index: u32,
        binding: u32,
    },
}

impl<'a> Resource<'a> {
    pub fn texture(self) -> Option<&'a Arc<Texture>> {
        match self {
            Self::Texture(texture) => Some(texture),
            Self::View(view, _) => Some(&view.texture),
            Self::Buffer(_) | Self::QuerySet(_) => None,
        }
    }

    /// A view stands for its texture, here and in the name.
    pub fn address(self) -> usize {
        match self {
            Self::Buffer(buffer) => Arc::as_ptr(buffer).addr(),
            Self::Texture(texture) => Arc::as_ptr(texture).addr(),
            Self::View(view, _) => Arc::as_ptr(&view.texture).addr(),
            Self::QuerySet(set) => Arc::as_ptr(set).addr(),
        }
    }
}

impl Named for Resource<'_> {
    fn name(&self) -> String {
        match self {
            Self::Buffer(buffer) => buffer.name(),
            Self::Texture(texture) => texture.name(),
            Self::View(view, _) => view.raw.texture().name(),
            Self::QuerySet(set) => set.name(),
        }
    }
}

impl<'a> Use<'a> {
    fn new(resource: Resource<'a>, usage: Usage, member: impl Into<String>) -> Self {
        Self { resource, usage, through: Through::Member(member.into()), bundle: None }
    }

    /// `@group(0) @binding(1) of GPUBindGroup "x"`
    pub fn place(&self) -> String {
        let mut place = match self.through {
            Through::Member(ref member) => member.clone(),
            Through::Binding { group, index, binding } => {
                format!("@group({index}) @binding({binding}) of {}", group.name())
            }
        };
        if let Resource::View(view, _) = self.resource {
            place += &name_or(", through GPUTextureView", view.raw.label(), "");
        }
        if let Some(bundle) = self.bundle {
            place += &format!(", in {}", bundle.name());
        }
        place
    }
}

pub fn of_group(group: &GroupContents, index: u32) -> impl Iterator<Item = Use<'_>> {
    group.entries.iter().filter_map(move |&(binding, ref resource)| {
        let entry = group.layout.entry(binding)?;
        let (resource, usage) = match resource {
            pipeline::Resource::Sampler(_) => return None,
            pipeline::Resource::Buffer { buffer, .. } => {
                let usage = match entry.buffer.as_ref()?.ty {
                    BufferBindingType::Uniform => Usage::Read("a 'uniform' buffer"),
                    BufferBindingType::ReadOnlyStorage => Usage::Read("a 'read-only-storage' buffer"),
                    BufferBindingType::Storage => Usage::Write("a 'storage' buffer"),
                };
                (Resource::Buffer(buffer.raw()), usage)
            }
            pipeline::Resource::View(view) => {
                let usage = match entry.storage_texture.as_ref().map(|it| it.access) {
                    None => Usage::Read("a texture binding"),
                    Some(StorageTextureAccess::ReadOnly) => Usage::Read("a 'read-only' storage texture"),
                    Some(StorageTextureAccess::WriteOnly) => Usage::Write("a 'write-only' storage texture"),
                    Some(_) => Usage::Write("a 'read-write' storage texture"),
                };
                (Resource::View(view, view.descriptor.range.aspect), usage)
            }
        };
        Some(Use { resource, usage, through: Through::Binding { group, index, binding }, bundle: None })
    })
}

pub fn of_step(step: Step<'_>) -> Vec<Use<'_>> {
    let input =
        |buffer, role, member: String| vec![Use::new(Resource::Buffer(buffer), Usage::Read(role), member)];
    if let Some(bundle) = step.bundle() {
        let uses = bundle.first_uses.iter().flat_map(|command| of_step(command.step()));
        return uses.map(|each| Use { bundle: Some(bundle), ..each }).collect();
    }
    match step {
        Step::Binding(BindingCommand::SetBindGroup { index, group: Some(group), .. }) => {
            of_group(&group.contents, *index).collect()
        }
        Step::Compute(ComputeCommand::DispatchIndirect { buffer, .. })
        | Step::Draw(
            DrawCommand::DrawIndirect { buffer, .. } | DrawCommand::DrawIndexedIndirect { buffer, .. },
        ) => input(buffer, "an indirect buffer", "indirectBuffer".into()),
        Step::Draw(DrawCommand::SetIndexBuffer { buffer, .. }) => {
            input(buffer, "an index buffer", "setIndexBuffer()".into())
        }
        Step::Draw(DrawCommand::SetVertexBuffer { slot, buffer: Some(buffer), .. }) => {
            input(buffer, "a vertex buffer", format!("slot {slot} of setVertexBuffer()"))
        }
        Step::Binding(_) | Step::Compute(_) | Step::Draw(_) | Step::Render(_) => Vec::new(),
    }
}

pub fn of_attachments(pass: &RenderCommands) -> Vec<Use<'_>> {
    let uses = pass.views.members().flat_map(|(member, view)| {
        let (format, raw) =
            (view.raw.texture().descriptor().format, pass.descriptor.depth_stencil_attachment.as_ref());
        let aspects = [
            (format.has_color_aspect(), TextureAspect::All, false),
            (format.has_depth_aspect(), TextureAspect::DepthOnly, raw.is_some_and(|it| it.depth.read_only)),
            (
                format.has_stencil_aspect(),
                TextureAspect::StencilOnly,
                raw.is_some_and(|it| it.stencil.read_only),
            ),
        ];
        aspects.into_iter().filter(|(is_present, ..)| *is_present).map(move |(_, aspect, is_read_only)| {
            let usage = if is_read_only { Usage::Read("a read-only attachment") } else { ATTACHMENT };
            Use::new(Resource::View(view, aspect), usage, member.clone())
        })
    });
    uses.collect()
}

pub const ATTACHMENT: Usage = Usage::Write("an attachment");

/// Those of a pass are those of its descriptor.
pub fn of_command(command: &Command) -> Vec<Use<'_>> {
    let copy = |source, destination| {
        vec![
            Use::new(source, Usage::Read("a source"), "source"),
            Use::new(destination, Usage::Write("a destination"), "destination"),
        ]
    };
    let queries = |set, member| Use::new(Resource::QuerySet(set), Usage::Write("queries"), member);
    match command {
        Command::CopyBufferToBuffer { source, destination, .. } => {
            copy(Resource::Buffer(source), Resource::Buffer(destination))
        }
        Command::CopyBufferToTexture { source, destination, .. } => {
            copy(Resource::Buffer(&source.buffer), Resource::Texture(&destination.texture))
        }
        Command::CopyTextureToBuffer { source, destination, .. } => {
            copy(Resource::Texture(&source.texture), Resource::Buffer(&destination.buffer))
        }
        Command::CopyTextureToTexture { source, destination, .. } => {
            copy(Resource::Texture(&source.texture), Resource::Texture(&destination.texture))
        }
        Command::ClearBuffer { buffer, .. } => {
            vec![Use::new(Resource::Buffer(buffer), Usage::Write("a destination"), "buffer")]
        }
        Command::ResolveQuerySet { query_set, destination, .. } => {
            vec![
                queries(query_set, "querySet"),
                Use::new(Resource::Buffer(destination), Usage::Write("a destination"), "destination"),
            ]
        }
        Command::ComputePass(pass) => pass
            .descriptor
            .timestamp_writes
            .iter()
            .map(|it| queries(&it.query_set, "timestampWrites.querySet"))
            .collect(),
        Command::RenderPass(pass) => {
            let timestamps = pass
                .descriptor
                .timestamp_writes
                .iter()
                .map(|it| queries(&it.query_set, "timestampWrites.querySet"));
            let occlusion =
                pass.descriptor.occlusion_query_set.iter().map(|set| queries(set, "occlusionQuerySet"));
            of_attachments(pass).into_iter().chain(timestamps).chain(occlusion).collect()
        }
    }
}
