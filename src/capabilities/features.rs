//! WebGPU's features, in wgpu's terms.

use wgpu::wgc::instance::Adapter;
use wgpu::wgt::Features;

use crate::capabilities::formats::{self, Tier};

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
];

const TIERS: [(&str, Tier); 2] = [("texture-formats-tier1", Tier::One), ("texture-formats-tier2", Tier::Two)];

pub fn offered(adapter: &Adapter) -> Vec<String> {
    let plain = FEATURES.iter().filter(|(_, needs)| adapter.features().contains(*needs));
    let tiers = TIERS.iter().filter(|(_, tier)| formats::supports(adapter, *tier));
    plain.map(|(name, _)| name).chain(tiers.map(|(name, _)| name)).map(ToString::to_string).collect()
}

/// The name of a feature that would give a device some of `missing`.
pub fn name_of(missing: Features) -> Option<&'static str> {
    let tier = Tier::One.needs().intersects(missing).then_some(TIERS[0].0);
    FEATURES.iter().find(|(_, gives)| gives.intersects(missing)).map(|(name, _)| *name).or(tier)
}

/// The features that a device's script may use. wgpu's device has more, for our own use.
#[derive(Clone, Copy)]
pub struct Enabled {
    pub features: Features,
    pub tier: Tier,
}

impl Enabled {
    pub fn new(adapter: &Adapter, names: &[String]) -> Self {
        let wanted = |name: &str| names.iter().any(|wanted| wanted == name);
        let tier = TIERS.iter().rfind(|(name, _)| wanted(name)).map_or(Tier::Core, |(_, tier)| *tier);
        // Immediates are core in WebGPU, and optional in wgpu.
        let implied = (Features::IMMEDIATES | tier.needs()) & adapter.features();
        let named = FEATURES.iter().filter(|(name, _)| wanted(name));
        Self { features: named.fold(implied, |all, (_, needs)| all | *needs), tier }
    }

    /// The least feature with which `allows` would hold.
    pub(super) fn feature_for(self, allows: impl Fn(Self) -> bool) -> Option<&'static str> {
        let plain =
            FEATURES.iter().map(|&(name, gives)| (name, Self { features: self.features | gives, ..self }));
        let tiers = TIERS.map(|(name, tier)| (name, Self { features: self.features | tier.needs(), tier }));
        plain.chain(tiers).find(|&(_, enabled)| allows(enabled)).map(|(name, _)| name)
    }
}
