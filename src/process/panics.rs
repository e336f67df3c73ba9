//! Turns a panic into a message, so that it can become an error or a lost device.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static LAST: Cell<Option<String>> = const { Cell::new(None) };
}

/// Runs `job`. State that a panic may have left half-changed is the caller's to abandon.
pub fn catch<T>(job: impl FnOnce() -> T) -> Result<T, String> {
    // The addon has its own copy of the standard library, so the hook sees no other addon's panics.
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        panic::set_hook(Box::new(|info| {
            let text = info.payload_as_str().unwrap_or("no message");
            let place = info.location().map(|at| {
                let file = at.file().rsplit(['/', '\\']).next().unwrap_or_default();
                format!(" ({file}:{})", at.line())
            });
            _ = LAST.try_with(|last| last.set(Some(format!("{text}{}", place.unwrap_or_default()))));
        }));
    });
    panic::catch_unwind(AssertUnwindSafe(job))
        .map_err(|_| format!("internal error in navigator-gpu: {}", LAST.take().unwrap_or_default()))
}
