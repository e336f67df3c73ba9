//! Detaches ArrayBuffers without running any JS, since a script can replace `transfer()` and all else.

use std::ptr;

use napi::bindgen_prelude::Unknown;
use napi::{Env, JsValue, Result, check_status, sys};
use once_cell::sync::Lazy;

/// Says whether it was this call that detached it. Then no other ArrayBuffer has its contents.
pub fn detach(env: &Env, value: Unknown) -> bool {
    if state(env, value) != Some(State::Attached) {
        return false;
    }
    // SAFETY: it is an ArrayBuffer.
    unsafe { remove_detach_key(env, value) };
    // SAFETY: the value is in scope. Whether this worked is checked next.
    unsafe { sys::napi_detach_arraybuffer(env.raw(), value.raw()) };
    state(env, value) == Some(State::Detached)
}

#[derive(PartialEq)]
enum State {
    Attached,
    Detached,
}

/// Nothing, if `value` is not an ArrayBuffer.
fn state(env: &Env, value: Unknown) -> Option<State> {
    let holds = |question: unsafe fn(sys::napi_env, sys::napi_value, *mut bool) -> sys::napi_status| {
        let mut answer = false;
        // SAFETY: the value is in scope, and the pointer is to a local.
        (unsafe { question(env.raw(), value.raw(), &mut answer) } == sys::Status::napi_ok).then_some(answer)
    };
    if !holds(sys::napi_is_arraybuffer)? {
        return None;
    }
    Some(if holds(sys::napi_is_detached_arraybuffer)? { State::Detached } else { State::Attached })
}

/// From Node 24, `markAsUntransferable()` gives an ArrayBuffer a detach key. Node then aborts if it is to detach
/// it, for us or at its own exit, and Node-API can neither see the key nor remove it.
///
/// # Safety
/// `array_buffer` must be one.
unsafe fn remove_detach_key(env: &Env, array_buffer: Unknown) {
    if let (Some(set_detach_key), Ok(no_key)) = (*SET_DETACH_KEY, undefined(env)) {
        // SAFETY: the caller's. Where V8 is the engine, a `napi_value` has the bits of a `v8::Local`, and those
        // are also the `this` of a method.
        unsafe { set_detach_key(array_buffer.raw(), no_key) };
    }
}

fn undefined(env: &Env) -> Result<sys::napi_value> {
    let mut value = ptr::null_mut();
    // SAFETY: the pointer is to a local.
    check_status!(unsafe { sys::napi_get_undefined(env.raw(), &mut value) })?;
    Ok(value)
}

/// `void v8::ArrayBuffer::SetDetachKey(v8::Local<v8::Value>)`
type SetDetachKey = unsafe extern "C" fn(this: sys::napi_value, key: sys::napi_value);

/// It is looked up and not linked, so the addon loads in a runtime that lacks it.
static SET_DETACH_KEY: Lazy<Option<SetDetachKey>> = Lazy::new(|| {
    #[cfg(unix)]
    let (runtime, name) =
        (libloading::os::unix::Library::this(), c"_ZN2v811ArrayBuffer12SetDetachKeyENS_5LocalINS_5ValueEEE");
    #[cfg(windows)]
    let (runtime, name) = (
        libloading::os::windows::Library::this().ok()?,
        c"?SetDetachKey@ArrayBuffer@v8@@QEAAXV?$Local@VValue@v8@@@2@@Z",
    );
    // SAFETY: the mangled name spells out the signature, and the runtime is never unloaded.
    unsafe { runtime.get::<SetDetachKey>(name.to_bytes_with_nul()) }.ok().map(|symbol| *symbol)
});
