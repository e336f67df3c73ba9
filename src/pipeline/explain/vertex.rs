//! `vertex.buffers`, and the vertex shader's inputs.

use navigator_gpu_wgsl::Direction;
use wgpu::naga::{Scalar, ScalarKind};
use wgpu::wgc::validation::InputError;
use wgpu::wgt::VertexFormat;

use super::ports::{Port, type_name};
use super::render_state::RenderDraft;
use super::{above_limit, index_above_limit, numbered};
use crate::error::terms::{count, term};
use crate::error::{Fault, invalid};
use crate::generated::idl::{Enumeration, VertexAttribute};
use crate::generated::limits::Limit;

struct Attribute<'a> {
    path: String,
    array_stride: u64,
    given: &'a VertexAttribute,
}

impl RenderDraft<'_> {
    pub fn stride_too_large(&self, index: usize) -> Option<Fault> {
        let stride = self.descriptor.vertex.buffers.get(index)?.as_ref()?.array_stride;
        let statement = format!("vertex.buffers[{index}].arrayStride is {stride}");
        Some(above_limit(statement, stride, Limit::MaxVertexBufferArrayStride, self.limits))
    }

    pub fn attribute_past_stride(&self) -> Option<Fault> {
        let limit = Limit::MaxVertexBufferArrayStride;
        self.attributes().find_map(|Attribute { path, array_stride, given }| {
            let (offset, size) = (given.offset, given.format.size());
            let end = offset.saturating_add(size);
            let statement = format!(
                "{path} has offset {offset} and format {} ({}), so it ends at {end}",
                term(given.format),
                count(size, "byte")
            );
            let fault = match array_stride {
                0 if end > limit.of(self.limits) => above_limit(statement, end, limit, self.limits),
                1.. if end > array_stride => invalid!("{statement}, past the arrayStride of {array_stride}"),
                _ => return None,
            };
            // An attribute that starts beyond the element is most likely in another part of the buffer.
            Some(fault.fix(match offset >= array_stride {
                true => {
                    "offset is a place within one element; give setVertexBuffer() the place where the \
                     elements start"
                }
                false => "arrayStride is the size in bytes of one whole element, with all of its attributes",
            }))
        })
    }

    pub fn unaligned_attribute(&self) -> Option<Fault> {
        self.attributes().find_map(|Attribute { path, given, .. }| {
            let (offset, alignment) = (given.offset, given.format.size().min(4));
            let padded = offset.checked_next_multiple_of(alignment).filter(|padded| *padded != offset)?;
            Some(
                invalid!(
                    "{path}.offset is {offset}, and must be a multiple of {alignment} for {}",
                    term(given.format)
                )
                .fix(format!(
                    "offset counts bytes; if it is right, pad the element so that the attribute starts at \
                     {padded}"
                )),
            )
        })
    }

    pub fn attribute_location(&self, location: u32) -> Option<Fault> {
        let member = format!("{}.shaderLocation", self.attributes_at(location).next()?.path);
        Some(index_above_limit(member, location, Limit::MaxVertexAttributes, self.limits))
    }

    pub fn repeated_location(&self, location: u32) -> Option<Fault> {
        let mut both = self.attributes_at(location);
        let (first, second) = (both.next()?.path, both.next()?.path);
        Some(invalid!("{first} and {second} both have shaderLocation {location}, and each needs its own"))
    }

    pub fn vertex_input(&self, location: u32, error: &InputError) -> Option<Fault> {
        let input = Port::at(self.vertex, Direction::Input, location)?;
        let (name, ty, fitting) = (&input.name, input.ty(), fitting_format(&input));
        let fault = match error {
            InputError::Missing => {
                let has = match self.attributes().next() {
                    Some(_) => {
                        numbered("shaderLocation", self.attributes().map(|it| it.given.shader_location))
                    }
                    None => "no attributes".into(),
                };
                invalid!(
                    "the vertex shader takes '{name}' at @location({location}), and no attribute in \
                     vertex.buffers has that shaderLocation"
                )
                .note(format!("layout: vertex.buffers has {has}"))
                .fix(format!(
                    "add {{ shaderLocation: {location}, offset, format: {fitting} }} to the attributes of a \
                     buffer"
                ))
            }
            InputError::WrongType(_) => {
                let Attribute { path, given, .. } = self.attributes_at(location).next()?;
                let (format, scalar) = (term(given.format), scalar_of(given.format));
                let fitting = same_size(given.format, &input).unwrap_or(fitting);
                invalid!(
                    "{path}.format is {format}, which gives {} values, and the vertex shader's '{name}' is \
                     {ty}",
                    type_name(scalar, 1)
                )
                .fix(format!(
                    "declare it as {}, or use a format such as {fitting}",
                    type_name(scalar, input.components)
                ))
            }
            InputError::InterpolationMismatch(_)
            | InputError::SamplingMismatch(_)
            | InputError::WrongPerPrimitive { .. } => return None,
            _ => return None,
        };
        Some(fault.note(input.note))
    }

    fn attributes(&self) -> impl Iterator<Item = Attribute<'_>> {
        let buffers = self.descriptor.vertex.buffers.iter().enumerate();
        buffers.filter_map(|(slot, buffer)| Some((slot, buffer.as_ref()?))).flat_map(|(slot, buffer)| {
            buffer.attributes.iter().enumerate().map(move |(index, given)| Attribute {
                path: format!("vertex.buffers[{slot}].attributes[{index}]"),
                array_stride: buffer.array_stride,
                given,
            })
        })
    }

    fn attributes_at(&self, location: u32) -> impl Iterator<Item = Attribute<'_>> {
        self.attributes().filter(move |attribute| attribute.given.shader_location == location)
    }
}

/// What a shader gets from `format`.
fn scalar_of(format: VertexFormat) -> Scalar {
    match format.spelling() {
        name if name.starts_with("uint") => Scalar::U32,
        name if name.starts_with("sint") => Scalar::I32,
        _ => Scalar::F32,
    }
}

/// The format that reads the same 8 or 16 bit numbers as `given`, in the way that `input` takes them.
fn same_size(given: VertexFormat, input: &Port) -> Option<String> {
    let (name, is_float) = (given.spelling(), input.scalar.kind == ScalarKind::Float);
    let [from, to] = if is_float { ["int", "norm"] } else { ["norm", "int"] };
    let is_signed_alike = is_float || name.starts_with('s') == (input.scalar.kind == ScalarKind::Sint);
    let has_twin = name.contains(from) && !name.contains("32") && !name.contains('-');
    (has_twin && is_signed_alike).then(|| format!("'{}'", name.replace(from, to)))
}

/// The format with 32 bits for each of the input's components.
fn fitting_format(input: &Port) -> String {
    let stem = match input.scalar.kind {
        ScalarKind::Sint | ScalarKind::AbstractInt => "sint32",
        ScalarKind::Uint | ScalarKind::Bool => "uint32",
        ScalarKind::Float | ScalarKind::AbstractFloat => "float32",
    };
    if input.components == 1 { format!("'{stem}'") } else { format!("'{stem}x{}'", input.components) }
}
