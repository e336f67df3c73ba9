//! <https://gpuweb.github.io/gpuweb/#gpurenderpipeline>

use std::sync::Arc;

use wgpu::naga::{Binding, BuiltIn, ShaderStage};
use wgpu::wgc::pipeline as core;
use wgpu::wgt;

use crate::api::pipeline_base::{GPUPipelineBase, Pipeline, Recipe};
use crate::capabilities::features::Enabled;
use crate::error::{Fault, Outcome, ensure, invalid};
use crate::generated::idl::{self, CullMode, RenderPipelineDescriptor};
use crate::pipeline::{PipelineLayout, RenderPipeline};
use crate::rules::{frag_depth, outputs, sample_mask, stencil_test, trailing_nulls};
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;

interface!(GPURenderPipeline as "GPURenderPipeline" wraps Arc<RenderPipeline>);

impl GPUPipelineBase<RenderPipeline> for GPURenderPipeline {}

impl Pipeline for RenderPipeline {
    type Descriptor = RenderPipelineDescriptor;

    fn label(descriptor: &RenderPipelineDescriptor) -> &str {
        &descriptor.label
    }

    fn layout(&self) -> &PipelineLayout {
        &self.program.layout
    }

    fn recipe(t: &Timeline, descriptor: RenderPipelineDescriptor) -> Result<Recipe<Self>, Fault> {
        validate(t.enabled(), &descriptor)?;
        let RenderPipelineDescriptor {
            layout,
            vertex,
            mut primitive,
            depth_stencil,
            multisample,
            fragment,
            ..
        } = descriptor;
        let mut targets = fragment.iter().flat_map(|state| state.targets.iter().flatten());
        let fits_no_pass =
            targets.any(|target| t.enabled().check_attachment(target.format, multisample.count).is_err());
        let mut depth_stencil = depth_stencil.map(depth_stencil_state);
        depth_stencil.iter_mut().try_for_each(stencil_test::keep_enabled)?;
        let layout = layout.resolve(t)?;
        let vertex_shader = t.objects.shader(vertex.module)?;
        let fragment =
            fragment.map(|state| t.objects.shader(state.module).map(|shader| (state, shader))).transpose()?;
        Ok(Box::new(move |device, label| {
            let (mut vertex_stage, used) =
                vertex_shader.specialize(ShaderStage::Vertex, vertex.entry_point, vertex.constants)?;
            let mut stages = vec![used];
            let shader_mask = sample_mask::left_to_shader(device, &multisample);
            let fragment = match fragment {
                None => {
                    let stage = shader_mask.map(|mask| vertex_shader.load(device, sample_mask::alone(mask)));
                    stage.transpose()?.map(|stage| core::FragmentState { stage, targets: Default::default() })
                }
                Some((state, shader)) => {
                    let (mut stage, used) =
                        shader.specialize(ShaderStage::Fragment, state.entry_point, state.constants)?;
                    stages.push(used);
                    let outputs = outputs::of(&stage.module);
                    let writes =
                        |built_in| outputs.iter().any(|(output, _)| *output == Binding::BuiltIn(built_in));
                    ensure!(
                        !(multisample.alpha_to_coverage_enabled && writes(BuiltIn::SampleMask)),
                        "with alphaToCoverageEnabled, the fragment shader cannot write sample_mask"
                    );
                    if writes(BuiltIn::FragDepth) && !primitive.unclipped_depth {
                        primitive.unclipped_depth =
                            frag_depth::clip_in_shader(device, &mut vertex_stage.module);
                    }
                    if let Some(mask) = shader_mask {
                        sample_mask::apply(&mut stage.module, mask);
                    }
                    Some(core::FragmentState {
                        stage: shader.load(device, stage.module)?,
                        targets: trailing_nulls::trim(device, state.targets)
                            .into_iter()
                            .map(|target| target.map(color_target))
                            .collect(),
                    })
                }
            };
            let program = layout.for_stages(device, GPURenderPipeline::NAME, label, stages)?;
            let vertex_buffers = vertex.buffers;
            let vertex = core::VertexState {
                stage: vertex_shader.load(device, vertex_stage.module)?,
                buffers: vertex_buffers.iter().map(|buffer| buffer.as_ref().map(vertex_buffer)).collect(),
            };
            let uses_stencil_reference = depth_stencil
                .as_ref()
                .is_some_and(|state| state.stencil.is_enabled() && state.stencil.needs_ref_value());
            let made = device.create_render_pipeline_or_error(core::GeneralRenderPipelineDescriptor {
                label: Some(label.into()),
                layout: Some(program.layout.raw.clone()),
                vertex: core::RenderPipelineVertexProcessor::Vertex(vertex),
                primitive: primitive_state(primitive),
                depth_stencil,
                multisample: wgt::MultisampleState {
                    count: if fits_no_pass { 1 } else { multisample.count },
                    // With one sample, Mesa 22 takes any bit for the first.
                    mask: u64::from(multisample.mask) & ((1 << multisample.count) - 1),
                    alpha_to_coverage_enabled: multisample.alpha_to_coverage_enabled,
                },
                fragment,
                multiview_mask: None,
                cache: None,
            });
            Ok(Self {
                raw: made.map_err(Fault::from_wgpu)?,
                program,
                vertex_buffers,
                uses_stencil_reference,
                fits_no_pass,
            })
        }))
    }
}

