//! What lies below this layer: for each instance and device, the functions of the next layer or the driver.

use std::collections::BTreeMap;
use std::ffi::c_void;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use ash::vk::{self, Handle, TaggedStructure};
use parking_lot::Mutex;

use crate::command_buffers::CommandBuffers;
use crate::messages::Listener;

pub struct Instance {
    pub next: ash::Instance,
    pub find_function: vk::PFN_vkGetInstanceProcAddr,
    pub listener: Mutex<Option<Listener>>,
}

pub struct Device {
    pub next: ash::Device,
    pub find_function: vk::PFN_vkGetDeviceProcAddr,
    pub debug_utils: ash::ext::debug_utils::DeviceFn,
    pub lost: AtomicBool,
    pub command_buffers: Mutex<CommandBuffers>,
}

pub static INSTANCES: Registry<Instance> = Registry(Mutex::new(BTreeMap::new()));
pub static DEVICES: Registry<Device> = Registry(Mutex::new(BTreeMap::new()));

/// Finds an instance by its own handle or a physical device's, and a device by its own, a queue's or a command
/// buffer's. Takes only handles that the loader gave to the call in progress.
pub struct Registry<T>(Mutex<BTreeMap<usize, Arc<T>>>);

impl<T> Registry<T> {
    pub fn add(&self, handle: impl Handle, value: T) {
        self.0.lock().insert(dispatch_key(handle), Arc::new(value));
    }

    pub fn of(&self, handle: impl Handle) -> Arc<T> {
        self.0.lock()[&dispatch_key(handle)].clone()
    }

    pub fn remove(&self, handle: impl Handle) -> Option<Arc<T>> {
        self.0.lock().remove(&dispatch_key(handle))
    }
}

fn dispatch_key(handle: impl Handle) -> usize {
    // SAFETY: a live dispatchable object begins with a pointer to the loader's table, which its children share.
    unsafe { (handle.as_raw() as *const usize).as_ref() }.map_or(0, |key| *key)
}

/// Calls a function of the next layer's, from the function that takes its place here.
macro_rules! pass_on {
    ($owner:ident.$table:ident.$function:ident($($argument:expr),*)) => {
        // SAFETY: our caller has promised what the command asks of these arguments.
        unsafe { ($owner.next.$table().$function)($($argument),*) }
    };
}
pub(crate) use pass_on;

/// The structures in a `pNext` chain that have this type.
///
/// # Safety
///
/// `first` is null or starts a valid chain, which outlives the iterator.
pub unsafe fn chained(first: *const c_void, kind: vk::StructureType) -> impl Iterator<Item = *mut c_void> {
    let mut link = first.cast::<vk::BaseOutStructure>().cast_mut();
    std::iter::from_fn(move || {
        loop {
            // SAFETY: each link of a valid chain begins with this header.
            let header = unsafe { link.as_ref() }?;
            let current = std::mem::replace(&mut link, header.p_next);
            if header.s_type == kind {
                return Some(current.cast());
            }
        }
    })
}

/// Changes the `T` in a chain of results, if the caller asked for one.
pub fn amend<T: TaggedStructure>(first: &mut *mut c_void, change: impl FnOnce(&mut T)) {
    // SAFETY: the chain is that of the call in progress.
    if let Some(found) = unsafe { chained(*first, T::STRUCTURE_TYPE) }.next() {
        // SAFETY: its tag says that it is a `T`, and the caller gave it to be written.
        change(unsafe { &mut *found.cast() });
    }
}

/// The items of an array argument, whose pointer may be null if it has none.
///
/// # Safety
///
/// `first` points to `count` items, which outlive the slice.
pub unsafe fn items<'a, T>(first: *const T, count: u32) -> &'a [T] {
    if count == 0 {
        return &[];
    }
    // SAFETY: as the caller promises.
    unsafe { std::slice::from_raw_parts(first, count as usize) }
}
