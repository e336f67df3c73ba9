//! The pool for work that is in no device's order: adapters, async pipelines and image codecs.
//!
//! It is our own, so that libuv's four threads stay the application's. The process shares it, so no job may wait
//! for a GPU.

use std::sync::Arc;

use napi::bindgen_prelude::{Object, ToNapiValue};
use napi::{Env, Error, Result};
use once_cell::sync::{Lazy, OnceCell};
use tokio::runtime::{Builder, Runtime};
use wgpu::wgt::AdapterInfo;

use crate::process::autorelease;
use crate::process::driver::quirks::Quirk;
use crate::process::exit;
use crate::process::panics;
use crate::process::scheduling;

const THREADS: usize = 4;

static SHARED: Lazy<Arc<Pool>> = Lazy::new(Arc::default);

/// Threads start on demand, and end after ten idle seconds or with the pool.
#[derive(Default)]
pub struct Pool(OnceCell<Runtime>);

impl Pool {
    /// Where a new device is to compile its async pipelines: on threads of its own, if they can wait for its GPU.
    pub fn for_pipelines(adapter: &AdapterInfo) -> Arc<Self> {
        if Quirk::CompilesBetweenSubmissions.affects(adapter) { Arc::default() } else { SHARED.clone() }
    }

    pub fn spawn(self: &Arc<Self>, job: impl FnOnce() + Send + 'static) -> std::result::Result<(), String> {
        let runtime = self.0.get_or_try_init(|| {
            Builder::new_current_thread()
                .max_blocking_threads(THREADS)
                .thread_name("gpu-pool")
                .on_thread_start(scheduling::never_preempt)
                .thread_stack_size(navigator_gpu_wgsl::STACK_SIZE)
                .build()
        });
        let runtime = runtime.map_err(|error| error.to_string())?;
        // Each job holds the pool, whose end would cancel it.
        let pool = self.clone();
        // tokio panics if the system refuses it a thread.
        panics::catch(|| {
            runtime.spawn_blocking(move || {
                let (_pool, _busy) = (pool, exit::Busy::enter());
                autorelease::after(job);
            });
        })
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        // This may be one of its own threads, which cannot be joined.
        if let Some(runtime) = self.0.take() {
            runtime.shutdown_background();
        }
    }
}

/// Runs `job` on a thread of the shared pool.
pub fn spawn(job: impl FnOnce() + Send + 'static) -> std::result::Result<(), String> {
    SHARED.spawn(job)
}

/// A promise of what `job` returns.
pub fn promise<T: ToNapiValue + Send + 'static>(
    env: &Env,
    job: impl FnOnce() -> std::result::Result<T, String> + Send + 'static,
) -> Result<Object<'_>> {
    let (promise, start) = promise_later(env, job)?;
    start();
    Ok(promise)
}

/// A promise of what `job` returns, and the function with which any thread can start it.
pub fn promise_later<T: ToNapiValue + Send + 'static>(
    env: &Env,
    job: impl FnOnce() -> std::result::Result<T, String> + Send + 'static,
) -> Result<(Object<'_>, Box<dyn FnOnce() + Send>)> {
    let (deferred, promise) = env.create_deferred()?;
    // Either the job or the failure to start it settles the promise.
    let unsettled = Arc::new(parking_lot::Mutex::new(Some(deferred)));
    let settle = move |result: std::result::Result<T, String>| {
        if let Some(deferred) = unsettled.lock().take() {
            deferred.resolve(move |_| result.map_err(Error::from_reason));
        }
    };
    let start = move || {
        let fail = settle.clone();
        if let Err(reason) = spawn(move || settle(panics::catch(job).flatten())) {
            fail(Err(reason));
        }
    };
    Ok((promise, Box::new(start)))
}
