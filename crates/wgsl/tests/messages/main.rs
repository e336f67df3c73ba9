//! What the front end accepts, and what it says about the rest. Most rules are cases in the `.wgsl` files
//! beside this one, whose format [`fixtures`] describes; the other modules need generated text or the API.

mod entry_points;
mod fixtures;
mod limits;
mod reports;

use naga::valid::Capabilities;
use navigator_gpu_wgsl::{Compilation, Options, STACK_SIZE};

/// Runs `work` with the stack that the compiler asks for.
fn with_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Compiles for a device with every feature.
fn compile(source: &str) -> Compilation {
    with_stack(|| navigator_gpu_wgsl::compile(source, &Options { capabilities: Capabilities::all() }))
}
