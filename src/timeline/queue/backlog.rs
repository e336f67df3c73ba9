//! Valid work that has yet to go to wgpu: writes, copies between buffers, and compute passes.
//!
//! It goes as one command buffer with as few passes as can be, since wgpu and the driver pay for each of those. So the
//! work is sorted into phases, each of some transfers and then one pass. The script's passes keep their order. A
//! transfer joins the first phase that follows every earlier use that it must not overtake.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::command::{CommandEncoder, ComputePass, ComputePassDescriptor};
use wgpu::wgc::resource;
use wgpu::wgt::{BufferTransition, BufferUses};

use super::pace::Load;
use super::patcher::Patch;
use crate::process::driver::CopyingDispatch;
use crate::resources::{Buffer, LastUse};

/// More transfers than this between two passes are cheaper as copies.
const MOST_PATCHES: usize = 4;

/// A compute pass that sets all the state that it needs.
pub trait Dispatches {
    /// Calls `visit` with each buffer that it binds, and whether it can write that.
    fn visit_buffers(&self, visit: &mut dyn FnMut(&Rc<Buffer>, bool));
    fn binds_texture(&self) -> bool;
    /// Nothing if one is indirect, for which wgpu adds one of its own.
    fn dispatch_count(&self) -> Option<usize>;
    fn add_to(&self, load: &mut Load);
    fn encode(&self, raw: &mut ComputePass);
}

/// Where a transfer's bytes come from.
pub enum Origin {
    Zeros,
    /// This offset of the block in which small writes gather.
    Gathered(u64),
    Staging(Arc<resource::Buffer>),
    Buffer(Arc<resource::Buffer>, u64),
}

pub struct Transfer {
    pub origin: Origin,
    pub destination: Arc<resource::Buffer>,
    pub range: Range<u64>,
}

enum Dispatch {
    Script(Box<dyn Dispatches>),
    Patch(Patch),
}

#[derive(Default)]
struct Phase {
    transfers: Vec<Transfer>,
    dispatches: Vec<Dispatch>,
}

/// A place is twice the index of a phase for its transfers, and one more for its pass.
pub struct Backlog {
    /// From 1, so that a new buffer is in none.
    number: u64,
    phases: Vec<Phase>,
    /// All that it uses.
    buffers: Vec<Rc<Buffer>>,
    last_pass: usize,
    /// Whether a write has its bytes in the block in which small ones gather.
    reads_gathered: bool,
    /// How many follow the script's last pass.
    patches: usize,
}

impl Default for Backlog {
    fn default() -> Self {
        Self {
            number: 1,
            phases: Vec::new(),
            buffers: Vec::new(),
            last_pass: 1,
            reads_gathered: false,
            patches: 0,
        }
    }
}

impl Backlog {
    pub fn is_empty(&self) -> bool {
        self.phases.is_empty()
    }

    pub fn phases(&self) -> usize {
        self.phases.len()
    }

    pub fn reads_gathered(&self) -> bool {
        self.reads_gathered
    }

    pub fn uses(&self, buffer: &Buffer) -> bool {
        buffer.last_use.get().backlog == self.number
    }

    /// `source` is the script's buffer that `origin` stands for, if any. `patch` is asked if the transfer would have to
    /// follow the last pass, so that the next to depend on it would need another.
    pub fn add_transfer(
        &mut self,
        transfer: Transfer,
        source: Option<&Rc<Buffer>>,
        destination: &Rc<Buffer>,
        patch: impl FnOnce(&Transfer) -> Option<Patch>,
    ) {
        source.inspect(|source| self.zero_if_stale(source));
        if transfer.range.end - transfer.range.start == destination.size() {
            destination.is_stale.set(false);
        }
        self.zero_if_stale(destination);
        let earliest = self.earliest(destination, true).max(source.map_or(0, |it| self.earliest(it, false)));
        let may_patch = earliest == self.last_pass && self.patches < MOST_PATCHES;
        let patch = may_patch.then(|| patch(&transfer)).flatten();
        let place = if patch.is_some() { earliest } else { earliest.next_multiple_of(2) };
        source.inspect(|source| self.note(source, false, place));
        self.note(destination, true, place);
        self.reads_gathered |= matches!(transfer.origin, Origin::Gathered(_));
        self.patches += usize::from(patch.is_some());
        match patch {
            Some(patch) => self.phase(place).dispatches.push(Dispatch::Patch(patch)),
            None => self.phase(place).transfers.push(transfer),
        }
    }

    pub fn add_pass(&mut self, pass: Box<dyn Dispatches>) {
        let mut place = self.last_pass;
        pass.visit_buffers(&mut |buffer, writes| {
            self.zero_if_stale(buffer);
            place = place.max(self.earliest(buffer, writes) | 1);
        });
        pass.visit_buffers(&mut |buffer, writes| self.note(buffer, writes, place));
        (self.last_pass, self.patches) = (place, 0);
        self.phase(place).dispatches.push(Dispatch::Script(pass));
    }

    /// Hands over all the work, and starts again. The buffers are to be kept until that is submitted.
    pub fn take(&mut self) -> (Phases, Vec<Rc<Buffer>>) {
        let next = Self { number: self.number + 1, ..Self::default() };
        let Self { phases, buffers, .. } = std::mem::replace(self, next);
        (Phases(phases), buffers)
    }

