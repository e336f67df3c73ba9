//! Bind groups and immediates: as they are set, and as a draw or a dispatch finds them.

use wgpu::naga::ResourceBinding;
use wgpu::naga::valid::ImmediateSlots;
use wgpu::wgc::binding_model::{BindError, ImmediateUploadError};
use wgpu::wgc::resource::Labeled;

use super::Scene;
use super::scene::Bound;
use crate::encoding::{BindingCommand, Step};
use crate::error::terms::{count, list, stages};
use crate::error::{Fault, Named, invalid, name_or};
use crate::generated::idl::{BindGroupLayoutEntry, BufferBindingType};
use crate::generated::limits::Limit;
use crate::pipeline::{BindGroupLayout, GroupContents, Program, Resource};
use crate::rules::aliasing::Aliased;
use crate::rules::static_use::{self, place};

pub(super) fn no_pipeline(bound: &Bound) -> Fault {
    bound.unset(invalid!("no pipeline is set"), "setPipeline()")
}

pub(super) fn index_too_large(index: u32, most: u32) -> Fault {
    invalid!("index is {index}, and must be less than maxBindGroups, which is {most}")
        .needs_limit(Limit::MaxBindGroups, u64::from(index) + 1)
}

pub(super) fn dynamic_offsets(error: &BindError, scene: &Scene) -> Option<Fault> {
    let Step::Binding(BindingCommand::SetBindGroup { group, .. }) = scene.last()? else { return None };
    let group = group.as_ref().map(|group| &*group.contents);
    Some(match *error {
        BindError::DynamicOffsetCountNotZero { actual, .. } => {
            invalid!(
                "dynamicOffsets has {}, and must be empty when bindGroup is null",
                count(actual, "offset")
            )
        }
        BindError::MismatchedDynamicOffsetCount { actual, expected, .. } => {
            offset_count(group?, actual, expected)
        }
        BindError::UnalignedDynamicBinding { idx, binding, offset, alignment, .. } => {
            let limit = match group?.layout.entry(binding)?.buffer.as_ref()?.ty {
                BufferBindingType::Uniform => Limit::MinUniformBufferOffsetAlignment,
                BufferBindingType::Storage | BufferBindingType::ReadOnlyStorage => {
                    Limit::MinStorageBufferOffsetAlignment
                }
            };
            invalid!(
                "dynamicOffsets[{idx}], for binding {binding} of {}, is {offset}, and must be a multiple of {}, which is {alignment}",
                group?.name(),
                limit.name()
            )
            .fix(format!("pad the elements in the buffer, so that each starts at a multiple of {alignment} bytes"))
            .needs_limit(limit, 1u32 << offset.trailing_zeros())
        }
        BindError::DynamicBindingOutOfBounds {
            idx, binding, offset, maximum_dynamic_offset: most, ..
        } => {
            let Resource::Buffer { buffer, offset: start, size } = group?.resource(binding)? else {
                return None;
            };
            let length = size.unwrap_or(buffer.raw.size() - start);
            let fault = invalid!(
                "dynamicOffsets[{idx}] is {offset}, and can be at most {most}: binding {binding} of {} has offset {start} and size {length}, in the {} of {}",
                group?.name(),
                count(buffer.raw.size(), "byte"),
                buffer.name()
            );
            match size {
                None => fault.fix("give the entry in createBindGroup() the size of one element: without a size it reaches to the buffer's end"),
                Some(_) => fault,
            }
        }
        _ => return None,
    })
}

fn offset_count(group: &GroupContents, given: usize, expected: usize) -> Fault {
    let (name, layout, given) = (group.name(), group.layout.name(), count(given, "offset"));
    if expected == 0 {
        let fault = invalid!(
            "dynamicOffsets has {given}, and {name} takes none: no entry of {layout} has hasDynamicOffset"
        );
        return fault.fix(match group.layout.exclusive_pipeline.source() {
            Some(_) => "an 'auto' layout has no dynamic offsets: make one with createBindGroupLayout(), with hasDynamicOffset: true",
            None => "give the buffer's entry in the layout hasDynamicOffset: true",
        });
    }
    let is_dynamic =
        |entry: &&BindGroupLayoutEntry| entry.buffer.as_ref().is_some_and(|it| it.has_dynamic_offset);
    let mut bindings: Vec<_> =
        group.layout.entries.iter().filter(is_dynamic).map(|entry| entry.binding).collect();
    bindings.sort_unstable();
    let plural = if expected == 1 { "" } else { "s" };
    invalid!(
        "dynamicOffsets has {given}, and {name} takes {expected}: {layout} has hasDynamicOffset at binding{plural} {}",
        list(bindings, "and")
    )
}

