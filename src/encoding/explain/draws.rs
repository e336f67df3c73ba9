//! The commands that a render pass and a bundle have beyond their bindings: state, and draws.

use wgpu::wgc::binding_model::BindingError;
use wgpu::wgc::command::{DrawError, Rect, RenderCommandError};
use wgpu::wgc::resource::Buffer;
use wgpu::wgt::{IndexFormat, VertexStepMode};

use super::scene::{Bound, BufferRange};
use super::{Scene, bindings, conflicts, immediates, targets};
use crate::encoding::{ComputeCommand, DrawCommand, Step};
use crate::error::terms::{count, term};
use crate::error::{Fault, Named, invalid};
use crate::generated::limits::Limit;

pub(super) fn command(error: &RenderCommandError, scene: &Scene) -> Option<Fault> {
    use RenderCommandError::*;
    Some(match *error {
        BindGroupIndexOutOfRange(ref error) => bindings::index_too_large(error.index, error.max),
        VertexBufferIndexOutOfRange { index, max } => {
            invalid!("slot is {index}, and must be less than maxVertexBuffers, which is {max}")
                .needs_limit(Limit::MaxVertexBuffers, u64::from(index) + 1)
        }
        UnalignedVertexBuffer { offset, .. } => invalid!("offset is {offset}, and must be a multiple of 4"),
        UnalignedIndexBuffer { offset, alignment } => {
            let format = term(scene.bound().index_buffer?.1);
            invalid!("offset is {offset}, and must be a multiple of {alignment}, the bytes of a {format} index")
        }
        IncompatiblePipelineTargets(_) => targets::differ(scene)?,
        IncompatibleDepthAccess(_) => writes_read_only(scene, "depth", "has depthWriteEnabled: true")?
            .fix("use a pipeline with depthWriteEnabled: false, or leave depthReadOnly out"),
        IncompatibleStencilAccess(_) => writes_read_only(scene, "stencil", "writes to the stencil")?
            .fix("use a pipeline whose stencilWriteMask is 0 or whose stencil operations are all 'keep', or leave stencilReadOnly out"),
        ResourceUsageCompatibility(_) => conflicts::in_pass(scene)?,
        ImmediateData(ref error) => immediates::explain(error)?,
        BindingError(ref error) => buffer_range(error, scene)?,
        InvalidViewportRectSize { w, h, max } => {
            let (member, value) = if (0.0..=max as f32).contains(&w) { ("height", h) } else { ("width", w) };
            let fault = invalid!("{member} is {value}, and must be from 0 to maxTextureDimension2D, which is {max}");
            if value < 0.0 { fault } else { fault.needs_limit(Limit::MaxTextureDimension2D, value.ceil() as u64) }
        }
        InvalidViewportRectPosition { rect: Rect { x, y, w, h }, min, max } => {
            let (start, length, a, b) = if x < min || x + w > max { ("x", "width", x, w) } else { ("y", "height", y, h) };
            invalid!(
                "{start} is {a} and {start} + {length} is {}, and both must be from {min} to {max}, within twice maxTextureDimension2D",
                a + b
            )
        }
        InvalidViewportDepth(min, max) => match [("minDepth", min), ("maxDepth", max)].into_iter().find(|(_, it)| !(0.0..=1.0).contains(it)) {
            Some((member, value)) => invalid!("{member} is {value}, and must be from 0 to 1"),
            None => invalid!("minDepth is {min}, and must be at most maxDepth, which is {max}")
                .fix("to reverse depth, change the projection and depthCompare"),
        },
        InvalidScissorRect(Rect { x, y, w, h }, size) => {
            let (start, length, a, b, most) = match x.saturating_add(w) > size.width {
                true => ("x", "width", x, w, size.width),
                false => ("y", "height", y, h, size.height),
            };
            let (view, size) = (scene.render_pass()?.views.first()?.name(), format!("{}x{}", size.width, size.height));
            invalid!("{start} {a} + {length} {b} is beyond {most}, the {length} of the attachments: {view} is {size}")
        }
        UnalignedIndirectBufferOffset(_) | IndirectBufferOverrun { .. } => indirect_command(scene)?,
        DestroyedResource(_) | InvalidResource(_) | MissingBufferUsage(_) | MissingTextureUsage(_) | Unimplemented(_) => {
            return None;
        }
        _ => return None,
    })
}

