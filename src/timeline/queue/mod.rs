//! A device's queue, and the only way to wgpu's.
//!
//! Writes to buffers and plain submits wait here, in `PendingWrites` and the `Backlog`. Whatever could observe them,
//! which is another submission, a mapping or the promise that work is done, goes through `flushed` or
//! `behind_backlog`, and so comes after them.

mod backlog;
mod buffers;
pub mod direct;
pub(super) mod fence;
mod headroom;
mod heap;
mod merging;
mod pace;
mod patcher;
mod pending;
mod spares;
mod staged;
mod submissions;

use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::command::{CommandBuffer, CommandEncoder};
use wgpu::wgc::device::{self, Device};
use wgpu::wgc::resource;
use wgpu::wgt::{BufferUsages, Extent3d, MapMode, TexelCopyBufferLayout, TexelCopyTextureInfo};

use self::backlog::Backlog;
pub use self::backlog::Dispatches;
pub use self::buffers::{Contents, MapRequest, NewBuffer};
pub(super) use self::fence::Waiter;
use self::headroom::Turnover;
use self::heap::Heap;
use self::merging::Merged;
pub use self::merging::Work;
pub use self::pace::{Load, Pace};
use self::patcher::Patcher;
use self::pending::PendingWrites;
use self::spares::Spares;
use self::staged::Stager;
pub use self::submissions::Submission;
use self::submissions::Submissions;
use super::Reporter;
use crate::error::{Fault, Named, Outcome, checked, ensure};
use crate::memory::staging::StagingPool;
use crate::memory::upload::Upload;
use crate::process::driver::quirks::Quirk;
use crate::resources::{Buffer, explain};

pub struct Queue {
    pending: PendingWrites,
    backlog: Backlog,
    /// Nothing while the backlog has no submit of the script's.
    merged: Option<Merged>,
    /// Nothing where a dispatch would not run.
    patcher: Option<Patcher>,
    heap: Option<Heap>,
    spares: Spares,
    stager: Stager,
    turnover: Turnover,
    pool: Arc<StagingPool>,
    reporter: Rc<Reporter>,
    submissions: Submissions,
}

impl Queue {
    pub(super) fn new(
        device: Arc<Device>,
        raw: Arc<device::queue::Queue>,
        pool: Arc<StagingPool>,
        reporter: Rc<Reporter>,
    ) -> Self {
        let adapter = device.adapter_info();
        Self {
            pending: PendingWrites::default(),
            backlog: Backlog::default(),
            merged: None,
            patcher: (!Quirk::RunsNoShaders.affects(&adapter)).then(Patcher::default),
            heap: Quirk::FillsBuffersAtOnce.affects(&adapter).then(Heap::default),
            spares: Spares::default(),
            stager: Stager::new(pool.clone()),
            turnover: Turnover::new(&device),
            submissions: Submissions::new(device, raw, reporter.clone()),
            pool,
            reporter,
        }
    }

    pub fn submit(&mut self, commands: &[Arc<CommandBuffer>]) -> Result<Submission, Fault> {
        self.flushed().submit(commands)
    }

    /// Submits commands that are ours and not the script's.
    pub fn submit_own(&mut self, record: impl FnOnce(&Arc<CommandEncoder>)) -> Result<Submission, Fault> {
        self.flushed().submit_own(Load::default(), record)
    }

    /// A small buffer for commands of ours, which has `bytes` from the next submission on.
    pub fn own_buffer(&mut self, usage: BufferUsages, bytes: &[u8]) -> Result<Arc<resource::Buffer>, Fault> {
        let (size, usage) = (bytes.len() as u64, usage | BufferUsages::COPY_DST);
        let descriptor = resource::BufferDescriptor { label: None, size, usage, mapped_at_creation: false };
        let buffer = checked(|| self.submissions.device().create_buffer(&descriptor))?;
        self.flushed().write_buffer(&buffer, 0, bytes)?;
        Ok(buffer)
    }

