//! `createTexture`, and the textures of a canvas.

use wgpu::wgc::resource::{
    CreateTextureError, TextureDescriptor, TextureDimensionError, TextureErrorDimension as Axis,
};
use wgpu::wgt::{TextureDimension, TextureFormat, TextureUsages};

use super::{lacking_feature, member_of, out_of_memory};
use crate::capabilities::features::UNALIGNED_COMPRESSION;
use crate::error::terms::{extent, term, texture_usage};
use crate::error::{Fault, invalid};
use crate::generated::idl::ErrorFilter;
use crate::generated::limits::Limit;
use crate::resources::describe_texture;

/// A texture that could not be made.
pub struct Request<'a> {
    pub descriptor: &'a TextureDescriptor<'a>,
    /// The script's. The descriptor may have more.
    pub usage: TextureUsages,
    /// What the width and height are members of: `size`, or `canvas`.
    pub sized_by: &'static str,
}

impl Request<'_> {
    #[cold]
    pub fn explain(&self, fault: Fault) -> Fault {
        let mut fault = fault.explain(|error| self.words(error));
        // Only then is the descriptor known to be valid, and its size to be in range.
        if fault.kind() == ErrorFilter::OutOfMemory {
            fault = out_of_memory(fault, "a texture", self.descriptor.theoretical_memory_footprint());
        }
        fault.describing(describe_texture(self.descriptor))
    }

    fn words(&self, error: &CreateTextureError) -> Option<Fault> {
        use CreateTextureError::*;
        let (format, dimension) = (term(self.descriptor.format), term(self.descriptor.dimension));
        let (usage, samples) = (texture_usage(self.usage), self.descriptor.sample_count);
        let transient = |member: &str, value: u32| {
            invalid!("{member} is {value}, and must be 1 for a texture with TRANSIENT_ATTACHMENT")
        };
        Some(match error {
            InvalidUsage(_) => invalid!("usage is 0, and must have at least one GPUTextureUsage flag").fix(
                "give a flag for each use, such as GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST",
            ),
            InvalidDimension(error) => self.size_words(error)?,
            InvalidDepthDimension(..) => {
                invalid!("dimension is {dimension}, and must be '2d' for the depth or stencil format {format}")
            }
            InvalidCompressedDimension(..) => {
                invalid!("dimension is {dimension}, and must be '2d' for the compressed format {format}")
            }
            InvalidMipLevelCount { maximum, .. } => self.mip_level_count(*maximum),
            InvalidViewFormat(view, _) => self.view_format(*view),
            InvalidDimensionUsages(flag, _) => {
                let flag = texture_usage(*flag);
                invalid!("usage has {flag}, which a texture of the dimension {dimension} cannot have")
                    .fix("use the dimension '2d'")
            }
            InvalidTransientTextureUsage(_) => invalid!(
                "usage is {usage}, and with TRANSIENT_ATTACHMENT must be exactly RENDER_ATTACHMENT | \
                 TRANSIENT_ATTACHMENT"
            )
            .fix("leave out TRANSIENT_ATTACHMENT if the contents are needed outside a render pass"),
            InvalidTransientTextureViewFormats => {
                invalid!("viewFormats must be empty for a texture with TRANSIENT_ATTACHMENT")
            }
            InvalidTransientTextureMipLevelCount(levels) => transient("mipLevelCount", *levels),
            InvalidTransientTextureLayerCount(layers) => transient("size.depthOrArrayLayers", *layers),
            InvalidMultisampledStorageBinding => {
                invalid!("usage has STORAGE_BINDING, which a texture with a sampleCount of {samples} cannot have")
                    .fix("resolve it into a second texture, with a sampleCount of 1, and bind that")
            }
            MultisampledNotRenderAttachment => {
                invalid!("usage is {usage}, and must have RENDER_ATTACHMENT for a sampleCount of {samples}")
                    .fix("add GPUTextureUsage.RENDER_ATTACHMENT, since only a render pass can fill the samples")
            }
            MissingFeatures(needy, missing) if self.descriptor.dimension == TextureDimension::D3 => {
                lacking_feature(format_args!("a '3d' texture of the format {}", term(*needy)), missing)?
            }
            MissingFeatures(needy, missing) => {
                lacking_feature(format_args!("the format {}", term(*needy)), missing)?
            }
            // Our table of formats comes first, so these are left for an adapter that falls short of it.
            InvalidFormatUsages(lacking, ..) => {
                let lacking = texture_usage(*lacking & self.usage);
                invalid!("usage has {lacking}, which this adapter does not allow for the format {format}")
            }
            InvalidMultisampledFormat(_) | InvalidSampleCount(..) => {
                invalid!("sampleCount is {samples}, which this adapter does not allow for the format {format}")
            }
            // The last two are of compatibility mode.
            Device(_) | CreateTextureView(_) | MissingDownlevelFlags(_) | InvalidTextureBindingViewDimension(_) => {
                return None;
            }
            _ => return None,
        })
    }

    fn size_words(&self, error: &TextureDimensionError) -> Option<Fault> {
        use TextureDimensionError::*;
        let (dimension, samples) = (term(self.descriptor.dimension), self.descriptor.sample_count);
        Some(match *error {
            Zero(axis) => invalid!("{}, and must be at least 1", self.given(axis)),
            LimitExceeded { dim, given, limit } => self.too_large(dim, given, limit),
            InvalidSampleCount(_) => {
                invalid!("sampleCount is {samples}, and must be 1 for the dimension {dimension}")
            }
            NotMultipleOfBlockWidth { block_width: multiple, .. } | WidthNotMultipleOf { multiple, .. } => {
                self.partial_block(Axis::X, multiple)
            }
            NotMultipleOfBlockHeight { block_height: multiple, .. }
            | HeightNotMultipleOf { multiple, .. } => self.partial_block(Axis::Y, multiple),
            MultisampledDepthOrArrayLayer(_) => {
                invalid!("{}, and must be 1 for a sampleCount of {samples}", self.given(Axis::Z))
            }
            _ => return None,
        })
    }

    /// `size.width is 0`
    fn given(&self, axis: Axis) -> String {
        let (member, value) = member_of(self.descriptor.size, axis);
        format!("{}.{member} is {value}", self.sized_by)
    }

    fn too_large(&self, axis: Axis, value: u32, most: u32) -> Fault {
        let given = self.given(axis);
        let limit = match (self.descriptor.dimension, axis) {
            (TextureDimension::D1, Axis::X) => Limit::MaxTextureDimension1D,
            (TextureDimension::D1, _) => {
                return invalid!("{given}, and must be 1 for the dimension '1d'")
                    .fix("use the dimension '2d'");
            }
            (TextureDimension::D2, Axis::Z) => Limit::MaxTextureArrayLayers,
            (TextureDimension::D2, _) => Limit::MaxTextureDimension2D,
            (TextureDimension::D3, _) => Limit::MaxTextureDimension3D,
        };
        invalid!("{given}, and must be at most the device's {} of {most}", limit.name())
            .needs_limit(limit, value)
    }

    fn partial_block(&self, axis: Axis, multiple: u32) -> Fault {
        let TextureDescriptor { format, size, .. } = *self.descriptor;
        let (width, height) = format.block_dimensions();
        invalid!(
            "{}, and must be a multiple of {multiple} without the feature '{UNALIGNED_COMPRESSION}', since {} has \
             blocks of {width}x{height} texels",
            self.given(axis),
            term(format)
        )
        .needs_feature(UNALIGNED_COMPRESSION)
        .fix(format!("or round the size up to {}", extent(size.physical_size(format))))
    }

    fn mip_level_count(&self, most: u32) -> Fault {
        let TextureDescriptor { mip_level_count: levels, sample_count: samples, size, dimension, .. } =
            *self.descriptor;
        if levels == 0 {
            return invalid!("mipLevelCount is 0, and must be at least 1");
        }
        if samples > 1 {
            return invalid!("mipLevelCount is {levels}, and must be 1 for a sampleCount of {samples}");
        }
        let sides = match dimension {
            TextureDimension::D1 => {
                return invalid!("mipLevelCount is {levels}, and must be 1 for the dimension '1d'");
            }
            TextureDimension::D2 => "width, height",
            TextureDimension::D3 => "width, height, depth",
        };
        invalid!("mipLevelCount is {levels}, and must be at most {most} for a size of {}", extent(size))
            .fix(format!("a full chain has 1 + floor(log2(max({sides}))) levels"))
    }

    fn view_format(&self, view: TextureFormat) -> Fault {
        let TextureDescriptor { format, ref view_formats, .. } = *self.descriptor;
        let index = view_formats.iter().position(|&listed| listed == view).unwrap_or_default();
        let fault = invalid!(
            "viewFormats[{index}] is {}, and may differ from the format {} only by '-srgb'",
            term(view),
            term(format)
        );
        match srgb_twin(format) {
            Some(twin) => fault.fix(format!("list only {}", term(twin))),
            None => fault.fix(format!("leave viewFormats out: {} has no '-srgb' form", term(format))),
        }
    }
}

/// The only other format that a texture of `format` can be viewed as.
pub(super) fn srgb_twin(format: TextureFormat) -> Option<TextureFormat> {
    [format.add_srgb_suffix(), format.remove_srgb_suffix()].into_iter().find(|&twin| twin != format)
}
