//! <https://gpuweb.github.io/gpuweb/#gpudevice>

use std::sync::atomic::Ordering;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use napi::bindgen_prelude::Object;
use napi::{Env, Error, Result};
use napi_derive::napi;

use crate::api::buffer::GPUBuffer;
use crate::api::external_texture::GPUExternalTexture;
use crate::api::texture::GPUTexture;
use crate::api::texture_view::GPUTextureView;
use crate::error::{self, Outcome, call_site, for_driver, invalid};
use crate::generated::idl::ErrorFilter;
use crate::image::video::{Frame, Picture};
use crate::image::{Alpha, ColorSpace, Image, ImageUpload, Rect, Source};
use crate::memory::staging::StagingPool;
use crate::process::driver::labels::{self, Renamed};
use crate::process::driver::renderdoc::{RenderDoc, Target};
use crate::process::pool;
use crate::timeline::{self, Continuation, DeviceLink, Opened, Timeline};
use crate::wire::channel::Sender;
use crate::wire::foreign::ForeignObject;

/// The variable that must be `1` for `inject_fault` to do anything.
const TEST_FAULTS: &str = "NAVIGATOR_GPU_TEST_FAULTS";

/// The wgpu device lives on the device thread, which ends when this is dropped.
#[napi(js_name = "GPUDevice")]
pub struct GPUDevice {
    link: Arc<DeviceLink>,
    pool: Arc<StagingPool>,
    capture_target: Option<Target>,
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

    /// Whether the device was lost other than by `destroy()`, though its event may still be on the way.
    #[napi(catch_unwind)]
    pub fn has_faulted(&self) -> bool {
        self.link.has_faulted()
    }

    /// The id that stands for an object of another device.
    #[napi(catch_unwind)]
    pub fn note_foreign(&self, name: String, device_label: String) -> u32 {
        self.link.foreign.add(ForeignObject { name, device_label })
    }

    /// The ticket with which a command fills in an image from `Image::pending`.
    #[napi(catch_unwind)]
    pub fn attach_readback(&self, image: &Image) -> Result<u32> {
        Ok(self.link.attach(image.readback()?, 0))
    }

    /// The ticket with which a command copies `rect` of an image to a texture.
    #[napi(catch_unwind)]
    pub fn attach_upload(
        &self,
        image: &Image,
        rect: Rect,
        flip_y: bool,
        alpha: Alpha,
        color_space: ColorSpace,
    ) -> Result<u32> {
        // Only pixels that were copied for this call add to the device's backlog.
        let backlog = image.unshared_size();
        Ok(self
            .link
            .attach(ImageUpload { source: image.source()?, rect, flip_y, alpha, color_space }, backlog))
    }

    /// As `attach_upload`, for a video frame.
    #[napi(catch_unwind)]
    pub fn attach_frame_upload(
        &self,
        planes: Vec<&Image>,
        picture: Picture,
        rect: Rect,
        flip_y: bool,
        alpha: Alpha,
    ) -> Result<u32> {
        let source = Source::Frame(Box::new(Frame::new(&planes, picture)?));
        let upload = ImageUpload { source, rect, flip_y, alpha, color_space: picture.color_space };
        Ok(self.link.attach(upload, backlog_of(&planes)))
    }

    /// The ticket with which a command imports a video frame.
    #[napi(catch_unwind)]
    pub fn attach_frame(&self, planes: Vec<&Image>, picture: Picture) -> Result<u32> {
        Ok(self.link.attach(Frame::new(&planes, picture)?, backlog_of(&planes)))
    }

    /// A promise of why RenderDoc has not begun to capture: `absent`, `busy` or `unseen`. Or of nothing, if it has.
    #[napi(catch_unwind)]
    pub fn start_capture<'env>(&self, env: &'env Env) -> Result<Object<'env>> {
        let target = self.capture_target;
        pool::promise(env, move || {
            Ok(match RenderDoc::find() {
                None => Some("absent"),
                Some(tool) if tool.is_capturing() => Some("busy"),
                Some(tool) if target.is_some_and(|target| tool.start(target)) => None,
                Some(_) => Some("unseen"),
            })
        })
    }

    /// A promise of the capture's path, or of nothing if RenderDoc wrote no file.
    #[napi(catch_unwind)]
    pub fn end_capture<'env>(&self, env: &'env Env) -> Result<Object<'env>> {
        let target = self.capture_target;
        pool::promise(env, move || {
            Ok(RenderDoc::find().zip(target).and_then(|(tool, target)| tool.end(target)))
        })
    }

    /// Has the driver seem to lose the device, or the device thread panic. It is for the tests, as neither can be
    /// brought about on demand. A switch at run time, and not at build time, lets them test the released binary.
    #[napi(catch_unwind)]
    pub fn inject_fault(&self, panic: bool) -> Result<()> {
        if std::env::var_os(TEST_FAULTS).is_none_or(|value| value != "1") {
            return Err(Error::from_reason(format!("faults are injected only with {TEST_FAULTS}=1")));
        }
        Continuation::detached(self.link.clone()).resume(move |t| {
            assert!(!panic, "an injected fault");
            t.device().handle_hal_error(wgpu::hal::DeviceError::Lost);
            Ok(())
        });
        Ok(())
    }
}

