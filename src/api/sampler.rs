//! <https://gpuweb.github.io/gpuweb/#gpusampler>

use std::sync::Arc;

use wgpu::wgc::resource::{self, Sampler};

use crate::error::{Outcome, checked};
use crate::generated::idl::SamplerDescriptor;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUSampler as "GPUSampler" wraps Arc<Sampler>);

impl GPUSampler {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: SamplerDescriptor) -> Outcome {
        t.create(id, &descriptor.label, |t, label| {
            checked(|| {
                t.device().create_sampler(&resource::SamplerDescriptor {
                    label: Some(label.into()),
                    address_modes: [
                        descriptor.address_mode_u,
                        descriptor.address_mode_v,
                        descriptor.address_mode_w,
                    ],
                    mag_filter: descriptor.mag_filter,
                    min_filter: descriptor.min_filter,
                    mipmap_filter: descriptor.mipmap_filter,
                    lod_min_clamp: descriptor.lod_min_clamp,
                    lod_max_clamp: descriptor.lod_max_clamp,
                    compare: descriptor.compare,
                    anisotropy_clamp: descriptor.max_anisotropy,
                    border_color: None,
                })
            })
        })
    }
}
