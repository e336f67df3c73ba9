//! Which part of a pipeline wgpu has refused.

use wgpu::naga::ShaderStage;
use wgpu::wgc::device::MissingFeatures;
use wgpu::wgc::pipeline::CreatePipelineError;
use wgpu::wgc::validation::{BindingError, StageError};
use wgpu::wgt::{Limits, ShaderStages};

use super::render_state::RenderDraft;
use super::shader_bindings::{self, ShaderBinding};
use super::{stage_name, workgroup};
use crate::error::{Fault, entry_points, invalid};
use crate::generated::idl::RenderPipelineDescriptor;
use crate::pipeline::{Program, Stage};

/// A pipeline that is being made.
pub struct PipelineDraft<'a> {
    pub program: &'a Program,
    /// The vertex stage comes before the fragment stage.
    pub stages: &'a [Stage<'a>],
    pub render: Option<&'a RenderPipelineDescriptor>,
    pub limits: &'a Limits,
}

/// What tells a pipeline that could not be made from others.
#[cold]
pub fn describe_pipeline<'a>(stages: impl IntoIterator<Item = Stage<'a>>) -> String {
    let names: Vec<_> = stages.into_iter().filter_map(|stage| Some(stage.entry_point()?.name)).collect();
    entry_points(&names)
}

impl PipelineDraft<'_> {
    pub fn words(&self, error: &CreatePipelineError) -> Option<Fault> {
        use CreatePipelineError as E;
        match error {
            E::Stage { stage, error } => self.stage_words(kind_of(*stage), error),
            E::Render(error) => self.render()?.words(error),
            E::MissingFeatures(MissingFeatures(missing)) => self.render()?.lacking_feature(*missing),
            E::MissingDownlevelFlags(flags) => self.render()?.beyond_adapter(flags.0),
            // These words are the driver's, or those of the translation to its language.
            E::Internal { stage, message } => Some(invalid!(
                "the driver cannot compile the {} shader: {}",
                stage_name(kind_of(*stage)),
                message.trim()
            )),
            E::Device(_)
            | E::Implicit(_)
            | E::PipelineConstants { .. }
            | E::InvalidResource(_)
            | E::RayTracing(_) => None,
            _ => None,
        }
    }

    fn render(&self) -> Option<RenderDraft<'_>> {
        Some(RenderDraft {
            descriptor: self.render?,
            vertex: *self.stages.first()?,
            fragment: self.stages.get(1).copied(),
            layout: &self.program.layout,
            limits: self.limits,
        })
    }

    fn stage_words(&self, kind: ShaderStage, error: &StageError) -> Option<Fault> {
        use StageError as E;
        let stage = *self.stages.iter().find(|stage| stage.kind == kind)?;
        let used = self.program.stages.iter().find(|used| used.source.stage == kind)?;
        let layout = &*self.program.layout;
        match *error {
            E::Binding(at, ref error) => binding_words(&ShaderBinding::of(used, layout, at)?, error),
            E::Filtering { texture, sampler, .. } => {
                shader_bindings::filtering(used, layout, texture, sampler)
            }
            E::LayoutImmediateSize { layout: given, required } => {
                Some(shader_bindings::immediates(used, layout, given, required))
            }
            E::WorkgroupStorageSizeLimitExceeded { used, .. } => {
                Some(workgroup::storage(stage, used, self.limits))
            }
            E::InvalidWorkgroupSize(ref error) => workgroup::size(stage, error, self.limits),
            E::Input { location, ref error, .. } if kind == ShaderStage::Vertex => {
                self.render()?.vertex_input(location, error)
            }
            E::Input { location, ref error, .. } => self.render()?.fragment_input(location, error),
            E::VertexOutputLocationTooLarge { location, ref deductions, .. } => {
                Some(self.render()?.vertex_output_location(location, deductions))
            }
            E::TooManyUserDefinedVertexOutputs { num_found, ref deductions, .. } => {
                Some(self.render()?.too_many_vertex_outputs(num_found, deductions))
            }
            E::TooManyUserDefinedFragmentInputs { num_found, ref deductions, .. } => {
                self.render()?.too_many_fragment_inputs(num_found, deductions)
            }
            E::ColorAttachmentLocationTooLarge { location, .. } => self.render()?.output_location(location),
            E::InvalidDualSourceBlending => self.render()?.no_second_source(),
            E::MissingFragDepthAttachment => self.render()?.nowhere_for_depth(),
            // A fragment input is one of the vertex shader's outputs, which have been checked. wgpu's module has the one
            // entry point. WebGPU has none of the rest.
            E::FragmentInputLocationTooLarge { .. }
            | E::NoEntryPointWithName(_)
            | E::NoEntryPointWithNameForStage { .. }
            | E::NoEntryPoints
            | E::NoEntryPointForStage(_)
            | E::AmbiguousEntryPoint
            | E::AmbiguousEntryPointForStage(_)
            | E::InvalidResource(_)
            | E::TooManyMeshVertices { .. }
            | E::TooManyMeshPrimitives { .. }
            | E::TaskPayloadTooLarge { .. }
            | E::TaskPayloadMustMatch { .. }
            | E::InvalidPrimitiveIndex
            | E::MissingPrimitiveIndex
            | E::DrawIdError
            | E::PerVertexNotTriangles
            | E::MeshTopologyMismatch
            | E::RayTracingPayloadMismatch => None,
            _ => None,
        }
    }
}

fn binding_words(binding: &ShaderBinding, error: &BindingError) -> Option<Fault> {
    use BindingError as E;
    match error {
        E::Missing => Some(binding.missing()),
        E::Invisible => binding.invisible(),
        E::WrongType { .. }
        | E::WrongAddressSpace { .. }
        | E::WrongBufferSize { .. }
        | E::WrongTextureViewDimension { .. }
        | E::WrongTextureClass { .. }
        | E::WrongSamplerComparison
        | E::BadStorageFormat(_) => binding.mismatch(),
        E::WrongBufferAddressSpace { .. } | E::InconsistentlyDerivedType => None,
        _ => None,
    }
}

fn kind_of(stage: ShaderStages) -> ShaderStage {
    if stage.contains(ShaderStages::VERTEX) {
        ShaderStage::Vertex
    } else if stage.contains(ShaderStages::FRAGMENT) {
        ShaderStage::Fragment
    } else {
        ShaderStage::Compute
    }
}
