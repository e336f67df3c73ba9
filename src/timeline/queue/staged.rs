//! Writes through staging memory, and bounds how much of that is with the GPU.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::resource::Buffer;
use wgpu::wgt::MapMode;

use super::pending::{PendingWrite, Source, Writes};
use super::submissions::{SinceSubmission, Submission, Submissions};
use crate::error::{Outcome, invalid};
use crate::memory::staging::{Chunk, StagingPool};

/// Up to this many writes, and this many bytes, wgpu's own staging is cheaper than a submission of ours.
const FEW_WRITES: usize = 4;
const FEW_BYTES: usize = 16 << 10;

/// How many bytes wgpu may stage before they go to the GPU, whether or not the script submits.
const MAX_STAGED_BY_WGPU: u64 = 16 << 20;

/// wgpu gives each write a staging buffer of its own, which costs at least about this much.
const PAGE: u64 = 4096;

/// How much staging memory may be with the GPU before the device thread waits for it.
const MAX_IN_FLIGHT: u64 = 256 << 20;

struct StagedCopy {
    source: Arc<Buffer>,
    source_offset: u64,
    destination: Arc<Buffer>,
    offset: u64,
    size: u64,
}

pub struct Stager {
    pool: Arc<StagingPool>,
    staged_by_wgpu: SinceSubmission,
    /// The bytes of staging memory that submissions still read. Their completions take them off.
    in_flight: Rc<Cell<u64>>,
}

impl Stager {
    pub fn new(pool: Arc<StagingPool>) -> Self {
        Self { pool, staged_by_wgpu: SinceSubmission::default(), in_flight: Rc::default() }
    }

    pub fn write(&self, submissions: &mut Submissions, writes: Writes) -> Outcome {
        let is_few = writes.list.len() <= FEW_WRITES && writes.gathered.len() <= FEW_BYTES;
        let all_gathered = || writes.list.iter().all(|write| matches!(write.source, Source::Gathered(_)));
        if is_few && all_gathered() {
            leave_to_wgpu(submissions, writes)
        } else {
            self.submit_copies(submissions, writes)
        }
    }

    /// The copies are a submission of their own, since one of the script's may fail and they must not.
    fn submit_copies(&self, submissions: &mut Submissions, Writes { list, gathered }: Writes) -> Outcome {
        let device = submissions.device();
        let gathered = (!gathered.is_empty()).then(|| self.pool.chunk_with(device, gathered)).transpose()?;
        let gathered = gathered.map(Chunk::unmap);
        // Each staging buffer once, to be used again afterwards.
        let mut sources = Vec::from_iter(gathered.clone());
        let mut copies = Vec::with_capacity(list.len());
        for write in list {
            let (destination, offset, size) = (write.buffer.raw.clone(), write.offset, write.size());
            let (source, source_offset) = match write.source {
                Source::Gathered(range) => {
                    (gathered.clone().ok_or_else(|| invalid!("the data is missing"))?, range.start as u64)
                }
                Source::Piece(piece) => {
                    let source = piece.into_chunk(device, &self.pool)?.unmap();
                    sources.push(source.clone());
                    (source, 0)
                }
            };
            copies.push(StagedCopy { source, source_offset, destination, offset, size });
        }
        let submission = submissions.submit_own(|encoder| {
            for StagedCopy { source, source_offset, destination, offset, size } in copies {
                encoder.copy_buffer_to_buffer(source, source_offset, destination, offset, Some(size));
            }
        })?;
        for source in sources {
            let mapped_again = submissions.map(&source, MapMode::Write, 0, source.size())?;
            let pool = self.pool.clone();
            self.in_flight_until(submissions, mapped_again, source.size(), move || pool.give_back(source));
        }
        self.throttle(submissions, submission);
        Ok(())
    }

    /// Counts a write of `bytes`. Gives the total if that now needs a submission.
    pub fn note_staged_by_wgpu(&mut self, bytes: u64, submissions: &Submissions) -> Option<u64> {
        let total = self.staged_by_wgpu.add(bytes.max(PAGE), submissions);
        (total > MAX_STAGED_BY_WGPU).then_some(total)
    }

    /// Counts what wgpu has staged as in flight, and waits if too much is.
    pub fn wgpu_staging_submitted(&self, submissions: &mut Submissions, submission: Submission, bytes: u64) {
        self.in_flight_until(submissions, submission, bytes, || {});
        self.throttle(submissions, submission);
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
        submissions.after(submission, move |_| {
            in_flight.update(|total| total - bytes);
            then();
        });
    }

    fn throttle(&self, submissions: &mut Submissions, submission: Submission) {
        if self.in_flight.get() > MAX_IN_FLIGHT {
            submissions.wait_for(submission);
        }
    }
}

/// For writes that are all gathered. Each is made even if another fails.
fn leave_to_wgpu(submissions: &Submissions, Writes { list, gathered }: Writes) -> Outcome {
    let mut outcome = Ok(());
    for PendingWrite { buffer, offset, source } in list {
        if let Source::Gathered(range) = source {
            outcome = outcome.and(submissions.write_buffer(&buffer.raw, offset, &gathered[range]));
        }
    }
    outcome
}
