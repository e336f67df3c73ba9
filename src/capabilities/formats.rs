//! What each texture format can do: <https://gpuweb.github.io/gpuweb/#texture-format-caps>
//!
//! wgpu has no format tiers. A device with one asks wgpu for all that the adapter can do, and is held to the
//! specification's table here.

use wgpu::wgc::instance::Adapter;
use wgpu::wgt::TextureFormat::{self, *};
use wgpu::wgt::{
    Features, StorageTextureAccess, TextureFormatFeatureFlags as Flags, TextureFormatFeatures,
    TextureSampleType, TextureUsages,
};

use crate::capabilities::features::Enabled;
use crate::error::terms::{list, term, texture_usage};
use crate::error::{Fault, Outcome, ensure, invalid};

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Tier {
    #[default]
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

/// Those that a message suggests.
const COMMON: [TextureFormat; 6] = [Rgba8Unorm, Rgba16Float, R32Float, Rgba16Uint, R32Uint, R32Sint];

/// Whether the adapter can do all that a tier adds.
pub fn supports(adapter: &Adapter, tier: Tier) -> bool {
    let enabled = Enabled { features: tier.needs(), tier, ..Enabled::default() };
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

/// Whether a device with the right features would let `format` have `usage`.
pub fn can_ever_have(format: TextureFormat, usage: TextureUsages) -> bool {
    Enabled { features: Features::all_webgpu_mask(), tier: Tier::Two, ..Enabled::default() }
        .allowed_usages(format)
        .contains(usage)
}

impl Enabled {
    pub(super) fn capabilities(self, format: TextureFormat) -> TextureFormatFeatures {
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

    pub fn allowed_usages(self, format: TextureFormat) -> TextureUsages {
        self.capabilities(format).allowed_usages
    }

    pub fn check_usage(self, format: TextureFormat, usage: TextureUsages) -> Outcome {
        let allowed = self.allowed_usages(format);
        if allowed.contains(usage) {
            return Ok(());
        }
        let what = format!("the usage {}", texture_usage(usage - allowed));
        let fault = self.lack(format, &what, |has| has.allowed_usages.contains(usage));
        Err(fault.note(format!("allowed: {}", texture_usage(allowed))))
    }

    /// For a texture that is rendered to, or the description of one in a pipeline or a bundle.
    pub fn check_attachment(self, format: TextureFormat, samples: u32) -> Outcome {
        ensure!(samples == 1 || samples == 4, "the sample count is {samples}, and must be 1 or 4");
        if samples == 1 {
            return self.check_usage(format, TextureUsages::RENDER_ATTACHMENT);
        }
        self.check(format, "a sample count of 4", |has| {
            has.allowed_usages.contains(TextureUsages::RENDER_ATTACHMENT)
                && has.flags.contains(Flags::MULTISAMPLE_X4)
        })
    }

    pub fn check_blending(self, format: TextureFormat) -> Outcome {
        self.check(format, "blending", |has| has.flags.contains(Flags::BLENDABLE))
    }

    pub fn check_resolve(self, format: TextureFormat) -> Outcome {
        self.check(format, "resolving", |has| has.flags.contains(Flags::MULTISAMPLE_RESOLVE))
    }

    pub fn check_storage(self, format: TextureFormat, access: StorageTextureAccess) -> Outcome {
        let (flag, what) = match access {
            StorageTextureAccess::ReadOnly => (Flags::STORAGE_READ_ONLY, "'read-only' storage access"),
            StorageTextureAccess::WriteOnly => (Flags::STORAGE_WRITE_ONLY, "'write-only' storage access"),
            _ => (Flags::STORAGE_READ_WRITE, "'read-write' storage access"),
        };
        self.check(format, what, |has| has.flags.contains(flag)).map_err(|fault| {
            let accesses =
                [(Flags::STORAGE_READ_ONLY, "'read-only'"), (Flags::STORAGE_WRITE_ONLY, "'write-only'")];
            let flags = self.capabilities(format).flags;
            let allowed: Vec<_> =
                accesses.iter().filter(|(flag, _)| flags.contains(*flag)).map(|(_, it)| it).collect();
            if allowed.is_empty() { fault } else { fault.note(format!("allowed: {}", list(allowed, "and"))) }
        })
    }

    fn check(
        self,
        format: TextureFormat,
        what: &str,
        allows: impl Fn(TextureFormatFeatures) -> bool,
    ) -> Outcome {
        if allows(self.capabilities(format)) { Ok(()) } else { Err(self.lack(format, what, allows)) }
    }

    /// Says that `format` does not allow `what`, and which feature or which other formats would.
    #[cold]
    fn lack(
        self,
        format: TextureFormat,
        what: &str,
        allows: impl Fn(TextureFormatFeatures) -> bool,
    ) -> Fault {
        let name = term(format);
        let feature = self.feature_for(|enabled| allows(enabled.capabilities(format)));
        let (fault, or) = match feature {
            Some(feature) => {
                let fault =
                    invalid!("the format {name} does not allow {what} without the feature '{feature}'");
                (fault.needs_feature(feature), "or ")
            }
            None => (invalid!("the format {name} does not allow {what}"), ""),
        };
        let is_integer = |format: TextureFormat| {
            let sample_type = format.sample_type(None, None);
            format.has_color_aspect()
                && matches!(sample_type, Some(TextureSampleType::Uint | TextureSampleType::Sint))
        };
        let mut others: Vec<_> =
            COMMON.into_iter().filter(|&other| allows(self.capabilities(other))).collect();
        if others.iter().any(|&other| is_integer(other) == is_integer(format)) {
            others.retain(|&other| is_integer(other) == is_integer(format));
        }
        if others.is_empty() {
            return fault;
        }
        fault.fix(format!("{or}use a format that does, such as {}", list(others.into_iter().map(term), "or")))
    }
}