/// The first group of the pipeline's layout that is missing, has another layout, or binds too little.
pub(super) fn unfit_groups(bound: &Bound) -> Option<Fault> {
    let program = bound.program?;
    program.layout.groups.iter().zip(0..).find_map(|(expected, index)| {
        let expected = expected.as_deref()?;
        match bound.groups.get(&index) {
            None => Some(missing_group(bound, program, expected, index)),
            Some(group) => {
                other_layout(program, expected, group, index).or_else(|| too_small(program, group, index))
            }
        }
    })
}

/// With the declaration of the first variable that the pipeline uses of those that `is_meant` picks.
fn with_variable(fault: Fault, program: &Program, is_meant: impl Fn(ResourceBinding) -> bool) -> Fault {
    let declaration = program.stages.iter().find_map(|stage| {
        stage.source.variable(stage.variables.iter().find(|variable| is_meant(variable.at))?.at)
    });
    declaration.into_iter().fold(fault, Fault::note)
}

fn missing_group(bound: &Bound, program: &Program, expected: &BindGroupLayout, index: u32) -> Fault {
    let fault = invalid!("no bind group is set at index {index}, and {} needs one", program.name());
    let is_used = program.stages.iter().flat_map(|stage| &stage.variables).any(|it| it.at.group == index);
    let fault = if is_used {
        with_variable(fault, program, |at| at.group == index)
    } else {
        let layout = program.layout.name();
        fault.note(format!(
            "layout: {layout} has {} there, which counts though no shader uses it",
            expected.name()
        ))
    };
    let is_spare = |at: u32| !matches!(program.layout.groups.get(at as usize), Some(Some(_)));
    let spare = bound.groups.iter().find(|(at, _)| is_spare(**at));
    let spare = spare.map(|(at, group)| {
        format!("set: {} is at index {at}, which the pipeline does not use", group.name())
    });
    bound.unset(spare.into_iter().fold(fault, Fault::note), &format!("setBindGroup({index}, …)"))
}

fn other_layout(
    program: &Program,
    expected: &BindGroupLayout,
    group: &GroupContents,
    index: u32,
) -> Option<Fault> {
    let spelled = |layout: &BindGroupLayout, binding| match layout.entry(binding) {
        Some(entry) => format!("{{ visibility: {}, {} }}", stages(entry.visibility), entry.spelled()),
        None => "no entry".into(),
    };
    let bindings = expected.entries.iter().chain(&group.layout.entries).map(|entry| entry.binding);
    let binding = bindings.filter(|&it| spelled(expected, it) != spelled(&group.layout, it)).min()?;
    let fault = invalid!(
        "{} at index {index} does not fit {}: their layouts differ at binding {binding}",
        group.name(),
        program.name()
    )
    .note(format!(
        "layout: the bind group's, {}, has {}",
        group.layout.name(),
        spelled(&group.layout, binding)
    ))
    .note(format!("layout: the pipeline's, {}, has {}", expected.name(), spelled(expected, binding)));
    let fault = with_variable(fault, program, |at| at == ResourceBinding { group: index, binding });
    Some(fault.fix(format!(
        "make the bind group with the pipeline's getBindGroupLayout({index}), or with an equal layout"
    )))
}

fn too_small(program: &Program, group: &GroupContents, index: u32) -> Option<Fault> {
    let variables = program.stages.iter().flat_map(|stage| &stage.variables);
    variables.filter(|variable| variable.at.group == index).find_map(|variable| {
        let static_use::Resource::Buffer { size: needed, .. } = variable.resource else { return None };
        let Resource::Buffer { buffer, offset, size } = group.resource(variable.at.binding)? else { return None };
        let size = size.unwrap_or(buffer.raw.size() - offset);
        (size < needed).then(|| {
            let fault = invalid!(
                "{} binds {} of {} at {}, and {} needs at least {needed}",
                group.name(),
                count(size, "byte"),
                buffer.name(),
                place(variable.at),
                program.name()
            );
            with_variable(fault, program, |at| at == variable.at)
                .fix(format!("bind at least {needed} bytes: WGSL's types have padding, and an array with no size needs one element"))
        })
    })
}

