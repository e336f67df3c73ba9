//! The state of encoders and passes while they record.

#[macro_use]
pub mod pass;
