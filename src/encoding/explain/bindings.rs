//! The pipeline and the bind groups, as a draw or a dispatch finds them.

use wgpu::naga::ResourceBinding;
use wgpu::wgc::resource::Labeled;

use super::scene::Bound;
use crate::error::terms::{count, stages};
use crate::error::{Fault, Named, invalid, name_or};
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

/// The first group of the pipeline's layout that is missing, has another layout, or binds too little.
pub fn unfit_groups(bound: &Bound) -> Option<Fault> {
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
    fault.notes(declaration)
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
    bound.unset(fault.notes(spare), &format!("setBindGroup({index}, …)"))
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
        let size = size.unwrap_or(buffer.size() - offset);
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
    fault.notes(uses).fix(format!("{remedy}, or read and write through one binding"))
}
