//! Keeps drivers from being torn down under a thread that is still inside them.
//!
//! `exit()` runs the drivers' destructors while our threads and the GPU go on, and that crashes. So a handler
//! that runs before them stops new work, and if some is still under way it ends the process without them.

use std::cell::Cell;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread;

use napi::bindgen_prelude::Object;
use napi_derive::napi;

static EXITING: AtomicBool = AtomicBool::new(false);
static BUSY: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// Whether this thread installed the handler as it ended, so that in its `exit()` nothing runs before ours.
    static GUARDED_LAST: Cell<bool> = const { Cell::new(false) };
}

/// Held while a thread may be inside a driver, or the GPU has work of ours.
pub struct Busy(());

impl Busy {
    /// Never returns once the process is exiting.
    pub fn enter() -> Self {
        BUSY.fetch_add(1, SeqCst);
        if EXITING.load(SeqCst) {
            BUSY.fetch_sub(1, SeqCst);
            loop {
                thread::park();
            }
        }
        Self(())
    }
}

impl Drop for Busy {
    fn drop(&mut self) {
        BUSY.fetch_sub(1, SeqCst);
    }
}

/// Stops new work, and says whether the rest ended within `patience` milliseconds.
#[cfg(unix)]
fn settle(patience: u32) -> bool {
    EXITING.store(true, SeqCst);
    for _ in 0..patience {
        if BUSY.load(SeqCst) == 0 {
            return true;
        }
        thread::sleep(std::time::Duration::from_millis(1));
    }
    BUSY.load(SeqCst) == 0
}

/// Has `guard` called when this JS thread ends. Handlers run last in, first out, and drivers add theirs as they
/// go, so ours must come as late as can be: `exit()` runs its own thread's destructors just before the handlers.
/// It runs as the addon loads, since the thread that exits may have left all GPU work to its workers.
#[napi(module_exports)]
pub fn guard_when_thread_ends(_exports: Object) -> napi::Result<()> {
    struct AtEnd;
    impl Drop for AtEnd {
        fn drop(&mut self) {
            #[cfg(all(target_os = "linux", target_env = "gnu"))]
            hold_faults();
            guard();
            GUARDED_LAST.set(true);
        }
    }
    thread_local!(static AT_END: AtEnd = const { AtEnd });
    _ = AT_END.try_with(|_| {});
    Ok(())
}

/// A driver that is at work can still add a destructor after our handler, and then has it run under it. So once the
/// main thread is exiting, a fault of another thread waits, and the process has time to end with its own status.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn hold_faults() {
    fn is_main_thread() -> bool {
        // SAFETY: it takes no argument, and may be called in a signal handler.
        let thread = unsafe { libc::syscall(libc::SYS_gettid) };
        thread == libc::c_long::from(std::process::id())
    }
    extern "C" fn hold(signal: libc::c_int) {
        if !is_main_thread() {
            thread::sleep(std::time::Duration::from_secs(2));
        }
        // SAFETY: it may be called in a signal handler. The fault then happens again, and ends the process.
        unsafe { libc::signal(signal, libc::SIG_DFL) };
    }
    if is_main_thread() {
        // The allocator aborts when it is the one to notice.
        for signal in [libc::SIGSEGV, libc::SIGABRT] {
            // SAFETY: the handler stays loaded, and calls only what a signal handler may.
            unsafe { libc::signal(signal, hold as extern "C" fn(libc::c_int) as libc::sighandler_t) };
        }
    }
}

/// Installs the handler.
pub fn guard() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::{c_int, c_void};
        unsafe extern "C" {
            fn on_exit(handler: extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
        }
        extern "C" fn handler(status: c_int, _: *mut c_void) {
            // Otherwise some of a driver's destructors may have run already, and to wait is to crash.
            let patience = if GUARDED_LAST.get() { 5 } else { 0 };
            if !settle(patience) {
                // SAFETY: both may be called at any time; a null stream means every stream.
                unsafe {
                    libc::fflush(std::ptr::null_mut());
                    libc::_exit(status);
                }
            }
        }
        // SAFETY: the addon is linked so that it is never unloaded, so the handler stays valid.
        unsafe { on_exit(handler, std::ptr::null_mut()) };
    }
    // Elsewhere a handler is not told the status, and can only wait. Windows stops other threads by itself.
    #[cfg(all(unix, not(all(target_os = "linux", target_env = "gnu"))))]
    {
        extern "C" fn handler() {
            settle(2000);
        }
        // SAFETY: the C library runs the handler early if the addon is unloaded.
        unsafe { libc::atexit(handler) };
    }
}
