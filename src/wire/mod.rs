//! Both directions between a JS thread and a device thread. lib/wire/ is the other end.

pub mod batch;
pub mod channel;
pub mod foreign;
pub mod link;
