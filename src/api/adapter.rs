//! <https://gpuweb.github.io/gpuweb/#gpuadapter>

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use napi::bindgen_prelude::Object;
use napi::{Env, Result};
use napi_derive::napi;
use parking_lot::Mutex;
use wgpu::wgc::device::DeviceDescriptor;
use wgpu::wgc::instance::Adapter;
use wgpu::wgt::{Backend, DeviceType, Features, MemoryHints};

use crate::api::device::GPUDevice;
use crate::capabilities::features::{self, Enabled};
use crate::capabilities::{limits, null_adapter};
use crate::generated::limits::{named, with_named};
use crate::process::driver;
use crate::process::pool;
use crate::rules::frag_depth;
use crate::timeline::Opened;
use crate::timeline::queue::direct;
use crate::wire::channel::Channel;

/// All that the JS face needs to know of an adapter.
#[napi(object, object_from_js = false)]
pub struct AdapterDescription {
    pub name: String,
    pub backend: &'static str,
    #[napi(js_name = "type")]
    pub device_type: &'static str,
    pub vendor_id: u32,
    pub device_id: u32,
    pub driver: String,
    pub conformant: bool,
    pub subgroup_min_size: u32,
    pub subgroup_max_size: u32,
    pub features: Vec<String>,
    pub limits: HashMap<String, f64>,
    pub default_limits: HashMap<String, f64>,
}

/// What we ask of wgpu for our own use, beyond what the script may use.
fn own_features(adapter: &Adapter) -> Features {
    frag_depth::needs(adapter) | direct::needs(adapter)
}

#[napi(js_name = "GPUAdapter")]
pub struct GPUAdapter {
    raw: Arc<Adapter>,
}

/// A promise of the installed drivers' adapters, or, given its path, of the bundled driver's.
#[napi(catch_unwind)]
pub fn find_adapters(env: &Env, bundled: Option<String>) -> Result<Object<'_>> {
    pool::promise(env, move || {
        let adapters = match bundled {
            Some(path) => driver::bundled_adapters(&path)?,
            None => driver::system_adapters(),
        };
        Ok(adapters.iter().map(|raw| GPUAdapter { raw: raw.clone() }).collect::<Vec<_>>())
    })
}

/// The adapter of `backend=null`.
#[napi(catch_unwind)]
pub fn null_adapter() -> Result<GPUAdapter> {
    null_adapter::get().map(|raw| GPUAdapter { raw }).map_err(napi::Error::from_reason)
}

/// A promise of the GPUs that `find_adapters` has left out.
#[napi(catch_unwind)]
pub fn find_unusable_gpus(env: &Env, search: bool) -> Result<Object<'_>> {
    pool::promise(env, move || Ok(driver::unusable_gpus(search)))
}

/// Whether no thread of the process has given this warning yet.
#[napi(catch_unwind)]
pub fn is_new_warning(text: String) -> bool {
    static GIVEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    GIVEN.lock().insert(text)
}

#[napi]
impl GPUAdapter {
    #[napi(catch_unwind)]
    pub fn describe(&self) -> AdapterDescription {
        let info = self.raw.get_info();
        let compiler = driver::hlsl_compiler::remark(&info);
        AdapterDescription {
            name: info.name,
            backend: match info.backend {
                Backend::Metal => "metal",
                Backend::Dx12 => "d3d12",
                Backend::Noop => "null",
                _ => "vulkan",
            },
            device_type: match info.device_type {
                DeviceType::DiscreteGpu => "discrete",
                DeviceType::IntegratedGpu => "integrated",
                DeviceType::VirtualGpu => "virtual",
                DeviceType::Cpu => "cpu",
                DeviceType::Other => "other",
            },
            vendor_id: info.vendor,
            device_id: info.device,
            driver: format!("{} {}", info.driver, info.driver_info).trim().to_owned() + &compiler,
            conformant: driver::unusable::is_conformant(&self.raw),
            subgroup_min_size: info.subgroup_min_size,
            subgroup_max_size: info.subgroup_max_size,
            features: features::offered(&self.raw),
            limits: named(&limits::best(&self.raw)),
            default_limits: named(&limits::defaults(&self.raw)),
        }
    }

    /// A promise of a device whose events go to `channel`, under the number `serial`. With `labels`, those reach its driver.
    #[napi(catch_unwind)]
    pub fn request_device<'env>(
        &self,
        env: &'env Env,
        channel: &Channel,
        serial: u32,
        features: Vec<String>,
        limits: HashMap<String, f64>,
        labels: bool,
    ) -> Result<Object<'env>> {
        let (adapter, events) = (self.raw.clone(), channel.sender());
        pool::promise(env, move || {
            let adapter = labels.then(|| driver::labels::twin(&adapter)).flatten().unwrap_or(adapter);
            let enabled = Enabled::new(&adapter, &features);
            let descriptor = DeviceDescriptor {
                required_features: enabled.features | own_features(&adapter),
                required_limits: with_named(limits::defaults(&adapter), &limits),
                memory_hints: MemoryHints::MemoryUsage,
                ..DeviceDescriptor::default()
            };
            let (device, queue) = driver::open(&adapter, &descriptor)?;
            GPUDevice::start(serial, events, Opened { adapter, device, queue, enabled })
                .map_err(|error| error.to_string())
        })
    }
}
