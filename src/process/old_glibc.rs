//! Lets an addon that was built on glibc 2.35 or 2.36 load on 2.34, which Amazon Linux 2023 and RHEL 9 have.
//!
//! glibc 2.35 gave these two functions a new symbol version, and the colour crates call them. The linker prefers
//! our definitions, and then asks nothing of that version.

// SAFETY: it does what C's function of this name does, and only `errno` could tell them apart.
#[unsafe(no_mangle)]
extern "C" fn hypot(x: f64, y: f64) -> f64 {
    libm::hypot(x, y)
}

// SAFETY: as for `hypot`.
#[unsafe(no_mangle)]
extern "C" fn hypotf(x: f32, y: f32) -> f32 {
    libm::hypotf(x, y)
}
