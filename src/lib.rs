//! WebGPU for Node.js. docs/architecture.md describes the threads, and how a call travels.

// napi registers its exports only outside `cargo test`, which leaves most of the crate unreferenced there.
#![cfg_attr(test, allow(dead_code))]

#[macro_use]
mod objects;
#[macro_use]
mod pass;

mod adapter;
mod aliasing;
mod batch;
mod bind_group;
mod bind_group_cache;
mod bind_group_layout;
mod binding_rules;
mod buffer;
mod canvas_context;
mod channel;
mod command_buffer;
mod command_encoder;
mod compute_pass_encoder;
mod compute_pipeline;
mod device;
mod driver;
mod exit;
mod fault;
mod features;
mod footprint;
mod formats;
mod frag_depth;
#[rustfmt::skip]
mod generated;
mod headroom;
mod image;
mod labels;
mod limits;
mod linear_index;
mod link;
mod mapping;
mod panics;
mod pipeline;
mod pipeline_layout;
mod pool;
mod query_set;
mod queue;
mod render_bundle;
mod render_bundle_encoder;
mod render_pass_encoder;
mod render_pipeline;
mod sampler;
mod scheduling;
mod shader_module;
mod stand_in;
mod texture;
mod texture_view;
mod timeline;
mod upload;
mod wording;
