//! What each texture format can do: <https://gpuweb.github.io/gpuweb/#texture-format-caps>
//!
//! wgpu has no format tiers. A device with one asks wgpu for all that the adapter can do, and is held to the
//! specification's table here.

use wgpu::wgc::instance::Adapter;
use wgpu::wgt::TextureFormat::{self, *};
use wgpu::wgt::{
    Features, StorageTextureAccess, TextureFormatFeatureFlags as Flags, TextureFormatFeatures, TextureUsages,
};

use crate::capabilities::features::Enabled;
use crate::error::terms::term;
use crate::error::{Outcome, ensure};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Tier {
    Core,
    One,
    Two,
}

impl Tier {
    pub fn needs(self) -> Features {
        match self {
            Self::Core => Features::empty(),
            Self::One | Self::Two => {
                Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES
                    | Features::TEXTURE_FORMAT_16BIT_NORM
                    | Features::RG11B10UFLOAT_RENDERABLE
            }
        }
    }
}

const NORM_16: &[TextureFormat] = &[R16Unorm, R16Snorm, Rg16Unorm, Rg16Snorm, Rgba16Unorm, Rgba16Snorm];
const SNORM_8: &[TextureFormat] = &[R8Snorm, Rg8Snorm, Rgba8Snorm];
#[rustfmt::skip]
const TIER_1_STORAGE: &[TextureFormat] = &[
    R8Unorm, R8Snorm, R8Uint, R8Sint, Rg8Unorm, Rg8Snorm, Rg8Uint, Rg8Sint, R16Uint, R16Sint, R16Float,
    Rg16Uint, Rg16Sint, Rg16Float, Rgb10a2Uint, Rgb10a2Unorm, Rg11b10Ufloat,
];
#[rustfmt::skip]
const TIER_2_READ_WRITE: &[TextureFormat] = &[
    R8Unorm, R8Uint, R8Sint, Rgba8Unorm, Rgba8Uint, Rgba8Sint, R16Uint, R16Sint, R16Float,
    Rgba16Uint, Rgba16Sint, Rgba16Float, Rgba32Uint, Rgba32Sint, Rgba32Float,
];

/// Whether the adapter can do all that a tier adds.
pub fn supports(adapter: &Adapter, tier: Tier) -> bool {
    let enabled = Enabled { features: tier.needs(), tier };
    let mut changed = [NORM_16, SNORM_8, TIER_1_STORAGE, TIER_2_READ_WRITE].into_iter().flatten();
    adapter.features().contains(tier.needs())
        && changed.all(|&format| {
            let (wanted, had) = (enabled.capabilities(format), adapter.get_texture_format_features(format));
            had.allowed_usages.contains(wanted.allowed_usages) && had.flags.contains(wanted.flags)
        })
}

/// Whether WebGPU counts the format as unfilterable, though wgpu does not.
pub fn is_norm_16(format: TextureFormat) -> bool {
    NORM_16.contains(&format)
}

impl Enabled {
    fn capabilities(self, format: TextureFormat) -> TextureFormatFeatures {
        let TextureFormatFeatures { mut allowed_usages, mut flags } =
            format.guaranteed_format_features(self.features);
        if self.tier >= Tier::One {
            let renderable = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TRANSIENT_ATTACHMENT;
            if NORM_16.contains(&format) {
                allowed_usages |= renderable;
                flags -= Flags::FILTERABLE;
            }
            if SNORM_8.contains(&format) {
                allowed_usages |= renderable;
                flags |= Flags::MULTISAMPLE_X4 | Flags::MULTISAMPLE_RESOLVE;
            }
            if TIER_1_STORAGE.contains(&format) {
                allowed_usages |= TextureUsages::STORAGE_BINDING;
                flags |= Flags::STORAGE_READ_ONLY | Flags::STORAGE_WRITE_ONLY;
            }
        }
        if self.tier >= Tier::Two && TIER_2_READ_WRITE.contains(&format) {
            flags |= Flags::STORAGE_READ_WRITE;
        }
        TextureFormatFeatures { allowed_usages, flags }
    }

    pub fn check_usage(self, format: TextureFormat, usage: TextureUsages) -> Outcome {
        let lacking = usage - self.capabilities(format).allowed_usages;
        let names = || lacking.iter_names().map(|(name, _)| name).collect::<Vec<_>>().join(" or ");
        ensure!(lacking.is_empty(), "the format {} does not allow the usage {}", term(format), names());
        Ok(())
    }

    /// For a texture that is rendered to, or the description of one in a pipeline or a bundle.
    pub fn check_attachment(self, format: TextureFormat, samples: u32) -> Outcome {
        ensure!(samples == 1 || samples == 4, "the sample count must be 1 or 4, not {samples}");
        self.check_usage(format, TextureUsages::RENDER_ATTACHMENT)?;
        if samples == 1 { Ok(()) } else { self.check(format, Flags::MULTISAMPLE_X4, "multisampling") }
    }

    pub fn check_blending(self, format: TextureFormat) -> Outcome {
        self.check(format, Flags::BLENDABLE, "blending")
    }

    pub fn check_resolve(self, format: TextureFormat) -> Outcome {
        self.check(format, Flags::MULTISAMPLE_RESOLVE, "resolving")
    }

    pub fn check_storage(self, format: TextureFormat, access: StorageTextureAccess) -> Outcome {
        match access {
            StorageTextureAccess::ReadOnly => {
                self.check(format, Flags::STORAGE_READ_ONLY, "read-only storage")
            }
            StorageTextureAccess::WriteOnly => {
                self.check(format, Flags::STORAGE_WRITE_ONLY, "write-only storage")
            }
            _ => self.check(format, Flags::STORAGE_READ_WRITE, "read-write storage"),
        }
    }

    fn check(self, format: TextureFormat, flag: Flags, what: &str) -> Outcome {
        ensure!(
            self.capabilities(format).flags.contains(flag),
            "the format {} does not support {what} with this device's features",
            term(format)
        );
        Ok(())
    }
}
