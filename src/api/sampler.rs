//! <https://gpuweb.github.io/gpuweb/#gpusampler>

use std::rc::Rc;

use wgpu::wgt::{FilterMode, MipmapFilterMode};

use crate::error::{Outcome, ensure};
use crate::generated::idl::SamplerDescriptor;
use crate::timeline::Timeline;
use crate::timeline::sampler_cache::{Sampler, SamplerState};
use crate::wire::batch::Id;

interface!(GPUSampler as "GPUSampler" wraps Rc<Sampler>);

impl GPUSampler {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: SamplerDescriptor) -> Outcome {
        t.create(id, &descriptor.label, |_, label| {
            validate(&descriptor)?;
            let state = SamplerState {
                address_modes: [
                    descriptor.address_mode_u,
                    descriptor.address_mode_v,
                    descriptor.address_mode_w,
                ],
                mag_filter: descriptor.mag_filter,
                min_filter: descriptor.min_filter,
                mipmap_filter: descriptor.mipmap_filter,
                lod_clamps: [descriptor.lod_min_clamp, descriptor.lod_max_clamp].map(f32::to_bits),
                compare: descriptor.compare,
                max_anisotropy: descriptor.max_anisotropy,
            };
            Ok(Rc::new(Sampler { label: label.to_owned(), state }))
        })?;
        t.expect_sampler(t.objects.get(id)?.state);
        Ok(())
    }
}

/// wgpu may not see a sampler until it is bound.
fn validate(descriptor: &SamplerDescriptor) -> Outcome {
    let SamplerDescriptor { lod_min_clamp, lod_max_clamp, max_anisotropy, .. } = *descriptor;
    ensure!(lod_min_clamp >= 0.0, "lodMinClamp must be at least 0, not {lod_min_clamp}");
    ensure!(
        lod_max_clamp >= lod_min_clamp,
        "lodMaxClamp must be at least lodMinClamp, which is {lod_min_clamp}, not {lod_max_clamp}"
    );
    ensure!(max_anisotropy >= 1, "maxAnisotropy must be at least 1, not {max_anisotropy}");
    let is_linear = [descriptor.mag_filter, descriptor.min_filter] == [FilterMode::Linear; 2]
        && descriptor.mipmap_filter == MipmapFilterMode::Linear;
    ensure!(
        max_anisotropy == 1 || is_linear,
        "with a maxAnisotropy of {max_anisotropy}, magFilter, minFilter and mipmapFilter must all be 'linear'"
    );
    Ok(())
}
