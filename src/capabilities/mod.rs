//! What an adapter and a device can do.

pub mod advice;
pub mod features;
pub mod formats;
pub mod limits;
pub mod null_adapter;
