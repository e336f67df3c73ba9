//! An image's pixels, which may have yet to arrive.

use std::sync::Arc;

use once_cell::sync::OnceCell;
use parking_lot::Mutex;

use super::pixels::Pixels;

/// Pixels that never change. Those of a WebGPU canvas arrive once the GPU has drawn them.
#[derive(Clone, Default)]
pub struct Content(Arc<Shared>);

#[derive(Default)]
struct Shared {
    pixels: OnceCell<Result<Pixels, String>>,
    waiting: Mutex<Vec<Box<dyn FnOnce() + Send>>>,
}

impl From<Pixels> for Content {
    fn from(pixels: Pixels) -> Self {
        Self(Arc::new(Shared { pixels: OnceCell::with_value(Ok(pixels)), waiting: Mutex::default() }))
    }
}

impl Content {
    pub fn has_arrived(&self) -> bool {
        self.0.pixels.get().is_some()
    }

    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// Has the pixels arrive, unless they have already.
    pub fn fill(&self, pixels: impl FnOnce() -> Result<Pixels, String>) {
        self.0.pixels.get_or_init(pixels);
        let waiting = std::mem::take(&mut *self.0.waiting.lock());
        waiting.into_iter().for_each(|then| then());
    }

    /// Calls `then` now if the pixels are there, and else on the thread that brings them.
    pub fn on_arrival(&self, then: impl FnOnce() + Send + 'static) {
        let mut waiting = self.0.waiting.lock();
        if self.has_arrived() {
            drop(waiting);
            then();
        } else {
            waiting.push(Box::new(then));
        }
    }

    /// Blocks until the pixels are there.
    pub fn wait(&self) -> Result<&Pixels, String> {
        self.0.pixels.wait().as_ref().map_err(String::clone)
    }
}
