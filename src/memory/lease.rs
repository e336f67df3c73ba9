//! ArrayBuffers that point into mapped memory, and what keeps that memory valid for them.

use std::ffi::c_void;
use std::ptr;
use std::sync::Arc;

use napi::bindgen_prelude::{FromNapiValue, Unknown};
use napi::{Env, Result, check_status, sys};
use parking_lot::Mutex;

use super::array_buffer;
use super::mapping::Memory;
use super::reference::Reference;
use crate::process::panics;

/// An ArrayBuffer's hold on mapped memory. It ends when we detach the ArrayBuffer, or else when the last
/// ArrayBuffer that its contents were transferred to is collected. Nothing that JS says can end it.
///
/// When a worker ends, Node detaches its external ArrayBuffers and runs their finalizers, newest first, even if
/// the contents were transferred and now live in another thread. So each has a sentinel: a newer one that ends
/// just before it, and can still see whether that happened.
#[derive(Clone)]
pub struct Lease(Arc<Mutex<Terms>>);

struct Terms {
    memory: Option<Arc<Memory>>,
    /// Weak.
    lent: Option<Reference>,
    /// Strong, so that the sentinel lives as long as the contents do.
    sentinel: Option<Reference>,
}

impl Lease {
    /// An ArrayBuffer over `memory` itself, or `None` where the runtime forbids those.
    pub fn grant<'env>(
        env: &'env Env,
        memory: Arc<Memory>,
        offset: u64,
        length: usize,
    ) -> Result<Option<(Self, Unknown<'env>)>> {
        let Some(start) = memory.locate(offset, length) else { return Ok(None) };
        let lease = Self(Arc::new(Mutex::new(Terms { memory: Some(memory), lent: None, sentinel: None })));
        // SAFETY: the terms keep the memory valid until `returned` runs, or the ArrayBuffer is detached.
        let Ok(lent) = (unsafe { lease.external(env, start.cast(), length, Self::returned) }) else {
            // The finalizer may or may not run after a failure, so its small box is left to it.
            lease.release();
            // Node 20 throws if the length is above 4 GiB.
            // SAFETY: the pointer is to a local.
            unsafe { sys::napi_get_and_clear_last_exception(env.raw(), &mut ptr::null_mut()) };
            return Ok(None);
        };
        let address = Arc::as_ptr(&lease.0).cast_mut().cast();
        // SAFETY: no script can reach the sentinel, whose one byte is never read.
        let sentinel = unsafe { lease.external(env, address, 1, Self::sentinel_ended) }?;
        let references = (Some(Reference::weak(env, lent)?), Some(Reference::strong(env, sentinel)?));
        let mut terms = lease.0.lock();
        (terms.lent, terms.sentinel) = references;
        drop(terms);
        Ok(Some((lease, lent)))
    }

    /// Detaches the ArrayBuffer and lets go of the memory, unless the contents have moved to another.
    pub fn recall(&self, env: &Env) {
        if self.detach(env) {
            self.release();
        }
    }

    fn detach(&self, env: &Env) -> bool {
        // A runtime may run the finalizer while it detaches, so the lock is not held by then.
        let lent = self.0.lock().lent.as_ref().and_then(|lent| lent.get(env));
        lent.is_some_and(|lent| array_buffer::detach(env, lent))
    }

    fn release(&self) {
        let memory = self.0.lock().memory.take();
        drop(memory);
    }

    unsafe extern "C" fn returned(env: sys::napi_env, _: *mut c_void, lease: *mut c_void) {
        // SAFETY: it is the box that `external` gave up, and this runs once.
        let lease = unsafe { Box::from_raw(lease.cast::<Self>()) };
        let sentinel = lease.0.lock().sentinel.take();
        if let Some(sentinel) = sentinel {
            sentinel.delete(&Env::from_raw(env));
        }
        _ = panics::catch(|| lease.release());
    }

    unsafe extern "C" fn sentinel_ended(env: sys::napi_env, _: *mut c_void, lease: *mut c_void) {
        // SAFETY: as in `returned`.
        let lease = unsafe { Box::from_raw(lease.cast::<Self>()) };
        let env = Env::from_raw(env);
        // Only when the environment ends is the memory still held by now.
        let is_held = lease.0.lock().memory.is_some();
        if is_held && !lease.detach(&env) {
            // The contents may be in another thread, and nothing will say when that lets go.
            std::mem::forget(lease.0.lock().memory.take());
        }
        let lent = lease.0.lock().lent.take();
        if let Some(lent) = lent {
            lent.delete(&env);
        }
    }

    /// An external ArrayBuffer, whose finalizer is given a boxed clone of this lease. napi-rs's wrapper would
    /// silently copy where this is refused, and a script's writes would be lost.
    ///
    /// # Safety
    /// The bytes must stay valid for as long as a script can reach them.
    unsafe fn external<'env>(
        &self,
        env: &'env Env,
        start: *mut c_void,
        length: usize,
        finalize: unsafe extern "C" fn(sys::napi_env, *mut c_void, *mut c_void),
    ) -> Result<Unknown<'env>> {
        let (lease, mut value) = (Box::into_raw(Box::new(self.clone())).cast(), ptr::null_mut());
        // SAFETY: the caller's.
        check_status!(unsafe {
            sys::napi_create_external_arraybuffer(env.raw(), start, length, Some(finalize), lease, &mut value)
        })?;
        // SAFETY: `value` was just made in this environment.
        unsafe { Unknown::from_napi_value(env.raw(), value) }
    }
}
