//! WebGPU for Node.js. docs/architecture.md describes the threads, and how a call travels.

// napi registers its exports only outside `cargo test`, which leaves most of the crate unreferenced there.
#![cfg_attr(test, allow(dead_code))]

mod api;
mod capabilities;
mod encoding;
mod error;
#[rustfmt::skip]
mod generated;
mod image;
mod layout;
mod memory;
mod pipeline;
mod process;
mod resources;
mod rules;
mod timeline;
mod wire;
