//! <https://gpuweb.github.io/gpuweb/#gpuqueue>

use std::sync::Arc;

use napi::Env;
use napi::bindgen_prelude::ObjectFinalize;
use napi_derive::napi;
use wgpu::wgc::resource::Labeled;
use wgpu::wgt::{self, BufferSize};

use crate::api::buffer::{Buffer, GPUBuffer};
use crate::api::command_buffer::GPUCommandBuffer;
use crate::api::device::GPUDevice;
use crate::error::{Fault, Outcome, checked, ensure, invalid};
use crate::generated::idl::{Extent3DDict, TexelCopyBufferLayout, TexelCopyTextureInfo};
use crate::image::ImageUpload;
use crate::memory::footprint::Footprint;
use crate::timeline::Timeline;
use crate::timeline::objects::Id;
use crate::timeline::queue::headroom;
use crate::timeline::queue::uploads::{self as upload, Upload};
use crate::wire::batch::Data;
use crate::wire::link::Link;

/// The wgpu queue lives on the device thread: dropping it waits for the GPU, which a finalizer must not.
#[napi(js_name = "GPUQueue", custom_finalize)]
pub struct GPUQueue {
    link: Arc<Link>,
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
        Ok(Self { link: device.link().clone(), footprint: Footprint::new(&env, DEVICE_BYTES)? })
    }

    /// Says that the device has ended.
    #[napi(catch_unwind)]
    pub fn discount(&mut self, env: Env) {
        self.footprint.release(&env);
    }

    /// Copies data that is too large for a batch. Gives its ticket, or nothing if memory has run out.
    #[napi(catch_unwind)]
    pub fn upload(&self, bytes: &[u8], for_buffer: bool) -> Option<u32> {
        Some(self.link.attach(Upload::copy(&self.link, bytes, for_buffer)?, bytes.len()))
    }
}

impl GPUQueue {
    pub fn submit(t: &mut Timeline, ids: Vec<Id<GPUCommandBuffer>>) -> Outcome {
        // Every one is spent, even if another fails.
        let taken: Vec<_> = ids.into_iter().map(|id| t.objects.take(id).map(|raw| *raw)).collect();
        let commands = taken.into_iter().collect::<Result<Vec<_>, _>>()?;
        upload::flush(t);
        t.submit(&commands);
        Ok(())
    }

    pub fn on_submitted_work_done(t: &mut Timeline, request: u32) -> Outcome {
        upload::flush(t);
        let submission = t.queue.on_submitted_work_done(Box::new(|| {}));
        t.after(submission, move |t| t.answer(request, &Ok(())));
        Ok(())
    }

    pub fn write_buffer(t: &mut Timeline, id: Id<GPUBuffer>, offset: u64, data: Data) -> Outcome {
        let Data::Inline(bytes) = data else { return Err(invalid!("a large write must come in pieces")) };
        let buffer = t.objects.share(id)?;
        validate_write(t, &buffer, offset, bytes.len() as u64)?;
        if !bytes.is_empty() {
            upload::gather(t, buffer, offset, &bytes);
        }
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
        let upload: Upload = t.link.redeem(ticket)?;
        match t.objects.share(id).and_then(|buffer| validate_write(t, &buffer, offset, size).map(|()| buffer))
        {
            Ok(buffer) => upload::stage(t, buffer, offset + start, upload),
            Err(fault) if start == 0 => Err(fault),
            Err(_) => Ok(()),
        }
    }

    pub fn write_texture(
        t: &mut Timeline,
        destination: TexelCopyTextureInfo,
        data: Data,
        layout: TexelCopyBufferLayout,
        size: Extent3DDict,
    ) -> Outcome {
        let TexelCopyBufferLayout { bytes_per_row, offset, rows_per_image } = layout;
        let layout = wgt::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image };
        let written = upload::with_bytes(&t.link, data, |bytes| {
            let destination = destination.resolve(&t.objects)?;
            headroom::try_staging(&t.device, bytes.len() as u64)?;
            checked(|| t.queue.write_texture(destination, bytes, &layout, &size.into())).map(|()| bytes.len())
        });
        upload::count(t, written?? as u64);
        Ok(())
    }

    pub fn copy_external_image_to_texture(
        t: &mut Timeline,
        source: u32,
        destination: TexelCopyTextureInfo,
        size: Extent3DDict,
    ) -> Outcome {
        t.link.redeem::<ImageUpload>(source)?.run(t, destination, size)
    }
}

fn validate_write(t: &Timeline, buffer: &Buffer, offset: u64, size: u64) -> Outcome {
    let raw = buffer.raw.clone();
    ensure!(!buffer.destroyed.get(), "GPUBuffer{} has been destroyed", raw.label());
    let outcome = match BufferSize::new(size) {
        Some(size) => t.queue.validate_write_buffer(raw, offset, size).map_err(Fault::from_wgpu),
        None => checked(|| t.queue.write_buffer(raw, offset, &[])),
    };
    outcome.map_err(|fault| fault.about("GPUBuffer", buffer.raw.label()))
}
