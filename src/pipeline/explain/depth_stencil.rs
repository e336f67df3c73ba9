//! `depthStencil`.

use navigator_gpu_wgsl::Direction;
use wgpu::naga::BuiltIn;
use wgpu::wgc::pipeline::DepthStencilStateError;
use wgpu::wgt::StencilOperation;

use super::render_state::RenderDraft;
use crate::error::terms::term;
use crate::error::{Fault, invalid};

impl RenderDraft<'_> {
    pub fn depth_stencil_words(&self, error: &DepthStencilStateError) -> Option<Fault> {
        use DepthStencilStateError as E;
        let state = self.descriptor.depth_stencil.as_ref()?;
        let (format, writes_depth) = (term(state.format), state.depth_write_enabled == Some(true));
        Some(match *error {
            E::FormatNotDepthOrStencil(_) => {
                invalid!(
                    "depthStencil.format is {format}, and must be a depth or stencil format, such as \
                     'depth24plus'"
                )
            }
            E::FormatNotRenderable(_) => {
                invalid!("depthStencil.format is {format}, which this adapter cannot render to")
            }
            E::InvalidSampleCount(samples, ..) => {
                invalid!(
                    "multisample.count is {samples}, and this adapter cannot multisample \
                     depthStencil.format, {format}"
                )
            }
            E::FormatNotDepth(_) => {
                let given = match writes_depth {
                    true => "depthWriteEnabled is true".into(),
                    false => format!("depthCompare is {}", term(state.depth_compare?)),
                };
                invalid!("depthStencil.{given}, and the format {format} has no depth aspect")
                    .fix("leave out depthWriteEnabled and depthCompare, or use 'depth24plus-stencil8'")
            }
            E::MissingDepthWriteEnabled(_) => invalid!(
                "depthStencil.depthWriteEnabled is missing, and the format {format} needs it, since it has \
                 a depth aspect"
            )
            .fix("give it depthWriteEnabled: true, or false to test depth without writing it"),
            E::MissingDepthCompare(_) => {
                let faces = [("stencilFront", &state.stencil_front), ("stencilBack", &state.stencil_back)];
                let reason = match faces.iter().find(|(_, face)| face.depth_fail_op != StencilOperation::Keep)
                {
                    Some((name, face)) if !writes_depth => {
                        format!("{name}.depthFailOp is {}", term(face.depth_fail_op))
                    }
                    _ => "depthWriteEnabled is true".into(),
                };
                invalid!(
                    "depthStencil.depthCompare is missing, and the format {format} needs it when {reason}"
                )
                .fix("give it depthCompare: 'less', or 'always' for no depth test")
            }
            E::DepthBiasWithIncompatibleTopology(topology) => {
                let biases = [
                    ("depthBias", state.depth_bias.to_string(), state.depth_bias != 0),
                    (
                        "depthBiasSlopeScale",
                        state.depth_bias_slope_scale.to_string(),
                        state.depth_bias_slope_scale != 0.0,
                    ),
                    ("depthBiasClamp", state.depth_bias_clamp.to_string(), state.depth_bias_clamp != 0.0),
                ];
                let (member, value, _) = biases.into_iter().find(|(.., is_set)| *is_set)?;
                invalid!(
                    "depthStencil.{member} is {value}, and must be 0 when primitive.topology is {}",
                    term(topology)
                )
                .fix("only triangles have a depth bias, so move lines and points in the vertex shader")
            }
            // A rule of our own comes first.
            E::FormatNotStencil(_) => return None,
            _ => return None,
        })
    }

    pub fn nowhere_for_depth(&self) -> Option<Fault> {
        let fragment = self.fragment?;
        let lack = match &self.descriptor.depth_stencil {
            Some(state) => {
                format!("depthStencil.format is {}, which has no depth aspect", term(state.format))
            }
            None => "there is no depthStencil".into(),
        };
        let output =
            fragment.find(|it, kind, name| it.at_builtin(kind, name, Direction::Output, BuiltIn::FragDepth));
        Some(
            invalid!("the fragment shader writes @builtin(frag_depth), and {lack}")
                .notes(fragment.note(output))
                .fix("give depthStencil a format with depth, such as 'depth24plus', or drop that output"),
        )
    }
}
