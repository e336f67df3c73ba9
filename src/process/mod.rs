//! What all devices and environments of the process share.

pub mod autorelease;
pub mod driver;
pub mod exit;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod old_glibc;
pub mod orphan;
pub mod panics;
pub mod pool;
pub mod scheduling;
pub mod wgpu_log;
