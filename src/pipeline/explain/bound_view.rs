//! `createBindGroup`: a texture view.

use wgpu::wgt::{self, TextureAspect, TextureDimension, TextureFormat, TextureUsages, TextureViewDimension};

use super::Slot;
use crate::capabilities::formats::is_norm_16;
use crate::error::terms::{count, term};
use crate::error::{Fault, Named, invalid};
use crate::generated::idl::{BindGroupLayoutEntry, TextureSampleType};
use crate::pipeline::Resource;
use crate::resources::TextureView;
use crate::rules::bindings::ViewMismatch;

/// An entry that has a view, where the layout takes one. Each method gives its fault, if the entry has it.
pub struct BoundView<'a> {
    slot: Slot<'a>,
    entry: &'a BindGroupLayoutEntry,
    view: &'a TextureView,
}

impl Slot<'_> {
    /// For a rule of our own.
    #[cold]
    pub fn view_rule(self, view: &TextureView, mismatch: ViewMismatch) -> Fault {
        let (name, format) = (view.name(), term(view.format()));
        match mismatch {
            ViewMismatch::Unfilterable => {
                self.sample_type(view, wgt::TextureSampleType::Float { filterable: false })
            }
            ViewMismatch::ExternalFormat => self.against_layout(invalid!(
                "{name} has the format {format}, and an external texture must be 'rgba8unorm', 'bgra8unorm' \
                 or 'rgba16float'"
            )),
            ViewMismatch::ExternalLevels => self.against_layout(several_levels(view, "an external texture")),
        }
    }

    /// The layout's sampleType does not fit a view whose texels are `texels`.
    fn sample_type(self, view: &TextureView, texels: wgt::TextureSampleType) -> Fault {
        use wgt::TextureSampleType as Texels;
        let layout = self.entry().and_then(|entry| entry.texture.as_ref());
        let given = layout.map_or(TextureSampleType::Float, |layout| layout.sample_type);
        let (fitting, in_shader) = match texels {
            Texels::Float { filterable: true } => ("'float' or 'unfilterable-float'", "a texture of f32"),
            Texels::Float { filterable: false } => ("'unfilterable-float'", "a texture of f32"),
            Texels::Depth => ("'depth' or 'unfilterable-float'", "a depth texture, such as texture_depth_2d"),
            Texels::Sint => ("'sint'", "a texture of i32"),
            Texels::Uint => ("'uint'", "a texture of u32"),
        };
        let format = view.format();
        let part = match (format.is_combined_depth_stencil_format(), texels == Texels::Depth) {
            (true, true) => "depth aspect of",
            (true, false) => "stencil aspect of",
            (false, _) => "format",
        };
        let mut fault = self.against_layout(invalid!(
            "{} has the {part} {}, which needs the sampleType {fitting}, and the layout's is {}",
            view.name(),
            term(format),
            term(given)
        ));
        let only_lacks_filtering =
            given == TextureSampleType::Float && matches!(texels, Texels::Float { .. });
        let is_float_32 =
            matches!(format, TextureFormat::R32Float | TextureFormat::Rg32Float | TextureFormat::Rgba32Float);
        if self.is_auto()
            && given == TextureSampleType::Float
            && !matches!(texels, Texels::Sint | Texels::Uint)
        {
            fault = fault.note(
                "layout: 'auto' makes an f32 texture that is used with a sampler 'float', and the sampler \
                 'filtering'",
            );
        }
        let remedy = match (only_lacks_filtering, self.is_auto()) {
            (true, true) => {
                "read it with textureLoad(), or make a layout with the sampleType 'unfilterable-float' and \
                 a 'non-filtering' sampler"
                    .into()
            }
            (true, false) => "give the layout that sampleType, and make its sampler 'non-filtering'".into(),
            (false, true) => format!("declare it in the shader as {in_shader}"),
            (false, false) => {
                "change the layout's sampleType and the shader's declaration, or bind another texture".into()
            }
        };
        match only_lacks_filtering && is_float_32 {
            true => fault.needs_feature("float32-filterable").fix(format!("or {remedy}")),
            false => fault.fix(remedy),
        }
    }
}

impl<'a> BoundView<'a> {
    pub fn of(slot: Slot<'a>, resource: &'a Resource) -> Option<Self> {
        let Resource::View(view) = resource else { return None };
        Some(Self { slot, entry: slot.entry()?, view })
    }

