//! The queue timeline: waiting for the GPU on the device's fence.
//!
//! This goes below wgpu's `poll`, which holds a lock that `destroy` needs for as long as it waits.

use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use wgpu::hal::{self, Device as _, DeviceError};
use wgpu::wgc::device::Device;

use crate::timeline::DeviceLink;
use crate::wire::link::Message;

/// Evaluates `$call` with the hal device and fence of whichever backend `$device` is on.
macro_rules! with_fence {
    ($device:expr, |$raw:ident, $fence:ident| $call:expr) => {{
        let mut result = None;
        #[cfg(not(target_vendor = "apple"))]
        with_fence!(@try hal::api::Vulkan, result, $device, $raw, $fence, $call);
        #[cfg(target_vendor = "apple")]
        with_fence!(@try hal::api::Metal, result, $device, $raw, $fence, $call);
        #[cfg(windows)]
        with_fence!(@try hal::api::Dx12, result, $device, $raw, $fence, $call);
        with_fence!(@try hal::api::Noop, result, $device, $raw, $fence, $call);
        // A failure loses the device, which tells the script.
        result.unwrap_or(Err(DeviceError::Unexpected)).map_err(|error| $device.handle_hal_error(error))
    }};
    (@try $api:ty, $result:ident, $device:expr, $raw:ident, $fence:ident, $call:expr) => {
        // SAFETY: the fence is the device's own, and is only read, as wgpu does from any thread.
        unsafe {
            if $result.is_none()
                && let Some($raw) = $device.clone().as_hal::<$api>()
                && let Some($fence) = $device.clone().fence_as_hal::<$api>()
            {
                $result = Some($call);
            }
        }
    };
}

/// The last submission that the GPU has finished, or nothing if this finds the device lost.
pub fn value(device: &Arc<Device>) -> Option<u64> {
    with_fence!(device, |raw, fence| raw.get_fence_value(&fence).and_then(unless_removed)).ok()
}

/// A fault releases every waiter by setting the fence to its greatest value, which wgpu takes for success.
fn unless_removed(value: u64) -> Result<u64, DeviceError> {
    if value == u64::MAX {
        log::error!("the device's fence reads UINT64_MAX");
        return Err(DeviceError::Lost);
    }
    Ok(value)
}

/// Loses the device if its fence shows a fault.
pub fn check_for_loss(device: &Arc<Device>) {
    value(device);
}

/// Whether the work up to `finished`, a `value` of the fence, really ran. If not, the device is lost.
///
/// Vulkan lets the fence of a lost device look signalled, and a driver may look for a fault only in a wait or a
/// submission. Only the device thread may call this, since it uses the queue.
pub fn confirm(device: &Arc<Device>, finished: u64) -> bool {
    wait(device, finished, Some(Duration::ZERO));
    #[cfg(not(target_vendor = "apple"))]
    if submit_nothing(device) == Some(Err(ash::vk::Result::ERROR_DEVICE_LOST)) {
        device.handle_hal_error(DeviceError::Lost);
    }
    device.is_valid()
}

/// For a Vulkan device with no timeline semaphore, whose fences have no value that could show a fault.
#[cfg(not(target_vendor = "apple"))]
fn submit_nothing(device: &Arc<Device>) -> Option<ash::prelude::VkResult<()>> {
    // SAFETY: the fence is only looked at.
    let fence = unsafe { device.clone().fence_as_hal::<hal::api::Vulkan>() }?;
    let hal::vulkan::Fence::FencePool(_) = *fence else { return None };
    // SAFETY: nothing of the device is destroyed.
    let raw = unsafe { device.clone().as_hal::<hal::api::Vulkan>() }?;
    // SAFETY: no other thread uses the queue.
    Some(unsafe { raw.raw_device().queue_submit(raw.raw_queue(), &[], ash::vk::Fence::null()) })
}

/// Waits for the GPU to finish `submission`, and says whether it did.
pub fn wait(device: &Arc<Device>, submission: u64, timeout: Option<Duration>) -> bool {
    with_fence!(device, |raw, fence| raw.wait(&fence, submission, timeout)).unwrap_or(false)
}

/// A thread that waits for long work, so that the device thread can go on. It starts when first needed.
#[derive(Default)]
pub struct Waiter {
    thread: Option<(mpsc::Sender<u64>, JoinHandle<()>)>,
    watched: u64,
}

impl Waiter {
    /// Has `Message::Progress` sent once the GPU has finished `submission`.
    pub fn watch(
        &mut self,
        device: &Arc<Device>,
        link: &Arc<DeviceLink>,
        submission: u64,
    ) -> std::io::Result<()> {
        if std::mem::replace(&mut self.watched, submission) == submission {
            return Ok(());
        }
        let (submissions, _) = match &mut self.thread {
            Some(running) => running,
            none => {
                let (sender, submissions) = mpsc::channel();
                let (device, link) = (device.clone(), link.clone());
                let thread = thread::Builder::new().name("gpu-waiter".into()).spawn(move || {
                    for submission in submissions {
                        let _busy = crate::process::exit::Busy::enter();
                        wait(&device, submission, None);
                        link.post(Message::Progress);
                    }
                })?;
                none.insert((sender, thread))
            }
        };
        _ = submissions.send(submission);
        Ok(())
    }
}

impl Drop for Waiter {
    fn drop(&mut self) {
        if let Some((submissions, thread)) = self.thread.take() {
            drop(submissions);
            _ = thread.join();
        }
    }
}
