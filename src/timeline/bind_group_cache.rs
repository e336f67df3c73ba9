//! Lets equal bind groups share one of wgpu's.
//!
//! Machine-learning libraries make a bind group for every kernel that they run, and the same ones again for
//! each inference. A bind group cannot change, so a live one serves as well as a new one.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;
use wgpu::wgc::binding_model::{BindGroup, BindGroupDescriptor, BindingResource};

use crate::error::Fault;

/// What makes two bind groups equal. Objects are told by their addresses: a live bind group holds its
/// resources, so no other object can have those.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// The driver's, if it is given one.
    name: Option<Box<str>>,
    layout: usize,
    entries: Vec<EntryKey>,
}

#[derive(PartialEq, Eq, Hash)]
struct EntryKey {
    binding: u32,
    resource: usize,
    offset: u64,
    size: Option<u64>,
}

impl Key {
    /// Nothing for a kind of resource that WebGPU does not have.
    fn of(descriptor: &BindGroupDescriptor) -> Option<Self> {
        let entries = descriptor.entries.iter().map(|entry| {
            let (resource, offset, size) = match &entry.resource {
                BindingResource::Buffer(range) => {
                    (Arc::as_ptr(&range.buffer).addr(), range.offset, range.size)
                }
                BindingResource::Sampler(sampler) => (Arc::as_ptr(sampler).addr(), 0, None),
                BindingResource::TextureView(view) => (Arc::as_ptr(view).addr(), 0, None),
                _ => return None,
            };
            Some(EntryKey { binding: entry.binding, resource, offset, size })
        });
        let layout = Arc::as_ptr(&descriptor.layout).addr();
        Some(Self {
            name: descriptor.label.as_deref().map(Into::into),
            layout,
            entries: entries.collect::<Option<_>>()?,
        })
    }
}

/// How many bind groups may outlive the script's.
const MOST_KEPT: usize = 16 << 10;

#[derive(Default)]
pub struct BindGroupCache(RefCell<Entries>);

#[derive(Default)]
struct Entries {
    groups: FxHashMap<Key, Weak<BindGroup>>,
    /// The newest groups. They are kept for the next inference, though the script's have been collected.
    kept: VecDeque<Arc<BindGroup>>,
    /// The size at which dead entries are next swept out.
    sweep_at: usize,
}

impl BindGroupCache {
    pub fn get_or_create(
        &self,
        descriptor: &BindGroupDescriptor,
        create: impl FnOnce() -> Result<Arc<BindGroup>, Fault>,
    ) -> Result<Arc<BindGroup>, Fault> {
        let Some(key) = Key::of(descriptor) else { return create() };
        let mut cache = self.0.borrow_mut();
        if let Some(group) = cache.groups.get(&key).and_then(Weak::upgrade) {
            return Ok(group);
        }
        let group = create()?;
        if cache.groups.len() >= cache.sweep_at {
            cache.groups.retain(|_, group| group.strong_count() > 0);
            cache.sweep_at = 2 * cache.groups.len() + 1024;
        }
        cache.groups.insert(key, Arc::downgrade(&group));
        if cache.kept.len() == MOST_KEPT {
            cache.kept.pop_front();
        }
        cache.kept.push_back(group.clone());
        Ok(group)
    }

    /// Keeps only what the script holds. Called when it drops a resource, whose memory must not be held up.
    pub fn let_go(&self) {
        self.0.borrow_mut().kept.clear();
    }
}
