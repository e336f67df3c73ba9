//! <https://gpuweb.github.io/gpuweb/#gpurenderpipeline>

use std::iter::once;
use std::sync::Arc;

use wgpu::naga::{Binding, BuiltIn, ShaderStage};
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline as core;
use wgpu::wgt;

use crate::api::pipeline_base::{GPUPipelineBase, Pipeline, Recipe};
use crate::error::Fault;
use crate::generated::idl::{self, CullMode, RenderPipelineDescriptor};
use crate::pipeline::explain::{self, PipelineDraft, describe_pipeline};
use crate::pipeline::{Compiled, Layout, PassLayout, Program, RenderPipeline, Stage};
use crate::rules::{
    fixed_state, frag_depth, outputs, sample_mask, stencil_reference, stencil_test, trailing_nulls,
};
use crate::timeline::objects::Interface;
use crate::timeline::{Timeline, pipelines};

interface!(GPURenderPipeline as "GPURenderPipeline" wraps Arc<RenderPipeline>);

impl GPUPipelineBase<RenderPipeline> for GPURenderPipeline {}

impl Pipeline for RenderPipeline {
    type Descriptor = RenderPipelineDescriptor;

    fn label(descriptor: &RenderPipelineDescriptor) -> &str {
        &descriptor.label
    }

    fn program(&self) -> &Program {
        &self.program
    }

    fn recipe(t: &Timeline, descriptor: RenderPipelineDescriptor) -> Result<Recipe<Self>, Fault> {
        let parts = Parts::of(t, &descriptor).map_err(|fault| {
            let vertex = t.objects.shader(descriptor.vertex.module).ok();
            let fragment = descriptor.fragment.as_ref().and_then(|state| t.objects.shader(state.module).ok());
            let stages = vertex.iter().map(|shader| vertex_stage(shader, &descriptor));
            fault
                .describing(describe_pipeline(stages.chain(fragment_stage(fragment.as_deref(), &descriptor))))
        })?;
        Ok(Box::new(move |device, label| {
            let Parts { layout, state, vertex, fragment } = parts;
            let vertex = vertex_stage(&vertex, &descriptor);
            let fragment = fragment_stage(fragment.as_deref(), &descriptor);
            let fits_no_pass = state.fits_no_pass;
            let uses_stencil_reference = state
                .depth_stencil
                .as_ref()
                .is_some_and(|state| state.stencil.is_enabled() && state.stencil.needs_ref_value());
            let (raw, program) = make(device, label, &descriptor, layout, state, vertex, fragment)
                .map_err(|fault| fault.describing(describe_pipeline(once(vertex).chain(fragment))))?;
            let targets = descriptor.fragment.iter().flat_map(|state| &state.targets);
            let colors = targets.map(|target| Some(target.as_ref()?.format)).collect();
            let pass_layout = PassLayout {
                colors: trailing_nulls::trim(device, colors),
                depth_stencil: descriptor.depth_stencil.as_ref().map(|state| state.format),
                sample_count: descriptor.multisample.count,
            };
            let vertex_buffers = descriptor.vertex.buffers;
            Ok(Self { raw, program, vertex_buffers, pass_layout, uses_stencil_reference, fits_no_pass })
        }))
    }
}

/// What only the device thread can find out about a descriptor.
struct Parts {
    layout: Layout,
    state: FixedState,
    vertex: Arc<Compiled>,
    fragment: Option<Arc<Compiled>>,
}

struct FixedState {
    depth_stencil: Option<wgt::DepthStencilState>,
    fits_no_pass: bool,
}

impl Parts {
    fn of(t: &Timeline, descriptor: &RenderPipelineDescriptor) -> Result<Self, Fault> {
        let RenderPipelineDescriptor { layout, vertex, depth_stencil, multisample, fragment, .. } =
            descriptor;
        fixed_state::check(t.enabled(), descriptor)?;
        let mut targets = fragment.iter().flat_map(|state| state.targets.iter().flatten());
        let fits_no_pass =
            targets.any(|target| t.enabled().check_attachment(target.format, multisample.count).is_err());
        let mut depth_stencil = depth_stencil.as_ref().map(depth_stencil_state);
        depth_stencil.iter_mut().try_for_each(stencil_test::keep_enabled)?;
        if let Some(state) = &mut depth_stencil {
            stencil_reference::keep_set(&mut state.stencil, culled_face(descriptor.primitive.cull_mode));
        }
        let shader = |module, member: &str| t.objects.shader(module).map_err(|fault| fault.member(member));
        Ok(Self {
            layout: layout.resolve(t)?,
            state: FixedState { depth_stencil, fits_no_pass },
            vertex: shader(vertex.module, "vertex.module")?,
            fragment: fragment.as_ref().map(|state| shader(state.module, "fragment.module")).transpose()?,
        })
    }
}

fn vertex_stage<'a>(shader: &'a Compiled, descriptor: &'a RenderPipelineDescriptor) -> Stage<'a> {
    shader.stage(ShaderStage::Vertex, descriptor.vertex.entry_point.as_deref(), &descriptor.vertex.constants)
}

