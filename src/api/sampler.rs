//! <https://gpuweb.github.io/gpuweb/#gpusampler>

use std::rc::Rc;

use crate::error::terms::list;
use crate::error::{Outcome, ensure, invalid};
use crate::generated::idl::SamplerDescriptor;
use crate::timeline::Timeline;
use crate::timeline::sampler_cache::{Sampler, SamplerState};
use crate::wire::batch::Id;

interface!(GPUSampler as "GPUSampler" wraps Rc<Sampler>);

impl GPUSampler {
    pub fn create(t: &mut Timeline, id: Id<Self>, descriptor: SamplerDescriptor) -> Outcome {
        t.create(id, &descriptor.label, |_, label| {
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
            validate(state).map_err(|fault| fault.describing(state.description()))?;
            Ok(Rc::new(Sampler { label: label.to_owned(), state }))
        })?;
        let sampler = t.objects.share(id)?;
        t.expect_sampler(&sampler);
        Ok(())
    }
}

/// wgpu may not see a sampler until it is bound.
fn validate(state: SamplerState) -> Outcome {
    let ([lod_min_clamp, lod_max_clamp], max_anisotropy) =
        (state.lod_clamps.map(f32::from_bits), state.max_anisotropy);
    ensure!(lod_min_clamp >= 0.0, "lodMinClamp is {lod_min_clamp}, and must be at least 0");
    ensure!(
        lod_max_clamp >= lod_min_clamp,
        "lodMaxClamp is {lod_max_clamp}, and must be at least lodMinClamp, which is {lod_min_clamp}"
    );
    ensure!(max_anisotropy >= 1, "maxAnisotropy is {max_anisotropy}, and must be at least 1");
    if max_anisotropy == 1 || state.filters(false).next().is_none() {
        return Ok(());
    }
    let nearest: Vec<_> = state.filters(false).collect();
    let verb = if nearest.len() == 1 { "is" } else { "are" };
    let members = list(nearest, "and");
    Err(invalid!("{members} {verb} 'nearest', and must be 'linear' for a maxAnisotropy of {max_anisotropy}")
        .fix("set all three filters to 'linear', since each is 'nearest' by default, or leave maxAnisotropy out"))
}
