//! `fragment.targets`, and the fragment shader's outputs.

use navigator_gpu_wgsl::Direction;
use wgpu::naga::{BuiltIn, Scalar};
use wgpu::wgc::pipeline::ColorStateError;
use wgpu::wgt::{BlendFactor, BlendOperation, TextureFormat, TextureSampleType};

use super::index_above_limit;
use super::ports::{Port, type_name};
use super::render_state::RenderDraft;
use crate::error::terms::{count, list, term};
use crate::error::{Fault, invalid};
use crate::generated::idl::ColorTargetState;
use crate::generated::limits::Limit;
use crate::pipeline::Stage;

/// One of the four factors of a target's blend.
struct Factor {
    /// The path of the component, such as `fragment.targets[0].blend.color`.
    component: String,
    member: &'static str,
    value: BlendFactor,
    operation: BlendOperation,
}

impl Factor {
    /// Those of the color come first.
    fn all(index: usize, target: &ColorTargetState) -> impl Iterator<Item = Self> {
        let components =
            target.blend.iter().flat_map(|blend| [("color", &blend.color), ("alpha", &blend.alpha)]);
        components.flat_map(move |(name, it)| {
            [("srcFactor", it.src_factor), ("dstFactor", it.dst_factor)].map(|(member, value)| Self {
                component: format!("fragment.targets[{index}].blend.{name}"),
                member,
                value,
                operation: it.operation,
            })
        })
    }

    fn statement(&self) -> String {
        format!("{}.{} is {}", self.component, self.member, term(self.value))
    }
}

impl RenderDraft<'_> {
    pub fn targets(&self) -> impl Iterator<Item = (usize, &ColorTargetState)> {
        let targets = self.descriptor.fragment.iter().flat_map(|state| state.targets.iter().enumerate());
        targets.filter_map(|(index, target)| Some((index, target.as_ref()?)))
    }

    pub fn target_words(&self, index: usize, error: &ColorStateError) -> Option<Fault> {
        use ColorStateError as E;
        let (_, target) = self.targets().find(|(each, _)| *each == index)?;
        let (path, format) = (format!("fragment.targets[{index}]"), term(target.format));
        let output = || Port::at(self.fragment?, Direction::Output, index as u32);
        Some(match *error {
            E::FormatNotColor(_) => invalid!("{path}.format is {format}, and must be a color format")
                .fix("a depth or stencil format goes in depthStencil.format"),
            E::FormatNotRenderable(_) => {
                invalid!("{path}.format is {format}, which this adapter cannot render to")
            }
            E::FormatNotBlendable(_) => {
                invalid!("{path} has a blend, and this adapter cannot blend {format}")
            }
            E::InvalidSampleCount(samples, ..) => {
                invalid!(
                    "multisample.count is {samples}, and this adapter cannot multisample {path}.format, \
                     {format}"
                )
            }
            E::InvalidWriteMask(_) => invalid!(
                "{path}.writeMask is {:#x}, and may have only GPUColorWrite flags, which come to 0xf",
                target.write_mask
            ),
            E::InvalidMinMaxBlendFactor { .. } => {
                let factor = Factor::all(index, target).find(|it| {
                    matches!(it.operation, BlendOperation::Min | BlendOperation::Max)
                        && it.value != BlendFactor::One
                })?;
                invalid!(
                    "{}, and must be 'one' when the operation is {}",
                    factor.statement(),
                    term(factor.operation)
                )
                .fix("give it both srcFactor: 'one' and dstFactor: 'one'; the default dstFactor is 'zero'")
            }
            E::InvalidAlphaBlend { factor, .. } => {
                let (factor, output) = (Factor::all(index, target).find(|it| it.value == factor)?, output()?);
                let (statement, ty) = (factor.statement(), output.ty());
                invalid!(
                    "{statement}, and the fragment shader's output at @location({index}) is {ty}, which has \
                     no alpha"
                )
                .fix(format!("make the output a {}", type_name(output.scalar, 4)))
                .note(output.note)
            }
            E::IncompatibleFormat { .. } => wrong_output(index, target, output()?)?,
            E::OutputNotPresent => invalid!(
                "the fragment shader has no output at @location({index}) for {path}, whose writeMask is not 0"
            )
            .notes(self.fragment?.outputs_note())
            .fix("add that output, give the target writeMask: 0, or make it null"),
            // Dual-source blending has one target, by a rule of our own.
            E::BlendFactorOnUnsupportedTarget { .. } => return None,
            _ => return None,
        })
    }

    pub fn output_location(&self, location: u32) -> Option<Fault> {
        let output = Port::at(self.fragment?, Direction::Output, location)?;
        let subject = "the @location of a fragment shader's output";
        Some(index_above_limit(subject, location, Limit::MaxColorAttachments, self.limits).note(output.note))
    }

    /// Says which factor reads the second source.
    pub fn second_source_factor(&self) -> Option<String> {
        let mut factors = self.targets().flat_map(|(index, target)| Factor::all(index, target));
        Some(factors.find(|factor| factor.value.uses_second_blend_source())?.statement())
    }

    pub fn no_second_source(&self) -> Option<Fault> {
        Some(
            invalid!(
                "{}, and the fragment shader has no second source to blend",
                self.second_source_factor()?
            )
            .notes(self.fragment?.outputs_note())
            .fix("return two outputs at @location(0), one with @blend_src(0) and one with @blend_src(1)"),
        )
    }
}

