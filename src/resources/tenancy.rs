//! One of wgpu's buffers can serve several of the script's in turn. Its label is fixed, so messages ask here for that
//! of the present one.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wgpu::wgc::resource::{Buffer, Labeled};

thread_local! {
    /// Marked labels, by the address of wgpu's buffer. A thread has one device.
    static LABELS: RefCell<FxHashMap<usize, Rc<str>>> = RefCell::default();
}

/// A script's buffer's hold on one of wgpu's, which it must keep alive.
pub struct Tenancy {
    address: usize,
    label: Rc<str>,
    /// Whether another had it before.
    pub(super) is_successor: bool,
    has_ended: Cell<bool>,
}

impl Tenancy {
    /// `label` is marked.
    pub fn begin(raw: &Arc<Buffer>, label: &str, is_successor: bool) -> Self {
        let (address, label) = (Arc::as_ptr(raw).addr(), Rc::from(label));
        LABELS.with_borrow_mut(|labels| labels.insert(address, Rc::clone(&label)));
        Self { address, label, is_successor, has_ended: Cell::new(false) }
    }

    pub(super) fn label(&self) -> &str {
        &self.label
    }

    #[inline]
    pub(super) fn has_ended(&self) -> bool {
        self.has_ended.get()
    }

    pub(super) fn end(&self) {
        if !self.has_ended.replace(true) {
            LABELS.with_borrow_mut(|labels| labels.remove(&self.address));
        }
    }
}

impl Drop for Tenancy {
    fn drop(&mut self) {
        self.end();
    }
}

/// The marked label of the script's buffer that `raw` stands for.
pub(super) fn label(raw: &Buffer) -> Rc<str> {
    let tenant = LABELS.with_borrow(|labels| labels.get(&std::ptr::from_ref(raw).addr()).cloned());
    tenant.unwrap_or_else(|| raw.label().into())
}