fn fragment_stage<'a>(
    shader: Option<&'a Compiled>,
    descriptor: &'a RenderPipelineDescriptor,
) -> Option<Stage<'a>> {
    let state = descriptor.fragment.as_ref()?;
    Some(shader?.stage(ShaderStage::Fragment, state.entry_point.as_deref(), &state.constants))
}

fn make(
    device: &Arc<Device>,
    label: &str,
    descriptor: &RenderPipelineDescriptor,
    layout: Layout,
    FixedState { depth_stencil, fits_no_pass }: FixedState,
    vertex: Stage,
    fragment: Option<Stage>,
) -> Result<(Arc<core::RenderPipeline>, Program), Fault> {
    let multisample = &descriptor.multisample;
    let mut primitive = primitive_state(&descriptor.primitive);
    let (mut lowered_vertex, used) = vertex.specialize()?;
    let mut stages = vec![used];
    let shader_mask = sample_mask::left_to_shader(device, multisample);
    let fragment_state = match fragment.zip(descriptor.fragment.as_ref()) {
        None => {
            let stage = shader_mask.map(|mask| vertex.load(device, sample_mask::alone(mask)));
            stage.transpose()?.map(|stage| core::FragmentState { stage, targets: Default::default() })
        }
        Some((fragment, state)) => {
            let (mut lowered, used) = fragment.specialize()?;
            stages.push(used);
            let outputs = outputs::of(&lowered.module);
            let writes = |built_in| outputs.iter().any(|(output, _)| *output == Binding::BuiltIn(built_in));
            if multisample.alpha_to_coverage_enabled && writes(BuiltIn::SampleMask) {
                return Err(explain::two_sample_masks(fragment));
            }
            if writes(BuiltIn::FragDepth) && !primitive.unclipped_depth {
                primitive.unclipped_depth = frag_depth::clip_in_shader(device, &mut lowered_vertex.module);
            }
            if let Some(mask) = shader_mask {
                sample_mask::apply(&mut lowered.module, mask);
            }
            let targets = state.targets.iter().map(|target| target.as_ref().map(color_target));
            Some(core::FragmentState {
                stage: fragment.load(device, lowered.module)?,
                targets: trailing_nulls::trim(device, targets.collect()).into(),
            })
        }
    };
    let program = layout.for_stages(device, GPURenderPipeline::NAME, label, stages)?;
    let vertex_state = core::VertexState {
        stage: vertex.load(device, lowered_vertex.module)?,
        buffers: descriptor.vertex.buffers.iter().map(|buffer| buffer.as_ref().map(vertex_buffer)).collect(),
    };
    let made = pipelines::render(
        device,
        core::GeneralRenderPipelineDescriptor {
            label: Some(label.into()),
            layout: Some(program.raw_layout()),
            vertex: core::RenderPipelineVertexProcessor::Vertex(vertex_state),
            primitive,
            depth_stencil,
            multisample: wgt::MultisampleState {
                count: if fits_no_pass { 1 } else { multisample.count },
                // With one sample, Mesa 22 takes any bit for the first.
                mask: u64::from(multisample.mask) & ((1 << multisample.count) - 1),
                alpha_to_coverage_enabled: multisample.alpha_to_coverage_enabled,
            },
            fragment: fragment_state,
            multiview_mask: None,
            cache: None,
        },
    );
    once(vertex).chain(fragment).for_each(|stage| stage.save_if_valid(&made));
    let raw = made.map_err(|fault| {
        let stages: Vec<_> = once(vertex).chain(fragment).collect();
        let draft = PipelineDraft {
            program: &program,
            stages: &stages,
            render: Some(descriptor),
            limits: device.limits(),
        };
        fault.explain(|error| draft.words(error))
    })?;
    Ok((raw, program))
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

fn color_target(target: &idl::ColorTargetState) -> wgt::ColorTargetState {
    let component = |&idl::BlendComponent { src_factor, dst_factor, operation }| wgt::BlendComponent {
        src_factor,
        dst_factor,
        operation,
    };
    wgt::ColorTargetState {
        format: target.format,
        blend: target
            .blend
            .as_ref()
            .map(|blend| wgt::BlendState { color: component(&blend.color), alpha: component(&blend.alpha) }),
        write_mask: wgt::ColorWrites::from_bits_retain(target.write_mask),
    }
}

fn primitive_state(state: &idl::PrimitiveState) -> wgt::PrimitiveState {
    wgt::PrimitiveState {
        topology: state.topology,
        strip_index_format: state.strip_index_format,
        front_face: state.front_face,
        cull_mode: culled_face(state.cull_mode),
        unclipped_depth: state.unclipped_depth,
        ..wgt::PrimitiveState::default()
    }
}

fn depth_stencil_state(state: &idl::DepthStencilState) -> wgt::DepthStencilState {
    let face = |&idl::StencilFaceState { compare, fail_op, depth_fail_op, pass_op }| wgt::StencilFaceState {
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
            front: face(&state.stencil_front),
            back: face(&state.stencil_back),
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

fn culled_face(mode: CullMode) -> Option<wgt::Face> {
    match mode {
        CullMode::None => None,
        CullMode::Front => Some(wgt::Face::Front),
        CullMode::Back => Some(wgt::Face::Back),
    }
}
