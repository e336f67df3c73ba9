//! Where in a script the running command came from, on a device that records that.

use std::cell::RefCell;
use std::sync::Arc;

/// The script's stack at a call.
pub type CallSite = Option<Arc<str>>;

thread_local! {
    static CURRENT: RefCell<CallSite> = const { RefCell::new(None) };
}

/// That of the command which this device thread is running.
pub fn current() -> CallSite {
    CURRENT.with_borrow(Clone::clone)
}

pub fn set(stack: String) {
    CURRENT.set(Some(stack.into()));
}
