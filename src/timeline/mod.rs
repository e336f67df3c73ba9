//! The device timeline: the state of one device, on the thread that runs its commands in call order.

mod bind_group_cache;
mod budget;
pub mod discards;
pub mod objects;
pub mod own_shader;
pub mod pipelines;
pub mod primer;
pub mod queue;
mod quick;
mod reporter;
pub mod sampler_cache;
mod scopes;
mod scratch;
mod thread;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wgpu::wgc::device::{self, Device};
use wgpu::wgc::instance::Adapter;
use wgpu::wgc::pipeline::RenderPipeline;
use wgpu::wgt::TextureFormat;

use self::bind_group_cache::BindGroupCache;
use self::discards::Discards;
use self::objects::{Interface, Objects};
use self::primer::Primer;
use self::queue::Queue;
pub use self::reporter::Reporter;
use self::sampler_cache::SamplerCache;
use self::scratch::ScratchTexture;
pub use self::thread::spawn;
use crate::capabilities::features::Enabled;
use crate::error::{Fault, Outcome};
use crate::memory::staging::StagingPool;
use crate::process::driver::labels;
use crate::process::driver::quirks::Quirk;
use crate::process::pool::Pool;
use crate::wire::batch::Id;
use crate::wire::link::{Link, Message};

pub type DeviceLink = Link<Timeline>;

/// What a device thread starts with.
pub struct Opened {
    pub adapter: Arc<Adapter>,
    pub device: Arc<Device>,
    pub queue: Arc<device::queue::Queue>,
    pub enabled: Enabled,
}

/// The fields drop in this order: what was made from the queue and the device goes before them.
pub struct Timeline {
    pub objects: Objects,
    bind_groups: BindGroupCache,
    pub discards: Discards,
    /// How many native command buffers are in lists that have been finished and not submitted.
    pub held_native_buffers: Rc<Cell<usize>>,
    /// Those that convert video frames, by their constants and the format of their target.
    pub frame_pipelines: FxHashMap<(usize, TextureFormat), Arc<RenderPipeline>>,
    samplers: SamplerCache,
    primer: Option<Primer>,
    scratch: ScratchTexture,
    pub queue: Queue,
    reporter: Rc<Reporter>,
    /// Whether the script has called `destroy()`.
    destroyed: bool,
    enabled: Enabled,
    /// The adapter, if its budget of memory is to be kept.
    budgeted: Option<Arc<Adapter>>,
    compilers: Arc<Pool>,
    link: Arc<DeviceLink>,
    device: Arc<Device>,
}

impl Timeline {
    fn new(link: Arc<DeviceLink>, pool: Arc<StagingPool>, opened: Opened) -> Self {
        let Opened { adapter, device, queue, enabled } = opened;
        labels::begin_thread(&adapter);
        let budgeted = Quirk::OvercommitsMemory.affects(&device.adapter_info()).then(|| adapter.clone());
        let reporter = Rc::new(Reporter::new(link.clone(), adapter));
        Self {
            objects: Objects::new(link.clone()),
            bind_groups: BindGroupCache::default(),
            discards: Discards::default(),
            held_native_buffers: Rc::default(),
            frame_pipelines: FxHashMap::default(),
            samplers: SamplerCache::default(),
            primer: Primer::new(&device),
            scratch: ScratchTexture::default(),
            queue: Queue::new(device.clone(), queue, pool, reporter.clone()),
            reporter,
            destroyed: false,
            enabled,
            budgeted,
            compilers: Pool::for_pipelines(&device.adapter_info()),
            link,
            device,
        }
    }

    pub fn device(&self) -> &Arc<Device> {
        &self.device
    }

    pub fn enabled(&self) -> Enabled {
        self.enabled
    }

    /// The threads for async pipelines.
    pub fn compilers(&self) -> &Arc<Pool> {
        &self.compilers
    }

    pub fn link(&self) -> &Arc<DeviceLink> {
        &self.link
    }

    pub fn reporter(&self) -> &Reporter {
        &self.reporter
    }

    pub fn bind_groups(&self) -> &BindGroupCache {
        &self.bind_groups
    }

    pub fn primer(&self) -> Option<&Primer> {
        self.primer.as_ref()
    }

    pub fn scratch(&self) -> &ScratchTexture {
        &self.scratch
    }

    /// Ends the thread after this command.
    pub fn destroy(&mut self) {
        self.destroyed = true;
    }

    /// Makes the object behind a new handle. `make` is given the label to hand to wgpu.
    pub fn create<T: Interface>(
        &mut self,
        id: Id<T>,
        label: &str,
        make: impl FnOnce(&Self, &str) -> Result<T::Object, Fault>,
    ) -> Outcome {
        let label = self.reporter.labels().mark(id.0, label);
        let made = make(self, &label);
        self.fill(id, &label, made)
    }

    /// Fills in a new object, or marks it invalid and hands the fault on. `label` is marked.
    pub fn fill<T: Interface>(&mut self, id: Id<T>, label: &str, made: Result<T::Object, Fault>) -> Outcome {
        self.objects
            .fill(id, made.map_err(|fault| fault.of_method(self.reporter.method()).making(T::NAME, label)))
    }

    /// A way back into the running command, for work that another thread does for it.
    pub fn continuation(&self) -> Continuation {
        Continuation { link: self.link.clone(), method: self.reporter.method() }
    }

    /// Runs one step of the device timeline, and raises its error in the name of `method`.
    #[inline]
    fn step(&mut self, method: &'static str, step: impl FnOnce(&mut Self) -> Outcome) {
        Rc::clone(&self.reporter).step(method, || step(self));
    }
}

pub struct Continuation {
    link: Arc<DeviceLink>,
    method: &'static str,
}

impl Continuation {
    /// One that belongs to no command.
    pub fn detached(link: Arc<DeviceLink>) -> Self {
        Self { link, method: "" }
    }

    /// Whether the device has ended, so that nothing will resume.
    pub fn is_abandoned(&self) -> bool {
        self.link.is_closed()
    }

    /// Has the device thread run `rest`, between two batches.
    pub fn resume(self, rest: impl FnOnce(&mut Timeline) -> Outcome + Send + 'static) {
        let method = self.method;
        self.link.post(Message::Task(Box::new(move |t| t.step(method, rest))));
    }
}
