//! `createView`.

use wgpu::wgc::resource::{CreateTextureViewError, TextureViewDescriptor};
use wgpu::wgt::{TextureAspect, TextureDimension, TextureFormat, TextureUsages, TextureViewDimension};

use super::texture::srgb_twin;
use super::{lacking_aspect, lacking_feature};
use crate::capabilities::features::Enabled;
use crate::error::terms::{count, extent, term, texture_usage};
use crate::error::{Fault, Named, invalid};
use crate::generated::idl;
use crate::resources::Texture;

#[cold]
pub fn creation(fault: Fault, texture: &Texture, view: &TextureViewDescriptor) -> Fault {
    fault.explain(|error| Request { texture, view }.words(error))
}

/// For a view whose `format` does not allow all of its usage.
#[cold]
pub fn disallowed_usage(
    texture: &Texture,
    view: &idl::TextureViewDescriptor,
    format: TextureFormat,
    enabled: Enabled,
) -> Fault {
    let descriptor = texture.raw.descriptor();
    if srgb_twin(descriptor.format) != Some(format) {
        // No usage would mend it.
        return match descriptor.format.aspect_specific_format(view.aspect) {
            None => lacking_aspect("aspect", view.aspect, &texture.raw),
            Some(_) if view.aspect == TextureAspect::All => foreign_format(texture, format),
            Some(needed) => wrong_aspect_format(texture, view.aspect, format, needed),
        };
    }
    let (usage, origin) = match view.usage {
        0 => (texture.usage, format!(", which by default the view has from {}", texture.name())),
        bits => (TextureUsages::from_bits_retain(bits), String::new()),
    };
    let allowed = enabled.allowed_usages(format);
    let fault = invalid!(
        "the format {} does not allow the usage {}{origin}",
        term(format),
        texture_usage(usage - allowed)
    );
    if !usage.intersects(allowed) {
        return fault.fix(format!("for that usage, use a view with the format {}", term(descriptor.format)));
    }
    let flags = texture_usage(usage & allowed).replace("| ", "| GPUTextureUsage.");
    fault.fix(format!("give createView() usage: GPUTextureUsage.{flags}"))
}

struct Request<'a> {
    texture: &'a Texture,
    view: &'a TextureViewDescriptor<'a>,
}

