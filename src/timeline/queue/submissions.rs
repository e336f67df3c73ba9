//! wgpu's queue, how far the GPU has come with it, and what waits for that.

use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use wgpu::wgc::command::{CommandBuffer, CommandEncoder};
use wgpu::wgc::device::Device;
use wgpu::wgc::device::queue::Queue;
use wgpu::wgc::resource::{Buffer, Texture};
use wgpu::wgt::{
    BufferSize, CommandBufferDescriptor, CommandEncoderDescriptor, Extent3d, MapMode, PollType,
    TexelCopyBufferLayout, TexelCopyTextureInfo,
};

use super::fence;
use super::pace::{Load, Stopwatch};
use crate::error::{Fault, Outcome, checked};
use crate::timeline::Reporter;

/// How many submissions the GPU may be behind before the device thread waits for it.
const MAX_IN_FLIGHT: u64 = 256;

/// A submission's number. They count from 1, so 0 is one that has always finished.
pub type Submission = u64;

/// The end of a command, which waits for the GPU.
struct Completion {
    submission: Submission,
    method: &'static str,
    /// Whether anything but our own tidying waits for it.
    is_awaited: bool,
    run: Box<dyn FnOnce(&Reporter)>,
}

/// wgpu's queue and its progress. The methods that add work are for this folder alone, since they know nothing
/// of the pending writes.
pub struct Submissions {
    completions: Vec<Completion>,
    stopwatch: Stopwatch,
    submitted: Submission,
    completed: Submission,
    /// How often `submit` has been called. wgpu makes submissions of its own too.
    submit_calls: u64,
    reporter: Rc<Reporter>,
    raw: Arc<Queue>,
    device: Arc<Device>,
}

impl Submissions {
    pub(super) fn new(device: Arc<Device>, raw: Arc<Queue>, reporter: Rc<Reporter>) -> Self {
        Self {
            completions: Vec::new(),
            stopwatch: Stopwatch::default(),
            submitted: 0,
            completed: 0,
            submit_calls: 0,
            reporter,
            raw,
            device,
        }
    }

    pub(super) fn device(&self) -> &Arc<Device> {
        &self.device
    }

    /// Submits, after waiting for the GPU if it is too far behind.
    pub(super) fn submit(&mut self, commands: &[Arc<CommandBuffer>]) -> Result<Submission, Fault> {
        if self.submitted - self.completed > MAX_IN_FLIGHT {
            self.wait_for(self.submitted - MAX_IN_FLIGHT / 2);
        }
        self.submit_calls += 1;
        // Submitting polls; see `progress`.
        if !self.device.is_valid() {
            return Ok(0);
        }
        // One that fails may have a number too.
        checked(|| self.note_submitted(self.raw.submit(commands)))
    }

    /// The time that it takes goes to the pipelines of `load`.
    pub(super) fn submit_own(
        &mut self,
        load: Load,
        record: impl FnOnce(&Arc<CommandEncoder>),
    ) -> Result<Submission, Fault> {
        let commands = checked(|| {
            let encoder = self.device.create_command_encoder(&CommandEncoderDescriptor::default());
            record(&encoder);
            encoder.finish(&CommandBufferDescriptor::default())
        })?;
        let started = Instant::now();
        let submission = self.submit(&[commands])?;
        self.stopwatch.start(submission, started, load);
        Ok(submission)
    }

    /// Starts to map a range of a buffer, and gives the submission after which it is mapped.
    #[expect(clippy::disallowed_methods, reason = "this is the one way to it")]
    pub(super) fn map(
        &mut self,
        buffer: &Arc<Buffer>,
        mode: MapMode,
        offset: u64,
        size: u64,
    ) -> Result<Submission, Fault> {
        // wgpu makes a submission of its own, if it holds writes to the buffer.
        checked(|| self.note_submitted(buffer.map_async(mode, offset, Some(size), None)))
    }

    /// Has wgpu submit the writes that it holds, and gives the last submission.
    pub(super) fn all_work(&mut self) -> Submission {
        self.note_submitted(self.raw.on_submitted_work_done(Box::new(|| {})))
    }

    pub(super) fn validate_write(&self, buffer: &Arc<Buffer>, offset: u64, size: u64) -> Outcome {
        match BufferSize::new(size) {
            Some(size) => {
                self.raw.validate_write_buffer(buffer.clone(), offset, size).map_err(Fault::from_wgpu)
            }
            None => self.write_buffer(buffer, offset, &[]),
        }
    }

    /// wgpu stages the bytes, and copies them at the start of the next submission.
    pub(super) fn write_buffer(&self, buffer: &Arc<Buffer>, offset: u64, bytes: &[u8]) -> Outcome {
        checked(|| self.raw.write_buffer(buffer.clone(), offset, bytes))
    }

