//! For a compute pass, wgpu resets every query from one of its timestamps to the other. On Vulkan those between are
//! then lost, and resolving them waits for ever. So such a pass's first timestamp is written by an empty pass.

use std::sync::Arc;

use wgpu::wgc::command::{CommandEncoder, ComputePassDescriptor, PassTimestampWrites};
use wgpu::wgc::device::Device;

use crate::process::driver::quirks::Quirk;

/// What the empty pass writes.
pub struct FirstTimestamp(PassTimestampWrites);

impl FirstTimestamp {
    /// Nothing, if the pass can write both itself.
    pub fn of(device: &Device, writes: &PassTimestampWrites) -> Option<Self> {
        let has_gap = writes.beginning_of_pass_write_index?.abs_diff(writes.end_of_pass_write_index?) > 1;
        (has_gap && Quirk::ResetsQueriesBetweenTimestamps.affects(&device.adapter_info()))
            .then(|| Self(PassTimestampWrites { end_of_pass_write_index: None, ..writes.clone() }))
    }

    pub fn encode(&self, encoder: &Arc<CommandEncoder>) {
        let descriptor = ComputePassDescriptor { label: None, timestamp_writes: Some(self.0.clone()) };
        encoder.begin_compute_pass(&descriptor).end();
    }
}
