//! What a device's JS thread and its device thread share.

use std::any::Any;
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use parking_lot::{Condvar, Mutex};

use crate::error::{Fault, invalid};
use crate::wire::channel::{Event, EventKind, Sender};
use crate::wire::foreign::ForeignObjects;

/// How many bytes of commands and data may wait for the device thread before the script is held back.
pub const MAX_BACKLOG: usize = 64 << 20;

/// What a device thread is sent. `T` is the state that it runs with.
pub enum Message<T> {
    Batch(Arc<[u32]>),
    /// The end of work done elsewhere, such as an async pipeline.
    Task(Box<dyn FnOnce(&mut T) + Send>),
    /// The GPU has finished a submission.
    Progress,
    Close,
}

#[derive(Default)]
struct Attachments {
    next_ticket: u32,
    values: HashMap<u32, (Box<dyn Any + Send>, usize)>,
}

pub struct Link<T> {
    /// The device's number in its environment.
    serial: u32,
    events: Sender,
    inbox: mpsc::Sender<Message<T>>,
    closed: AtomicBool,
    faulted: AtomicBool,
    backlog: Mutex<usize>,
    backlog_shrank: Condvar,
    attachments: Mutex<Attachments>,
    collected: Mutex<Vec<u32>>,
    pub foreign: ForeignObjects,
    /// How many submissions the GPU has yet to finish, for statistics.
    pub in_flight: AtomicU32,
}

impl<T> Link<T> {
    pub fn new(serial: u32, events: Sender, inbox: mpsc::Sender<Message<T>>) -> Self {
        Self {
            serial,
            events,
            inbox,
            closed: AtomicBool::new(false),
            faulted: AtomicBool::new(false),
            backlog: Mutex::new(0),
            backlog_shrank: Condvar::new(),
            attachments: Mutex::default(),
            collected: Mutex::default(),
            foreign: ForeignObjects::default(),
            in_flight: AtomicU32::new(0),
        }
    }

    /// Sends to the device thread. Once that has ended, messages are dropped.
    pub fn post(&self, message: Message<T>) {
        _ = self.inbox.send(message);
    }

    /// Sends to the JS thread.
    pub fn emit(&self, events: impl IntoIterator<Item = Event>) {
        self.events.send(events.into_iter().map(|event| Event { device: self.serial, ..event }));
    }

    /// Sends a batch, and says whether there is room for more.
    pub fn send_batch(&self, words: &[u32]) -> bool {
        let backlog = self.grow_backlog(size_of_val(words));
        self.post(Message::Batch(words.into()));
        backlog <= MAX_BACKLOG
    }

    fn grow_backlog(&self, bytes: usize) -> usize {
        let mut backlog = self.backlog.lock();
        let before = *backlog;
        *backlog += bytes;
        before
    }

    pub fn backlog(&self) -> usize {
        *self.backlog.lock()
    }

    pub fn shrink_backlog(&self, bytes: usize) {
        *self.backlog.lock() -= bytes;
        self.backlog_shrank.notify_one();
    }

    pub fn wait_for_room(&self, timeout: Duration) -> bool {
        let full = |backlog: &mut usize| *backlog > MAX_BACKLOG && !self.is_closed();
        !self.backlog_shrank.wait_while_for(&mut self.backlog.lock(), full, timeout).timed_out()
    }

    /// Leaves a value for the command that will carry the ticket. It counts as `bytes` of backlog.
    pub fn attach(&self, value: impl Any + Send, bytes: usize) -> u32 {
        let mut attachments = self.attachments.lock();
        attachments.next_ticket = attachments.next_ticket.wrapping_add(1);
        let ticket = attachments.next_ticket;
        if !self.is_closed() {
            self.grow_backlog(bytes);
            attachments.values.insert(ticket, (Box::new(value), bytes));
        }
        ticket
    }

    pub fn redeem<V: Any>(&self, ticket: u32) -> Result<V, Fault> {
        let missing = || invalid!("the command's data is missing");
        let (value, bytes) = self.attachments.lock().values.remove(&ticket).ok_or_else(missing)?;
        self.shrink_backlog(bytes);
        value.downcast().map(|value| *value).map_err(|_| missing())
    }

    /// Notes that a handle is gone. The JS thread releases its id, in order with the batch that it is filling.
    pub fn collected(&self, id: u32) {
        if self.is_closed() {
            return;
        }
        let mut collected = self.collected.lock();
        collected.push(id);
        if collected.len() == 1 {
            self.emit([Event::new(EventKind::Collected, 0)]);
        }
    }

    pub fn take_collected(&self) -> Vec<u32> {
        std::mem::take(&mut self.collected.lock())
    }

    pub fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Acquire)
    }

    /// Has the device thread stop at its next command, whatever still waits.
    pub fn close(&self) {
        self.closed.store(true, Ordering::Release);
        self.post(Message::Close);
    }

    /// Tells the script, which heeds only the first such event, and closes.
    pub fn lose(&self, message: String) {
        self.faulted.store(true, Ordering::Release);
        self.emit([Event { message: Some(message), ..Event::new(EventKind::Lost, 0) }]);
        self.close();
    }

    pub fn has_faulted(&self) -> bool {
        self.faulted.load(Ordering::Acquire)
    }

    /// Frees what was left for a device thread that has ended.
    pub fn clear(&self) {
        self.attachments.lock().values.clear();
    }
}
