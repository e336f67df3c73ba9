pub mod direct;
pub mod fence;
pub mod headroom;
pub mod uploads;
