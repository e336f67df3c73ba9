//! What an entry point is lowered to, and what the analyses of that make of it.

mod branch_depth;
#[path = "../common/mod.rs"]
mod common;
mod discard;
mod interface;
mod limits;
mod snapshots;
mod targets;
mod zeros;
