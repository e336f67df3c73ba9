//! Adds the messages of the validation layer below to the file of `messages=`, each ended by a zero byte.
//!
//! That layer's own log would not do. Each process empties the file, and says so on stdout, which tests compare.

use std::ffi::{CStr, c_void};

use ash::ext::debug_utils;
use ash::vk::{self, DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Kind};

use crate::log;
use crate::words::words;

pub struct Listener {
    functions: debug_utils::InstanceFn,
    instance: vk::Instance,
    messenger: vk::DebugUtilsMessengerEXT,
}

impl Listener {
    pub const EXTENSION: &CStr = debug_utils::NAME;

    /// # Safety
    ///
    /// The instance has `EXTENSION` and outlives the listener, and `find` gives its functions.
    pub unsafe fn new(instance: vk::Instance, find: impl FnMut(&CStr) -> *const c_void) -> Self {
        let functions = debug_utils::InstanceFn::load(find);
        // SAFETY: as the caller promises.
        let listener = unsafe { Self::of_kinds(Kind::VALIDATION, instance, functions.clone()) };
        // A messenger for no kind of message breaks a rule. The complaint proves that validation is heard.
        // SAFETY: likewise, and such a messenger is merely never called.
        drop(unsafe { Self::of_kinds(Kind::empty(), instance, functions) });
        listener
    }

    /// # Safety
    ///
    /// As for `new`.
    unsafe fn of_kinds(kinds: Kind, instance: vk::Instance, functions: debug_utils::InstanceFn) -> Self {
        let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(Severity::ERROR | Severity::WARNING)
            .message_type(kinds)
            .pfn_user_callback(Some(record));
        let mut messenger = vk::DebugUtilsMessengerEXT::null();
        // SAFETY: as the caller promises.
        let result = unsafe {
            (functions.create_debug_utils_messenger_ext)(instance, &info, std::ptr::null(), &mut messenger)
        };
        result.result().expect("only a lack of memory prevents a messenger");
        Self { functions, instance, messenger }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        // SAFETY: the messenger is ours, and its instance is live.
        unsafe {
            (self.functions.destroy_debug_utils_messenger_ext)(
                self.instance,
                self.messenger,
                std::ptr::null(),
            )
        };
    }
}

unsafe extern "system" fn record(
    _: Severity,
    _: Kind,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT,
    _: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: the caller gives a valid structure.
    let data = unsafe { &*data };
    // SAFETY: its strings are C strings or null.
    let id = unsafe { data.message_id_name_as_c_str() }.unwrap_or(c"unnamed").to_string_lossy();
    // SAFETY: likewise.
    let text = unsafe { data.message_as_c_str() }.unwrap_or_default().to_string_lossy();
    if let Some(file) = &words().message_log {
        log::append(file, &format!("{id}\n{text}\0"));
    }
    vk::FALSE
}
