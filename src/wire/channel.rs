//! The one way back to an environment's JS thread. lib/wire/channel.js is its other end.

use std::sync::Arc;

use napi::bindgen_prelude::{Either, Function, Unknown};
use napi::threadsafe_function::{ThreadsafeFunction, ThreadsafeFunctionCallMode};
use napi::{Env, Result, Status, check_status, sys};
use napi_derive::napi;
use navigator_gpu_wgsl as wgsl;
use parking_lot::Mutex;

use crate::generated::idl::ErrorFilter;

#[napi]
#[derive(Default)]
pub enum EventKind {
    /// Answers the request `number`, with `error` if it failed.
    #[default]
    Answer,
    /// An error that no scope caught.
    Uncaptured,
    /// The device thread has run `number` batches, and has no more.
    Idle,
    /// Handles were collected, and their ids can be released.
    Collected,
    /// `destroy()` is complete.
    Destroyed,
    /// The device is lost for the reason in `message`.
    Lost,
}

#[napi(object, object_from_js = false)]
#[derive(Default)]
pub struct Event {
    pub device: u32,
    pub kind: EventKind,
    pub number: u32,
    /// A GPUErrorFilter.
    pub error: Option<&'static str>,
    pub message: Option<String>,
    pub messages: Option<Vec<CompilationMessage>>,
}

impl Event {
    pub fn new(kind: EventKind, number: u32) -> Self {
        Self { kind, number, ..Self::default() }
    }

    /// One with no text goes as a number, which costs the JS thread far less than an object.
    fn packed(self) -> Either<f64, Self> {
        if self.message.is_some() || self.messages.is_some() || self.device >= 1 << 18 {
            return Either::B(self);
        }
        Either::A(((u64::from(self.device) * 8 + self.kind as u64) << 32 | u64::from(self.number)) as f64)
    }

    pub fn with_error(self, kind: ErrorFilter, message: String) -> Self {
        let error = match kind {
            ErrorFilter::Validation => "validation",
            ErrorFilter::OutOfMemory => "out-of-memory",
            ErrorFilter::Internal => "internal",
        };
        Self { error: Some(error), message: Some(message), ..self }
    }
}

#[napi(object, object_from_js = false)]
#[derive(Clone)]
pub struct CompilationMessage {
    pub message: String,
    #[napi(js_name = "type")]
    pub severity: &'static str,
    pub line_num: u32,
    pub line_pos: u32,
    pub offset: u32,
    pub length: u32,
}

impl From<wgsl::Message> for CompilationMessage {
    fn from(wgsl::Message { severity, text, line, column, offset, length }: wgsl::Message) -> Self {
        Self { message: text, severity: severity.name(), line_num: line, line_pos: column, offset, length }
    }
}

/// Uncaptured errors are dropped while this many events wait for a script that does not yield.
const MAX_WAITING: usize = 10_000;

type Events = Vec<Either<f64, Event>>;
type Wake = ThreadsafeFunction<(), Unknown<'static>, Events, Status, false, true>;

/// The sending end. Events sent after the environment has ended go nowhere.
#[derive(Clone)]
pub struct Sender {
    events: Arc<Mutex<Vec<Event>>>,
    wake: Arc<Wake>,
}

impl Sender {
    /// Events that pile up before the JS thread runs cost one wake-up between them.
    pub fn send(&self, events: impl IntoIterator<Item = Event>) {
        let mut waiting = self.events.lock();
        let was_empty = waiting.is_empty();
        for event in events {
            if waiting.len() < MAX_WAITING || !matches!(event.kind, EventKind::Uncaptured) {
                waiting.push(event);
            }
        }
        let wake = was_empty && !waiting.is_empty();
        drop(waiting);
        if wake {
            self.wake.call((), ThreadsafeFunctionCallMode::NonBlocking);
        }
    }
}

#[napi]
pub struct Channel {
    sender: Sender,
}

#[napi]
impl Channel {
    #[napi(constructor, catch_unwind)]
    pub fn new(receive: Function<Events, Unknown<'static>>) -> Result<Self> {
        let events = Arc::<Mutex<Vec<Event>>>::default();
        let waiting = events.clone();
        let wake = receive.build_threadsafe_function::<()>().weak::<true>().build_callback(move |_| {
            let events = std::mem::take(&mut *waiting.lock());
            Ok(events.into_iter().map(Event::packed).collect())
        })?;
        // Where the C library runs no thread's destructors at exit, this is the only guard.
        crate::process::exit::guard();
        Ok(Self { sender: Sender { events, wake: Arc::new(wake) } })
    }

    /// Sets whether the process stays alive to wait for events.
    #[napi(catch_unwind)]
    pub fn keep_alive(&self, env: Env, alive: bool) -> Result<()> {
        let set = if alive { sys::napi_ref_threadsafe_function } else { sys::napi_unref_threadsafe_function };
        // SAFETY: this is the JS thread of the function's own environment, and `self` keeps it unreleased.
        check_status!(unsafe { set(env.raw(), self.sender.wake.raw()) })
    }

    pub fn sender(&self) -> Sender {
        self.sender.clone()
    }
}
