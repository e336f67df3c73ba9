//! The user-defined inputs and outputs of a stage, whose types wgpu's errors keep private.

use navigator_gpu_wgsl::Direction;
use wgpu::naga::{Binding, Interpolation, Sampling, Scalar, ScalarKind, TypeInner};

use crate::error::terms::list;
use crate::pipeline::Stage;
use crate::rules::outputs;

pub struct Port {
    pub name: String,
    /// The line that quotes its declaration.
    pub note: String,
    pub scalar: Scalar,
    pub components: u8,
    interpolation: Option<Interpolation>,
    sampling: Option<Sampling>,
}

impl Port {
    pub fn at(stage: Stage, direction: Direction, wanted: u32) -> Option<Self> {
        let declaration =
            stage.find(|shader, kind, name| shader.at_location(kind, name, direction, wanted, None))?;
        let module = stage.lower().ok()?.module;
        let mut values = Vec::new();
        match direction {
            Direction::Output => values = outputs::of(&module),
            Direction::Input => {
                for argument in &module.entry_points.first()?.function.arguments {
                    values.extend(argument.binding.clone().map(|binding| (binding, argument.ty)));
                    if let TypeInner::Struct { members, .. } = &module.types[argument.ty].inner {
                        values.extend(members.iter().filter_map(|it| Some((it.binding.clone()?, it.ty))));
                    }
                }
            }
        }
        let (ty, interpolation, sampling) = values.into_iter().find_map(|(binding, ty)| match binding {
            Binding::Location { location, interpolation, sampling, .. } => {
                (location == wanted).then_some((ty, interpolation, sampling))
            }
            Binding::BuiltIn(_) => None,
        })?;
        let (size, scalar) = module.types[ty].inner.vector_size_and_scalar()?;
        let note = stage.module.source.note(&declaration);
        let components = size.map_or(1, |size| size as u8);
        Some(Self { name: declaration.name, note, scalar, components, interpolation, sampling })
    }

    pub fn ty(&self) -> String {
        type_name(self.scalar, self.components)
    }

    /// `@interpolate(flat, first)`, with the defaults filled in.
    pub fn interpolate(&self) -> String {
        let kind = match self.interpolation {
            Some(Interpolation::Flat | Interpolation::PerVertex) => "flat",
            Some(Interpolation::Linear) => "linear",
            Some(Interpolation::Perspective) | None => "perspective",
        };
        let sampling = match self.sampling {
            Some(Sampling::Center) => ", center",
            Some(Sampling::Centroid) => ", centroid",
            Some(Sampling::Sample) => ", sample",
            Some(Sampling::First) => ", first",
            Some(Sampling::Either) => ", either",
            None => "",
        };
        format!("@interpolate({kind}{sampling})")
    }
}

/// `f32`, or `vec3f`.
pub fn type_name(scalar: Scalar, components: u8) -> String {
    let (alone, suffix) = match scalar.kind {
        ScalarKind::Sint | ScalarKind::AbstractInt => ("i32", 'i'),
        ScalarKind::Uint | ScalarKind::Bool => ("u32", 'u'),
        ScalarKind::Float if scalar.width == 2 => ("f16", 'h'),
        ScalarKind::Float | ScalarKind::AbstractFloat => ("f32", 'f'),
    };
    if components == 1 { alone.into() } else { format!("vec{components}{suffix}") }
}

impl Stage<'_> {
    /// The line that says what the entry point returns at a location.
    pub(super) fn outputs_note(self) -> Option<String> {
        let mut entry_point = self.entry_point()?;
        let found = self.find(|shader, kind, name| shader.locations(kind, name, Direction::Output));
        let ports = found.iter().map(|it| &it.declaration.text);
        entry_point.text += &match found.len() {
            0 => ", which returns nothing at a @location".into(),
            _ => format!(", which returns {}", list(ports, "and")),
        };
        self.note(Some(entry_point))
    }
}
