//! A buffer, and its map state: <https://gpuweb.github.io/gpuweb/#buffer-mapping>

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use wgpu::wgc::resource;
use wgpu::wgt::BufferUsages;

use crate::error::{Named, Outcome, invalid};
use crate::memory::mapping::{MappingCell, Memory};

pub struct Buffer {
    pub raw: Arc<resource::Buffer>,
    /// The usage that the script asked for. wgpu's buffer may have more.
    pub usage: BufferUsages,
    mapping: MappingCell,
    /// The request of the `mapAsync` that is pending.
    pending_map: Cell<Option<u32>>,
    destroyed: Cell<bool>,
}

impl Buffer {
    pub fn new(raw: Arc<resource::Buffer>, usage: BufferUsages, mapping: MappingCell) -> Self {
        Self { raw, usage, mapping, pending_map: Cell::new(None), destroyed: Cell::new(false) }
    }

    pub fn is_destroyed(&self) -> bool {
        self.destroyed.get()
    }

    /// Whether the CPU writes to wgpu's buffer itself, and not to staging memory.
    pub fn is_cpu_writable(&self) -> bool {
        self.raw.usage().contains(BufferUsages::MAP_WRITE)
    }

    pub fn has_pending_map(&self) -> bool {
        self.pending_map.get().is_some()
    }

    pub fn begin_map(&self, request: u32) {
        self.pending_map.set(Some(request));
    }

    /// Makes `range` the script's, once wgpu has mapped it. Gives nothing if `request` is no longer pending.
    pub fn finish_map(&self, request: u32, range: Range<u64>) -> Option<Outcome> {
        if self.pending_map.get() != Some(request) {
            return None;
        }
        self.pending_map.set(None);
        Some(Memory::of(&self.raw, range).map(|memory| *self.mapping.lock() = Some(Arc::new(memory))))
    }

    /// Fails if an ArrayBuffer still points into the mapped memory.
    pub fn unmap(&self) -> Outcome {
        self.pending_map.set(None);
        let mut mapping = self.mapping.lock();
        let lent = mapping.as_ref().is_some_and(|memory| Arc::strong_count(memory) > 1);
        if lent {
            let fault = invalid!(
                "{} stays mapped, because an ArrayBuffer from getMappedRange() was transferred",
                self.name()
            );
            return Err(fault.fix("copy it with slice(), and transfer the copy"));
        }
        mapping.take();
        drop(mapping);
        self.raw.unmap();
        Ok(())
    }

    pub fn unmap_if_mapped(&self) -> Outcome {
        let is_mapped = self.mapping.lock().is_some();
        if is_mapped { self.unmap() } else { Ok(()) }
    }

    /// If it cannot be unmapped it counts as destroyed, and keeps its memory.
    pub fn destroy(&self) -> Outcome {
        self.destroyed.set(true);
        self.unmap_if_mapped()?;
        self.pending_map.set(None);
        self.raw.destroy();
        Ok(())
    }
}
