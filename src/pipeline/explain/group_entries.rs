//! `createBindGroup`: which bindings have an entry. Each function gives its fault, if the descriptor has it.

use rustc_hash::FxHashMap;

use super::bind_group::{derivation, slots};
use super::{Slot, numbered};
use crate::error::terms::list;
use crate::error::{Fault, Named, invalid};
use crate::generated::idl::BindGroupLayoutEntry;
use crate::pipeline::GroupContents;
use crate::rules::static_use::place;

/// How many bindings get a line of their own.
const MOST_NOTES: usize = 8;

pub fn repeated(group: &GroupContents) -> Option<Fault> {
    let mut seen = FxHashMap::default();
    let (first, Slot { index, binding, .. }) =
        slots(group).find_map(|(slot, _)| Some((seen.insert(slot.binding, slot.index)?, slot)))?;
    let fault =
        invalid!("entries[{first}] and entries[{index}] both have binding {binding}, and each needs its own");
    Some(fault.notes(layout_notes(group)))
}

pub fn surplus(group: &GroupContents) -> Option<Fault> {
    let mut extra = slots(group).map(|(slot, _)| slot).filter(|slot| slot.entry().is_none());
    let Slot { layout, index, binding } = extra.next()?;
    let others: Vec<_> = extra.map(|slot| slot.binding).collect();
    let others = (!others.is_empty() && !layout.entries.is_empty())
        .then(|| format!("layout: nor does it have {}", numbered("binding", others)));
    let refuse = |reason: String| {
        invalid!(
            "entries[{index}].binding is {binding}, and {} has no binding {binding}{reason}",
            layout.name()
        )
        .notes(others)
        .notes(layout_notes(group))
    };
    let Some((pipeline, at)) = derivation(layout, binding) else { return Some(refuse(String::new())) };
    let unused = pipeline.unused_variables(at);
    let reference = match &unused[..] {
        [] => return Some(refuse(format!(", since the shader declares nothing at {}", place(at)))),
        // A buffer's type may have no values, and a texture or a sampler has no address.
        [(_, only)] if only.text.replace(' ', "").contains("var<") => format!("write _ = &{};", only.name),
        [(_, only)] => format!("write _ = {};", only.name),
        _ => "use the variable".into(),
    };
    let names = list(unused.iter().map(|(_, variable)| format!("'{}'", variable.name)), "or");
    Some(
        refuse(format!(", since the pipeline does not use {names}"))
            .notes(unused.iter().map(|(module, variable)| module.note(variable)))
            .fix(
                "an 'auto' layout leaves out the variables that its entry points do not use, so drop the \
                 entry",
            )
            .fix(format!(
                "or keep the binding: {reference} in an entry point, or use \
                 createBindGroupLayout()"
            )),
    )
}

pub fn missing(group: &GroupContents) -> Option<Fault> {
    let lacking = group.layout.entries.iter().filter(|entry| is_lacking(group, entry));
    let bindings: Vec<_> = lacking.map(|entry| entry.binding).collect();
    let derived = derivation(&group.layout, *bindings.first()?);
    Some(
        invalid!("entries has nothing for {} of {}", numbered("binding", bindings), group.layout.name())
            .notes(layout_notes(group))
            .notes(derived.and_then(|(pipeline, at)| pipeline.variable(at))),
    )
}

fn is_lacking(group: &GroupContents, entry: &BindGroupLayoutEntry) -> bool {
    group.resource(entry.binding).is_none()
}

/// What each binding takes. In a long layout, those with no entry come first.
fn layout_notes(group: &GroupContents) -> Vec<String> {
    let mut entries: Vec<_> =
        group.layout.entries.iter().map(|entry| (is_lacking(group, entry), entry)).collect();
    if entries.is_empty() {
        return vec!["layout: it has no bindings".into()];
    }
    if entries.len() > MOST_NOTES {
        entries.sort_by_key(|(is_lacking, _)| !is_lacking);
    }
    let (shown, rest) = entries.split_at(entries.len().min(MOST_NOTES));
    let notes = shown.iter().map(|(is_lacking, entry)| {
        let lack = if *is_lacking { ", and has no entry" } else { "" };
        format!("layout: binding {} is {}{lack}", entry.binding, entry.spelled())
    });
    let rest = (!rest.is_empty()).then(|| {
        format!("layout: it also has {}", numbered("binding", rest.iter().map(|(_, it)| it.binding)))
    });
    notes.chain(rest).collect()
}
