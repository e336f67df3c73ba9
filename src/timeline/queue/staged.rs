//! Writes through staging memory, and bounds how much of that is with the GPU.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::resource::Buffer;
use wgpu::wgt::MapMode;

use super::pending::{PendingWrite, Source};
use super::submissions::{SinceSubmission, Submission, Submissions};
use crate::error::{Fault, Outcome};
use crate::memory::staging::{Chunk, StagingPool};
use crate::memory::upload::Upload;

/// Up to this many writes, and this many bytes, wgpu's own staging is cheaper than a submission of ours.
const FEW_WRITES: usize = 4;
const FEW_BYTES: usize = 16 << 10;

/// How many bytes wgpu may stage before they go to the GPU, whether or not the script submits.
const MAX_STAGED_BY_WGPU: u64 = 16 << 20;

/// wgpu gives each write a staging buffer of its own, which costs at least about this much.
const PAGE: u64 = 4096;

/// How much staging memory may be with the GPU before the device thread waits for it.
const MAX_IN_FLIGHT: u64 = 256 << 20;

/// Up to this size, the bound on submissions is bound enough for memory that is not the pool's.
const SMALLEST_COUNTED: u64 = 1 << 20;

/// How far that comes down, where staging memory runs out.
const LEAST_IN_FLIGHT: u64 = 4 << 20;

pub struct Stager {
    pool: Arc<StagingPool>,
    staged_by_wgpu: SinceSubmission,
    /// The staging buffers that the backlog reads.
    taken: Vec<Arc<Buffer>>,
    /// The bytes that uploads, and the pictures being read, still hold. Their completions take them off.
    in_flight: Rc<Cell<u64>>,
    most_in_flight: u64,
}

impl Stager {
    pub fn new(pool: Arc<StagingPool>) -> Self {
        Self {
            pool,
            staged_by_wgpu: SinceSubmission::default(),
            taken: Vec::new(),
            in_flight: Rc::default(),
            most_in_flight: MAX_IN_FLIGHT,
        }
    }

    /// A staging buffer that starts with `bytes`, for the next submission to copy from.
    pub fn stage(&mut self, submissions: &mut Submissions, bytes: &[u8]) -> Result<Arc<Buffer>, Fault> {
        let chunk = self.chunk(submissions, bytes.len() as u64)?;
        chunk.fill(bytes)?;
        Ok(self.keep(chunk))
    }

    /// As `stage`.
    pub fn stage_piece(
        &mut self,
        submissions: &mut Submissions,
        piece: Upload,
    ) -> Result<Arc<Buffer>, Fault> {
        let chunk = self.fill(submissions, piece)?;
        Ok(self.keep(chunk))
    }

    /// The piece in memory that the GPU can copy from.
    pub fn fill(&mut self, submissions: &mut Submissions, piece: Upload) -> Result<Chunk, Fault> {
        if let Upload::Staged { chunk, .. } = piece {
            return Ok(chunk);
        }
        let chunk = self.chunk(submissions, piece.size())?;
        chunk.fill_with(|memory| piece.copy_to(memory, 0))?;
        // A later write takes a chunk at once, and needs no block of the heap.
        if matches!(piece, Upload::Mapped(..)) {
            piece.recycle(&self.pool);
        }
        Ok(chunk)
    }

    fn chunk(&mut self, submissions: &mut Submissions, size: u64) -> Result<Chunk, Fault> {
        self.pool.chunk(submissions.device(), size).or_else(|_| {
            // From now on it takes less, since wgpu loses the device if it finds no staging memory for itself.
            self.most_in_flight = self.most_in_flight.min(self.in_flight.get() / 2).max(LEAST_IN_FLIGHT);
            self.free_all(submissions);
            self.pool.chunk(submissions.device(), size)
        })
    }

    /// Waits for the GPU if that has any.
    pub fn free_all(&self, submissions: &mut Submissions) {
        if self.in_flight.get() > 0 {
            submissions.catch_up();
        }
        self.pool.clear();
    }

