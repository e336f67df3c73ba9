//! Keeps wgpu's own use of memory from ending a device, or from growing without end.

use std::sync::Arc;

use wgpu::wgc::device::Device;
use wgpu::wgc::resource::BufferDescriptor;
use wgpu::wgt::{BufferUsages, DeviceType};

use crate::error::{Outcome, checked};
use crate::process::driver;
use crate::timeline::Timeline;
use crate::timeline::queue::uploads as upload;

/// Less than this comes from blocks that the allocator mostly has already, and is not worth a trial.
const LEAST_TRIED: u64 = 16 << 20;

/// How many bytes of resources may be made or destroyed between two submissions.
const MOST_UNSUBMITTED: u64 = 64 << 20;

/// The same between two returns of freed memory. A software driver may take resources from `malloc`, as Mesa 22
/// does, and glibc is slow to use such aligned blocks again.
const MOST_UNRETURNED: u64 = 256 << 20;

/// Tries out `bytes` of staging memory. wgpu loses the device when it finds none for itself, but merely
/// reports a buffer that cannot be had.
pub fn try_staging(device: &Arc<Device>, bytes: u64) -> Outcome {
    if bytes < LEAST_TRIED {
        return Ok(());
    }
    let most = device.limits().max_buffer_size & !3;
    let trial = |start: u64| {
        checked(|| {
            device.create_buffer(&BufferDescriptor {
                label: None,
                size: (bytes - start).next_multiple_of(4).min(most),
                usage: BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC,
                mapped_at_creation: false,
            })
        })
    };
    (0..bytes).step_by(most as usize).map(trial).collect::<Result<Vec<_>, _>>().map(drop)
}

/// Counts a resource that was made or destroyed. A queued write keeps its resource until the next submission,
/// and wgpu queues writes of its own, so now and then this makes one for a script that does not.
pub fn turn_over(t: &mut Timeline, bytes: u64) {
    t.turnover = t.turnover.saturating_add(bytes);
    if t.turnover >= MOST_UNSUBMITTED {
        upload::flush(t);
        t.submit(&[]);
    }
    t.unreturned = t.unreturned.saturating_add(bytes);
    if t.unreturned >= MOST_UNRETURNED {
        t.unreturned = 0;
        if t.device.adapter_info().device_type == DeviceType::Cpu {
            driver::return_freed_memory();
        }
    }
}
