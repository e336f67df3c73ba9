//! The device thread's loop, from its first batch to the device's end.

use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::thread;
use std::time::{Duration, Instant};

use super::queue::Waiter;
use super::quick::is_quick;
use super::{DeviceLink, Opened, Timeline};
use crate::generated::commands;
use crate::memory::staging::StagingPool;
use crate::process::exit::Busy;
use crate::process::{autorelease, driver, panics, wgpu_log};
use crate::wire::batch::{Malformed, Reader};
use crate::wire::channel::{Event, EventKind};
use crate::wire::link::Message;

/// How long the idle thread waits on the GPU itself, before it hands over to the waiter. Short work then
/// costs two wake-ups fewer, and a new batch is delayed by no more than this.
const OWN_WAIT: Duration = Duration::from_millis(1);

/// How long the thread runs batches that are already waiting, before it attends to the GPU.
const LONGEST_TURN: Duration = Duration::from_millis(1);

/// How long an idle device keeps its staging memory and spare buffers.
const KEEP_STAGING: Duration = Duration::from_secs(2);

const MALFORMED: &str = "internal error in navigator-gpu: a batch of commands is malformed";

pub fn spawn(
    link: Arc<DeviceLink>,
    inbox: Receiver<Message<Timeline>>,
    pool: Arc<StagingPool>,
    opened: Opened,
) -> std::io::Result<()> {
    // Shaders are compiled here, and the compiler recurses.
    let builder = thread::Builder::new().name("gpu-device".into()).stack_size(navigator_gpu_wgsl::STACK_SIZE);
    builder.spawn(move || {
        let timeline = Timeline::new(link.clone(), pool.clone(), opened);
        let mut thread = DeviceThread {
            waiter: Waiter::default(),
            inbox,
            pool,
            timeline,
            turn: None,
            batches: 0,
            reported: 0,
        };
        if let Err(message) = panics::catch(|| thread.run()).flatten() {
            link.lose(message);
        }
        let _busy = Busy::enter();
        link.close();
        let destroyed = thread.timeline.destroyed;
        _ = panics::catch(|| thread.shut_down());
        if destroyed {
            link.emit([Event::new(EventKind::Destroyed, 0)]);
        }
    })?;
    Ok(())
}

struct DeviceThread {
    waiter: Waiter,
    inbox: Receiver<Message<Timeline>>,
    pool: Arc<StagingPool>,
    timeline: Timeline,
    /// When the first message was done that `end_turn` has yet to follow.
    turn: Option<Instant>,
    batches: u32,
    /// The count of batches that the JS thread last heard.
    reported: u32,
}

impl DeviceThread {
    fn is_over(&self) -> bool {
        self.timeline.destroyed || self.timeline.link.is_closed()
    }

    fn run(&mut self) -> Result<(), String> {
        let mut next = self.sleep();
        while !self.is_over() {
            let busy = Busy::enter();
            wgpu_log::restart();
            autorelease::after(|| self.handle(next)).map_err(|Malformed| MALFORMED)?;
            self.turn.get_or_insert_with(Instant::now);
            let mut waiting = self.inbox.try_recv();
            if waiting.is_err() || self.turn.is_some_and(|began| began.elapsed() > LONGEST_TURN) {
                autorelease::after(|| self.end_turn());
                waiting = waiting.or_else(|_| self.inbox.try_recv());
            }
            next = match waiting {
                Ok(message) => {
                    self.timeline.reporter.deliver();
                    message
                }
                Err(_) if self.is_over() => break,
                Err(_) if self.timeline.queue.submissions().wait_for_awaited(OWN_WAIT) => Message::Progress,
                Err(_) => {
                    self.go_idle()?;
                    // While the GPU works on, the process must not run the driver's destructors.
                    let gpu_is_working = self.timeline.queue.submissions().oldest_running().is_some();
                    let _busy = gpu_is_working.then_some(busy);
                    self.sleep()
                }
            };
        }
        Ok(())
    }

    /// Gives the GPU what it has yet to get, and takes note of what it has finished.
    fn end_turn(&mut self) {
        self.turn = None;
        self.timeline.queue.send_backlog();
        self.timeline.queue.submissions().progress();
    }

    fn handle(&mut self, message: Message<Timeline>) -> Result<(), Malformed> {
        match message {
            Message::Batch(batch) => {
                let mut reader = Reader::new(&batch);
                while reader.remaining() > 0 && !self.is_over() {
                    self.run_command(&mut reader)?;
                }
                self.timeline.link.shrink_backlog(size_of_val(&*batch));
                self.batches = self.batches.wrapping_add(1);
            }
            Message::Task(task) => task(&mut self.timeline),
            Message::Progress | Message::Close => {}
        }
        Ok(())
    }

    fn run_command(&mut self, reader: &mut Reader) -> Result<(), Malformed> {
        let opcode = reader.word()?;
        let method = commands::METHODS.get(opcode as usize).ok_or(Malformed)?;
        if !is_quick(opcode) && (self.turn.is_some() || self.timeline.queue.has_backlog()) {
            self.end_turn();
            self.timeline.reporter.deliver();
        }
        let mut decoded = Ok(());
        self.timeline.step(method, |t| {
            commands::run(opcode, t, reader).unwrap_or_else(|malformed| {
                decoded = Err(malformed);
                Ok(())
            })
        });
        decoded
    }

    fn go_idle(&mut self) -> Result<(), String> {
        let Timeline { queue, reporter, device, link, .. } = &mut self.timeline;
        let submissions = queue.submissions();
        if self.reported != self.batches {
            self.reported = self.batches;
            reporter.emit(Event::new(EventKind::Idle, self.batches));
        }
        reporter.deliver();
        if let Some(submission) = submissions.oldest_running() {
            let watching = self.waiter.watch(device, link, submission);
            watching.map_err(|error| format!("a thread could not be started: {error}"))?;
        }
        Ok(())
    }

    fn sleep(&mut self) -> Message<Timeline> {
        if !self.pool.is_empty() || self.timeline.queue.has_spares() {
            if let Ok(message) = self.inbox.recv_timeout(KEEP_STAGING) {
                return message;
            }
            let _busy = Busy::enter();
            self.pool.clear();
            self.timeline.queue.free_spares();
        }
        self.inbox.recv().unwrap_or(Message::Close)
    }

    fn shut_down(mut self) {
        if self.timeline.destroyed {
            // Work that was queued before `destroy()` still ends as usual.
            self.timeline.queue.catch_up();
            self.timeline.reporter.deliver();
        }
        self.timeline.link.clear();
        self.pool.clear();
        let device = self.timeline.device.clone();
        drop(self);
        driver::close(device);
    }
}
