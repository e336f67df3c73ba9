//! The arguments of attributes, and the attributes of stage inputs and outputs.

use std::ops::RangeInclusive;

use naga::valid::Capabilities;
use naga::{Binding, BuiltIn, Interpolation, Sampling};

use super::Checker;
use crate::diagnostic::{Result, bail, ensure};
use crate::eval::Value;
use crate::syntax::ast::{Attribute, Word};
use crate::tree::{Io, Phase};
use crate::types::{Count, Scalar, Type};
use crate::wording::{any_of, unknown};

pub const IO_ATTRIBUTES: &[&str] = &["builtin", "location", "interpolate", "invariant"];

const BUILTIN_VALUES: &[&str] = &[
    "vertex_index",
    "instance_index",
    "clip_distances",
    "position",
    "front_facing",
    "frag_depth",
    "primitive_index",
    "sample_index",
    "sample_mask",
    "local_invocation_id",
    "local_invocation_index",
    "global_invocation_id",
    "global_invocation_index",
    "workgroup_id",
    "workgroup_index",
    "num_workgroups",
    "subgroup_invocation_id",
    "subgroup_size",
    "subgroup_id",
    "num_subgroups",
];

const MAX_CLIP_DISTANCES: u32 = 8;

/// What the attribute `name` can be put on.
fn place(name: &str) -> &'static str {
    match name {
        "group" | "binding" => "a module-scope 'var'",
        "id" => "an 'override'",
        "align" | "size" | "blend_src" => "a member of a structure",
        "diagnostic" => "a function, or a statement with braces",
        _ if IO_ATTRIBUTES.contains(&name) => {
            "a parameter or the return type of an entry point, or a member of a structure"
        }
        _ => "a function",
    }
}

pub fn allow(attributes: &[Attribute], allowed: &[&[&str]]) -> Result<()> {
    for &Attribute { name: Word { text, span }, .. } in attributes {
        ensure!(
            allowed.iter().any(|names| names.contains(&text)),
            span,
            "'@{text}' is not valid here; it is for {}",
            place(text)
        );
    }
    Ok(())
}

pub fn find<'a, 's>(attributes: &'a [Attribute<'s>], name: &str) -> Option<&'a Attribute<'s>> {
    attributes.iter().find(|attribute| attribute.name.text == name)
}

fn interpolation(words: &[Word]) -> Result<(Interpolation, Sampling)> {
    let Word { text, span } = words[0];
    let interpolation = match text {
        "perspective" => Interpolation::Perspective,
        "linear" => Interpolation::Linear,
        "flat" => Interpolation::Flat,
        _ => return Err(unknown("interpolation type", text, span, &["perspective", "linear", "flat"])),
    };
    let is_flat = interpolation == Interpolation::Flat;
    let Some(sampling) = words.get(1) else {
        return Ok((interpolation, if is_flat { Sampling::First } else { Sampling::Center }));
    };
    let sampling = match (is_flat, sampling.text) {
        (false, "center") => Sampling::Center,
        (false, "centroid") => Sampling::Centroid,
        (false, "sample") => Sampling::Sample,
        (true, "first") => Sampling::First,
        (true, "either") => Sampling::Either,
        (_, other) => {
            let choices: &[_] =
                if is_flat { &["first", "either"] } else { &["center", "centroid", "sample"] };
            bail!(
                sampling.span,
                "'{other}' is not a sampling for '{text}' interpolation; use {}",
                any_of(choices)
            )
        }
    };
    Ok((interpolation, sampling))
}

