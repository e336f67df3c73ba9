//! Keeps wgpu's own use of memory from ending a device, or from growing without end.

use std::sync::Arc;

use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{Buffer, BufferDescriptor};
use wgpu::wgt::BufferUsages;

use super::submissions::{SinceSubmission, Submissions};
use crate::error::{Fault, Outcome, checked};
use crate::process::driver;
use crate::process::driver::quirks::Quirk;

/// Less than this comes from blocks that the allocator mostly has already, and is not worth a trial.
const LEAST_TRIED: u64 = 16 << 20;

/// How many bytes of resources may be made or destroyed between two submissions.
const MOST_UNSUBMITTED: u64 = 64 << 20;

/// The same between two returns of freed memory to the system.
const MOST_UNRETURNED: u64 = 256 << 20;

/// Tries out `bytes` of staging memory. wgpu loses the device when it finds none for itself, but merely
/// reports a buffer that cannot be had.
pub fn try_staging(device: &Arc<Device>, bytes: u64) -> Outcome {
    if bytes < LEAST_TRIED {
        return Ok(());
    }
    let most = device.limits().max_buffer_size & !3;
    let piece = |start: u64| {
        trial(
            device,
            (bytes - start).next_multiple_of(4).min(most),
            BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC,
        )
    };
    (0..bytes).step_by(most as usize).map(piece).collect::<Result<Vec<_>, _>>().map(drop)
}

fn trial(device: &Arc<Device>, size: u64, usage: BufferUsages) -> Result<Arc<Buffer>, Fault> {
    checked(|| {
        device.create_buffer(&BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
    })
}

/// Counts the bytes of resources that were made or destroyed, which are not yet all free again.
pub(super) struct Turnover {
    unsubmitted: SinceSubmission,
    /// Since freed memory was last returned, for a driver that needs that.
    unreturned: Option<u64>,
}

impl Turnover {
    pub fn new(device: &Device) -> Self {
        let keeps_freed_memory = Quirk::KeepsFreedMemory.affects(&device.adapter_info());
        Self { unsubmitted: SinceSubmission::default(), unreturned: keeps_freed_memory.then_some(0) }
    }

    /// A queued write keeps its resource until the next submission, and wgpu queues writes of its own. So now
    /// and then one must be made for a script that does not.
    pub fn needs_submission_after(&mut self, bytes: u64, submissions: &Submissions) -> bool {
        self.unsubmitted.add(bytes, submissions) >= MOST_UNSUBMITTED
    }

    /// Now and then, has what the driver has freed returned to the system.
    pub fn return_memory_after(&mut self, bytes: u64) {
        let Some(unreturned) = &mut self.unreturned else { return };
        *unreturned = unreturned.saturating_add(bytes);
        if *unreturned >= MOST_UNRETURNED {
            *unreturned = 0;
            driver::return_freed_memory();
        }
    }
}
