//! The steps of a buffer's life that must keep their order with the queue's work.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::resource::{self, BufferDescriptor};
use wgpu::wgt::{BufferUsages, COPY_BUFFER_ALIGNMENT, MAP_ALIGNMENT, MapMode};

use super::spares::Spares;
use super::{Queue, direct, patcher};
use crate::error::{Fault, Outcome, checked, invalid};
use crate::generated::idl::ErrorFilter;
use crate::memory::mapping::{MappingCell, Memory};
use crate::memory::upload::Upload;
use crate::process::driver::labels;
use crate::resources::{Buffer, Tenancy, explain};
use crate::wire::batch::InlineBytes;

/// A large buffer's contents go to the GPU in pieces of this size, so that the staging memory stays small.
const PIECE: u64 = 2 << 20;

pub struct NewBuffer {
    pub size: u64,
    /// The script's.
    pub usage: BufferUsages,
    /// That, with what the rules need.
    pub raw_usage: BufferUsages,
    pub mapped_at_creation: bool,
    pub mapping: Option<MappingCell>,
}

/// All that a script left in a buffer that was mapped at creation.
pub enum Contents {
    Small(InlineBytes),
    Large(Arc<Memory>),
}

#[derive(Clone, Copy)]
pub struct MapRequest {
    pub mode: MapMode,
    pub offset: u64,
    pub size: u64,
    pub request: u32,
}

impl Queue {
    /// `label` is marked.
    pub fn make_buffer(&mut self, label: &str, new: NewBuffer) -> Result<Rc<Buffer>, Fault> {
        let NewBuffer { size, usage, mut raw_usage, mapped_at_creation, mapping } = new;
        // A spare one would keep its first name.
        let is_reusable = Spares::can_serve(size, usage) && !labels::are_on();
        let device = self.submissions.device();
        // wgpu would stage what is mapped at creation in fresh memory, so that is one of our writes instead.
        let is_mapped_by_wgpu = mapped_at_creation && usage.contains(BufferUsages::MAP_WRITE);
        if is_reusable || (mapped_at_creation && !is_mapped_by_wgpu && !usage.is_empty()) {
            raw_usage |= BufferUsages::COPY_DST;
        }
        if usage.contains(BufferUsages::COPY_DST) {
            raw_usage = patcher::usage(raw_usage);
        }
        let raw_usage = direct::usage(device, raw_usage);
        let spare = is_reusable.then(|| self.spares.take(size, raw_usage)).flatten();
        let is_reused = spare.is_some();
        let raw = spare.map_or_else(
            || {
                let label =
                    if is_reusable { self.reporter.labels().anonymous().into() } else { label.into() };
                self.create_raw(&BufferDescriptor {
                    label: Some(label),
                    size,
                    usage: raw_usage,
                    mapped_at_creation: is_mapped_by_wgpu,
                })
            },
            Ok,
        )?;
        let tenancy = is_reusable.then(|| Tenancy::begin(&raw, label, is_reused));
        let buffer = Rc::new(Buffer::new(raw, tenancy, usage, mapping, mapped_at_creation));
        if is_reused && !mapped_at_creation {
            self.pending.add_stale(buffer.clone());
            self.flush_if_full();
        }
        Ok(buffer)
    }

    fn create_raw(&mut self, descriptor: &BufferDescriptor) -> Result<Arc<resource::Buffer>, Fault> {
        let create = |queue: &mut Self| match &mut queue.heap {
            Some(heap) => heap.create(queue.submissions.device(), descriptor),
            None => checked(|| queue.submissions.device().create_buffer(descriptor)),
        };
        create(self).or_else(|fault| {
            if fault.kind() != ErrorFilter::OutOfMemory {
                return Err(fault);
            }
            self.free_spares();
            self.stager.free_all(&mut self.submissions);
            create(self)
        })
    }

    /// Unmaps a buffer that was mapped at creation.
    pub fn fill(&mut self, buffer: Rc<Buffer>, contents: Contents) -> Outcome {
        let size = buffer.size();
        if buffer.usage.contains(BufferUsages::MAP_WRITE) {
            let memory = Memory::of(buffer.raw(), 0..size)?;
            let copied = match &contents {
                Contents::Small(bytes) => memory.write(0, bytes),
                Contents::Large(source) => memory.write_from(0, source, 0..size),
            };
            drop(memory);
            buffer.unmap()?;
            return copied.ok_or_else(|| invalid!("the mapping is larger than the buffer"));
        }
        buffer.unmap()?;
        let memory = match contents {
            Contents::Small(bytes) => {
                self.write_small(buffer, 0, &bytes);
                return Ok(());
            }
            Contents::Large(memory) => memory,
        };
        // The last piece takes the memory itself, and so can recycle it.
        let mut pieces =
            (0..size).step_by(PIECE as usize).zip(std::iter::repeat_n(memory, size.div_ceil(PIECE) as usize));
        let written = pieces.try_for_each(|(start, memory)| {
            self.write_piece(buffer.clone(), start, Upload::Mapped(memory, start..size.min(start + PIECE)))
        });
        // It must not be left with what an earlier buffer had.
        written.inspect_err(|_| self.pending.add_stale(buffer))
    }

    /// The rest of `mapAsync`, for a buffer that is not mapped and has the usage. It answers the request.
    pub fn map_for_script(&mut self, buffer: Rc<Buffer>, map: MapRequest) -> Outcome {
        let MapRequest { offset, size, request, .. } = map;
        let is_valid = !buffer.is_destroyed()
            && offset.is_multiple_of(MAP_ALIGNMENT)
            && size.is_multiple_of(COPY_BUFFER_ALIGNMENT)
            && offset.checked_add(size).is_some_and(|end| end <= buffer.size());
        if !is_valid {
            // wgpu is to find the mistake, and must have heard of a `destroy()`.
            self.flush();
            return self.start_map(buffer, map);
        }
        buffer.begin_map(request);
        self.behind_backlog(
            move |queue| if buffer.awaits_map(request) { queue.start_map(buffer, map) } else { Ok(()) },
        )
    }

    fn start_map(
        &mut self,
        buffer: Rc<Buffer>,
        MapRequest { mode, offset, size, request }: MapRequest,
    ) -> Outcome {
        let submission = match self.map(buffer.raw(), mode, offset, size) {
            Ok(submission) => submission,
            Err(fault) => {
                let fault = explain::buffer::mapping(fault, &buffer, offset, size);
                self.reporter.answer(request, &Err(fault.clone()));
                return buffer.unmap().and(Err(fault));
            }
        };
        buffer.begin_map(request);
        buffer.note_map_started();
        self.after(submission, move |reporter| {
            if buffer.awaits_map(request) {
                reporter.answer(request, &buffer.finish_map(offset..offset + size));
            }
        });
        Ok(())
    }

    pub fn destroy(&mut self, buffer: Rc<Buffer>) -> Outcome {
        if !buffer.destroy()? {
            return Ok(());
        }
        let is_needed = self.backlog.uses(&buffer);
        let release = move |queue: &mut Self| {
            let Some(raw) = buffer.release() else {
                queue.stager.note_destroyed(&mut queue.submissions, buffer.size());
                return queue.turn_over(buffer.size());
            };
            queue.spares.put(raw);
            Ok(())
        };
        if is_needed { self.behind_backlog(release) } else { release(self) }
    }

    pub fn has_spares(&self) -> bool {
        !self.spares.is_empty()
    }

    pub fn free_spares(&mut self) {
        self.spares.clear();
    }
}
