//! What all devices and environments of the process share.

pub mod driver;
pub mod exit;
pub mod panics;
pub mod pool;
pub mod scheduling;