impl<'s> Checker<'_, 's> {
    /// The argument of the attribute `name`, if it is among `attributes`.
    pub(super) fn number_attribute(
        &mut self,
        attributes: &[Attribute<'s>],
        name: &str,
        range: RangeInclusive<u32>,
    ) -> Result<Option<u32>> {
        let Some(attribute) = find(attributes, name) else { return Ok(None) };
        let what = "the argument of this attribute";
        let argument = self.integer(&attribute.arguments[0], what)?;
        self.require_phase(&argument, Phase::Const, what)?;
        let (value, low, high) = (argument.value().map_or(0, Value::int), *range.start(), *range.end());
        ensure!(value >= low.into(), argument.span, "'@{name}' must be at least {low} here, and is {value}");
        ensure!(value <= high.into(), argument.span, "'@{name}' must be at most {high}, and is {value}");
        Ok(Some(value as u32))
    }

    /// What `attributes` say about a value of type `ty` as an input or an output, whichever stage it is for.
    pub(super) fn io(&mut self, attributes: &[Attribute<'s>], ty: &Type) -> Result<Option<Io>> {
        let (builtin, location) = (find(attributes, "builtin"), find(attributes, "location"));
        let is_position = builtin.is_some_and(|builtin| builtin.words[0].text == "position");
        for &Attribute { name: Word { text, span }, .. } in attributes {
            match text {
                "invariant" => ensure!(is_position, span, "'@invariant' needs '@builtin(position)'"),
                "interpolate" | "blend_src" => {
                    ensure!(location.is_some(), span, "'@{text}' needs '@location'")
                }
                "location" => {
                    ensure!(builtin.is_none(), span, "'@location' and '@builtin' exclude each other");
                    let is_numeric = ty.width_and_scalar().is_some_and(|(_, scalar)| scalar != Scalar::Bool);
                    let advice = match ty {
                        Type::Matrix(..) => "; pass each column at a location of its own",
                        Type::Struct(_) => "; put the attribute on each member",
                        _ if ty.leaf() == Some(Scalar::Bool) => "; use a 'u32'",
                        _ => "",
                    };
                    ensure!(
                        is_numeric,
                        span,
                        "'@location' needs a numeric scalar or vector, found '{ty}'{advice}"
                    );
                }
                _ => {}
            }
        }
        if let Some(builtin) = builtin {
            // A depth mode is only a promise that allows an optimization, so it goes no further.
            if let [name, mode] = builtin.words[..] {
                let is_mode = name.text == "frag_depth" && matches!(mode.text, "less" | "greater");
                ensure!(is_mode, mode.span, "only 'frag_depth' takes a second argument: 'less' or 'greater'");
            }
            let invariant = find(attributes, "invariant").is_some();
            return self.builtin_value(builtin.words[0], invariant, ty).map(Some);
        }
        let Some(location) = self.number_attribute(attributes, "location", 0..=u32::MAX)? else {
            return Ok(None);
        };
        if let Some(attribute) = find(attributes, "blend_src") {
            self.require_extension(Capabilities::DUAL_SOURCE_BLENDING, attribute.name.span)?;
        }
        let blend_src = self.number_attribute(attributes, "blend_src", 0..=1)?;
        let is_float = ty.leaf().is_some_and(Scalar::is_float);
        let (interpolation, sampling) = match find(attributes, "interpolate") {
            Some(attribute) => Some(interpolation(&attribute.words)?),
            None => is_float.then_some((Interpolation::Perspective, Sampling::Center)),
        }
        .unzip();
        Ok(Some(Io::Bound(Binding::Location {
            location,
            interpolation,
            sampling,
            blend_src,
            per_primitive: false,
        })))
    }

    fn builtin_value(&self, Word { text, span }: Word, invariant: bool, ty: &Type) -> Result<Io> {
        let bound = |builtin| Io::Bound(Binding::BuiltIn(builtin));
        let (none, subgroups, id) =
            (Capabilities::empty(), Capabilities::SUBGROUP, Type::Vector(3, Scalar::U32));
        let (io, expected, extension) = match text {
            "vertex_index" => (bound(BuiltIn::VertexIndex), Type::U32, none),
            "instance_index" => (bound(BuiltIn::InstanceIndex), Type::U32, none),
            "clip_distances" => {
                let count = ty.part_count().unwrap_or(MAX_CLIP_DISTANCES).min(MAX_CLIP_DISTANCES);
                let distances = Type::array(Type::F32, Count::Fixed(count));
                (bound(BuiltIn::ClipDistances), distances, Capabilities::CLIP_DISTANCES)
            }
            "position" => (bound(BuiltIn::Position { invariant }), Type::Vector(4, Scalar::F32), none),
            "front_facing" => (bound(BuiltIn::FrontFacing), Type::BOOL, none),
            "frag_depth" => (bound(BuiltIn::FragDepth), Type::F32, none),
            "primitive_index" => (bound(BuiltIn::PrimitiveIndex), Type::U32, Capabilities::PRIMITIVE_INDEX),
            "sample_index" => (bound(BuiltIn::SampleIndex), Type::U32, none),
            "sample_mask" => (bound(BuiltIn::SampleMask), Type::U32, none),
            "local_invocation_id" => (bound(BuiltIn::LocalInvocationId), id, none),
            "local_invocation_index" => (bound(BuiltIn::LocalInvocationIndex), Type::U32, none),
            "global_invocation_id" => (bound(BuiltIn::GlobalInvocationId), id, none),
            "global_invocation_index" => (Io::GlobalInvocationIndex, Type::U32, none),
            "workgroup_id" => (bound(BuiltIn::WorkGroupId), id, none),
            "workgroup_index" => (Io::WorkgroupIndex, Type::U32, none),
            "num_workgroups" => (bound(BuiltIn::NumWorkGroups), id, none),
            "subgroup_invocation_id" => (bound(BuiltIn::SubgroupInvocationId), Type::U32, subgroups),
            "subgroup_size" => (bound(BuiltIn::SubgroupSize), Type::U32, subgroups),
            "subgroup_id" => (bound(BuiltIn::SubgroupId), Type::U32, subgroups),
            "num_subgroups" => (bound(BuiltIn::NumSubgroups), Type::U32, subgroups),
            _ => return Err(unknown("built-in value", text, span, BUILTIN_VALUES)),
        };
        self.require_extension(extension, span)?;
        ensure!(
            *ty == expected || text != "clip_distances",
            span,
            "'{text}' must be an 'array<f32, N>' with N from 1 to {MAX_CLIP_DISTANCES}, and is declared as '{ty}'"
        );
        ensure!(*ty == expected, span, "'{text}' must be a '{expected}', and is declared as '{ty}'");
        Ok(io)
    }
}