    /// As `write_buffer`.
    pub(super) fn write_texture(
        &self,
        destination: TexelCopyTextureInfo<Arc<Texture>>,
        bytes: &[u8],
        layout: &TexelCopyBufferLayout,
        size: &Extent3d,
    ) -> Outcome {
        checked(|| self.raw.write_texture(destination, bytes, layout, size))
    }

    /// Runs `then` once the GPU has finished `submission`, after all that was waiting for it before.
    pub(super) fn after(&mut self, submission: Submission, then: impl FnOnce(&Reporter) + 'static) {
        let method = self.reporter.method();
        self.completions.push(Completion { submission, method, is_awaited: true, run: Box::new(then) });
    }

    /// As `after`, for what is in no hurry and tells the script nothing.
    pub(super) fn tidy_after(&mut self, submission: Submission, then: impl FnOnce() + 'static) {
        let (method, run) = (self.reporter.method(), Box::new(|_: &Reporter| then()));
        self.completions.push(Completion { submission, method, is_awaited: false, run });
    }

    /// Waits for the GPU to finish `submission`.
    pub(super) fn wait_for(&mut self, submission: Submission) {
        self.reporter.deliver();
        if submission > self.completed {
            fence::wait(&self.device, submission, None);
        }
        self.progress();
    }

    /// Waits until the buffers for which `map` gave `submission` are mapped.
    pub(super) fn wait_for_mappings(&mut self, submission: Submission) {
        // wgpu maps when it is polled, and with a completion it is, even if the GPU has nothing to finish.
        self.after(submission, |_| {});
        self.wait_for(submission);
    }

    /// Waits for the GPU to finish everything.
    pub fn catch_up(&mut self) {
        self.wait_for(self.submitted);
    }

    /// Waits for the first submission that a completion needs, and says whether one ended within `timeout`.
    pub fn wait_for_awaited(&self, timeout: Duration) -> bool {
        let awaited = self.completions.iter().filter(|completion| completion.is_awaited);
        awaited.map(|completion| completion.submission).min().is_some_and(|submission| {
            self.reporter.deliver();
            fence::wait(&self.device, submission, Some(timeout))
        })
    }

    pub(super) fn last(&self) -> Submission {
        self.submitted
    }

    /// The oldest submission that was still running at the last `progress`.
    pub fn oldest_running(&self) -> Option<Submission> {
        (self.completed < self.submitted).then_some(self.completed + 1)
    }

    /// Has wgpu take note of finished submissions, and runs what waited for them.
    pub fn progress(&mut self) {
        let is_outstanding = self.oldest_running().is_some() || !self.completions.is_empty();
        // Polling a lost device would destroy its buffers, mapped ones too.
        if !is_outstanding || !self.device.is_valid() {
            return;
        }
        // Read first, so that the poll has dealt with at least this much.
        let Some(completed) = fence::value(&self.device) else { return };
        let is_ready = |completion: &Completion| completion.submission <= completed;
        let has_answers = self.completions.iter().any(|it| it.is_awaited && is_ready(it));
        if has_answers && !fence::confirm(&self.device, completed) {
            return;
        }
        let is_news = completed > self.completed || self.completions.iter().any(is_ready);
        if !is_news || self.device.poll(PollType::Poll).is_err() {
            return;
        }
        self.completed = completed.min(self.submitted);
        self.stopwatch.stop(self.completed);
        self.reporter.set_submissions_in_flight(self.submitted - self.completed);
        for Completion { method, run, .. } in
            self.completions.extract_if(.., |completion| is_ready(completion))
        {
            self.reporter.step(method, || {
                run(&self.reporter);
                Ok(())
            });
        }
    }

    /// Takes note of what wgpu gave for a call that may have submitted, and gives it as a number.
    fn note_submitted(&mut self, submission: Option<Submission>) -> Submission {
        let submission = submission.unwrap_or(0);
        self.submitted = self.submitted.max(submission);
        self.reporter.set_submissions_in_flight(self.submitted - self.completed);
        submission
    }
}

/// A count of bytes that starts again at each submission.
#[derive(Default)]
pub(super) struct SinceSubmission {
    bytes: u64,
    submit_calls: u64,
}

impl SinceSubmission {
    /// Gives the new count.
    pub fn add(&mut self, bytes: u64, submissions: &Submissions) -> u64 {
        self.take_submitted(submissions);
        self.bytes = self.bytes.saturating_add(bytes);
        self.bytes
    }

    /// Gives the count if a submission has ended it since, and else 0.
    pub fn take_submitted(&mut self, submissions: &Submissions) -> u64 {
        if self.submit_calls == submissions.submit_calls {
            return 0;
        }
        self.submit_calls = submissions.submit_calls;
        std::mem::take(&mut self.bytes)
    }
}