fn writes_read_only(scene: &Scene, aspect: &str, does: &str) -> Option<Fault> {
    Some(invalid!(
        "{} {does}, and {} has {aspect}ReadOnly: true",
        scene.bound().program?.name(),
        scene.noun()
    ))
}

fn buffer_range(error: &BindingError, scene: &Scene) -> Option<Fault> {
    use BindingError::*;
    let buffer = || match scene.last()? {
        Step::Draw(
            DrawCommand::SetIndexBuffer { buffer, .. }
            | DrawCommand::SetVertexBuffer { buffer: Some(buffer), .. },
        ) => Some(format!("the {} of {}", count(buffer.size(), "byte"), buffer.name())),
        Step::Binding(_) | Step::Compute(_) | Step::Draw(_) | Step::Render(_) => None,
    };
    Some(match *error {
        BindingRangeTooLarge { offset, binding_size, .. } => {
            invalid!("offset {offset} + size {binding_size} is beyond {}", buffer()?)
        }
        BindingOffsetTooLarge { offset, .. } | BindingOffsetEqualsSize { offset, .. } => {
            invalid!("offset {offset} is beyond {}", buffer()?)
        }
        UnbindingVertexBufferOffsetNotZero { offset, .. } => {
            invalid!("offset is {offset}, and must be 0 when buffer is null")
        }
        UnbindingVertexBufferSizeNotZero { size, .. } => {
            invalid!("size is {size}, and must be 0 when buffer is null")
        }
        DestroyedResource(_) => return None,
        _ => return None,
    })
}

pub(super) fn draw(error: &DrawError, scene: &Scene) -> Option<Fault> {
    use DrawError::*;
    let bound = scene.bound();
    Some(match *error {
        MissingPipeline(_) => bindings::no_pipeline(&bound),
        IncompatibleBindGroup(_) => bindings::unfit_groups(&bound)?,
        MissingImmediateData { missing } => immediates::unset(&bound, missing)?,
        MissingVertexBuffer { index, .. } => missing_vertex_buffer(&bound, index)?,
        MissingIndexBuffer => bound.unset(invalid!("no index buffer is set"), "setIndexBuffer()"),
        VertexBeyondLimit { slot, .. } => beyond_vertex_buffer(scene, &bound, slot)?,
        InstanceBeyondLimit { slot, .. } => beyond_vertex_buffer(scene, &bound, slot)?,
        IndexBeyondLimit { index_limit, .. } => {
            let Step::Draw(DrawCommand::DrawIndexed { indices, first_index, .. }) = scene.last()? else { return None };
            let (range, format) = bound.index_buffer?;
            invalid!(
                "firstIndex {first_index} + indexCount {indices} is beyond the {} of the index buffer: {} are bound as {}",
                count(index_limit, "index"),
                bound_part(range),
                term(format)
            )
        }
        UnmatchedStripIndexFormat { strip_index_format, buffer_format, .. } => {
            let given = |format: IndexFormat| format!("primitive.stripIndexFormat {}", term(format));
            invalid!(
                "{} draws strips with {}, and the index buffer, {}, is {}",
                bound.program?.name(),
                strip_index_format.map_or("no primitive.stripIndexFormat".into(), given),
                bound.index_buffer?.0.buffer.name(),
                term(buffer_format)
            )
            .fix(format!("give the pipeline stripIndexFormat: {}", term(buffer_format)))
        }
        TooManyBindGroupsPlusVertexBuffers { given, limit } => invalid!(
            "bind groups and vertex buffers take {given} slots, counting empty ones below the last, and maxBindGroupsPlusVertexBuffers is {limit}"
        )
        .needs_limit(Limit::MaxBindGroupsPlusVertexBuffers, given),
        // Each pass starts with a blend constant, and the rest are about mesh shaders.
        MissingBlendConstant | WrongPipelineType { .. } | InvalidGroupSize(_) | MeshPipelineMultiviewLimitsViolated { .. } => {
            return None;
        }
        _ => return None,
    })
}

