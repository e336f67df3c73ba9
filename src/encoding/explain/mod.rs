//! The words for what is refused of an encoder's commands.
//!
//! wgpu's errors have few of the facts, and some keep even their kind private. So each is put beside the commands that
//! led up to it.

#![deny(clippy::wildcard_enum_match_arm)]

mod attachments;
pub mod bindings;
pub mod bundle_layout;
mod conflicts;
pub mod copies;
mod depth_attachment;
pub mod draws;
mod dynamic_offsets;
mod immediates;
mod passes;
mod queries;
mod scene;
pub(super) mod submission;
mod targets;
mod uses;

pub(super) use self::passes::pass;
pub(super) use self::scene::{Scene, Target};
