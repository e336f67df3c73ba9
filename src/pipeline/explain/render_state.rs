//! Which part of a render pipeline's fixed state wgpu has refused.

use wgpu::wgc::command::ColorAttachmentError;
use wgpu::wgc::pipeline::RenderError;
use wgpu::wgt::{DownlevelFlags, Features, Limits};

use super::above_limit;
use crate::capabilities::features;
use crate::error::terms::{count, term};
use crate::error::{Fault, invalid};
use crate::generated::idl::RenderPipelineDescriptor;
use crate::generated::limits::Limit;
use crate::pipeline::{PipelineLayout, Stage};

/// A render pipeline that is being made.
pub struct RenderDraft<'a> {
    pub descriptor: &'a RenderPipelineDescriptor,
    pub vertex: Stage<'a>,
    pub fragment: Option<Stage<'a>>,
    pub layout: &'a PipelineLayout,
    pub limits: &'a Limits,
}

impl RenderDraft<'_> {
    pub fn words(&self, error: &RenderError) -> Option<Fault> {
        use RenderError as E;
        let buffers = self.descriptor.vertex.buffers.len();
        let above = |statement: String, given: u32, limit| {
            Some(above_limit(statement, given.into(), limit, self.limits))
        };
        match *error {
            E::ColorAttachment(ref error) => self.attachment_words(error),
            E::ColorState(index, ref error) => self.target_words(index.into(), error),
            E::DepthStencilState(ref error) => self.depth_stencil_words(error),
            E::TooManyVertexBuffers { given, .. } => {
                above(format!("vertex.buffers has {given} elements"), given, Limit::MaxVertexBuffers)
            }
            E::TooManyBindGroupsPlusVertexBuffers { given, .. } => {
                let groups = count(self.layout.groups.len(), "group");
                let statement =
                    format!("the layout's {groups} and the {buffers} of vertex.buffers come to {given}");
                above(statement, given, Limit::MaxBindGroupsPlusVertexBuffers)
            }
            E::TooManyBuffersAndAccelerationStructuresInVertexStage { given, limit } => Some(invalid!(
                "the vertex stage has {given} buffers, with the {buffers} of vertex.buffers, and this \
                 adapter allows {limit}"
            )),
            E::VertexStrideTooLarge { index, .. } => self.stride_too_large(index as usize),
            E::UnalignedVertexStride { index, stride } => Some(
                invalid!("vertex.buffers[{index}].arrayStride is {stride}, and must be a multiple of 4")
                    .fix(format!("pad each element to {} bytes", stride.checked_next_multiple_of(4)?)),
            ),
            E::VertexAttributeStrideTooLarge { .. } => self.attribute_past_stride(),
            E::InvalidVertexAttributeOffset { .. } => self.unaligned_attribute(),
            E::VertexAttributeLocationTooLarge { given, .. } => self.attribute_location(given),
            E::ShaderLocationClash(location) => self.repeated_location(location),
            E::StripIndexFormatForNonStripTopology { strip_index_format, topology } => Some(
                invalid!(
                    "primitive.stripIndexFormat is {}, and primitive.topology is {}, which is not a strip",
                    term(strip_index_format?),
                    term(topology)
                )
                .fix("leave stripIndexFormat out; setIndexBuffer() gives the format of the indices"),
            ),
            E::NoTargetSpecified => {
                let lack = if self.fragment.is_some() {
                    "fragment.targets has no target"
                } else {
                    "there is no fragment stage"
                };
                Some(
                    invalid!("{lack}, and there is no depthStencil, so the pipeline has nothing to draw to")
                        .fix("give it fragment.targets, such as [{ format: 'rgba8unorm' }], or depthStencil"),
                )
            }
            E::UnalignedShader { group, binding, size } => Some(invalid!(
                "the type at @group({group}) @binding({binding}) has {size} bytes, and this adapter needs a \
                 multiple of 16"
            )),
            // With so many, a location is too large or is repeated. Our own rules come before the next two.
            E::TooManyVertexAttributes { .. }
            | E::InvalidSampleCount(_)
            | E::DualSourceBlendingWithMultipleColorTargets { .. }
            | E::ConservativeRasterizationNonFillPolygonMode => None,
            _ => None,
        }
    }

    fn attachment_words(&self, error: &ColorAttachmentError) -> Option<Fault> {
        use ColorAttachmentError as E;
        match *error {
            E::TooMany { given, .. } => {
                let statement = format!("fragment.targets has {given} elements");
                Some(above_limit(statement, given as u64, Limit::MaxColorAttachments, self.limits))
            }
            E::TooManyBytesPerSample { limit, .. } => Some(super::too_many_bytes(
                "fragment.targets",
                self.targets().map(|(_, target)| target.format),
                limit,
            )),
            // These are about a pass.
            E::InvalidFormat(_)
            | E::DepthSliceLimit { .. }
            | E::MissingDepthSlice
            | E::UnneededDepthSlice
            | E::SubresourceOverlap { .. }
            | E::InvalidTransientAttachmentOp(_)
            | E::LoadOpDontCareUnderStrictWebgpuCompliance => None,
            _ => None,
        }
    }

    pub fn lacking_feature(&self, missing: Features) -> Option<Fault> {
        let feature = features::name_of(missing)?;
        let statement = if missing.contains(Features::DUAL_SOURCE_BLENDING) {
            self.second_source_factor()?
        } else {
            let targets =
                self.targets().map(|(index, target)| (format!("fragment.targets[{index}]"), target.format));
            let depth =
                self.descriptor.depth_stencil.iter().map(|state| ("depthStencil".into(), state.format));
            let (member, format) =
                targets.chain(depth).find(|(_, it)| it.required_features().intersects(missing))?;
            format!("{member}.format is {}", term(format))
        };
        Some(invalid!("{statement}, which needs the feature '{feature}'").needs_feature(feature))
    }

    pub fn beyond_adapter(&self, missing: DownlevelFlags) -> Option<Fault> {
        if missing.contains(DownlevelFlags::DEPTH_BIAS_CLAMP) {
            let clamp = self.descriptor.depth_stencil.as_ref()?.depth_bias_clamp;
            return Some(invalid!("depthStencil.depthBiasClamp is {clamp}, and must be 0 on this adapter"));
        }
        missing.contains(DownlevelFlags::INDEPENDENT_BLEND).then(|| {
            invalid!("on this adapter, all of fragment.targets must have the same blend and writeMask")
        })
    }
}