fn missing_vertex_buffer(bound: &Bound, slot: usize) -> Option<Fault> {
    let pipeline = bound.render_pipeline?;
    let fault = invalid!(
        "no vertex buffer is set at slot {slot}, and {} has vertex.buffers[{slot}]",
        pipeline.name()
    );
    let attribute = pipeline.vertex_buffers.get(slot)?.as_ref()?.attributes.first();
    let declaration =
        attribute.and_then(|it| pipeline.program.stages.first()?.source.input(it.shader_location));
    Some(bound.unset(fault.notes(declaration), &format!("setVertexBuffer({slot}, …)")))
}

fn beyond_vertex_buffer(scene: &Scene, bound: &Bound, slot: u32) -> Option<Fault> {
    let (pipeline, range) = (bound.render_pipeline?, *bound.vertex_buffers.get(&slot)?);
    let layout = pipeline.vertex_buffers.get(slot as usize)?.as_ref()?;
    let Step::Draw(command) = scene.last()? else { return None };
    let (first_name, first, count_name, number) = match (command, layout.step_mode) {
        (&DrawCommand::Draw { vertices, first_vertex, .. }, VertexStepMode::Vertex) => {
            ("firstVertex", first_vertex, "vertexCount", vertices)
        }
        (
            &(DrawCommand::Draw { instances, first_instance, .. }
            | DrawCommand::DrawIndexed { instances, first_instance, .. }),
            VertexStepMode::Instance,
        ) => ("firstInstance", first_instance, "instanceCount", instances),
        _ => return None,
    };
    let last_stride = layout.attributes.iter().map(|it| it.offset + it.format.size()).max().unwrap_or(0);
    let needed = (u64::from(first) + u64::from(number)).saturating_sub(1) * layout.array_stride + last_stride;
    let fault = invalid!(
        "{first_name} {first} + {count_name} {number} needs {} of vertex buffer {slot}, and {} are bound there",
        count(needed, "byte"),
        bound_part(range)
    );
    Some(fault.note(format!(
        "layout: vertex.buffers[{slot}] of {} has arrayStride {} and stepMode {}",
        pipeline.name(),
        layout.array_stride,
        term(layout.step_mode)
    )))
}

/// `48 bytes of GPUBuffer "mesh" from offset 16`
fn bound_part(BufferRange { buffer, offset, size }: BufferRange) -> String {
    let start = if offset == 0 { String::new() } else { format!(" from offset {offset}") };
    format!("{} of {}{start}", count(size, "byte"), buffer.name())
}

pub(super) fn indirect_command(scene: &Scene) -> Option<Fault> {
    match scene.last()? {
        Step::Compute(ComputeCommand::DispatchIndirect { buffer, offset, .. }) => {
            Some(indirect_offset(buffer, *offset, 3))
        }
        Step::Draw(DrawCommand::DrawIndirect { buffer, offset }) => Some(indirect_offset(buffer, *offset, 4)),
        Step::Draw(DrawCommand::DrawIndexedIndirect { buffer, offset }) => {
            Some(indirect_offset(buffer, *offset, 5))
        }
        Step::Binding(_) | Step::Compute(_) | Step::Draw(_) | Step::Render(_) => None,
    }
}

/// For an `offset` at which `buffer` cannot have that many `arguments`.
#[cold]
pub fn indirect_offset(buffer: &Buffer, offset: u64, arguments: u64) -> Fault {
    if !offset.is_multiple_of(4) {
        return invalid!("indirectOffset is {offset}, and must be a multiple of 4");
    }
    invalid!(
        "indirectOffset {offset} + {} bytes, for {arguments} arguments, is beyond the {} of {}",
        4 * arguments,
        count(buffer.size(), "byte"),
        buffer.name()
    )
}
