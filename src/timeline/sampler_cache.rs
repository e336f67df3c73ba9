//! Lets a script have more samplers than the driver does.
//!
//! Many Vulkan drivers allow 4,000 different samplers at once, and D3D12 2,048. So a script's sampler is only a
//! description. wgpu's is shared by all equal ones. Beyond a device's first few, it is made for the first bind
//! group that needs it, and lasts as long as a bind group of wgpu's has it. When the driver runs out, the script's
//! bind groups give those up.

use std::cell::RefCell;
use std::rc::{self, Rc};
use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;
use wgpu::wgc::binding_model::BindGroup;
use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{self, SamplerDescriptor};
use wgpu::wgt::{AddressMode, CompareFunction, FilterMode, MipmapFilterMode};

use super::Timeline;
use crate::error::terms::term;
use crate::error::{Fault, Named, checked, driver_name, name};
use crate::generated::idl::ErrorFilter;

const EXHAUSTED: &str = "the driver has no room for another sampler. Those that differ count for as long as a render \
    bundle or commands that have not been submitted use them, so submit more often, or use fewer kinds";

/// How many are made with the script's sampler, and kept. Making one can wait for the GPU, which is better done then
/// than in a `createBindGroup` between submissions.
const MOST_KEPT: usize = 256;

/// A script's sampler.
pub struct Sampler {
    pub label: String,
    pub state: SamplerState,
}

impl Named for Sampler {
    fn name(&self) -> String {
        name("GPUSampler", &self.label, &self.state.description())
    }
}

/// What makes two samplers equal: their state, and the driver's name if it is given one.
type Key = (SamplerState, Option<Box<str>>);

impl Sampler {
    fn key(&self) -> Key {
        (self.state, driver_name(&self.label).map(Into::into))
    }

    fn create(&self, device: &Arc<Device>) -> Result<Arc<resource::Sampler>, Fault> {
        let state = self.state;
        let [lod_min_clamp, lod_max_clamp] = state.lod_clamps.map(f32::from_bits);
        checked(|| {
            device.create_sampler(&SamplerDescriptor {
                label: driver_name(&self.label).map(Into::into),
                address_modes: state.address_modes,
                mag_filter: state.mag_filter,
                min_filter: state.min_filter,
                mipmap_filter: state.mipmap_filter,
                lod_min_clamp,
                lod_max_clamp,
                compare: state.compare,
                anisotropy_clamp: state.max_anisotropy,
                border_color: None,
            })
        })
    }
}

/// A valid descriptor, without its label.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SamplerState {
    pub address_modes: [AddressMode; 3],
    pub mag_filter: FilterMode,
    pub min_filter: FilterMode,
    pub mipmap_filter: MipmapFilterMode,
    /// The bits of the lower and the upper clamp.
    pub lod_clamps: [u32; 2],
    pub compare: Option<CompareFunction>,
    pub max_anisotropy: u16,
}

impl SamplerState {
    /// What tells a sampler from others, if it has no label.
    pub fn description(self) -> String {
        match self.compare {
            Some(function) => format!("compare {}", term(function)),
            None => format!("magFilter {}, minFilter {}", term(self.mag_filter), term(self.min_filter)),
        }
    }

    /// The members whose filter is `'linear'`, or else those whose filter is `'nearest'`.
    pub fn filters(self, linear: bool) -> impl Iterator<Item = &'static str> {
        let filters = [
            ("magFilter", self.mag_filter == FilterMode::Linear),
            ("minFilter", self.min_filter == FilterMode::Linear),
            ("mipmapFilter", self.mipmap_filter == MipmapFilterMode::Linear),
        ];
        filters.into_iter().filter(move |(_, is_linear)| *is_linear == linear).map(|(member, _)| member)
    }
}

/// wgpu's bind group behind a script's that has samplers, until they are needed for others.
pub type Lease = RefCell<Option<Arc<BindGroup>>>;

#[derive(Default)]
pub struct SamplerCache {
    samplers: FxHashMap<Key, Weak<resource::Sampler>>,
    kept: FxHashMap<Key, Arc<resource::Sampler>>,
    leases: Vec<rc::Weak<Lease>>,
    /// The size at which dead entries are next swept out.
    sweep_at: usize,
}

impl SamplerCache {
    fn live(&self, wanted: &Sampler) -> Option<Arc<resource::Sampler>> {
        self.samplers.get(&wanted.key())?.upgrade()
    }

    fn sweep_if_due(&mut self) {
        if self.samplers.len() + self.leases.len() >= self.sweep_at {
            self.samplers.retain(|_, sampler| sampler.strong_count() > 0);
            self.leases.retain(|lease| lease.strong_count() > 0);
            self.sweep_at = 2 * (self.samplers.len() + self.leases.len()) + 1024;
        }
    }
}

impl Timeline {
    /// wgpu's sampler for `wanted`. To make room for it, this may wait for the GPU.
    pub fn sampler(&mut self, wanted: &Sampler) -> Result<Arc<resource::Sampler>, Fault> {
        if let Some(sampler) = self.samplers.live(wanted) {
            return Ok(sampler);
        }
        let is_full =
            |made: &Result<_, Fault>| made.as_ref().is_err_and(|it| it.kind() == ErrorFilter::OutOfMemory);
        let mut made = wanted.create(&self.device);
        if is_full(&made) {
            self.end_leases();
            made = wanted.create(&self.device);
        }
        if is_full(&made) {
            self.queue.catch_up();
            made = wanted.create(&self.device);
        }
        if is_full(&made) {
            return Err(Fault::new(ErrorFilter::OutOfMemory, EXHAUSTED.into()));
        }
        let sampler = made?;
        self.samplers.sweep_if_due();
        self.samplers.samplers.insert(wanted.key(), Arc::downgrade(&sampler));
        Ok(sampler)
    }

    /// What `sampler` gave, for a caller that still holds it.
    pub fn held_sampler(&self, wanted: &Sampler) -> Result<Arc<resource::Sampler>, Fault> {
        self.samplers.live(wanted).map_or_else(|| wanted.create(&self.device), Ok)
    }

    /// For a sampler that the script has just made. If this fails, its first bind group tries again.
    pub fn expect_sampler(&mut self, wanted: &Sampler) {
        let SamplerCache { samplers, kept, .. } = &mut self.samplers;
        if kept.len() < MOST_KEPT
            && let Some(sampler) = samplers
                .get(&wanted.key())
                .and_then(Weak::upgrade)
                .or_else(|| wanted.create(&self.device).ok())
        {
            samplers.insert(wanted.key(), Arc::downgrade(&sampler));
            kept.insert(wanted.key(), sampler);
        }
    }

    /// Has `lease` hold `group`, until the driver runs out of samplers.
    pub fn lease(&mut self, lease: &Rc<Lease>, group: Arc<BindGroup>) {
        lease.replace(Some(group));
        self.samplers.sweep_if_due();
        self.samplers.leases.push(Rc::downgrade(lease));
    }

    fn end_leases(&mut self) {
        for lease in self.samplers.leases.drain(..).filter_map(|lease| lease.upgrade()) {
            lease.take();
        }
        self.samplers.kept.clear();
        self.bind_groups.let_go();
    }
}
