//! The device thread's loop, from its first batch to the device's end.

use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::thread;
use std::time::Duration;

use wgpu::wgc::device::Device;
use wgpu::wgc::device::queue::Queue;

use super::Timeline;
use super::queue::fence::{self, Waiter};
use crate::capabilities::features::Enabled;
use crate::error::watch;
use crate::generated::commands;
use crate::process::driver;
use crate::process::exit::Busy;
use crate::process::panics;
use crate::wire::batch::Reader;
use crate::wire::channel::{Event, EventKind};
use crate::wire::link::{Link, Message};

/// How long the idle thread waits on the GPU itself, before it hands over to the waiter. Short work then
/// costs two wake-ups fewer, and a new batch is delayed by no more than this.
const OWN_WAIT: Duration = Duration::from_millis(1);

/// How long an idle device keeps its staging memory.
const KEEP_STAGING: Duration = Duration::from_secs(2);

pub fn spawn(
    link: Arc<Link>,
    inbox: Receiver<Message>,
    device: Arc<Device>,
    queue: Arc<Queue>,
    enabled: Enabled,
) -> std::io::Result<()> {
    // Shaders are compiled here, and the compiler recurses.
    let builder = thread::Builder::new().name("gpu-device".into()).stack_size(navigator_gpu_wgsl::STACK_SIZE);
    builder.spawn(move || {
        let timeline = Timeline::new(link.clone(), device, queue, enabled);
        let mut thread = DeviceThread { waiter: Waiter::default(), inbox, timeline, batches: 0, reported: 0 };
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
    inbox: Receiver<Message>,
    timeline: Timeline,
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
            self.handle(next)?;
            self.timeline.progress();
            next = match self.inbox.try_recv() {
                Ok(message) => {
                    self.timeline.deliver();
                    message
                }
                Err(_) if self.is_over() => break,
                Err(_) if self.wait_briefly() => Message::Progress,
                Err(_) => {
                    self.go_idle()?;
                    // While the GPU works on, the process must not run the driver's destructors.
                    let _busy = (self.timeline.completed < self.timeline.submitted).then_some(busy);
                    self.sleep()
                }
            };
        }
        Ok(())
    }

    fn handle(&mut self, message: Message) -> Result<(), String> {
        match message {
            Message::Batch(batch) => {
                let mut reader = Reader::new(&batch);
                while reader.remaining() > 0 && !self.is_over() {
                    let (outcome, reported) = watch(|| commands::run(&mut self.timeline, &mut reader));
                    let outcome = outcome
                        .map_err(|_| "internal error in navigator-gpu: a batch of commands is malformed")?;
                    if let Some(fault) = outcome.err().or(reported) {
                        self.timeline.raise(fault);
                    }
                }
                self.timeline.link.shrink_backlog(size_of_val(&*batch));
                self.batches = self.batches.wrapping_add(1);
            }
            Message::Task(task) => task(&mut self.timeline),
            Message::Progress | Message::Close => {}
        }
        Ok(())
    }

    /// Whether work that something waits for ended within `OWN_WAIT`.
    fn wait_briefly(&mut self) -> bool {
        let awaited = self.timeline.completions.iter().map(|(submission, _)| *submission).min();
        awaited.is_some_and(|submission| {
            self.timeline.deliver();
            fence::wait(&self.timeline.device, submission, Some(OWN_WAIT))
        })
    }

    fn go_idle(&mut self) -> Result<(), String> {
        let timeline = &mut self.timeline;
        // While something waits for the GPU the report can go with its answer, and save a wake-up.
        if timeline.completions.is_empty() && self.reported != self.batches {
            self.reported = self.batches;
            timeline.emit(Event::new(EventKind::Idle, self.batches));
        }
        timeline.deliver();
        if timeline.completed < timeline.submitted {
            let watching = self.waiter.watch(&timeline.device, &timeline.link, timeline.completed + 1);
            watching.map_err(|error| format!("a thread could not be started: {error}"))?;
        }
        Ok(())
    }

    fn sleep(&mut self) -> Message {
        let staging = &self.timeline.link.staging;
        if !staging.is_empty() {
            if let Ok(message) = self.inbox.recv_timeout(KEEP_STAGING) {
                return message;
            }
            let _busy = Busy::enter();
            staging.clear();
        }
        self.inbox.recv().unwrap_or(Message::Close)
    }

    fn shut_down(mut self) {
        if self.timeline.destroyed {
            // Work that was queued before `destroy()` still ends as usual.
            self.timeline.catch_up_fully();
            self.timeline.deliver();
        }
        self.timeline.link.clear();
        let device = self.timeline.device.clone();
        drop(self);
        driver::close(device);
    }
}
