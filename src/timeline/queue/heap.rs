//! Keeps the null back end's buffers within bounds. It fills each at once, in the process's own memory, and would go on
//! until the system ended the process.

use std::sync::{Arc, Weak};

use wgpu::hal;
use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{Buffer, BufferDescriptor};

use crate::error::{Fault, checked};
use crate::generated::idl::ErrorFilter;

const MOST_BYTES: u64 = 2 << 30;
const LEAST_COUNTED: u64 = 64 << 10;

#[derive(Default)]
pub(super) struct Heap {
    /// Some may have been freed since.
    buffers: Vec<Weak<Buffer>>,
    bytes: u64,
}

impl Heap {
    pub fn create(
        &mut self,
        device: &Arc<Device>,
        descriptor: &BufferDescriptor,
    ) -> Result<Arc<Buffer>, Fault> {
        let (size, create) = (descriptor.size, || checked(|| device.create_buffer(descriptor)));
        if !(LEAST_COUNTED..=device.limits().max_buffer_size).contains(&size) {
            return create();
        }
        if self.bytes + size > MOST_BYTES {
            self.count_again();
        }
        let out_of_memory = || Fault::new(ErrorFilter::OutOfMemory, String::new());
        if self.bytes + size > MOST_BYTES {
            let most = MOST_BYTES >> 20;
            return Err(
                out_of_memory().note(format!("budget: a device of backend=null has {most} MiB for buffers"))
            );
        }
        // wgpu allocates it twice, and aborts if the second fails.
        let mut trial = Vec::<u8>::new();
        trial.try_reserve_exact(2 * size as usize).map_err(|_| out_of_memory())?;
        drop(std::hint::black_box(trial));
        let buffer = create()?;
        self.buffers.push(Arc::downgrade(&buffer));
        self.bytes += size;
        Ok(buffer)
    }

    fn count_again(&mut self) {
        // SAFETY: nothing is done with the back end's object.
        let has_memory = |buffer: Arc<Buffer>| unsafe { buffer.as_hal::<hal::api::Noop>() }.is_some();
        self.buffers.retain(|buffer| buffer.upgrade().is_some_and(has_memory));
        self.bytes = self.buffers.iter().filter_map(Weak::upgrade).map(|buffer| buffer.size()).sum();
    }
}
