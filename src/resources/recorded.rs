//! A buffer in a command that has yet to be submitted. While there is one, wgpu's buffer goes to no other of the script's.

use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::resource;

use super::Buffer;

pub struct Recorded(Rc<Buffer>);

impl Recorded {
    #[inline]
    pub fn new(buffer: &Rc<Buffer>) -> Self {
        buffer.enter_command();
        Self(buffer.clone())
    }

    /// Another reference to wgpu's buffer.
    #[inline]
    pub fn raw(&self) -> Arc<resource::Buffer> {
        self.0.raw().clone()
    }

    pub fn buffer(&self) -> &Rc<Buffer> {
        &self.0
    }
}

impl Drop for Recorded {
    #[inline]
    fn drop(&mut self) {
        self.0.leave_command();
    }
}

impl Deref for Recorded {
    type Target = Arc<resource::Buffer>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        self.0.raw()
    }
}

/// For a command that has its buffers through a bind group.
impl Buffer {
    #[inline]
    pub fn enter_command(&self) {
        self.recordings.update(|count| count + 1);
    }

    #[inline]
    pub fn leave_command(&self) {
        self.recordings.update(|count| count - 1);
    }
}
