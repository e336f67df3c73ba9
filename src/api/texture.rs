//! <https://gpuweb.github.io/gpuweb/#gputexture>

use std::cell::OnceCell;
use std::sync::Arc;

use wgpu::wgc::resource;
use wgpu::wgt::{self, TextureUsages};

use crate::error::terms::term;
use crate::error::{Fault, Outcome, checked, ensure};
use crate::generated::idl::{Extent3DDict, TexelCopyTextureInfo, TextureDescriptor};
use crate::resources::{self, Texture, explain};
use crate::rules::{cube_resolve, unaligned};
use crate::timeline::Timeline;
use crate::timeline::objects::Objects;
use crate::wire::batch::Id;

interface!(GPUTexture as "GPUTexture" weighs Texture);

impl GPUTexture {
    pub fn create(t: &mut Timeline, id: Id<Self>, mut descriptor: TextureDescriptor) -> Outcome {
        let label = std::mem::take(&mut descriptor.label);
        let size = |texture: &Texture| texture.raw.descriptor().theoretical_memory_footprint();
        t.create_within_budget(id, &label, "a texture", size, |t, label| {
            Self::make(t, label, descriptor, TextureUsages::empty(), "size")
        })?;
        if let Ok(texture) = t.objects.get(id)
            && unaligned::has_partial_blocks(&texture.raw)
        {
            unaligned::zero(t, &texture.raw.clone())?;
        }
        Self::turn_over(t, id)
    }

    pub fn destroy(t: &mut Timeline, id: Id<Self>) -> Outcome {
        if let Ok(texture) = t.objects.get(id) {
            resources::destroy_texture(&texture.raw);
            texture.expired_contents.get().into_iter().for_each(resources::destroy_texture);
        }
        Self::turn_over(t, id)
    }

    fn turn_over(t: &mut Timeline, id: Id<Self>) -> Outcome {
        if let Ok(texture) = t.objects.get(id) {
            t.queue.turn_over(texture.raw.descriptor().theoretical_memory_footprint())?;
        }
        Ok(())
    }

    /// `own_usage` is what we need of it, beyond what the script asked for. `sized_by` is what a message calls the
    /// owner of the width and height.
    pub fn make(
        t: &Timeline,
        label: &str,
        descriptor: TextureDescriptor,
        own_usage: TextureUsages,
        sized_by: &'static str,
    ) -> Result<Texture, Fault> {
        let usage = TextureUsages::from_bits_retain(descriptor.usage);
        let mut descriptor = resource::TextureDescriptor {
            label: Some(label.into()),
            size: descriptor.size.into(),
            mip_level_count: descriptor.mip_level_count,
            sample_count: descriptor.sample_count,
            dimension: descriptor.dimension,
            format: descriptor.format,
            usage: usage | own_usage,
            view_formats: descriptor.view_formats,
            // It only matters in compatibility mode.
            texture_binding_view_dimension: None,
        };
        descriptor.usage |= cube_resolve::usage(t.device(), &descriptor);
        let raw = check_format(t, &descriptor, usage).and_then(|()| create_raw(t, &descriptor)).map_err(
            |fault| explain::texture::Request { descriptor: &descriptor, usage, sized_by }.explain(fault),
        )?;
        Ok(Texture { raw, usage, maker: "createTexture()", expired_contents: OnceCell::new() })
    }
}

fn create_raw(
    t: &Timeline,
    descriptor: &resource::TextureDescriptor,
) -> Result<Arc<resource::Texture>, Fault> {
    if t.enabled().has_unaligned_compression
        && let Some(made) = unaligned::create(t.device(), descriptor)
    {
        return made;
    }
    checked(|| t.device().create_texture(descriptor))
}

/// Holds the script's `usage` and sample count to the specification's table of formats.
fn check_format(t: &Timeline, descriptor: &resource::TextureDescriptor, usage: TextureUsages) -> Outcome {
    let resource::TextureDescriptor { format, sample_count, .. } = *descriptor;
    t.enabled().check_usage(format, usages(usage.bits())?).map_err(|fault| {
        let linear = format.remove_srgb_suffix();
        if linear == format || t.enabled().check_usage(linear, usage).is_err() {
            return fault;
        }
        let (linear, srgb) = (term(linear), term(format));
        fault.fix(format!("to sample or draw it as sRGB too, use {linear} with viewFormats: [{srgb}]"))
    })?;
    ensure!(matches!(sample_count, 1 | 4), "sampleCount is {sample_count}, and must be 1 or 4");
    if sample_count == 1 { Ok(()) } else { t.enabled().check_attachment(format, sample_count) }
}

/// GPUTextureUsage's flags. wgpu gives further bits a meaning of its own.
pub fn usages(bits: u32) -> Result<TextureUsages, Fault> {
    let unknown = bits & !0x3f;
    ensure!(unknown == 0, "usage is {bits:#x}, of which {unknown:#x} is not a GPUTextureUsage flag");
    Ok(TextureUsages::from_bits_retain(bits))
}

impl From<Extent3DDict> for wgt::Extent3d {
    fn from(Extent3DDict { width, height, depth_or_array_layers }: Extent3DDict) -> Self {
        Self { width, height, depth_or_array_layers }
    }
}

impl TexelCopyTextureInfo {
    /// The texture must have `usage`.
    pub fn resolve(
        &self,
        objects: &Objects,
        usage: TextureUsages,
    ) -> Result<wgt::TexelCopyTextureInfo<Arc<resource::Texture>>, Fault> {
        let texture = objects.get(self.texture)?;
        texture.check_usage(usage)?;
        Ok(wgt::TexelCopyTextureInfo {
            texture: texture.raw.clone(),
            mip_level: self.mip_level,
            origin: wgt::Origin3d { x: self.origin.x, y: self.origin.y, z: self.origin.z },
            aspect: self.aspect,
        })
    }
}
