//! The bytes of an image file, on their way from or to a script.

use napi::bindgen_prelude::{BufferSlice, ToNapiValue};
use napi::{Env, JsValue, sys};

/// A script gets a copy. An external Buffer would be freed only after a turn of the event loop, and when its
/// worker ends even if its contents have been transferred to another thread.
pub struct File(pub Vec<u8>);

impl File {
    pub fn copy_of(bytes: &[u8]) -> Result<Self, String> {
        let mut copy = Vec::new();
        copy.try_reserve_exact(bytes.len()).map_err(|_| "there is not enough memory to copy the file")?;
        copy.extend_from_slice(bytes);
        Ok(Self(copy))
    }
}

impl ToNapiValue for File {
    unsafe fn to_napi_value(env: sys::napi_env, file: Self) -> napi::Result<sys::napi_value> {
        Ok(BufferSlice::copy_from(&Env::from_raw(env), file.0)?.raw())
    }
}