    /// Starts to map a range of a buffer, and gives the submission after which it is mapped.
    pub fn map(
        &mut self,
        buffer: &Arc<resource::Buffer>,
        mode: MapMode,
        offset: u64,
        size: u64,
    ) -> Result<Submission, Fault> {
        self.flushed().map(buffer, mode, offset, size)
    }

    /// The submission after which all that was queued so far is done.
    pub fn all_work(&mut self) -> Submission {
        self.flushed().all_work()
    }

    /// Runs `then` as part of the present command, once the GPU has finished `submission`.
    pub fn after(&mut self, submission: Submission, then: impl FnOnce(&Reporter) + 'static) {
        self.submissions.after(submission, then);
    }

    /// Waits for all that has been submitted, and runs what waited for it.
    pub fn catch_up(&mut self) {
        self.send_backlog();
        self.submissions.catch_up();
    }

    /// The rules of `writeBuffer` for a write of `size` bytes.
    pub fn validate_write(&self, buffer: &Buffer, offset: u64, size: u64) -> Outcome {
        ensure!(!buffer.is_destroyed(), "{} has been destroyed", buffer.name());
        buffer.check_usage(BufferUsages::COPY_DST)?;
        if buffer.is_mapped() {
            return Err(explain::buffer::mapped(buffer));
        }
        let outcome = self.submissions.validate_write(buffer.raw(), offset, size);
        outcome.map_err(|fault| explain::buffer::write(fault, buffer, offset, size))
    }

    /// Queues a valid write whose data came in a batch.
    pub fn write_small(&mut self, buffer: Rc<Buffer>, offset: u64, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.pending.gather(buffer, offset, bytes);
            self.flush_if_full();
        }
    }

    /// Queues one piece of a valid write that was too large for a batch.
    pub fn write_piece(&mut self, buffer: Rc<Buffer>, offset: u64, mut piece: Upload) -> Outcome {
        if !buffer.is_cpu_writable() {
            // Now, so that a lack of memory is this write's error.
            let size = piece.size();
            piece = Upload::Staged { chunk: self.stager.fill(&mut self.submissions, piece)?, size };
        }
        self.pending.add_piece(buffer, offset, piece);
        self.flush_if_full();
        Ok(())
    }

    /// wgpu stages this write, and makes it before all of the next submission. It needs no order with the pending
    /// writes, which are all to buffers.
    pub fn write_texture(
        &mut self,
        destination: TexelCopyTextureInfo<Arc<resource::Texture>>,
        bytes: impl Deref<Target = [u8]>,
        layout: &TexelCopyBufferLayout,
        size: &Extent3d,
    ) -> Outcome {
        self.send_backlog();
        let length = bytes.len() as u64;
        headroom::try_staging(self.submissions.device(), length)
            .map_err(|fault| explain::out_of_memory(fault, "an upload", length))?;
        self.submissions.write_texture(destination, &bytes, layout, size)?;
        // wgpu has its own copy, and what follows may wait for the GPU.
        drop(bytes);
        // wgpu keeps that until the next submission, so one is made after many.
        if self.stager.note_staged_by_wgpu(length, &mut self.submissions) {
            self.submit(&[])?;
            self.stager.hold_submitted_staging(&mut self.submissions);
        }
        Ok(())
    }

    /// Counts memory of ours that the last submission fills, and waits for the GPU if that has too much.
    pub fn hold_result(&mut self, bytes: u64) {
        self.stager.hold(&mut self.submissions, bytes);
    }

    /// Counts a resource of `bytes` that was made or destroyed.
    pub fn turn_over(&mut self, bytes: u64) -> Outcome {
        if self.turnover.needs_submission_after(bytes, &self.submissions) {
            self.submit(&[])?;
        }
        self.turnover.return_memory_after(bytes);
        Ok(())
    }

    /// For the device thread's loop, which follows the GPU and can submit nothing.
    pub(super) fn submissions(&mut self) -> &mut Submissions {
        &mut self.submissions
    }

    /// The submissions, with the backlog and every pending write on the queue.
    fn flushed(&mut self) -> &mut Submissions {
        self.flush();
        &mut self.submissions
    }

    fn flush_if_full(&mut self) {
        if self.pending.is_full() {
            self.flush();
        }
    }
}