    fn keep(&mut self, chunk: Chunk) -> Arc<Buffer> {
        let buffer = chunk.unmap();
        self.taken.push(buffer.clone());
        buffer
    }

    /// Has what was staged go back to the pool after `submission`, and waits if too much is with the GPU.
    pub fn submitted(&mut self, submissions: &mut Submissions, submission: Submission) -> Outcome {
        for source in std::mem::take(&mut self.taken) {
            let mapped_again = submissions.map(&source, MapMode::Write, 0, source.size())?;
            let pool = self.pool.clone();
            self.in_flight_until(submissions, mapped_again, source.size(), move || pool.give_back(source));
        }
        self.throttle(submissions, submission);
        Ok(())
    }

    /// Counts a write of `bytes`, and says whether what wgpu has staged now needs a submission.
    pub fn note_staged_by_wgpu(&mut self, bytes: u64, submissions: &mut Submissions) -> bool {
        self.hold_submitted_staging(submissions);
        self.staged_by_wgpu.add(bytes.max(PAGE), submissions) > MAX_STAGED_BY_WGPU
    }

    /// As `hold`, for what wgpu had staged before the last submission, whoever made that.
    pub fn hold_submitted_staging(&mut self, submissions: &mut Submissions) {
        let bytes = self.staged_by_wgpu.take_submitted(submissions);
        self.hold(submissions, bytes);
    }

    /// Counts `bytes` as in flight until all that has been submitted is done, and waits if too much is.
    pub fn hold(&self, submissions: &mut Submissions, bytes: u64) {
        if bytes > SMALLEST_COUNTED {
            self.in_flight_until(submissions, submissions.last(), bytes, || {});
            self.throttle(submissions, submissions.last());
        }
    }

    /// Uploads that are with the GPU may keep a destroyed buffer's memory too, so that counts towards their bound.
    pub fn note_destroyed(&self, submissions: &mut Submissions, bytes: u64) {
        let bytes = bytes.min(self.in_flight.get());
        if bytes > SMALLEST_COUNTED {
            self.in_flight_until(submissions, submissions.last(), bytes, || {});
        }
    }

    /// Counts `bytes` as in flight until `submission` is done, and then calls `then`.
    fn in_flight_until(
        &self,
        submissions: &mut Submissions,
        submission: Submission,
        bytes: u64,
        then: impl FnOnce() + 'static,
    ) {
        let in_flight = self.in_flight.clone();
        in_flight.update(|total| total + bytes);
        submissions.tidy_after(submission, move || {
            in_flight.update(|total| total - bytes);
            then();
        });
    }

    fn throttle(&self, submissions: &mut Submissions, submission: Submission) {
        if self.in_flight.get() > self.most_in_flight {
            submissions.wait_for(submission);
        }
    }
}

/// Whether `leave_to_wgpu` is the cheaper way for writes that would be a submission by themselves.
pub fn are_few(list: &[PendingWrite]) -> bool {
    list.len() <= FEW_WRITES
        && list.iter().map(PendingWrite::size).sum::<u64>() <= FEW_BYTES as u64
        && !list.iter().any(|write| matches!(write.source, Source::Piece(_)))
}

/// For writes that `are_few`. Each is made even if another fails.
pub fn leave_to_wgpu(submissions: &Submissions, list: Vec<PendingWrite>, gathered: &[u8]) -> Outcome {
    static ZEROS: [u8; FEW_BYTES] = [0; FEW_BYTES];
    let mut outcome = Ok(());
    for write in list {
        let bytes = match &write.source {
            Source::Gathered(range) => &gathered[range.clone()],
            Source::Zeros => &ZEROS[..write.size() as usize],
            Source::Piece(_) => unreachable!("a piece is never among few writes"),
        };
        outcome = outcome.and(submissions.write_buffer(write.buffer.raw(), write.offset, bytes));
    }
    outcome
}