/// For a shader that writes the mask which alpha-to-coverage would.
#[cold]
pub fn two_sample_masks(fragment: Stage) -> Fault {
    let output =
        fragment.find(|it, kind, name| it.at_builtin(kind, name, Direction::Output, BuiltIn::SampleMask));
    invalid!(
        "multisample.alphaToCoverageEnabled is true, so the fragment shader cannot write \
         @builtin(sample_mask)"
    )
    .notes(fragment.note(output))
}

fn wrong_output(index: usize, target: &ColorTargetState, output: Port) -> Option<Fault> {
    let scalar = match target.format.sample_type(None, None)? {
        TextureSampleType::Sint => Scalar::I32,
        TextureSampleType::Uint => Scalar::U32,
        TextureSampleType::Float { .. } | TextureSampleType::Depth => Scalar::F32,
    };
    let components = target.format.components();
    let need = match scalar.kind == output.scalar.kind {
        true => format!("has {}", count(components, "component")),
        false => format!("takes {} values", type_name(scalar, 1)),
    };
    Some(
        invalid!(
            "fragment.targets[{index}].format is {}, which {need}, and the fragment shader's output at \
             @location({index}) is {}",
            term(target.format),
            output.ty()
        )
        .fix(format!(
            "make the output a {}, or change the format",
            type_name(scalar, components.max(output.components))
        ))
        .note(output.note),
    )
}

/// For the formats of a pipeline, a pass or a bundle. wgpu's total stops at the first attachment that exceeds the limit.
pub fn too_many_bytes(member: &str, formats: impl Iterator<Item = TextureFormat>, limit: u32) -> Fault {
    let formats: Vec<_> = formats.collect();
    let cost = |format: &TextureFormat| format.target_pixel_byte_cost().unwrap_or(0);
    let total = formats.iter().fold(0u32, |total, format| {
        total.next_multiple_of(format.target_component_alignment().unwrap_or(1)) + cost(format)
    });
    let costs = formats.iter().map(|format| format!("{} for {}", cost(format), term(*format)));
    invalid!("the formats of {member} take {total} bytes for each sample, and maxColorAttachmentBytesPerSample is {limit}")
        .note(format!("bytes: {}", list(costs, "and")))
        .needs_limit(Limit::MaxColorAttachmentBytesPerSample, total)
}
