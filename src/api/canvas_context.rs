//! <https://gpuweb.github.io/gpuweb/#canvas-context>
//!
//! The drawing buffer is the current texture until that expires, and from then on a copy of it that no
//! script can reach.

use std::sync::Arc;

use wgpu::wgc::resource::{self, BufferDescriptor};
use wgpu::wgt::{self, BufferUsages, MapMode, TextureUsages};

use crate::api::texture::GPUTexture;
use crate::error::{Fault, Outcome, checked, invalid};
use crate::generated::idl::TextureDescriptor;
use crate::image::Readback;
use crate::memory::mapping::Memory;
use crate::resources::Texture;
use crate::resources::destroy_texture;
use crate::resources::explain::out_of_memory;
use crate::timeline::Timeline;
use crate::timeline::queue::Submission;
use crate::wire::batch::Id;

/// A context keeps its state in JS, so it has commands but no handle.
pub struct GPUCanvasContext;

fn create(t: &Timeline, label: &str, descriptor: TextureDescriptor) -> Result<Texture, Fault> {
    if descriptor.usage == 0 {
        let fault = invalid!("usage is 0, and must have at least one GPUTextureUsage flag");
        return Err(fault.fix("leave usage out for the default, GPUTextureUsage.RENDER_ATTACHMENT"));
    }
    let texture = GPUTexture::make(t, label, descriptor, TextureUsages::COPY_SRC, "canvas")?;
    Ok(Texture { maker: Texture::OF_CANVAS, ..texture })
}

impl GPUCanvasContext {
    pub fn configure(t: &mut Timeline, descriptor: TextureDescriptor) -> Outcome {
        create(t, "", descriptor).map(drop)
    }

    pub fn get_current_texture(
        t: &mut Timeline,
        id: Id<GPUTexture>,
        descriptor: TextureDescriptor,
    ) -> Outcome {
        // The label is only for messages.
        t.create(id, "canvas texture", |t, label| create(t, label, descriptor))
    }

    pub fn expire(t: &mut Timeline, id: Id<GPUTexture>) -> Outcome {
        let Ok(raw) = t.objects.get(id).map(|texture| texture.raw.clone()) else { return Ok(()) };
        let copy = duplicate(t, &raw);
        destroy_texture(&raw);
        t.objects.get(id)?.expired_contents.set(copy?).map_err(|_| invalid!("the texture has expired before"))
    }

    /// Fills in an image with the drawing buffer. That of an invalid texture stays transparent black.
    pub fn read(t: &mut Timeline, id: Id<GPUTexture>, readback: u32, request: u32) -> Outcome {
        let readback: Readback = t.link().redeem(readback)?;
        let source = t
            .objects
            .get(id)
            .ok()
            .map(|texture| texture.expired_contents.get().unwrap_or(&texture.raw).clone());
        let reading = source.map(|source| start_reading(t, &source, readback.row_size()));
        let mapped = if let Some(Ok(reading)) = &reading { reading.mapped } else { 0 };
        let size = reading.iter().flatten().flat_map(|it| &it.bands).map(|band| band.buffer.size()).sum();
        t.queue.after(mapped, move |reporter| {
            if let Some(reading) = reading {
                readback.fill(|rows| finish_reading(&reading?.bands, rows));
            }
            reporter.answer(request, &Ok(()));
        });
        t.queue.hold_result(size);
        Ok(())
    }
}

fn at_row(texture: &Arc<resource::Texture>, y: u32) -> wgt::TexelCopyTextureInfo<Arc<resource::Texture>> {
    let origin = wgt::Origin3d { x: 0, y, z: 0 };
    wgt::TexelCopyTextureInfo {
        texture: texture.clone(),
        mip_level: 0,
        origin,
        aspect: wgt::TextureAspect::All,
    }
}

fn duplicate(t: &mut Timeline, source: &Arc<resource::Texture>) -> Result<Arc<resource::Texture>, Fault> {
    let mut descriptor = source.descriptor().map_label_and_view_formats(|_| None, |_| Vec::new());
    descriptor.usage = TextureUsages::COPY_SRC | TextureUsages::COPY_DST;
    let copy = checked(|| t.device().create_texture(&descriptor)).map_err(|fault| {
        out_of_memory(fault, "a canvas's picture", descriptor.theoretical_memory_footprint())
    })?;
    t.queue.submit_own(|encoder| {
        encoder.copy_texture_to_texture(&at_row(source, 0), &at_row(&copy, 0), &descriptor.size)
    })?;
    Ok(copy)
}

/// Some rows of a texture, in a buffer that is being mapped. A large canvas does not fit in one buffer.
struct Band {
    buffer: Arc<resource::Buffer>,
    stride: u32,
}

struct Reading {
    bands: Vec<Band>,
    /// The submission after which they are all mapped.
    mapped: Submission,
}

fn start_reading(
    t: &mut Timeline,
    source: &Arc<resource::Texture>,
    row_size: usize,
) -> Result<Reading, Fault> {
    let size = source.descriptor().size;
    let stride = (row_size as u32).next_multiple_of(wgt::COPY_BYTES_PER_ROW_ALIGNMENT);
    let most_rows =
        (t.device().limits().max_buffer_size / u64::from(stride)).clamp(1, size.height.into()) as u32;
    let (mut bands, mut mapped) = (Vec::new(), 0);
    for y in (0..size.height).step_by(most_rows as usize) {
        let height = most_rows.min(size.height - y);
        let buffer = checked(|| {
            t.device().create_buffer(&BufferDescriptor {
                label: None,
                size: u64::from(stride) * u64::from(height),
                usage: BufferUsages::MAP_READ | BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        })?;
        let layout =
            wgt::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
        let target = wgt::TexelCopyBufferInfo { buffer: buffer.clone(), layout };
        let extent = wgt::Extent3d { height, ..size };
        t.queue.submit_own(|encoder| encoder.copy_texture_to_buffer(&at_row(source, y), &target, &extent))?;
        mapped = t.queue.map(&buffer, MapMode::Read, 0, buffer.size())?;
        bands.push(Band { buffer, stride });
    }
    Ok(Reading { bands, mapped })
}

fn finish_reading<'a>(bands: &[Band], mut rows: impl Iterator<Item = &'a mut [u8]>) -> Outcome {
    for Band { buffer, stride } in bands {
        let memory = Memory::of(buffer, 0..buffer.size())?;
        for (offset, row) in (0..buffer.size()).step_by(*stride as usize).zip(&mut rows) {
            memory.read(offset, row).ok_or_else(|| invalid!("a row is outside its buffer"))?;
        }
    }
    Ok(())
}
