//! What a device tells its script: errors, through the scopes, and the answers to requests.

use std::cell::{Cell, RefCell, RefMut};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use wgpu::wgc::instance::Adapter;

use super::DeviceLink;
use super::scopes::ErrorScopes;
use crate::capabilities::advice::advice;
use crate::error::{Fault, Labels, Outcome, try_checked};
use crate::generated::idl::ErrorFilter;
use crate::wire::channel::{Event, EventKind};

/// The timeline and its queue share it, since work that the GPU finishes is answered from within any wait.
pub struct Reporter {
    /// The WebGPU method whose step is running. Only `step` sets it.
    method: Cell<&'static str>,
    labels: RefCell<Labels>,
    scopes: RefCell<ErrorScopes>,
    /// Events for the JS thread, which go out together.
    outbox: RefCell<Vec<Event>>,
    link: Arc<DeviceLink>,
    /// For the messages that say what it offers.
    adapter: Arc<Adapter>,
}

impl Reporter {
    pub(super) fn new(link: Arc<DeviceLink>, adapter: Arc<Adapter>) -> Self {
        Self {
            method: Cell::new(""),
            labels: RefCell::default(),
            scopes: RefCell::default(),
            outbox: RefCell::default(),
            link,
            adapter,
        }
    }

    /// Runs `step` in the name of `method`, and raises its fault, or else one of wgpu's that it did not check.
    /// Steps nest: a command that waits for the GPU runs the ends of earlier ones.
    #[inline]
    pub(super) fn step(&self, method: &'static str, step: impl FnOnce() -> Outcome) {
        let enclosing = self.method.replace(method);
        if let Err(fault) = try_checked(step) {
            self.raise(fault);
        }
        self.method.set(enclosing);
    }

    pub fn method(&self) -> &'static str {
        self.method.get()
    }

    pub fn labels(&self) -> RefMut<'_, Labels> {
        self.labels.borrow_mut()
    }

    /// The specification's "dispatch error".
    pub(super) fn raise(&self, fault: Fault) {
        if self.link.is_closed() {
            return;
        }
        let uncaptured = self.scopes.borrow_mut().capture(fault.kind(), || self.message(&fault));
        if let Some(message) = uncaptured {
            self.emit(Event::new(EventKind::Uncaptured, 0).with_error(fault.kind(), message));
        }
    }

    pub fn push_scope(&self, filter: ErrorFilter) {
        self.scopes.borrow_mut().push(filter);
    }

    /// Answers `request` with what the innermost scope has caught.
    pub fn pop_scope(&self, request: u32) {
        let answer = Event::new(EventKind::Answer, request);
        let caught = self.scopes.borrow_mut().pop().and_then(|scope| Some((scope.filter, scope.caught?)));
        self.emit(match caught {
            Some((kind, message)) => answer.with_error(kind, message),
            None => answer,
        });
    }

    /// Settles the promise behind `request`.
    pub fn answer(&self, request: u32, outcome: &Outcome) {
        let event = Event::new(EventKind::Answer, request);
        self.emit(match outcome {
            Ok(()) => event,
            Err(fault) => event.with_error(fault.kind(), self.message(fault)),
        });
    }

    pub fn emit(&self, event: Event) {
        self.outbox.borrow_mut().push(event);
    }

    /// Sends the waiting events. It is called after each batch, and before work that may take long.
    pub fn deliver(&self) {
        let mut outbox = self.outbox.borrow_mut();
        if !outbox.is_empty() {
            self.link.emit(outbox.drain(..));
        }
    }

    /// For the device's statistics.
    pub(super) fn set_submissions_in_flight(&self, count: u64) {
        self.link.in_flight.store(count as u32, Ordering::Relaxed);
    }

    fn message(&self, fault: &Fault) -> String {
        fault.message(self.method(), &self.labels.borrow(), |need| advice(&self.adapter, need))
    }
}