/// The rules for the fixed-function state that wgpu does not keep.
fn validate(enabled: Enabled, descriptor: &RenderPipelineDescriptor) -> Outcome {
    let RenderPipelineDescriptor { primitive, multisample, fragment, .. } = descriptor;
    ensure!(
        !primitive.unclipped_depth || enabled.features.contains(wgt::Features::DEPTH_CLIP_CONTROL),
        "unclippedDepth needs the feature 'depth-clip-control' in requiredFeatures"
    );
    let targets = fragment.as_ref().map_or(&[][..], |state| &state.targets);
    for target in targets.iter().flatten() {
        enabled.check_attachment(target.format, 1)?;
        if let Some(idl::BlendState { color, alpha }) = &target.blend {
            enabled.check_blending(target.format)?;
            // wgpu does not see trailing nulls, which count here.
            let factors = [color.src_factor, color.dst_factor, alpha.src_factor, alpha.dst_factor];
            ensure!(
                targets.len() == 1 || !factors.iter().any(|factor| factor.uses_second_blend_source()),
                "dual-source blending needs exactly one target, and there are {}",
                targets.len()
            );
        }
    }
    ensure!(
        matches!(multisample.count, 1 | 4),
        "multisample.count must be 1 or 4, not {}",
        multisample.count
    );
    if multisample.alpha_to_coverage_enabled {
        ensure!(multisample.count > 1, "alphaToCoverageEnabled needs a multisample count of 4");
        let first = targets.first().and_then(Option::as_ref).filter(|target| target.format.components() == 4);
        let first =
            first.ok_or_else(|| invalid!("alphaToCoverageEnabled needs a first target with alpha"))?;
        enabled.check_blending(first.format)?;
    }
    Ok(())
}

fn vertex_buffer(layout: &idl::VertexBufferLayout) -> core::VertexBufferLayout<'static> {
    let attribute = |idl::VertexAttribute { format, offset, shader_location }| wgt::VertexAttribute {
        format,
        offset,
        shader_location,
    };
    core::VertexBufferLayout {
        array_stride: layout.array_stride,
        step_mode: layout.step_mode,
        attributes: layout.attributes.iter().cloned().map(attribute).collect(),
    }
}

fn color_target(target: idl::ColorTargetState) -> wgt::ColorTargetState {
    let component = |idl::BlendComponent { src_factor, dst_factor, operation }| wgt::BlendComponent {
        src_factor,
        dst_factor,
        operation,
    };
    wgt::ColorTargetState {
        format: target.format,
        blend: target
            .blend
            .map(|blend| wgt::BlendState { color: component(blend.color), alpha: component(blend.alpha) }),
        write_mask: wgt::ColorWrites::from_bits_retain(target.write_mask),
    }
}

fn primitive_state(state: idl::PrimitiveState) -> wgt::PrimitiveState {
    wgt::PrimitiveState {
        topology: state.topology,
        strip_index_format: state.strip_index_format,
        front_face: state.front_face,
        cull_mode: match state.cull_mode {
            CullMode::None => None,
            CullMode::Front => Some(wgt::Face::Front),
            CullMode::Back => Some(wgt::Face::Back),
        },
        unclipped_depth: state.unclipped_depth,
        ..wgt::PrimitiveState::default()
    }
}

fn depth_stencil_state(state: idl::DepthStencilState) -> wgt::DepthStencilState {
    let face = |idl::StencilFaceState { compare, fail_op, depth_fail_op, pass_op }| wgt::StencilFaceState {
        compare,
        fail_op,
        depth_fail_op,
        pass_op,
    };
    wgt::DepthStencilState {
        format: state.format,
        depth_write_enabled: state.depth_write_enabled,
        depth_compare: state.depth_compare,
        stencil: wgt::StencilState {
            front: face(state.stencil_front),
            back: face(state.stencil_back),
            read_mask: state.stencil_read_mask,
            write_mask: state.stencil_write_mask,
        },
        bias: wgt::DepthBiasState {
            constant: state.depth_bias,
            slope_scale: state.depth_bias_slope_scale,
            clamp: state.depth_bias_clamp,
        },
    }
}
