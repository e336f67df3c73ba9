//! Frees the Objective-C objects that Metal leaves to its caller's autorelease pool.
//!
//! Our threads have no run loop to drain one, and wgpu has pools around only some of its calls. What the others
//! leave, and all that it refers to, would stay until the thread ends.

/// Runs `job`, and then frees what it has left.
pub fn after<T>(job: impl FnOnce() -> T) -> T {
    #[cfg(target_vendor = "apple")]
    // `job` gets no reference to the pool, so nothing that it returns can borrow from it.
    return objc2::rc::autoreleasepool(|_| job());
    #[cfg(not(target_vendor = "apple"))]
    job()
}
