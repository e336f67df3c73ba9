//! Two uses of one resource that a usage scope cannot hold: <https://gpuweb.github.io/gpuweb/#usage-scope>

use std::ops::Range;

use rustc_hash::FxHashMap;
use wgpu::wgt::TextureAspect;

use super::Scene;
use super::uses::{self, ATTACHMENT, Resource, Through, Usage, Use};
use crate::error::{Fault, Named, invalid};

pub(super) fn in_dispatch(scene: &Scene) -> Option<Fault> {
    let bound = scene.bound();
    let layout = &bound.program?.layout;
    let used =
        bound.groups.iter().filter(|(index, _)| matches!(layout.groups.get(**index as usize), Some(Some(_))));
    let all =
        used.flat_map(|(&index, group)| uses::of_group(group, index)).chain(uses::of_step(scene.last()?));
    Some(conflict(first_conflict(all)?, "dispatch"))
}

/// A render pass is one scope, and so is a bundle.
pub(super) fn in_pass(scene: &Scene) -> Option<Fault> {
    let attached = scene.render_pass().into_iter().flat_map(uses::of_attachments);
    let all = attached.chain(scene.steps.iter().flat_map(|&step| uses::of_step(step)));
    Some(conflict(first_conflict(all)?, if scene.render_pass().is_some() { "render pass" } else { "bundle" }))
}

/// The part of a texture that is used.
#[derive(PartialEq)]
struct Subresources {
    levels: Range<u32>,
    layers: Range<u32>,
    aspect: TextureAspect,
}

impl Subresources {
    fn of(resource: Resource) -> Option<Self> {
        let Resource::View(view, aspect) = resource else { return None };
        let first = view.descriptor.range.base_mip_level;
        Some(Self { levels: first..first + view.mip_level_count(), layers: view.array_layers(), aspect })
    }

    /// A mip level and an array layer that both have.
    fn shared(&self, other: &Self) -> Option<(u32, u32)> {
        let first = |a: &Range<u32>, b: &Range<u32>| (a.start.max(b.start)..a.end.min(b.end)).next();
        let has_aspect =
            self.aspect == other.aspect || [self.aspect, other.aspect].contains(&TextureAspect::All);
        first(&self.levels, &other.levels).zip(first(&self.layers, &other.layers)).filter(|_| has_aspect)
    }
}

fn first_conflict<'a>(all: impl Iterator<Item = Use<'a>>) -> Option<[Use<'a>; 2]> {
    let mut seen: FxHashMap<usize, Vec<(Use, Option<Subresources>)>> = FxHashMap::default();
    for next in all {
        let (earlier, part) =
            (seen.entry(next.resource.address()).or_default(), Subresources::of(next.resource));
        let clashing = earlier.iter().find(|(each, other)| {
            let both_read = matches!((each.usage, next.usage), (Usage::Read(_), Usage::Read(_)));
            let overlap = part.as_ref().zip(other.as_ref()).is_none_or(|(a, b)| a.shared(b).is_some());
            each.usage != next.usage && !both_read && overlap
        });
        if let Some((each, _)) = clashing {
            return Some([each.clone(), next]);
        }
        if !earlier.iter().any(|(each, other)| each.usage == next.usage && *other == part) {
            earlier.push((next, part));
        }
    }
    None
}

fn conflict(both: [Use; 2], scope: &str) -> Fault {
    let [first, second] = [0, 1].map(|which| match both[which].usage {
        Usage::Read(role) => format!("read as {role}"),
        Usage::Write(role) => format!("writable as {role}"),
    });
    let resource = both[0].resource;
    let fault = invalid!("{} is both {first} and {second} in one {scope}", resource.name());
    let fault = fault.notes(both.iter().map(|each| {
        let (Usage::Read(role) | Usage::Write(role)) = each.usage;
        format!("use: {role}, at {}", each.place())
    }));
    let [a, b] = [0, 1].map(|which| Subresources::of(both[which].resource));
    let (Some(texture), Some((level, layer))) =
        (resource.texture(), a.zip(b).and_then(|(a, b)| a.shared(&b)))
    else {
        let is_bound_twice = both.iter().all(|each| matches!(each.through, Through::Binding { .. }));
        let apart = match scope {
            "dispatch" if is_bound_twice => "or read through the writable binding",
            "dispatch" => "or write it in an earlier dispatch",
            _ => "or two passes",
        };
        return fault
            .fix(format!("use two buffers, {apart}: a buffer counts as a whole, whatever ranges are bound"));
    };
    let descriptor = texture.descriptor();
    let is_drawn_to = both.iter().any(|each| each.usage == ATTACHMENT);
    if descriptor.mip_level_count > 1 || descriptor.array_layer_count() > 1 {
        fault
            .note(format!("use: both have mip level {level}, array layer {layer}"))
            .fix("keep the views apart with baseMipLevel and mipLevelCount, or baseArrayLayer and arrayLayerCount, or use two textures")
    } else if is_drawn_to && descriptor.format.is_depth_stencil_format() {
        fault.fix("give the attachment depthReadOnly or stencilReadOnly: true for the aspect that is read, or read a copy")
    } else {
        fault.fix("read one texture and write another, then swap them")
    }
}
