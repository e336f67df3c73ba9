//! MSL, with the options of wgpu's Metal back end.

use naga::back::msl;
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use naga::{Binding, Module, ScalarKind, ShaderStage, TypeInner};
use naga_types::VertexFormat;
use navigator_gpu_wgsl::Target;

use crate::Result;
use crate::saved::Saved;

const IMMEDIATES_SLOT: u8 = 28;
const SIZES_SLOT: u8 = 29;
const VERTEX_SLOT: u32 = 30;
const ATTRIBUTE_BYTES: u32 = 16;

pub fn translate(saved: &Saved) -> Result<Option<String>> {
    let Some(lowered) = saved.lower(Target::default(), msl::supported_capabilities())? else {
        return Ok(None);
    };
    let restrict = BoundsCheckPolicy::Restrict;
    let options = msl::Options {
        lang_version: (3, 1),
        fake_missing_bindings: false,
        per_entry_point_map: [(saved.entry_point.clone(), resources(&lowered.module))].into(),
        bounds_check_policies: BoundsCheckPolicies {
            index: restrict,
            buffer: restrict,
            image_load: restrict,
            binding_array: BoundsCheckPolicy::Unchecked,
        },
        zero_initialize_workgroup_memory: lowered.zeroes_workgroup_memory,
        force_loop_bounding: false,
        ..Default::default()
    };
    let pipeline = msl::PipelineOptions {
        entry_point: Some((saved.stage, saved.entry_point.clone())),
        vertex_pulling_transform: true,
        vertex_buffer_mappings: vertex_buffer(&lowered.module).into_iter().collect(),
        ..Default::default()
    };
    let (text, info) = msl::write_string(&lowered.module, &lowered.info, &options, &pipeline)?;
    for name in info.entry_point_names {
        name?;
    }
    Ok(Some(text))
}

fn resources(module: &Module) -> msl::EntryPointResources {
    let globals = module.global_variables.iter().filter_map(|(_, global)| Some((global.binding?, global.ty)));
    let targets = globals.enumerate().map(|(slot, (binding, ty))| {
        let (slot, mut target) = (slot as u8, msl::BindTarget { mutable: true, ..Default::default() });
        match module.types[ty].inner {
            TypeInner::Image { .. } => target.texture = Some(slot),
            TypeInner::Sampler { .. } => target.sampler = Some(msl::BindSamplerTarget::Resource(slot)),
            _ => target.buffer = Some(slot),
        }
        (binding, target)
    });
    msl::EntryPointResources {
        resources: targets.collect(),
        immediates_buffer: Some(IMMEDIATES_SLOT),
        sizes_buffer: Some(SIZES_SLOT),
    }
}

/// One buffer that has every input of a vertex stage.
fn vertex_buffer(module: &Module) -> Option<msl::VertexBufferMapping> {
    let entry = module.entry_points.iter().find(|entry| entry.stage == ShaderStage::Vertex)?;
    let attribute = |argument: &naga::FunctionArgument| {
        let Some(Binding::Location { location, .. }) = argument.binding else { return None };
        let format = match module.types[argument.ty].inner.scalar_kind()? {
            ScalarKind::Uint => VertexFormat::Uint32x4,
            ScalarKind::Sint => VertexFormat::Sint32x4,
            _ => VertexFormat::Float32x4,
        };
        Some(msl::AttributeMapping { shader_location: location, offset: ATTRIBUTE_BYTES * location, format })
    };
    let attributes: Vec<_> = entry.function.arguments.iter().filter_map(attribute).collect();
    let stride = attributes.iter().map(|attribute| attribute.offset + ATTRIBUTE_BYTES).max()?;
    let step_mode = msl::VertexBufferStepMode::ByVertex;
    Some(msl::VertexBufferMapping { id: VERTEX_SLOT, stride, step_mode, attributes })
}
