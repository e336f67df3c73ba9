//! Memory that the CPU can reach: mapped ranges and staging buffers.

pub mod footprint;
pub mod mapping;
pub mod staging;
pub mod upload;
