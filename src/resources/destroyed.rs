//! Which textures and query sets have been destroyed, which wgpu does not tell.

use std::any::Any;
use std::cell::RefCell;
use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;
use wgpu::wgc::resource::{QuerySet, Texture};

#[derive(Default)]
struct Destroyed {
    /// By address, which the weak reference keeps from any other object.
    objects: FxHashMap<usize, Weak<dyn Any>>,
    /// The size at which dead entries are next swept out.
    sweep_at: usize,
}

thread_local! {
    /// A thread has one device.
    static DESTROYED: RefCell<Destroyed> = RefCell::default();
}

fn note(object: &Arc<impl Any>) {
    DESTROYED.with_borrow_mut(|Destroyed { objects, sweep_at }| {
        if objects.len() >= *sweep_at {
            objects.retain(|_, object| object.strong_count() > 0);
            *sweep_at = 2 * objects.len() + 64;
        }
        objects.insert(Arc::as_ptr(object).addr(), Arc::downgrade(object) as _);
    });
}

fn is_noted<T>(object: &Arc<T>) -> bool {
    DESTROYED.with_borrow(|destroyed| destroyed.objects.contains_key(&Arc::as_ptr(object).addr()))
}

#[expect(clippy::disallowed_methods, reason = "this is what takes its place")]
pub fn destroy_texture(texture: &Arc<Texture>) {
    note(texture);
    texture.destroy();
}

pub fn destroy_query_set(set: &Arc<QuerySet>) {
    note(set);
    set.destroy();
}

pub fn is_texture_destroyed(texture: &Arc<Texture>) -> bool {
    is_noted(texture)
}

pub fn is_query_set_destroyed(set: &Arc<QuerySet>) -> bool {
    is_noted(set)
}
