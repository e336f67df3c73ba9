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

/// The script's label, the layout's address, and for each entry its binding, address, offset and size. A live
/// bind group holds its resources, so no other object can have those addresses.
type Key = (String, usize, Vec<(u32, usize, u64, Option<u64>)>);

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
        label: &str,
        descriptor: &BindGroupDescriptor,
        create: impl FnOnce() -> Result<Arc<BindGroup>, Fault>,
    ) -> Result<Arc<BindGroup>, Fault> {
        let entries = descriptor.entries.iter().map(|entry| match &entry.resource {
            BindingResource::Buffer(b) => {
                Some((entry.binding, Arc::as_ptr(&b.buffer).addr(), b.offset, b.size))
            }
            BindingResource::Sampler(sampler) => Some((entry.binding, Arc::as_ptr(sampler).addr(), 0, None)),
            BindingResource::TextureView(view) => Some((entry.binding, Arc::as_ptr(view).addr(), 0, None)),
            _ => None,
        });
        let Some(entries) = entries.collect() else { return create() };
        let key = (label.to_owned(), Arc::as_ptr(&descriptor.layout).addr(), entries);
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
