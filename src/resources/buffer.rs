//! A buffer, and its map state: <https://gpuweb.github.io/gpuweb/#buffer-mapping>

use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::sync::Arc;

use wgpu::wgc::resource::{self, BufferDescriptor, Labeled, ParentDevice};
use wgpu::wgt::BufferUsages;

use super::tenancy::Tenancy;
use crate::error::{Fault, Named, Outcome, invalid, watch};
use crate::memory::mapping::{MappingCell, Memory};

#[derive(Clone, Copy, PartialEq)]
enum MapState {
    Unmapped,
    /// By `mappedAtCreation`. wgpu knows that only of a buffer that the script can map for writing.
    New,
    /// With the request of the `mapAsync`.
    Pending(u32),
    Mapped,
}

/// The last places at which the queue's backlog writes a buffer, and uses it in any way.
#[derive(Clone, Copy, Default)]
pub struct LastUse {
    /// The number of the backlog. One that has been submitted means no use.
    pub backlog: u64,
    pub written: usize,
    pub used: usize,
}

pub struct Buffer {
    raw: Arc<resource::Buffer>,
    /// If `raw` can serve another buffer after this one.
    tenancy: Option<Tenancy>,
    /// What takes the place of `raw` once that does.
    stand_in: OnceCell<Arc<resource::Buffer>>,
    /// The usage that the script asked for. wgpu's buffer may have more.
    pub usage: BufferUsages,
    /// Only one with a usage for mapping has it.
    mapping: Option<MappingCell>,
    map_state: Cell<MapState>,
    /// Whether wgpu has been asked for a mapping that never came. It then puts no barrier after the use before that.
    lacks_barrier: Cell<bool>,
    destroyed: Cell<bool>,
    /// How many recorded commands have it. See `Recorded`.
    pub(super) recordings: Cell<usize>,
    /// Whether `raw` still has the contents of an earlier buffer, which the queue is to zero.
    pub is_stale: Cell<bool>,
    pub last_use: Cell<LastUse>,
}

impl Drop for Buffer {
    /// Earlier tenants that the script still holds would keep the memory. Whatever is yet to be submitted holds this one.
    fn drop(&mut self) {
        if self.tenancy.as_ref().is_some_and(|it| it.is_successor && !it.has_ended()) && !self.is_mapped() {
            self.raw.destroy();
        }
    }
}

impl Buffer {
    pub fn new(
        raw: Arc<resource::Buffer>,
        tenancy: Option<Tenancy>,
        usage: BufferUsages,
        mapping: Option<MappingCell>,
        mapped_at_creation: bool,
    ) -> Self {
        Self {
            raw,
            tenancy,
            stand_in: OnceCell::new(),
            usage,
            mapping,
            map_state: Cell::new(if mapped_at_creation { MapState::New } else { MapState::Unmapped }),
            lacks_barrier: Cell::new(false),
            destroyed: Cell::new(false),
            recordings: Cell::new(0),
            is_stale: Cell::new(false),
            last_use: Cell::default(),
        }
    }

    /// wgpu's buffer. Once its own has gone on to another, this is a destroyed one like it.
    #[inline]
    pub fn raw(&self) -> &Arc<resource::Buffer> {
        if self.is_evicted() { self.stand_in() } else { &self.raw }
    }

    #[cold]
    fn stand_in(&self) -> &Arc<resource::Buffer> {
        self.stand_in.get_or_init(|| {
            let (label, size, usage) = (Some(self.label().into()), self.size(), self.raw.usage());
            let descriptor = BufferDescriptor { label, size, usage, mapped_at_creation: false };
            // With no memory for it wgpu gives an invalid one, of which every use fails too.
            let (stand_in, _) = watch(|| self.raw.device().create_buffer(&descriptor));
            stand_in.destroy();
            stand_in
        })
    }

    /// Marked.
    pub(super) fn label(&self) -> &str {
        self.tenancy.as_ref().map_or(self.raw.label(), Tenancy::label)
    }

    pub fn size(&self) -> u64 {
        self.raw.size()
    }

    pub fn is_destroyed(&self) -> bool {
        self.destroyed.get()
    }

    /// Whether wgpu's buffer has gone on to another, so that no bind group of wgpu's that has it may be used.
    #[inline]
    pub fn is_evicted(&self) -> bool {
        self.tenancy.as_ref().is_some_and(Tenancy::has_ended)
    }

    /// Whether it is mapped, or waits to be.
    pub fn is_mapped(&self) -> bool {
        self.map_state.get() != MapState::Unmapped
    }

    pub fn is_mapped_at_creation(&self) -> bool {
        self.map_state.get() == MapState::New
    }

    /// Whether a submission may use it.
    pub fn is_available(&self) -> bool {
        !self.is_destroyed() && !self.is_mapped()
    }

    /// Whether the CPU writes to wgpu's buffer itself, and not to staging memory.
    pub fn is_cpu_writable(&self) -> bool {
        self.raw.usage().contains(BufferUsages::MAP_WRITE)
    }

    pub fn has_pending_map(&self) -> bool {
        matches!(self.map_state.get(), MapState::Pending(_))
    }

    pub fn begin_map(&self, request: u32) {
        self.map_state.set(MapState::Pending(request));
    }

    /// To be called when wgpu is asked for the mapping.
    pub fn note_map_started(&self) {
        self.lacks_barrier.set(true);
    }

    /// Not so once `unmap()` or `destroy()` has come, and has rejected the promise.
    pub fn awaits_map(&self, request: u32) -> bool {
        self.map_state.get() == MapState::Pending(request)
    }

    /// Makes `range` the script's, once wgpu has mapped it.
    pub fn finish_map(&self, range: Range<u64>) -> Outcome {
        let mapping = self.mapping.as_ref().ok_or_else(|| invalid!("{} cannot be mapped", self.name()))?;
        self.map_state.set(MapState::Mapped);
        self.lacks_barrier.set(false);
        *mapping.lock() = Some(Arc::new(Memory::of(&self.raw, range)?));
        Ok(())
    }

    /// Fails if an ArrayBuffer still points into the mapped memory.
    pub fn unmap(&self) -> Outcome {
        if !self.is_mapped() {
            return Ok(());
        }
        if let Some(mapping) = &self.mapping {
            let mut mapping = mapping.lock();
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
        }
        self.map_state.set(MapState::Unmapped);
        Ok(())
    }

    /// Says whether `release` is to follow. If it cannot be unmapped it counts as destroyed, and keeps its memory.
    pub fn destroy(&self) -> Result<bool, Fault> {
        let was_released = self.destroyed.replace(true) && !self.is_mapped();
        self.unmap().map(|()| !was_released)
    }

    /// Ends a destroyed buffer, and gives wgpu's if that can serve another.
    pub fn release(&self) -> Option<Arc<resource::Buffer>> {
        // A command that has it may be encoded already, and then only wgpu can refuse it.
        if let Some(tenancy) =
            self.tenancy.as_ref().filter(|_| self.recordings.get() == 0 && !self.lacks_barrier.get())
        {
            tenancy.end();
            return Some(self.raw.clone());
        }
        self.raw.destroy();
        None
    }
}
