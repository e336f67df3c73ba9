//! <https://gpuweb.github.io/gpuweb/#gpudevice>

use std::sync::atomic::Ordering;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use napi::{Error, Result};
use napi_derive::napi;
use wgpu::wgc::device::Device;
use wgpu::wgc::device::queue::Queue;

use crate::api::buffer::GPUBuffer;
use crate::api::sampler::GPUSampler;
use crate::api::texture::GPUTexture;
use crate::api::texture_view::GPUTextureView;
use crate::capabilities::features::Enabled;
use crate::error::{self, Outcome, call_site, invalid};
use crate::generated::idl::ErrorFilter;
use crate::timeline::{self, Timeline};
use crate::wire::channel::{Event, EventKind, Sender};
use crate::wire::link::{Link, Message};

/// The wgpu device lives on the device thread, which ends when this is dropped.
#[napi(js_name = "GPUDevice")]
pub struct GPUDevice {
    link: Arc<Link>,
}

#[napi]
impl GPUDevice {
    /// Hands the first `length` words to the device thread, and says whether it has room for more.
    #[napi(catch_unwind)]
    pub fn flush(&self, words: &[u32], length: u32) -> Result<bool> {
        let batch =
            words.get(..length as usize).ok_or_else(|| Error::from_reason("the batch is too short"))?;
        Ok(self.link.send_batch(batch))
    }

    /// Waits a moment for room. The caller loops, so that a worker can be terminated meanwhile.
    #[napi(catch_unwind)]
    pub fn wait_for_room(&self) -> bool {
        self.link.wait_for_room(Duration::from_millis(20))
    }

    /// The ids of the handles that were collected since the last call.
    #[napi(catch_unwind)]
    pub fn take_collected(&self) -> Vec<u32> {
        self.link.take_collected()
    }

    /// The bytes of commands and data that wait for the device thread.
    #[napi(catch_unwind)]
    pub fn backlog(&self) -> f64 {
        self.link.backlog() as f64
    }

    #[napi(catch_unwind)]
    pub fn submissions_in_flight(&self) -> u32 {
        self.link.in_flight.load(Ordering::Relaxed)
    }

    /// Has the driver seem to lose the device, or the device thread panic. Nothing in the public surface leads
    /// here: it is for the tests, as neither can be brought about on demand.
    #[napi(catch_unwind)]
    pub fn inject_fault(&self, panic: bool) {
        self.link.post(Message::Task(Box::new(move |t| {
            assert!(!panic, "an injected fault");
            t.device.handle_hal_error(wgpu::hal::DeviceError::Lost);
        })));
    }
}

impl Drop for GPUDevice {
    fn drop(&mut self) {
        self.link.close();
    }
}

impl GPUDevice {
    pub fn start(
        serial: u32,
        events: Sender,
        device: Arc<Device>,
        queue: Arc<Queue>,
        enabled: Enabled,
    ) -> std::io::Result<Self> {
        let (sender, inbox) = mpsc::channel();
        let link = Arc::new(Link::new(serial, events, sender));
        let reported = Arc::downgrade(&link);
        device.on_uncaptured_error(Arc::new(move |error| {
            if let (Some(unwatched), Some(link)) = (error::report(error), reported.upgrade()) {
                link.post(Message::Task(Box::new(|t| t.raise(unwatched))));
            }
        }));
        let lost = Arc::downgrade(&link);
        device.set_device_lost_closure(Box::new(move |reason, message| {
            if let (wgpu::wgt::DeviceLostReason::Unknown, Some(link)) = (reason, lost.upgrade()) {
                link.lose(message);
            }
        }));
        timeline::spawn(link.clone(), inbox, device, queue, enabled)?;
        Ok(Self { link })
    }

    pub fn link(&self) -> &Arc<Link> {
        &self.link
    }

    pub fn destroy(t: &mut Timeline) -> Outcome {
        t.destroyed = true;
        Ok(())
    }

    pub fn release(t: &mut Timeline, id: u32) -> Outcome {
        let (objects, cache) = (&mut t.objects, t.bind_groups.get_mut());
        if objects.holds::<GPUBuffer>(id)
            || objects.holds::<GPUTexture>(id)
            || objects.holds::<GPUTextureView>(id)
            || objects.holds::<GPUSampler>(id)
        {
            cache.let_go();
        }
        objects.release(id);
        t.labels.forget(id);
        Ok(())
    }

    pub fn set_label(t: &mut Timeline, id: u32, label: String) -> Outcome {
        t.labels.change(id, &label);
        Ok(())
    }

    /// An error that the JS face found. Its message already names the method.
    pub fn validation_error(t: &mut Timeline, message: String) -> Outcome {
        t.method = "";
        Err(invalid!("{message}"))
    }

    pub fn call_site(_: &mut Timeline, stack: String) -> Outcome {
        call_site::set(stack);
        Ok(())
    }

    pub fn push_error_scope(t: &mut Timeline, filter: ErrorFilter) -> Outcome {
        t.scopes.push(filter);
        Ok(())
    }

    pub fn pop_error_scope(t: &mut Timeline, request: u32) -> Outcome {
        let answer = Event::new(EventKind::Answer, request);
        let caught = t.scopes.pop().and_then(|scope| Some((scope.filter, scope.caught?)));
        t.emit(match caught {
            Some((kind, message)) => answer.with_error(kind, message),
            None => answer,
        });
        Ok(())
    }
}
