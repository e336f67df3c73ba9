//! <https://gpuweb.github.io/gpuweb/#gpurendercommandsmixin>

use wgpu::wgt::{BufferUsages, IndexFormat};

use crate::api::buffer::GPUBuffer;
use crate::api::render_pipeline::GPURenderPipeline;
use crate::encoding::{DrawCommand, Pass, Recording, arguments, nullable, record};
use crate::error::{Named, Outcome, ensure};
use crate::pipeline::RenderPipeline;
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;
use crate::wire::batch::Id;

/// A render pass or a render bundle encoder.
pub trait DrawRecording: Recording {
    fn enqueue(&mut self, command: DrawCommand);

    /// The specification's `[[drawCount]]`.
    fn draw_count(&mut self) -> &mut u64;

    /// Is told of each pipeline that is set.
    fn note_pipeline(&mut self, pipeline: &RenderPipeline);
}

pub trait GPURenderCommandsMixin<R: DrawRecording>: Interface<Object = Pass<R>> + Sized {
    fn set_pipeline(t: &mut Timeline, id: Id<Self>, pipeline: Id<GPURenderPipeline>) -> Outcome {
        let arguments = || t.objects.name(pipeline);
        record(t, id, arguments, |pass| {
            let pipeline = t.objects.share(pipeline)?;
            ensure!(
                !pipeline.fits_no_pass,
                "{} has multisample.count 4 and a target whose format cannot be multisampled, so it fits no pass",
                pipeline.name()
            );
            pass.common().set_pipeline(&pipeline.program);
            pass.note_pipeline(&pipeline);
            pass.enqueue(DrawCommand::SetPipeline(pipeline));
            Ok(())
        })
    }

    fn set_index_buffer(
        t: &mut Timeline,
        id: Id<Self>,
        buffer: Id<GPUBuffer>,
        format: IndexFormat,
        offset: u64,
        size: Option<u64>,
    ) -> Outcome {
        let arguments = || arguments![t.objects.name(buffer), format, offset, size];
        record(t, id, arguments, |pass| {
            let buffer = t.objects.buffer(buffer, BufferUsages::INDEX)?;
            pass.enqueue(DrawCommand::SetIndexBuffer { buffer, format, offset, size });
            Ok(())
        })
    }

    fn set_vertex_buffer(
        t: &mut Timeline,
        id: Id<Self>,
        slot: u32,
        buffer: Option<Id<GPUBuffer>>,
        offset: u64,
        size: Option<u64>,
    ) -> Outcome {
        let arguments = || arguments![slot, nullable(buffer.map(|id| t.objects.name(id))), offset, size];
        record(t, id, arguments, |pass| {
            let buffer = buffer.map(|id| t.objects.buffer(id, BufferUsages::VERTEX)).transpose()?;
            pass.enqueue(DrawCommand::SetVertexBuffer { slot, buffer, offset, size });
            Ok(())
        })
    }

    fn draw(
        t: &mut Timeline,
        id: Id<Self>,
        vertices: u32,
        instances: u32,
        first_vertex: u32,
        first_instance: u32,
    ) -> Outcome {
        let arguments = || arguments![vertices, instances, first_vertex, first_instance];
        record(t, id, arguments, |pass| {
            begin_draw(t, pass)?;
            pass.enqueue(DrawCommand::Draw { vertices, instances, first_vertex, first_instance });
            Ok(())
        })
    }

    fn draw_indexed(
        t: &mut Timeline,
        id: Id<Self>,
        indices: u32,
        instances: u32,
        first_index: u32,
        base_vertex: i32,
        first_instance: u32,
    ) -> Outcome {
        let arguments = || arguments![indices, instances, first_index, base_vertex, first_instance];
        record(t, id, arguments, |pass| {
            begin_draw(t, pass)?;
            pass.enqueue(DrawCommand::DrawIndexed {
                indices,
                instances,
                first_index,
                base_vertex,
                first_instance,
            });
            Ok(())
        })
    }

    fn draw_indirect(t: &mut Timeline, id: Id<Self>, buffer: Id<GPUBuffer>, offset: u64) -> Outcome {
        let arguments = || arguments![t.objects.name(buffer), offset];
        record(t, id, arguments, |pass| {
            begin_draw(t, pass)?;
            let buffer = t.objects.buffer(buffer, BufferUsages::INDIRECT)?;
            pass.enqueue(DrawCommand::DrawIndirect { buffer, offset });
            Ok(())
        })
    }

    fn draw_indexed_indirect(t: &mut Timeline, id: Id<Self>, buffer: Id<GPUBuffer>, offset: u64) -> Outcome {
        let arguments = || arguments![t.objects.name(buffer), offset];
        record(t, id, arguments, |pass| {
            begin_draw(t, pass)?;
            let buffer = t.objects.buffer(buffer, BufferUsages::INDIRECT)?;
            pass.enqueue(DrawCommand::DrawIndexedIndirect { buffer, offset });
            Ok(())
        })
    }
}

/// What every kind of draw does first.
#[inline]
fn begin_draw(t: &Timeline, pass: &mut impl DrawRecording) -> Outcome {
    *pass.draw_count() += 1;
    pass.ready_bindings(t)
}