    pub fn both_aspects(&self) -> Option<Fault> {
        let format = self.view.format();
        let has_both = format.is_combined_depth_stencil_format()
            && self.view.descriptor.range.aspect == TextureAspect::All;
        has_both.then(|| {
            invalid!(
                "{} has both the depth and the stencil of {}, and a binding takes one",
                self.view.name(),
                term(format)
            )
            .fix("bind createView({ aspect: 'depth-only' }), or 'stencil-only'")
        })
    }

    pub fn wrong_sample_count(&self) -> Option<Fault> {
        let (name, samples) = (self.view.name(), self.view.raw.texture().descriptor().sample_count);
        let multisampled = self.entry.texture.as_ref().is_some_and(|texture| texture.multisampled);
        let fault = match (multisampled, samples) {
            (true, 1) => {
                invalid!("{name} has a sampleCount of 1, and the layout takes a multisampled texture")
            }
            (false, 2..) => {
                let otherwise = match self.slot.is_auto() {
                    true => "declare a multisampled texture in the shader",
                    false => "give the layout multisampled: true",
                };
                invalid!(
                    "{name} has a sampleCount of {samples}, and the layout takes a texture that is not \
                     multisampled"
                )
                .fix(format!("bind the resolveTarget that it is resolved to, or {otherwise}"))
            }
            _ => return None,
        };
        Some(self.slot.against_layout(fault))
    }

    pub fn wrong_sample_type(&self, texels: wgt::TextureSampleType) -> Option<Fault> {
        let unfilterable = wgt::TextureSampleType::Float { filterable: false };
        Some(
            self.slot
                .sample_type(self.view, if is_norm_16(self.view.format()) { unfilterable } else { texels }),
        )
    }

    pub fn wrong_dimension(&self) -> Option<Fault> {
        let sampled = self.entry.texture.as_ref().map(|texture| texture.view_dimension);
        let storage = self.entry.storage_texture.as_ref().map(|texture| texture.view_dimension);
        let (given, needed) =
            (self.view.dimension(), sampled.or(storage).unwrap_or(TextureViewDimension::D2));
        if given == needed {
            return None;
        }
        let fault = self.slot.against_layout(invalid!(
            "{} has the dimension {}, and the layout's viewDimension is {}",
            self.view.name(),
            term(given),
            term(needed)
        ));
        let texture = self.view.raw.texture().descriptor();
        let (layers, is_square) =
            (texture.size.depth_or_array_layers, texture.size.width == texture.size.height);
        let can_be_viewed = texture.dimension == TextureDimension::D2
            && match needed {
                TextureViewDimension::D2 | TextureViewDimension::D2Array => true,
                TextureViewDimension::Cube => is_square && layers >= 6,
                TextureViewDimension::CubeArray => is_square && layers.is_multiple_of(6),
                TextureViewDimension::D1 | TextureViewDimension::D3 => false,
            };
        let needed_texture = needed.compatible_texture_dimension();
        Some(if can_be_viewed {
            fault.fix(format!("bind createView({{ dimension: {} }})", term(needed)))
        } else if needed_texture != texture.dimension {
            fault.fix(format!("give createTexture() dimension: {}", term(needed_texture)))
        } else {
            fault
        })
    }

    pub fn wrong_storage_format(&self) -> Option<Fault> {
        let (given, needed) = (self.view.format(), self.entry.storage_texture.as_ref()?.format);
        (given != needed).then(|| {
            self.slot.against_layout(invalid!(
                "{} has the format {}, and the layout's storageTexture.format is {}",
                self.view.name(),
                term(given),
                term(needed)
            ))
        })
    }

    pub fn several_storage_levels(&self) -> Option<Fault> {
        (self.is_storage() && self.view.mip_level_count() != 1)
            .then(|| several_levels(self.view, "a storage texture"))
    }

    pub fn swizzled_storage(&self) -> Option<Fault> {
        (self.is_storage() && self.view.descriptor.swizzle != Default::default()).then(|| {
            invalid!("{} has a swizzle, and that of a storage texture must be 'rgba'", self.view.name())
                .fix("bind a view that was made with no swizzle")
        })
    }

    pub fn lacking_usage(&self) -> Option<Fault> {
        let needed =
            if self.is_storage() { TextureUsages::STORAGE_BINDING } else { TextureUsages::TEXTURE_BINDING };
        self.view.check_usage(needed).err().map(|fault| self.slot.against_layout(fault))
    }

    fn is_storage(&self) -> bool {
        self.entry.storage_texture.is_some()
    }
}

fn several_levels(view: &TextureView, binding: &str) -> Fault {
    invalid!("{} has {}, and {binding} must have 1", view.name(), count(view.mip_level_count(), "mip level"))
        .fix("bind one level, with createView({ baseMipLevel, mipLevelCount: 1 })")
}
