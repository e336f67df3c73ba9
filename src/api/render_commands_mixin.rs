//! <https://gpuweb.github.io/gpuweb/#gpurendercommandsmixin>

use wgpu::wgc::command::{RenderBundleEncoder, RenderPass};
use wgpu::wgt::IndexFormat;

use crate::api::buffer::GPUBuffer;
use crate::api::render_pipeline::{GPURenderPipeline, RenderPipeline};
use crate::encoding::{Pass, Recording, record};
use crate::error::Outcome;
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;
use crate::wire::batch::Id;

/// wgpu's two encoders of draws. They have the same methods, and share no trait.
pub enum RawEncoder<'a> {
    Pass(&'a mut RenderPass),
    Bundle(&'a mut RenderBundleEncoder),
}

/// A render pass or a render bundle encoder.
pub trait DrawRecording: Recording {
    fn raw(&mut self) -> RawEncoder<'_>;

    /// The specification's `[[drawCount]]`.
    fn draw_count(&mut self) -> &mut u64;

    /// Is told of each pipeline that is set.
    fn note_pipeline(&mut self, pipeline: &RenderPipeline);
}

pub trait GPURenderCommandsMixin<R: DrawRecording>: Interface<Object = Pass<R>> + Sized {
    fn set_pipeline(t: &mut Timeline, id: Id<Self>, pipeline: Id<GPURenderPipeline>) -> Outcome {
        record(t, id, |pass| {
            let pipeline = t.objects.get(pipeline)?;
            pass.common().writes.set_pipeline(pipeline.writing_groups);
            pass.common().layouts.set_pipeline(&pipeline.layout.expected);
            pass.note_pipeline(pipeline);
            let pipeline = pipeline.for_pass()?;
            match pass.raw() {
                RawEncoder::Pass(raw) => raw.set_pipeline(pipeline),
                RawEncoder::Bundle(raw) => raw.set_pipeline(pipeline),
            }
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
        record(t, id, |pass| {
            let buffer = t.objects.buffer(buffer)?;
            match pass.raw() {
                RawEncoder::Pass(raw) => raw.set_index_buffer(buffer, format, offset, size),
                RawEncoder::Bundle(raw) => raw.set_index_buffer(buffer, format, offset, size),
            }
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
        record(t, id, |pass| {
            let buffer = buffer.map(|id| t.objects.buffer(id)).transpose()?;
            match pass.raw() {
                RawEncoder::Pass(raw) => raw.set_vertex_buffer(slot, buffer, offset, size),
                RawEncoder::Bundle(raw) => raw.set_vertex_buffer(slot, buffer, offset, size),
            }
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
        record(t, id, |pass| {
            begin_draw(pass)?;
            match pass.raw() {
                RawEncoder::Pass(raw) => raw.draw(vertices, instances, first_vertex, first_instance),
                RawEncoder::Bundle(raw) => raw.draw(vertices, instances, first_vertex, first_instance),
            }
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
        record(t, id, |pass| {
            begin_draw(pass)?;
            match pass.raw() {
                RawEncoder::Pass(raw) => {
                    raw.draw_indexed(indices, instances, first_index, base_vertex, first_instance)
                }
                RawEncoder::Bundle(raw) => {
                    raw.draw_indexed(indices, instances, first_index, base_vertex, first_instance)
                }
            }
            Ok(())
        })
    }

    fn draw_indirect(t: &mut Timeline, id: Id<Self>, buffer: Id<GPUBuffer>, offset: u64) -> Outcome {
        record(t, id, |pass| {
            begin_draw(pass)?;
            let buffer = t.objects.buffer(buffer)?;
            match pass.raw() {
                RawEncoder::Pass(raw) => raw.draw_indirect(buffer, offset),
                RawEncoder::Bundle(raw) => raw.draw_indirect(buffer, offset),
            }
            Ok(())
        })
    }

    fn draw_indexed_indirect(t: &mut Timeline, id: Id<Self>, buffer: Id<GPUBuffer>, offset: u64) -> Outcome {
        record(t, id, |pass| {
            begin_draw(pass)?;
            let buffer = t.objects.buffer(buffer)?;
            match pass.raw() {
                RawEncoder::Pass(raw) => raw.draw_indexed_indirect(buffer, offset),
                RawEncoder::Bundle(raw) => raw.draw_indexed_indirect(buffer, offset),
            }
            Ok(())
        })
    }
}

/// What every kind of draw does first.
#[inline]
fn begin_draw(pass: &mut impl DrawRecording) -> Outcome {
    *pass.draw_count() += 1;
    pass.common().layouts.check()?;
    pass.common().writes.check()
}
