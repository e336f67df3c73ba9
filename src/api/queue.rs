//! <https://gpuweb.github.io/gpuweb/#gpuqueue>

use std::sync::Arc;

use napi::Env;
use napi::bindgen_prelude::ObjectFinalize;
use napi_derive::napi;
use wgpu::wgc::resource;
use wgpu::wgt::{self, TextureUsages};

use crate::api::buffer::GPUBuffer;
use crate::api::command_buffer::GPUCommandBuffer;
use crate::api::device::GPUDevice;
use crate::encoding;
use crate::error::{Fault, Outcome, invalid};
use crate::generated::idl::{Extent3DDict, TexelCopyBufferLayout, TexelCopyTextureInfo};
use crate::image::ImageUpload;
use crate::memory::footprint::Footprint;
use crate::memory::staging::StagingPool;
use crate::memory::upload::{Bytes, Upload};
use crate::resources::explain::{Region, Rows, Store, Transfer, out_of_memory};
use crate::rules::texture_copy::Side;
use crate::rules::{depth_layers, row_gaps};
use crate::timeline::{DeviceLink, Timeline};
use crate::wire::batch::{Data, Id};

/// The wgpu queue lives on the device thread: dropping it waits for the GPU, which a finalizer must not.
#[napi(js_name = "GPUQueue", custom_finalize)]
pub struct GPUQueue {
    link: Arc<DeviceLink>,
    pool: Arc<StagingPool>,
    footprint: Footprint,
}

/// About what an empty device takes. Counting it has devices that were dropped collected, threads and all.
const DEVICE_BYTES: f64 = (8 << 20) as f64;

impl ObjectFinalize for GPUQueue {
    fn finalize(mut self, env: Env) -> napi::Result<()> {
        self.footprint.release(&env);
        Ok(())
    }
}

#[napi]
impl GPUQueue {
    #[napi(constructor, catch_unwind)]
    pub fn new(env: Env, device: &GPUDevice) -> napi::Result<Self> {
        Ok(Self {
            link: device.link().clone(),
            pool: device.pool().clone(),
            footprint: Footprint::new(&env, DEVICE_BYTES)?,
        })
    }

    /// Says that the device has ended.
    #[napi(catch_unwind)]
    pub fn discount(&mut self, env: Env) {
        self.footprint.release(&env);
    }

    /// Copies data that is too large for a batch. Gives its ticket, or nothing if memory has run out.
    #[napi(catch_unwind)]
    pub fn upload(&self, bytes: &[u8], for_buffer: bool) -> Option<u32> {
        Some(self.link.attach(Upload::copy_of(bytes, &self.pool, for_buffer)?, bytes.len()))
    }
}

impl GPUQueue {
    pub fn submit(t: &mut Timeline, ids: Vec<Id<GPUCommandBuffer>>) -> Outcome {
        // Every one is spent, even if another fails.
        let take = |(index, id)| match t.objects.take(id) {
            Ok(buffer) => Ok(*buffer),
            Err(fault) => Err(fault.member(format!("commandBuffers[{index}]"))),
        };
        let taken: Vec<_> = ids.into_iter().enumerate().map(take).collect();
        encoding::submit(t, taken.into_iter().collect::<Result<Vec<_>, _>>()?)
    }

    pub fn on_submitted_work_done(t: &mut Timeline, request: u32) -> Outcome {
        t.queue.behind_backlog(move |queue| {
            let submission = queue.all_work();
            queue.after(submission, move |reporter| reporter.answer(request, &Ok(())));
            Ok(())
        })
    }

    pub fn write_buffer(t: &mut Timeline, id: Id<GPUBuffer>, offset: u64, data: Data) -> Outcome {
        let Data::Inline(bytes) = data else { return Err(invalid!("a large write must come in pieces")) };
        let buffer = t.objects.share(id)?;
        t.queue.validate_write(&buffer, offset, bytes.len() as u64)?;
        t.queue.write_small(buffer, offset, &bytes);
        Ok(())
    }

