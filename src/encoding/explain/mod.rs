//! The words for what wgpu refuses of an encoder's commands.

#![deny(clippy::wildcard_enum_match_arm)]

pub mod copies;
