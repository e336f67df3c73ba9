//! <https://gpuweb.github.io/gpuweb/#gpucommandencoder>
//!
//! The JS face knows when an encoder has ended, and sends no more of its commands.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::resource::{self, Labeled};
use wgpu::wgt::{self, CommandEncoderDescriptor, TextureUsages};

use crate::api::buffer::GPUBuffer;
use crate::api::command_buffer::GPUCommandBuffer;
use crate::api::query_set::GPUQuerySet;
use crate::encoding::Encoder;
use crate::error::{Fault, Outcome, checked, ensure};
use crate::generated::idl::{Extent3DDict, TexelCopyBufferInfo, TexelCopyTextureInfo};
use crate::timeline::Timeline;
use crate::timeline::objects::{Interface, Objects};
use crate::wire::batch::Id;

interface!(GPUCommandEncoder as "GPUCommandEncoder" wraps Rc<Encoder>);

/// Records a command. If it fails, the encoder is invalid, and the error waits for `finish()`.
fn record(t: &Timeline, id: Id<GPUCommandEncoder>, command: impl FnOnce(&Encoder) -> Outcome) -> Outcome {
    if let Ok(encoder) = t.objects.get(id) {
        encoder.record(t.reporter().method(), command);
    }
    Ok(())
}

impl GPUCommandEncoder {
    pub fn create(t: &mut Timeline, id: Id<Self>, label: String) -> Outcome {
        t.create(id, &label, |t, label| {
            let raw = checked(|| {
                t.device().create_command_encoder(&CommandEncoderDescriptor { label: Some(label.into()) })
            })?;
            Ok(Rc::new(Encoder::new(raw)))
        })
    }

    pub fn copy_buffer_to_buffer(
        t: &mut Timeline,
        id: Id<Self>,
        source: Id<GPUBuffer>,
        source_offset: u64,
        destination: Id<GPUBuffer>,
        destination_offset: u64,
        size: Option<u64>,
    ) -> Outcome {
        record(t, id, |encoder| {
            let (source, destination) = (t.objects.buffer(source)?, t.objects.buffer(destination)?);
            encoder.raw.copy_buffer_to_buffer(source, source_offset, destination, destination_offset, size);
            Ok(())
        })
    }

    pub fn copy_buffer_to_texture(
        t: &mut Timeline,
        id: Id<Self>,
        source: TexelCopyBufferInfo,
        destination: TexelCopyTextureInfo,
        size: Extent3DDict,
    ) -> Outcome {
        record(t, id, |encoder| {
            encoder.raw.copy_buffer_to_texture(
                &source.resolve(&t.objects)?,
                &destination.resolve(&t.objects)?,
                &size.into(),
            );
            Ok(())
        })
    }

    pub fn copy_texture_to_buffer(
        t: &mut Timeline,
        id: Id<Self>,
        source: TexelCopyTextureInfo,
        destination: TexelCopyBufferInfo,
        size: Extent3DDict,
    ) -> Outcome {
        record(t, id, |encoder| {
            encoder.raw.copy_texture_to_buffer(
                &copy_source(&t.objects, &source)?,
                &destination.resolve(&t.objects)?,
                &size.into(),
            );
            Ok(())
        })
    }

    pub fn copy_texture_to_texture(
        t: &mut Timeline,
        id: Id<Self>,
        source: TexelCopyTextureInfo,
        destination: TexelCopyTextureInfo,
        size: Extent3DDict,
    ) -> Outcome {
        record(t, id, |encoder| {
            encoder.raw.copy_texture_to_texture(
                &copy_source(&t.objects, &source)?,
                &destination.resolve(&t.objects)?,
                &size.into(),
            );
            Ok(())
        })
    }

    pub fn clear_buffer(
        t: &mut Timeline,
        id: Id<Self>,
        buffer: Id<GPUBuffer>,
        offset: u64,
        size: Option<u64>,
    ) -> Outcome {
        record(t, id, |encoder| {
            encoder.raw.clear_buffer(t.objects.buffer(buffer)?, offset, size);
            Ok(())
        })
    }

    pub fn resolve_query_set(
        t: &mut Timeline,
        id: Id<Self>,
        query_set: Id<GPUQuerySet>,
        first: u32,
        count: u32,
        destination: Id<GPUBuffer>,
        offset: u64,
    ) -> Outcome {
        record(t, id, |encoder| {
            encoder.raw.resolve_query_set(
                t.objects.get(query_set)?.queries()?,
                first,
                count,
                t.objects.buffer(destination)?,
                offset,
            );
            Ok(())
        })
    }

    pub fn push_debug_group(t: &mut Timeline, id: Id<Self>, _label: String) -> Outcome {
        record(t, id, |encoder| encoder.debug_groups.push())
    }

    pub fn pop_debug_group(t: &mut Timeline, id: Id<Self>) -> Outcome {
        record(t, id, |encoder| encoder.debug_groups.pop())
    }

    pub fn insert_debug_marker(t: &mut Timeline, id: Id<Self>, _label: String) -> Outcome {
        record(t, id, |_| Ok(()))
    }

    pub fn finish(t: &mut Timeline, created: Id<GPUCommandBuffer>, id: Id<Self>, label: String) -> Outcome {
        let encoder = t.objects.take(id);
        t.create(created, &label, |_, label| {
            let encoder = encoder?;
            encoder.finish(label).map_err(|fault| fault.about(Self::NAME, encoder.raw.label()))
        })
    }
}

fn copy_source(
    objects: &Objects,
    source: &TexelCopyTextureInfo,
) -> Result<wgt::TexelCopyTextureInfo<Arc<resource::Texture>>, Fault> {
    let texture = objects.get(source.texture)?;
    ensure!(
        texture.usage.contains(TextureUsages::COPY_SRC),
        "the usage of GPUTexture{} lacks COPY_SRC",
        texture.raw.label()
    );
    source.resolve(objects)
}

impl TexelCopyBufferInfo {
    fn resolve(&self, objects: &Objects) -> Result<wgt::TexelCopyBufferInfo<Arc<resource::Buffer>>, Fault> {
        let Self { offset, bytes_per_row, rows_per_image, buffer } = *self;
        let layout = wgt::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image };
        Ok(wgt::TexelCopyBufferInfo { buffer: objects.buffer(buffer)?, layout })
    }
}