/// For the group at `index`, of which it or the pipeline has a layout that is exclusive to one pipeline.
#[cold]
pub fn foreign_group(bound: &Bound, index: u32) -> Fault {
    let (Some(program), Some(group)) = (bound.program, bound.groups.get(&index)) else {
        return no_pipeline(bound);
    };
    let fault = invalid!(
        "{} at index {index} does not fit {}: it was made with {}",
        group.name(),
        program.name(),
        group.layout.name()
    );
    let own = format!("make the bind group with this pipeline's getBindGroupLayout({index})");
    match (group.layout.exclusive_pipeline.source(), program.layout.expected.pipeline.source()) {
        (Some(_), Some(_)) => fault
            .note("layout: that is another pipeline, and an 'auto' layout belongs to its one pipeline, even if another's is equal")
            .fix(format!("{own}; to share bind groups, give both pipelines one layout from createPipelineLayout()")),
        (Some(_), None) => fault
            .note(format!("layout: the pipeline has {}, and an 'auto' layout belongs to its one pipeline", program.layout.name()))
            .fix(own),
        (None, _) => fault
            .note("layout: the pipeline has layout: 'auto', which takes only its own bind groups, even if another layout is equal")
            .fix(format!("{own}, or give the pipeline a layout from createPipelineLayout()")),
    }
}

#[cold]
pub fn aliased(bound: &Bound, both: &[Aliased; 2]) -> Fault {
    let lookup = |at: ResourceBinding| {
        let group = bound.groups.get(&at.group)?;
        Some((group, group.resource(at.binding)?))
    };
    let (subject, remedy) = match lookup(both[0].at) {
        Some((_, Resource::View(view))) => {
            (view.raw.texture().name(), "bind different mip levels or array layers")
        }
        other => (
            other.map(|(_, it)| it.name()).unwrap_or_default(),
            "give the entries offsets and sizes that do not overlap",
        ),
    };
    let [first, second] = [0, 1].map(|which| place(both[which].at));
    let fault = invalid!("{first} and {second} are both writable, and overlap in {subject}");
    let uses = both.iter().filter_map(|Aliased { at, range }| {
        let (group, resource) = lookup(*at)?;
        let part = match resource {
            Resource::Buffer { .. } => format!("offset {} and size {}", range.start, range.end - range.start),
            Resource::View(view) => {
                let (level, layers) = (view.descriptor.range.base_mip_level, view.array_layers());
                let through = name_or(", through GPUTextureView", view.raw.label(), "");
                format!(
                    "mip level {level} and {} from {}{through}",
                    count(layers.len(), "array layer"),
                    layers.start
                )
            }
            Resource::Sampler(_) => return None,
        };
        Some(format!("use: {} of {} has {part}", place(*at), group.name()))
    });
    uses.fold(fault, Fault::note).fix(format!("{remedy}, or read and write through one binding"))
}

pub(super) fn immediates(error: &ImmediateUploadError) -> Option<Fault> {
    use ImmediateUploadError::*;
    Some(match *error {
        StartOffsetUnaligned(offset) => invalid!("rangeOffset is {offset}, and must be a multiple of 4"),
        SizeUnaligned(size) => {
            invalid!("the data has {}, and that must be a multiple of 4", count(size, "byte"))
        }
        StartOffsetOverrun { start_offset, immediate_size: most } => {
            invalid!("rangeOffset is {start_offset}, and maxImmediateSize is {most}")
                .needs_limit(Limit::MaxImmediateSize, start_offset)
        }
        EndOffsetBeyondLimit { start_offset, size_bytes, limit } => invalid!(
            "rangeOffset {start_offset} + {} of data is beyond maxImmediateSize, which is {limit}",
            count(size_bytes, "byte")
        )
        .needs_limit(Limit::MaxImmediateSize, u64::from(start_offset) + size_bytes as u64),
        _ => return None,
    })
}

pub(super) fn unset_immediates(bound: &Bound, missing: ImmediateSlots) -> Option<Fault> {
    let program = bound.program?;
    let words: Vec<_> =
        (0..u64::BITS).filter(|word| missing.contains(ImmediateSlots::from_raw(1 << word))).collect();
    let runs = words
        .chunk_by(|a, b| a + 1 == *b)
        .map(|run| format!("{} to {}", 4 * run[0], 4 * run[run.len() - 1] + 3));
    let fault = invalid!(
        "bytes {} of the immediate data are not set, and {} reads them",
        list(runs, "and"),
        program.name()
    );
    let declaration = program.stages.iter().find_map(|stage| stage.source.immediate());
    Some(bound.unset(declaration.into_iter().fold(fault, Fault::note), "setImmediates()"))
}
