//! Memory that the CPU can reach: mapped ranges and staging buffers.

pub mod array_buffer;
pub mod footprint;
pub mod lease;
pub mod mapping;
pub mod reference;
pub mod staging;
pub mod upload;
