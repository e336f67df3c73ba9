//! How writes and plain submits get into the backlog, and from there to the GPU.
//!
//! Nothing here waits for more work. The device thread sends the backlog as soon as it has no command left to run.

use std::ops::Range;
use std::rc::Rc;

use wgpu::hal::DeviceError;

use super::backlog::{Dispatches, Origin, Transfer};
use super::pending::{PendingWrite, Source};
use super::{Queue, direct, staged};
use crate::error::{Fault, Outcome};
use crate::generated::idl::ErrorFilter;
use crate::process::driver;
use crate::resources::Buffer;

/// How many seconds of the GPU's time submits may take together, and still be merged.
const LONGEST_MERGED: f64 = 0.004;

/// A phase takes three native command buffers, and Metal allows only so many. See `encoding/native_buffers.rs`.
const MOST_PHASES: usize = 300;

/// A command that is valid, and whose resources are neither destroyed nor mapped.
pub enum Work {
    Copy { source: Rc<Buffer>, source_offset: u64, destination: Rc<Buffer>, range: Range<u64> },
    Clear { buffer: Rc<Buffer>, range: Range<u64> },
    Pass(Box<dyn Dispatches>),
}

/// The rest of a command, with the name of its method.
type Sequel = (&'static str, Box<dyn FnOnce(&mut Queue) -> Outcome>);

/// What goes with the script's submits in the backlog.
#[derive(Default)]
pub(super) struct Merged {
    /// An estimate of the GPU's time.
    seconds: f64,
    sequels: Vec<Sequel>,
}

impl Queue {
    /// Queues the commands of one submit, which should take the GPU `seconds`.
    pub fn submit_plain(&mut self, seconds: f64, commands: impl Iterator<Item = Work>) {
        if self.merged.as_ref().is_some_and(|merged| merged.seconds + seconds > LONGEST_MERGED) {
            self.flush();
        }
        self.merged.get_or_insert_default().seconds += seconds;
        let writes = self.take_writes();
        self.add_writes(writes);
        for work in commands {
            if self.backlog.phases() > MOST_PHASES {
                self.flush();
                self.merged.get_or_insert_default().seconds += seconds;
            }
            self.add_work(work);
        }
        if seconds > LONGEST_MERGED {
            self.flush();
        }
    }

    /// Runs `rest` as part of the present command, once the script's submits so far are with wgpu. If it fails then,
    /// the error is out of its order, so it must be valid.
    pub fn behind_backlog(&mut self, rest: impl FnOnce(&mut Self) -> Outcome + 'static) -> Outcome {
        let Some(merged) = &mut self.merged else { return rest(self) };
        merged.sequels.push((self.reporter.method(), Box::new(rest)));
        Ok(())
    }

    pub fn has_backlog(&self) -> bool {
        self.merged.is_some()
    }

    /// Gives wgpu the script's submits so far. Writes alone go on waiting for one.
    pub fn send_backlog(&mut self) {
        if self.has_backlog() {
            self.flush();
        }
    }

    pub(super) fn flush(&mut self) {
        self.pending.zero_stale();
        let writes = self.take_writes();
        let merged = self.merged.take();
        if merged.is_none() && staged::are_few(&writes) {
            self.raise(staged::leave_to_wgpu(&self.submissions, writes, self.pending.gathered()));
        } else {
            self.add_writes(writes);
            self.submit_backlog(merged.is_some()).unwrap_or_else(|fault| self.give_up(&fault));
        }
        self.pending.restart();
        for (method, rest) in merged.into_iter().flat_map(|merged| merged.sequels) {
            Rc::clone(&self.reporter).step(method, || rest(self));
        }
    }

    /// For the outcome of writes. The command that happens to be running has not failed.
    fn raise(&self, outcome: Outcome) {
        if let Err(fault) = outcome {
            self.reporter.raise(fault.of_method("GPUQueue.writeBuffer"));
        }
    }

    /// Loses the device, when work that was accepted cannot run. Going on would give wrong data.
    fn give_up(&self, fault: &Fault) {
        log::error!("queued work could not be submitted: {}", self.reporter.labels().resolve(&fault.text()));
        let is_out_of_memory = fault.kind() == ErrorFilter::OutOfMemory;
        let error = if is_out_of_memory { DeviceError::OutOfMemory } else { DeviceError::Unexpected };
        self.submissions.device().handle_hal_error(error);
    }

    /// The pending writes, less those that can be made at once.
    fn take_writes(&mut self) -> Vec<PendingWrite> {
        let mut writes = self.pending.take(&self.pool);
        let is_direct =
            |write: &PendingWrite| write.buffer.is_cpu_writable() && !self.backlog.uses(&write.buffer);
        if writes.iter().any(is_direct) && direct::is_possible(&mut self.submissions) {
            let chosen = writes.extract_if(.., |write| is_direct(write)).collect();
            let outcome = direct::write(&mut self.submissions, &self.pool, chosen, self.pending.gathered());
            self.raise(outcome);
        }
        writes
    }

    fn add_writes(&mut self, writes: Vec<PendingWrite>) {
        for write in writes {
            let range = write.offset..write.end();
            let origin = match write.source {
                Source::Zeros => Ok(Origin::Zeros),
                Source::Gathered(bytes) => Ok(Origin::Gathered(bytes.start as u64)),
                Source::Piece(piece) => {
                    self.stager.stage_piece(&mut self.submissions, *piece).map(Origin::Staging)
                }
            };
            match origin {
                Ok(origin) => self.add_transfer(origin, None, &write.buffer, range),
                Err(fault) => self.give_up(&fault),
            }
        }
    }

    fn add_work(&mut self, work: Work) {
        match work {
            Work::Copy { source, source_offset, destination, range } => {
                let origin = Origin::Buffer(source.raw().clone(), source_offset);
                self.add_transfer(origin, Some(&source), &destination, range);
            }
            Work::Clear { buffer, range } => self.add_transfer(Origin::Zeros, None, &buffer, range),
            Work::Pass(pass) => self.backlog.add_pass(pass),
        }
    }

    fn add_transfer(
        &mut self,
        origin: Origin,
        source: Option<&Rc<Buffer>>,
        destination: &Rc<Buffer>,
        range: Range<u64>,
    ) {
        let patch = |transfer: &Transfer| self.patcher.as_mut()?.patch(self.submissions.device(), transfer);
        self.backlog.add_transfer(Transfer::new(origin, destination, range), source, destination, patch);
    }

    /// With `is_submit`, an empty one still has wgpu submit the writes that it holds.
    fn submit_backlog(&mut self, is_submit: bool) -> Outcome {
        if self.backlog.is_empty() {
            return if is_submit { self.submissions.submit(&[]).map(drop) } else { Ok(()) };
        }
        let reads_gathered = self.backlog.reads_gathered();
        let (phases, _buffers) = self.backlog.take();
        let gathered = reads_gathered
            .then(|| self.stager.stage(&mut self.submissions, self.pending.gathered()))
            .transpose()?;
        let (binds_texture, copies) = (phases.binds_texture(), phases.copying_dispatches());
        let submit = || {
            self.submissions.submit_own(phases.load(), |encoder| {
                if let Some(patcher) = &mut self.patcher {
                    patcher.supply(encoder, gathered.as_ref());
                }
                phases.encode(encoder, gathered.as_ref());
            })
        };
        // SAFETY: a backlog has only dispatches, and copies and clears of buffers. A patch is a valid copy.
        let submission = if binds_texture { submit() } else { unsafe { driver::join(copies, submit) } };
        self.stager.submitted(&mut self.submissions, submission?)
    }
}
