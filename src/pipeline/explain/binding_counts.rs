//! The limits on how many bindings of a kind a layout has.

use wgpu::naga::ResourceBinding;
use wgpu::wgc::binding_model::{BindingTypeMaxCountError, BindingTypeMaxCountErrorKind as Kind, BindingZone};
use wgpu::wgt::{Limits, ShaderStages};

use super::{above_limit, numbered};
use crate::error::terms::stages;
use crate::error::{Fault, PipelineSource, invalid};
use crate::generated::idl::{BindGroupLayoutEntry, BufferBindingType};
use crate::generated::limits::Limit;

type Counts = fn(&BindGroupLayoutEntry) -> bool;

/// `groups` are the entries of one bind group layout, or those of each in a pipeline layout. `pipeline` is the one
/// whose `'auto'` layout they are.
pub fn words(
    error: &BindingTypeMaxCountError,
    groups: &[&[BindGroupLayoutEntry]],
    limits: &Limits,
    pipeline: Option<&PipelineSource>,
) -> Option<Fault> {
    if matches!(error.kind, Kind::BuffersAndAccelerationStructures) {
        let BindingTypeMaxCountError { count, limit, .. } = error;
        return Some(invalid!(
            "one stage has {count} uniform and storage buffers, and this adapter allows {limit} of the two \
             together"
        ));
    }
    let (noun, limit, counts) = rule(&error.kind)?;
    let stage = match error.zone {
        BindingZone::Pipeline => None,
        BindingZone::Stage(fullest) => [ShaderStages::VERTEX, ShaderStages::FRAGMENT, ShaderStages::COMPUTE]
            .into_iter()
            .position(|stage| fullest.contains(stage))
            .map(|bit| 1 << bit),
    };
    let is_counted = |entry: &&BindGroupLayoutEntry| {
        counts(entry) && stage.is_none_or(|flag| entry.visibility & flag != 0)
    };
    let counted = (0..).zip(groups).map(|(group, entries)| {
        (group, entries.iter().filter(is_counted).map(|entry| entry.binding).collect::<Vec<_>>())
    });
    let counted: Vec<(u32, _)> = counted.filter(|(_, bindings)| !bindings.is_empty()).collect();
    let total: usize = counted.iter().map(|(_, bindings)| bindings.len()).sum();
    let statement = match (stage.map(stages), pipeline) {
        (Some(stage), Some(_)) => format!("the {} shader uses {total} {noun}", stage.to_lowercase()),
        (Some(stage), None) => format!("{total} {noun} have {stage} in their visibility"),
        (None, _) => format!("{total} {noun} have hasDynamicOffset"),
    };
    let places = counted.iter().map(|(group, bindings)| {
        let bindings = numbered("binding", bindings.iter().copied());
        if groups.len() == 1 { bindings } else { format!("{bindings} of group {group}") }
    });
    let mut every = counted.iter().flat_map(|(group, bindings)| {
        bindings.iter().map(|&binding| ResourceBinding { group: *group, binding })
    });
    let first_too_many = pipeline.zip(every.nth(error.limit as usize));
    Some(
        above_limit(statement, total as u64, limit, limits)
            .note(format!("layout: they are {}", places.collect::<Vec<_>>().join("; ")))
            .notes(first_too_many.and_then(|(pipeline, at)| pipeline.variable(at))),
    )
}

fn rule(kind: &Kind) -> Option<(&'static str, Limit, Counts)> {
    Some(match kind {
        Kind::DynamicUniformBuffers => {
            ("uniform buffers", Limit::MaxDynamicUniformBuffersPerPipelineLayout, |entry| {
                is_uniform(entry) && is_dynamic(entry)
            })
        }
        Kind::DynamicStorageBuffers => {
            ("storage buffers", Limit::MaxDynamicStorageBuffersPerPipelineLayout, |entry| {
                is_storage(entry) && is_dynamic(entry)
            })
        }
        Kind::SampledTextures => ("sampled textures", Limit::MaxSampledTexturesPerShaderStage, |entry| {
            entry.texture.is_some() || entry.external_texture.is_some()
        }),
        Kind::Samplers => ("samplers", Limit::MaxSamplersPerShaderStage, |entry| entry.sampler.is_some()),
        Kind::StorageBuffers => ("storage buffers", Limit::MaxStorageBuffersPerShaderStage, is_storage),
        Kind::StorageTextures => ("storage textures", Limit::MaxStorageTexturesPerShaderStage, |entry| {
            entry.storage_texture.is_some()
        }),
        Kind::UniformBuffers => ("uniform buffers", Limit::MaxUniformBuffersPerShaderStage, is_uniform),
        Kind::BuffersAndAccelerationStructures
        | Kind::BindingArrayElements
        | Kind::BindingArraySamplerElements
        | Kind::BindingArrayAccelerationStructureElements
        | Kind::AccelerationStructures => return None,
    })
}

fn is_uniform(entry: &BindGroupLayoutEntry) -> bool {
    entry.buffer.as_ref().is_some_and(|buffer| buffer.ty == BufferBindingType::Uniform)
}

fn is_storage(entry: &BindGroupLayoutEntry) -> bool {
    entry.buffer.is_some() && !is_uniform(entry)
}

fn is_dynamic(entry: &BindGroupLayoutEntry) -> bool {
    entry.buffer.as_ref().is_some_and(|buffer| buffer.has_dynamic_offset)
}