    fn zero_if_stale(&mut self, buffer: &Rc<Buffer>) {
        if buffer.is_stale.take() {
            // It has had no use yet, so the first phase is early enough.
            self.note(buffer, true, 0);
            self.phase(0).transfers.push(Transfer::new(Origin::Zeros, buffer, 0..buffer.size()));
        }
    }

    fn last_use(&self, buffer: &Buffer) -> LastUse {
        if self.uses(buffer) {
            buffer.last_use.get()
        } else {
            LastUse { backlog: self.number, ..LastUse::default() }
        }
    }

    /// The last place of a use that a new one must follow.
    fn earliest(&self, buffer: &Buffer, writes: bool) -> usize {
        let last = self.last_use(buffer);
        if writes { last.used } else { last.written }
    }

    fn note(&mut self, buffer: &Rc<Buffer>, writes: bool, place: usize) {
        if !self.uses(buffer) {
            self.buffers.push(buffer.clone());
        }
        let last = self.last_use(buffer);
        let written = if writes { place } else { last.written };
        buffer.last_use.set(LastUse { written, used: last.used.max(place), ..last });
    }

    fn phase(&mut self, place: usize) -> &mut Phase {
        if self.phases.len() <= place / 2 {
            self.phases.resize_with(place / 2 + 1, Phase::default);
        }
        &mut self.phases[place / 2]
    }
}

pub struct Phases(Vec<Phase>);

impl Phases {
    fn passes(&self) -> impl Iterator<Item = &dyn Dispatches> {
        self.0.iter().flat_map(|phase| &phase.dispatches).filter_map(|dispatch| match dispatch {
            Dispatch::Script(pass) => Some(&**pass),
            Dispatch::Patch(_) => None,
        })
    }

    pub fn load(&self) -> Load {
        let mut load = Load::default();
        self.passes().for_each(|pass| pass.add_to(&mut load));
        load
    }

    /// The patches that the driver had better get as copy commands.
    pub fn copying_dispatches(&self) -> Vec<CopyingDispatch> {
        let (mut copies, mut count) = (Vec::new(), 0);
        for dispatch in self.0.iter().flat_map(|phase| &phase.dispatches) {
            let added = match dispatch {
                Dispatch::Script(pass) => pass.dispatch_count(),
                Dispatch::Patch(patch) => {
                    copies.extend(patch.as_copy(count));
                    Some(1)
                }
            };
            let Some(added) = added else { break };
            count += added;
        }
        copies
    }

    pub fn binds_texture(&self) -> bool {
        self.passes().any(Dispatches::binds_texture)
    }

    /// `gathered` has the small writes' block, if there are any.
    pub fn encode(self, encoder: &Arc<CommandEncoder>, gathered: Option<&Arc<resource::Buffer>>) {
        for (index, Phase { transfers, dispatches }) in self.0.into_iter().enumerate() {
            if index > 0 {
                ready_sources(encoder, &transfers);
            }
            transfers.into_iter().for_each(|transfer| transfer.encode(encoder, gathered));
            if dispatches.is_empty() {
                continue;
            }
            let descriptor = ComputePassDescriptor { label: None, timestamp_writes: None };
            let mut raw = encoder.begin_compute_pass(&descriptor);
            for dispatch in dispatches {
                match dispatch {
                    Dispatch::Script(pass) => pass.encode(&mut raw),
                    Dispatch::Patch(patch) => patch.encode(&mut raw),
                }
            }
            raw.end();
        }
    }
}

/// One barrier for all that a pass has written. wgpu would put one before each copy.
fn ready_sources(encoder: &Arc<CommandEncoder>, transfers: &[Transfer]) {
    let sources = transfers.iter().filter_map(|transfer| match &transfer.origin {
        Origin::Buffer(source, _) => Some(source),
        _ => None,
    });
    if sources.clone().nth(2).is_some() {
        let transitions =
            sources.map(|it| BufferTransition { buffer: it.clone(), state: BufferUses::COPY_SRC });
        encoder.transition_resources(transitions, std::iter::empty());
    }
}

impl Transfer {
    pub fn new(origin: Origin, destination: &Buffer, range: Range<u64>) -> Self {
        Self { origin, destination: destination.raw().clone(), range }
    }

    fn encode(self, encoder: &Arc<CommandEncoder>, gathered: Option<&Arc<resource::Buffer>>) {
        let Self { origin, destination, range } = self;
        let size = Some(range.end - range.start);
        let (source, source_offset) = match (origin, gathered) {
            (Origin::Zeros, _) => return encoder.clear_buffer(destination, range.start, size),
            (Origin::Gathered(offset), Some(gathered)) => (gathered.clone(), offset),
            (Origin::Gathered(_), None) => unreachable!("the block is staged if a transfer reads it"),
            (Origin::Staging(source), _) => (source, 0),
            (Origin::Buffer(source, offset), _) => (source, offset),
        };
        encoder.copy_buffer_to_buffer(source, source_offset, destination, range.start, size);
    }
}
