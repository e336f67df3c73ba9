//! The device timeline: the state of one device, on the thread that runs its commands in call order.

pub mod bind_group_cache;
#[macro_use]
pub mod objects;
pub mod queue;
mod scopes;
mod thread;

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use wgpu::wgc::command::{CommandBuffer, CommandEncoder};
use wgpu::wgc::device::Device;
use wgpu::wgc::device::queue::Queue;
use wgpu::wgt::{CommandBufferDescriptor, CommandEncoderDescriptor, PollType};

use self::queue::fence;
pub use self::thread::spawn;
use crate::capabilities::features::Enabled;
use crate::error::Labels;
use crate::error::{Fault, Outcome, checked};
use crate::timeline::bind_group_cache::BindGroupCache;
use crate::timeline::objects::{Id, Interface, Objects};
use crate::timeline::queue::uploads::Uploads;
use crate::wire::channel::{Event, EventKind};
use crate::wire::link::Link;

/// How many submissions the GPU may be behind before the device thread waits for it.
const MAX_IN_FLIGHT: u64 = 256;

/// A message may quote a name of any length. This many bytes of it are kept.
const MAX_MESSAGE: usize = 16 << 10;

type Completion = Box<dyn FnOnce(&mut Timeline)>;

pub struct Timeline {
    /// The WebGPU method whose command is running, for error messages.
    pub method: &'static str,
    pub objects: Objects,
    pub labels: Labels,
    pub scopes: scopes::ErrorScopes,
    pub uploads: Uploads,
    pub bind_groups: RefCell<BindGroupCache>,
    /// Whether the script has called `destroy()`.
    pub destroyed: bool,
    /// The bytes of resources made or destroyed since the last submission.
    pub turnover: u64,
    /// The same since freed memory was last returned to the system.
    pub unreturned: u64,
    /// Events for the JS thread, which go out together.
    outbox: Vec<Event>,
    /// What waits for the GPU, each with its submission.
    completions: Vec<(u64, Completion)>,
    submitted: u64,
    completed: u64,
    pub enabled: Enabled,
    pub link: Arc<Link>,
    pub queue: Arc<Queue>,
    pub device: Arc<Device>,
}

impl Timeline {
    fn new(link: Arc<Link>, device: Arc<Device>, queue: Arc<Queue>, enabled: Enabled) -> Self {
        Self {
            method: "",
            objects: Objects::default(),
            labels: Labels::default(),
            scopes: scopes::ErrorScopes::default(),
            uploads: Uploads::default(),
            bind_groups: RefCell::default(),
            destroyed: false,
            turnover: 0,
            unreturned: 0,
            outbox: Vec::new(),
            completions: Vec::new(),
            submitted: 0,
            completed: 0,
            enabled,
            link,
            queue,
            device,
        }
    }

    /// Makes the object behind a new handle. `make` is given the label to hand to wgpu.
    pub fn create<T: Interface>(
        &mut self,
        id: Id<T>,
        label: &str,
        make: impl FnOnce(&Self, &str) -> Result<T::Object, Fault>,
    ) -> Outcome {
        let label = self.labels.mark(id.0, label);
        let made = make(self, &label);
        self.objects.fill(id, &label, made)
    }

    /// The specification's "dispatch error".
    pub fn raise(&mut self, fault: Fault) {
        if self.link.is_closed() {
            return;
        }
        let message = self.describe(&fault);
        if let Some(message) = self.scopes.capture(fault.kind(), message) {
            self.emit(Event::new(EventKind::Uncaptured, 0).with_error(fault.kind(), message));
        }
    }

    fn describe(&self, fault: &Fault) -> String {
        let mut text = self.labels.resolve(fault.text());
        if text.len() > MAX_MESSAGE {
            text.truncate(text.floor_char_boundary(MAX_MESSAGE));
            text.push('…');
        }
        let separator = if self.method.is_empty() { "" } else { ": " };
        format!("{}{separator}{text}{}", self.method, fault.stack())
    }

    pub fn emit(&mut self, event: Event) {
        self.outbox.push(event);
    }

    /// Settles the promise behind `request`.
    pub fn answer(&mut self, request: u32, outcome: &Outcome) {
        let event = Event::new(EventKind::Answer, request);
        self.emit(match outcome {
            Ok(()) => event,
            Err(fault) => event.with_error(fault.kind(), self.describe(fault)),
        });
    }

    /// Sends the waiting events. It is called after each batch, and before work that may take long.
    pub fn deliver(&mut self) {
        self.link.in_flight.store((self.submitted - self.completed) as u32, Ordering::Relaxed);
        if !self.outbox.is_empty() {
            self.link.emit(self.outbox.drain(..));
        }
    }

    /// Submits, after waiting for the GPU if it is too far behind. Gives the submission's number.
    pub fn submit(&mut self, commands: &[Arc<CommandBuffer>]) -> Option<u64> {
        if self.submitted - self.completed > MAX_IN_FLIGHT {
            self.catch_up(self.submitted - MAX_IN_FLIGHT / 2);
        }
        self.uploads.staged_by_wgpu = 0;
        self.turnover = 0;
        // Submitting polls; see `progress`.
        let submission = self.device.is_valid().then(|| self.queue.submit(commands)).flatten();
        self.submitted = self.submitted.max(submission.unwrap_or(0));
        submission
    }

    /// Submits commands that are ours and not the script's.
    pub fn submit_own(&mut self, record: impl FnOnce(&Arc<CommandEncoder>)) -> Result<Option<u64>, Fault> {
        let encoder = self.device.create_command_encoder(&CommandEncoderDescriptor::default());
        record(&encoder);
        let commands = checked(|| encoder.finish(&CommandBufferDescriptor::default()))?;
        checked(|| self.submit(&[commands]))
    }

    /// Runs `then` once the GPU has finished `submission`, after all that was waiting for it before.
    pub fn after(&mut self, submission: Option<u64>, then: impl FnOnce(&mut Self) + 'static) {
        let submission = submission.unwrap_or(0);
        self.completions.push((submission, Box::new(then)));
        self.submitted = self.submitted.max(submission);
    }

    /// Waits for the GPU to finish `submission`.
    pub fn catch_up(&mut self, submission: u64) {
        self.deliver();
        if submission > self.completed {
            fence::wait(&self.device, submission, None);
        }
        self.progress();
    }

    /// Waits for the GPU to finish everything.
    pub fn catch_up_fully(&mut self) {
        self.catch_up(self.submitted);
    }

    /// Whether the GPU has finished everything.
    pub fn is_idle(&mut self) -> bool {
        self.progress();
        self.completed == self.submitted
    }

    /// Has wgpu take note of finished submissions, and runs what waited for them.
    fn progress(&mut self) {
        // Polling a lost device would destroy its buffers, mapped ones too.
        if (self.completed == self.submitted && self.completions.is_empty()) || !self.device.is_valid() {
            return;
        }
        // Read first, so that the poll has dealt with at least this much.
        let completed = fence::value(&self.device);
        let is_news = completed > self.completed || self.completions.iter().any(|(at, _)| *at <= completed);
        if !is_news || self.device.poll(PollType::Poll).is_err() {
            return;
        }
        self.completed = completed.min(self.submitted);
        let ready: Vec<_> =
            self.completions.extract_if(.., |(submission, _)| *submission <= completed).collect();
        let method = self.method;
        for (_, then) in ready {
            then(self);
        }
        self.method = method;
    }
}
