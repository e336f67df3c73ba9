//! The pool for work that is in no device's order: adapters, async pipelines and image codecs.
//!
//! It is our own, so that libuv's four threads stay the application's.

use napi::bindgen_prelude::{Object, ToNapiValue};
use napi::{Env, Error, Result};
use once_cell::sync::OnceCell;
use tokio::runtime::{Builder, Runtime};

use crate::process::exit;
use crate::process::panics;
use crate::process::scheduling;

const THREADS: usize = 4;

/// Runs `job` on a pool thread. Threads start on demand, and end after ten idle seconds.
pub fn spawn(job: impl FnOnce() + Send + 'static) -> std::result::Result<(), String> {
    static RUNTIME: OnceCell<Runtime> = OnceCell::new();
    let runtime = RUNTIME.get_or_try_init(|| {
        Builder::new_current_thread()
            .max_blocking_threads(THREADS)
            .thread_name("gpu-pool")
            .on_thread_start(scheduling::never_preempt)
            .thread_stack_size(navigator_gpu_wgsl::STACK_SIZE)
            .build()
    });
    let runtime = runtime.map_err(|error| error.to_string())?;
    // tokio panics if the system refuses it a thread.
    panics::catch(|| {
        runtime.spawn_blocking(|| {
            let _busy = exit::Busy::enter();
            job();
        });
    })
}

/// A promise of what `job` returns.
pub fn promise<T: ToNapiValue + Send + 'static>(
    env: &Env,
    job: impl FnOnce() -> std::result::Result<T, String> + Send + 'static,
) -> Result<Object<'_>> {
    let (deferred, promise) = env.create_deferred()?;
    spawn(move || {
        let result = panics::catch(job).flatten();
        deferred.resolve(move |_| result.map_err(Error::from_reason));
    })
    .map_err(Error::from_reason)?;
    Ok(promise)
}
