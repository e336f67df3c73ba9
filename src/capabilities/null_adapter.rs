//! The adapter of `backend=null`, on wgpu's no-op back end. It needs no driver, and validates as any other does. It copies
//! between buffers, and runs nothing else. As Dawn's, it has every feature and the default limits.

use std::any::Any;
use std::sync::Arc;

use once_cell::sync::OnceCell;
use wgpu::hal::{self, Instance as _, TextureFormatCapabilities as Caps, noop};
use wgpu::wgc::instance::{Adapter, InstanceBuilder};
use wgpu::wgt::{
    self, AdapterInfo, Backends, DeviceType, Features, InstanceDescriptor, Limits, TextureFormat,
    TextureFormatFeatureFlags as Flags, TextureUsages,
};

use super::features::Enabled;
use super::formats::Tier;
use crate::process::driver;

pub fn get() -> Result<Arc<Adapter>, String> {
    static ADAPTER: OnceCell<Arc<Adapter>> = OnceCell::new();
    ADAPTER
        .get_or_try_init(|| open().ok_or_else(|| "wgpu's no-op back end did not start".to_owned()))
        .cloned()
}

fn open() -> Option<Arc<Adapter>> {
    let mut descriptor = InstanceDescriptor { backends: Backends::NOOP, ..driver::descriptor() };
    descriptor.backend_options.noop.enable = true;
    let mut builder = InstanceBuilder::new("navigator-gpu", descriptor, None);
    builder.try_add_hal(hal::api::Noop);
    let instance = builder.build();
    // SAFETY: the instance is only asked for its adapter, which asks nothing of its caller.
    let exposed = unsafe { instance.as_hal::<hal::api::Noop>()?.enumerate_adapters(None) }.pop()?;
    let limits = Limits {
        max_immediate_size: 64,
        max_buffers_and_acceleration_structures_per_shader_stage: u32::MAX,
        ..Limits::defaults()
    };
    let exposed = hal::DynExposedAdapter {
        adapter: Box::new(WithFormats(exposed.adapter)),
        info: AdapterInfo {
            name: "null-backend".into(),
            driver: String::new(),
            device_type: DeviceType::Other,
            ..exposed.info
        },
        features: exposed.features,
        capabilities: hal::Capabilities { limits, ..exposed.capabilities },
    };
    // SAFETY: it is the instance's own adapter, but for what it says of itself.
    Some(unsafe { instance.create_adapter_from_hal(exposed) })
}

/// wgpu's adapter says that no format can do anything, which would leave out the format tiers.
struct WithFormats(noop::Context);

fn capabilities(format: TextureFormat) -> Caps {
    let best =
        Enabled { features: Features::all(), tier: Tier::Two, ..Enabled::default() }.capabilities(format);
    let attachment = if format.is_depth_stencil_format() {
        Caps::DEPTH_STENCIL_ATTACHMENT
    } else {
        Caps::COLOR_ATTACHMENT
    };
    let by_usage = [
        (TextureUsages::COPY_SRC, Caps::COPY_SRC),
        (TextureUsages::COPY_DST, Caps::COPY_DST),
        (TextureUsages::TEXTURE_BINDING, Caps::SAMPLED),
        (TextureUsages::RENDER_ATTACHMENT, attachment),
    ];
    let by_flag = [
        (Flags::FILTERABLE, Caps::SAMPLED_LINEAR),
        (Flags::BLENDABLE, Caps::COLOR_ATTACHMENT_BLEND),
        (Flags::MULTISAMPLE_X4, Caps::MULTISAMPLE_X4),
        (Flags::MULTISAMPLE_RESOLVE, Caps::MULTISAMPLE_RESOLVE),
        (Flags::STORAGE_READ_ONLY, Caps::STORAGE_READ_ONLY),
        (Flags::STORAGE_WRITE_ONLY, Caps::STORAGE_WRITE_ONLY),
        (Flags::STORAGE_READ_WRITE, Caps::STORAGE_READ_WRITE),
    ];
    let by_usage = by_usage.map(|(usage, caps)| best.allowed_usages.contains(usage).then_some(caps));
    let by_flag = by_flag.map(|(flag, caps)| best.flags.contains(flag).then_some(caps));
    by_usage.into_iter().chain(by_flag).flatten().collect()
}

impl hal::DynResource for WithFormats {
    fn as_any(&self) -> &dyn Any {
        self
    }

    fn as_any_mut(&mut self) -> &mut dyn Any {
        self
    }
}

impl hal::Adapter for WithFormats {
    type A = noop::Api;

    unsafe fn open(
        &self,
        features: Features,
        limits: &Limits,
        hints: &wgt::MemoryHints,
    ) -> Result<hal::OpenDevice<noop::Api>, hal::DeviceError> {
        // SAFETY: the arguments are the caller's.
        unsafe { self.0.open(features, limits, hints) }
    }

    unsafe fn texture_format_capabilities(&self, format: TextureFormat) -> Caps {
        capabilities(format)
    }

    unsafe fn surface_capabilities(&self, _: &noop::Context) -> Option<hal::SurfaceCapabilities> {
        None
    }

    unsafe fn get_presentation_timestamp(&self) -> wgt::PresentationTimestamp {
        wgt::PresentationTimestamp::INVALID_TIMESTAMP
    }

    fn get_ordered_buffer_usages(&self) -> wgt::BufferUses {
        self.0.get_ordered_buffer_usages()
    }

    fn get_ordered_texture_usages(&self) -> wgt::TextureUses {
        self.0.get_ordered_texture_usages()
    }
}
