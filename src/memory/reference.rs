//! References to JS objects, which outlive a call.

use std::ptr;

use napi::bindgen_prelude::{FromNapiValue, ObjectFinalize, Unknown};
use napi::{Env, JsValue, Result, check_status, sys};
use napi_derive::napi;

/// A Node-API reference. It has to be deleted, since that takes the environment.
pub struct Reference {
    env: sys::napi_env,
    raw: sys::napi_ref,
}

// SAFETY: it is used only together with its own `Env`, and that stays on its thread.
unsafe impl Send for Reference {}

impl Reference {
    pub fn weak(env: &Env, object: Unknown) -> Result<Self> {
        Self::new(env, object, 0)
    }

    pub fn strong(env: &Env, object: Unknown) -> Result<Self> {
        Self::new(env, object, 1)
    }

    fn new(env: &Env, object: Unknown, count: u32) -> Result<Self> {
        let mut raw = ptr::null_mut();
        // SAFETY: the object is in scope, and the pointer is to a local.
        check_status!(unsafe { sys::napi_create_reference(env.raw(), object.raw(), count, &mut raw) })?;
        Ok(Self { env: env.raw(), raw })
    }

    /// The object, unless it has been collected.
    pub fn get<'env>(&self, env: &'env Env) -> Option<Unknown<'env>> {
        let mut value = ptr::null_mut();
        if env.raw() == self.env {
            // SAFETY: the reference is this environment's, and has not been deleted.
            unsafe { sys::napi_get_reference_value(self.env, self.raw, &mut value) };
        }
        if value.is_null() {
            return None;
        }
        // SAFETY: the environment has just put `value` in scope.
        unsafe { Unknown::from_napi_value(self.env, value) }.ok()
    }

    pub fn delete(self, env: &Env) {
        if env.raw() == self.env {
            // SAFETY: as in `get`.
            unsafe { sys::napi_delete_reference(self.env, self.raw) };
        }
    }
}

/// As `WeakRef`, which keeps its object alive until the microtasks are over. This does not.
#[napi(custom_finalize)]
pub struct WeakReference {
    reference: Reference,
}

#[napi]
impl WeakReference {
    #[napi(constructor, catch_unwind)]
    pub fn new(env: Env, object: Unknown) -> Result<Self> {
        Ok(Self { reference: Reference::weak(&env, object)? })
    }

    #[napi(js_name = "deref", catch_unwind)]
    pub fn get<'env>(&self, env: &'env Env) -> Option<Unknown<'env>> {
        self.reference.get(env)
    }
}

impl ObjectFinalize for WeakReference {
    fn finalize(self, env: Env) -> Result<()> {
        self.reference.delete(&env);
        Ok(())
    }
}