/// A frame's planes always count, since a script closes it as soon as it has used it.
fn backlog_of(planes: &[&Image]) -> usize {
    planes.iter().map(|plane| plane.size()).sum()
}

impl Drop for GPUDevice {
    fn drop(&mut self) {
        self.link.close();
    }
}

impl GPUDevice {
    pub fn start(serial: u32, events: Sender, opened: Opened) -> std::io::Result<Self> {
        let (sender, inbox) = mpsc::channel();
        let link = Arc::new(DeviceLink::new(serial, events, sender));
        let device = &opened.device;
        let reported = Arc::downgrade(&link);
        device.on_uncaptured_error(Arc::new(move |error| {
            if let (Some(unwatched), Some(link)) = (error::report(error), reported.upgrade()) {
                Continuation::detached(link).resume(|_| Err(unwatched));
            }
        }));
        let (lost, adapter) = (Arc::downgrade(&link), device.adapter_info());
        device.set_device_lost_closure(Box::new(move |reason, message| {
            if let (wgpu::wgt::DeviceLostReason::Unknown, Some(link)) = (reason, lost.upgrade()) {
                link.lose(error::loss_message(&message, &adapter));
            }
        }));
        let capture_target = Target::of(device);
        let pool = Arc::<StagingPool>::default();
        timeline::spawn(link.clone(), inbox, pool.clone(), opened)?;
        Ok(Self { link, pool, capture_target })
    }

    pub fn link(&self) -> &Arc<DeviceLink> {
        &self.link
    }

    pub fn pool(&self) -> &Arc<StagingPool> {
        &self.pool
    }

    pub fn destroy(t: &mut Timeline) -> Outcome {
        t.destroy();
        Ok(())
    }

    pub fn release(t: &mut Timeline, id: u32) -> Outcome {
        let objects = &t.objects;
        let is_bindable = objects.find::<GPUBuffer>(id).is_some_and(|buffer| !buffer.is_evicted())
            || objects.find::<GPUTexture>(id).is_some()
            || objects.find::<GPUTextureView>(id).is_some()
            || objects.find::<GPUExternalTexture>(id).is_some();
        if is_bindable {
            t.bind_groups().let_go();
        }
        t.objects.release(id);
        t.reporter().labels().forget(id);
        Ok(())
    }

    pub fn set_label(t: &mut Timeline, id: u32, label: String) -> Outcome {
        t.reporter().labels().change(id, &label);
        if labels::are_on() {
            let objects = &t.objects;
            let renamed = (objects.find::<GPUBuffer>(id).map(|buffer| Renamed::Buffer(buffer.raw())))
                .or_else(|| objects.find::<GPUTexture>(id).map(|texture| Renamed::Texture(&texture.raw)))
                .or_else(|| objects.find::<GPUTextureView>(id).map(|view| Renamed::View(&view.raw)));
            if let Some(object) = renamed {
                labels::rename(t.device(), object, &for_driver(&label));
            }
        }
        Ok(())
    }

    /// An error that the JS face found. Its message already names the method.
    pub fn validation_error(_: &mut Timeline, message: String) -> Outcome {
        Err(invalid!("{message}"))
    }

    pub fn call_site(_: &mut Timeline, stack: String) -> Outcome {
        call_site::set(stack);
        Ok(())
    }

    pub fn push_error_scope(t: &mut Timeline, filter: ErrorFilter) -> Outcome {
        t.reporter().push_scope(filter);
        Ok(())
    }

    pub fn pop_error_scope(t: &mut Timeline, request: u32) -> Outcome {
        t.reporter().pop_scope(request);
        Ok(())
    }
}
