//! A Vulkan layer for the tests. It has lavapipe describe itself as a graphics card, and fail as one does, while the
//! work still runs on lavapipe. `DISGUISE` holds its words, which docs/stand-ins.md lists.
//!
//! Each `extern` function takes the place of a Vulkan command (`loader.rs` says which), and asks of its caller what
//! that command does. A pointer that must be valid is declared as a reference.

#![cfg(target_os = "linux")]

mod command_buffers;
mod description;
mod labels;
mod loader;
mod log;
mod loss;
mod memory;
mod messages;
mod modules;
mod next;
mod pipelines;
mod words;
