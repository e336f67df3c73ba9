//! What the front end accepts, and what it says about the rest. Most rules are cases in the `.wgsl` files
//! beside this one, whose format [`fixtures`] describes; the other modules need generated text or the API.

#[path = "../common/mod.rs"]
mod common;
mod fixtures;
mod limits;
mod pipelines;
mod reports;

use navigator_gpu_wgsl::Compilation;

/// On a stack of its own, since the tests of the limits nest deeply.
fn compile(source: &str) -> Compilation {
    common::with_stack(|| common::compile(source))
}