    /// The piece from `start` of a write of `size` bytes. All its pieces pass or fail together, with one error.
    pub fn write_buffer_piece(
        t: &mut Timeline,
        id: Id<GPUBuffer>,
        offset: u64,
        size: u64,
        start: u64,
        ticket: u32,
    ) -> Outcome {
        let piece: Upload = t.link().redeem(ticket)?;
        let validated = t
            .objects
            .share(id)
            .and_then(|buffer| t.queue.validate_write(&buffer, offset, size).map(|()| buffer));
        match validated {
            Ok(buffer) => t
                .queue
                .write_piece(buffer, offset + start, piece)
                .map_err(|fault| out_of_memory(fault, "an upload", size)),
            Err(fault) if start == 0 => Err(fault),
            Err(_) => Ok(()),
        }
    }

    /// `data` is the part of the script's `length` bytes that the write can read, and starts `skipped` bytes into them.
    pub fn write_texture(
        t: &mut Timeline,
        destination: TexelCopyTextureInfo,
        data: Data,
        skipped: u64,
        length: u64,
        layout: TexelCopyBufferLayout,
        size: Extent3DDict,
    ) -> Outcome {
        let TexelCopyBufferLayout { bytes_per_row, offset, rows_per_image } = layout;
        let layout = wgt::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image };
        let (bytes, size) = (Bytes::of(data, t.link())?, size.into());
        let store = Store::Data(length);
        let target = resolve_destination(t, &destination, TextureUsages::COPY_DST)?;
        let trimmed = wgt::TexelCopyBufferLayout { offset: offset.saturating_sub(skipped), ..layout };
        write_texels(t, target, bytes, &trimmed, size).or_else(|fault| {
            let info = &resolve_destination(t, &destination, TextureUsages::empty())?;
            let region = Region { member: "destination", info, size_member: "size", size };
            let transfer = Transfer::Rows(Rows { member: "dataLayout", layout, store, region });
            Err(transfer.explain_write(fault, t.objects.get(destination.texture)?))
        })
    }

    pub fn copy_external_image_to_texture(
        t: &mut Timeline,
        source: u32,
        destination: TexelCopyTextureInfo,
        size: Extent3DDict,
    ) -> Outcome {
        let (upload, size): (ImageUpload, _) = (t.link().redeem(source)?, size.into());
        let target =
            resolve_destination(t, &destination, TextureUsages::COPY_DST | TextureUsages::RENDER_ATTACHMENT)?;
        upload.run(t, target, size).or_else(|fault| {
            let info = &resolve_destination(t, &destination, TextureUsages::empty())?;
            let transfer =
                Transfer::Image(Region { member: "destination", info, size_member: "copySize", size });
            Err(transfer.explain_write(fault, t.objects.get(destination.texture)?))
        })
    }
}

fn resolve_destination(
    t: &Timeline,
    destination: &TexelCopyTextureInfo,
    usage: TextureUsages,
) -> Result<wgt::TexelCopyTextureInfo<Arc<resource::Texture>>, Fault> {
    destination.resolve(&t.objects, usage).map_err(|fault| fault.member("destination.texture"))
}

/// Gives wgpu the write in a form that it gets right.
fn write_texels(
    t: &mut Timeline,
    target: Side,
    bytes: Bytes,
    layout: &wgt::TexelCopyBufferLayout,
    size: wgt::Extent3d,
) -> Outcome {
    if let Some((packed, layout)) = row_gaps::packed(t.device(), &target, &bytes, layout, size) {
        return t.queue.write_texture(target, packed, &layout, &size);
    }
    let mut layers = depth_layers::apart(t.device(), &target, &bytes, layout, size)
        .into_iter()
        .map(|layer| t.queue.write_texture(layer.destination, layer.bytes, &layer.layout, &layer.size));
    if let Some(Ok(())) = layers.next() {
        return layers.collect();
    }
    drop(layers);
    // This also reports a mistake, as one of the whole.
    t.queue.write_texture(target, bytes, layout, &size)
}