impl Request<'_> {
    fn words(&self, error: &CreateTextureViewError) -> Option<Fault> {
        use CreateTextureViewError::*;
        let (name, texture, range) = (self.texture.name(), self.texture.raw.descriptor(), self.view.range);
        Some(match *error {
            InvalidTextureViewDimension { view, texture } => {
                let allowed = match texture {
                    TextureDimension::D2 => "'2d', '2d-array', 'cube' or 'cube-array'".into(),
                    TextureDimension::D1 | TextureDimension::D3 => term(texture),
                };
                let needed = term(view.compatible_texture_dimension());
                invalid!(
                    "dimension is {}, and must be {allowed}, since the dimension of {name} is {}",
                    term(view),
                    term(texture)
                )
                .fix(format!("for a {} view, give createTexture() the dimension {needed}", term(view)))
            }
            InvalidMultisampledTextureViewDimension(view) => invalid!(
                "dimension is {}, and must be '2d', since {name} has a sampleCount of {}",
                term(view),
                texture.sample_count
            ),
            InvalidCubemapTextureDepth { depth } => self.layer_count(depth, "6", TextureViewDimension::Cube),
            InvalidCubemapArrayTextureDepth { depth } => {
                self.layer_count(depth, "a multiple of 6", TextureViewDimension::CubeArray)
            }
            InvalidArrayLayerCount { requested, dim } => self.layer_count(requested, "1", dim),
            InvalidCubeTextureViewSize => invalid!(
                "dimension is {}, which needs equal width and height, and {name} is {}",
                term(self.view.dimension?),
                extent(texture.size)
            ),
            ZeroMipLevelCount | TooManyMipLevels { .. } => self.mip_levels(),
            ZeroArrayLayerCount => self.layers(0),
            TooManyArrayLayers { array_layer_count, .. } => self.layers(array_layer_count),
            InvalidAspect { .. } => lacking_aspect("aspect", range.aspect, &self.texture.raw),
            FormatReinterpretation { view, .. } => foreign_format(self.texture, view),
            WrongAspectReinterpretation { aspect_format, requested_format, .. } => {
                wrong_aspect_format(self.texture, range.aspect, requested_format, aspect_format)
            }
            InvalidTransientTextureViewUsage { view, .. } => invalid!(
                "usage is {}, and must be all of {}, since {name} is transient",
                texture_usage(view),
                texture_usage(self.texture.usage)
            )
            .fix("leave usage out"),
            TextureViewFormatNotRenderable(format) => self.unusable(format, TextureUsages::RENDER_ATTACHMENT),
            TextureViewFormatNotStorage(format) => self.unusable(format, TextureUsages::STORAGE_BINDING),
            // A format's feature has been checked by the JS side.
            MissingFeatures(ref missing) => lacking_feature("a swizzle other than 'rgba'", missing)?,
            // Our own checks come first, and a destroyed texture has a stand-in.
            InvalidTextureViewUsage { .. } | InvalidResource(_) | DestroyedResource(_) => return None,
            Device(_) | MultiplanarFullTexture(_) => return None,
            _ => return None,
        })
    }

    fn layer_count(&self, layers: u32, needed: &str, dimension: TextureViewDimension) -> Fault {
        let (name, range) = (self.texture.name(), self.view.range);
        let rule = format!("must be {needed} for the dimension {}", term(dimension));
        if range.array_layer_count.is_none() {
            let (layers, base) = (count(layers, "layer"), range.base_array_layer);
            return invalid!(
                "arrayLayerCount is left out, so it is the {layers} of {name} from baseArrayLayer {base}, and {rule}"
            );
        }
        let fault = invalid!("arrayLayerCount is {layers}, and {rule}");
        match dimension {
            TextureViewDimension::D2 if layers > 1 => {
                fault.fix("for several layers, use the dimension '2d-array'")
            }
            TextureViewDimension::Cube if layers > 6 => {
                fault.fix("for several cubes, use the dimension 'cube-array'")
            }
            TextureViewDimension::D3 => fault.fix(SLICES),
            TextureViewDimension::D1
            | TextureViewDimension::D2
            | TextureViewDimension::D2Array
            | TextureViewDimension::Cube
            | TextureViewDimension::CubeArray => fault,
        }
    }

    fn mip_levels(&self) -> Fault {
        let (range, total) = (self.view.range, self.texture.raw.descriptor().mip_level_count);
        let members = ["baseMipLevel", "mipLevelCount"];
        let fault = self.outside(members, range.base_mip_level, range.mip_level_count, total, "mip level");
        if total == 1 && range.mip_level_count != Some(0) {
            return fault.fix("for more levels, give createTexture() a mipLevelCount, which is 1 by default");
        }
        fault
    }

    /// `layers` is how many the view would have.
    fn layers(&self, layers: u32) -> Fault {
        let (range, texture) = (self.view.range, self.texture.raw.descriptor());
        let (base, total) = (range.base_array_layer, texture.array_layer_count());
        let fault = if range.array_layer_count.is_none() && base < total {
            // Only a cube's count can overrun without being given.
            let (name, total) = (self.texture.name(), count(total, "array layer"));
            invalid!(
                "baseArrayLayer {base} + the {layers} layers of a 'cube' is beyond the {total} of {name}"
            )
            .fix(format!("give createTexture() a size.depthOrArrayLayers of at least {}", base + layers))
        } else {
            self.outside(
                ["baseArrayLayer", "arrayLayerCount"],
                base,
                range.array_layer_count,
                total,
                "array layer",
            )
        };
        if texture.dimension == TextureDimension::D3 { fault.fix(SLICES) } else { fault }
    }

    /// For a range of the texture's `total` levels or layers that is empty, or overruns.
    fn outside(&self, members: [&str; 2], base: u32, length: Option<u32>, total: u32, noun: &str) -> Fault {
        let ([base_member, length_member], name) = (members, self.texture.name());
        match length {
            Some(0) => {
                invalid!("{length_member} is 0, and must be at least 1").fix("leave it out for the default")
            }
            Some(length) => invalid!(
                "{base_member} {base} + {length_member} {length} is beyond the {} of {name}",
                count(total, noun)
            ),
            None => invalid!(
                "{base_member} is {base}, and must be less than {total}, the number of {noun}s of {name}"
            ),
        }
    }

    fn unusable(&self, format: TextureFormat, usage: TextureUsages) -> Fault {
        let (name, usage) = (self.texture.name(), texture_usage(usage));
        invalid!("a view of {name} with the format {} cannot have the usage {usage}", term(format))
            .fix(format!("give createView() a usage without {usage}"))
    }
}

fn foreign_format(texture: &Texture, view: TextureFormat) -> Fault {
    let (name, format) = (texture.name(), texture.raw.descriptor().format);
    let fault = invalid!(
        "format is {}, and must be {}, the format of {name}, or one of its viewFormats",
        term(view),
        term(format)
    );
    let aspect = [TextureAspect::DepthOnly, TextureAspect::StencilOnly]
        .into_iter()
        .find(|&aspect| format.aspect_specific_format(aspect) == Some(view));
    if let Some(aspect) = aspect {
        fault.fix(format!("add aspect: {}", term(aspect)))
    } else if srgb_twin(format) == Some(view) {
        fault.fix(format!("add viewFormats: [{}] in {}", term(view), texture.maker))
    } else {
        fault.fix("a view's format can differ from its texture's only by '-srgb', so convert in a shader")
    }
}

fn wrong_aspect_format(
    texture: &Texture,
    aspect: TextureAspect,
    given: TextureFormat,
    needed: TextureFormat,
) -> Fault {
    let (given, needed, aspect) = (term(given), term(needed), term(aspect));
    invalid!("format is {given}, and must be {needed} for the aspect {aspect} of {}", texture.name())
        .fix("leave format out, and it follows from the aspect")
}

const SLICES: &str =
    "a view of a '3d' texture has all its slices: to draw to one, give the color attachment a depthSlice";
