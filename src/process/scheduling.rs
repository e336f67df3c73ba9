//! How our threads share the cores with the script's.

/// Keeps this thread, and those that a driver starts from it, from taking a core from a running thread when
/// they wake. Their share of the processor stays the same.
///
/// Linux often wakes a thread on the waker's own core, so that `submit()` would hold the JS thread for a whole
/// time slice.
pub fn never_preempt() {
    #[cfg(target_os = "linux")]
    // SAFETY: 0 names the calling thread, and zeroes are a valid `sched_param`. A refusal changes nothing.
    unsafe {
        // Any other policy is the operator's choice.
        if libc::sched_getscheduler(0) == libc::SCHED_OTHER {
            libc::sched_setscheduler(0, libc::SCHED_BATCH, &std::mem::zeroed());
        }
    }
}
