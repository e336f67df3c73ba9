//! WebGPU's features, in wgpu's terms.

use std::sync::Arc;

use wgpu::wgc::instance::Adapter;
use wgpu::wgt::Features;

use crate::capabilities::formats::{self, Tier};
use crate::process::driver::{subgroup_size, unaligned};

/// The features that work here. wgpu has others, which no script can turn on.
const FEATURES: &[(&str, Features)] = &[
    ("core-features-and-limits", Features::CORE_FEATURES_AND_LIMITS),
    ("depth-clip-control", Features::DEPTH_CLIP_CONTROL),
    ("depth32float-stencil8", Features::DEPTH32FLOAT_STENCIL8),
    ("texture-compression-bc", Features::TEXTURE_COMPRESSION_BC),
    ("texture-compression-bc-sliced-3d", Features::TEXTURE_COMPRESSION_BC_SLICED_3D),
    ("texture-compression-etc2", Features::TEXTURE_COMPRESSION_ETC2),
    ("texture-compression-astc", Features::TEXTURE_COMPRESSION_ASTC),
    ("texture-compression-astc-sliced-3d", Features::TEXTURE_COMPRESSION_ASTC_SLICED_3D),
    ("timestamp-query", Features::TIMESTAMP_QUERY),
    ("indirect-first-instance", Features::INDIRECT_FIRST_INSTANCE),
    ("shader-f16", Features::SHADER_F16),
    ("rg11b10ufloat-renderable", Features::RG11B10UFLOAT_RENDERABLE),
    ("bgra8unorm-storage", Features::BGRA8UNORM_STORAGE),
    ("float32-filterable", Features::FLOAT32_FILTERABLE),
    ("float32-blendable", Features::FLOAT32_BLENDABLE),
    ("clip-distances", Features::CLIP_DISTANCES),
    ("dual-source-blending", Features::DUAL_SOURCE_BLENDING),
    ("subgroups", Features::SUBGROUP),
    ("primitive-index", Features::PRIMITIVE_INDEX),
    ("texture-component-swizzle", Features::TEXTURE_COMPONENT_SWIZZLE),
    ("atomic-vec2u-min-max", Features::SHADER_INT64_ATOMIC_MIN_MAX.union(Features::SHADER_INT64)),
];

// wgpu lacks these two, so they are met below it.
const SUBGROUP_SIZE_CONTROL: &str = "subgroup-size-control";
pub const UNALIGNED_COMPRESSION: &str = "texture-compression-unaligned";

const TIERS: [(&str, Tier); 2] = [("texture-formats-tier1", Tier::One), ("texture-formats-tier2", Tier::Two)];

pub fn offered(adapter: &Arc<Adapter>) -> Vec<String> {
    let plain = FEATURES.iter().filter(|(_, needs)| adapter.features().contains(*needs));
    let tiers = TIERS.iter().filter(|(_, tier)| formats::supports(adapter, *tier));
    let below = [
        subgroup_size::most_subgroups(adapter).map(|_| &SUBGROUP_SIZE_CONTROL),
        unaligned::is_supported(adapter).then_some(&UNALIGNED_COMPRESSION),
    ];
    let names = plain.map(|(name, _)| name).chain(tiers.map(|(name, _)| name));
    names.chain(below.into_iter().flatten()).map(ToString::to_string).collect()
}

/// The name of a feature that would give a device some of `missing`.
pub fn name_of(missing: Features) -> Option<&'static str> {
    let tier = Tier::One.needs().intersects(missing).then_some(TIERS[0].0);
    FEATURES.iter().find(|(_, gives)| gives.intersects(missing)).map(|(name, _)| *name).or(tier)
}

/// The features that a device's script may use. wgpu's device has more, for our own use.
#[derive(Clone, Copy, Default)]
pub struct Enabled {
    pub features: Features,
    pub tier: Tier,
    /// With `subgroup-size-control`, how many subgroups of a chosen size a workgroup may have.
    pub most_subgroups: Option<u32>,
    pub has_unaligned_compression: bool,
}

impl Enabled {
    pub fn new(adapter: &Arc<Adapter>, names: &[String]) -> Self {
        let wanted = |name: &str| names.iter().any(|wanted| wanted == name);
        let tier = TIERS.iter().rfind(|(name, _)| wanted(name)).map_or(Tier::Core, |(_, tier)| *tier);
        // Immediates are core in WebGPU, and optional in wgpu.
        let implied = (Features::IMMEDIATES | tier.needs()) & adapter.features();
        let named = FEATURES.iter().filter(|(name, _)| wanted(name));
        Self {
            features: named.fold(implied, |all, (_, needs)| all | *needs),
            tier,
            most_subgroups: subgroup_size::most_subgroups(adapter).filter(|_| wanted(SUBGROUP_SIZE_CONTROL)),
            has_unaligned_compression: wanted(UNALIGNED_COMPRESSION),
        }
    }

    /// The least feature with which `allows` would hold.
    pub(super) fn feature_for(self, allows: impl Fn(Self) -> bool) -> Option<&'static str> {
        let plain =
            FEATURES.iter().map(|&(name, gives)| (name, Self { features: self.features | gives, ..self }));
        let tiers =
            TIERS.map(|(name, tier)| (name, Self { features: self.features | tier.needs(), tier, ..self }));
        plain.chain(tiers).find(|&(_, enabled)| allows(enabled)).map(|(name, _)| name)
    }
}
