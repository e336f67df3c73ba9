//! Resolves into a texture that could be a cube, on a driver that gets the length of its rows wrong.
//!
//! SwiftShader keeps a border round each face, which its resolve of 8-bit colors overlooks. So the pass stores its
//! samples, and they are resolved again into a plain texture, which is copied over the target.

use std::sync::Arc;

use wgpu::wgc::command::{CommandEncoder, RenderPassColorAttachment, ResolvedRenderPassDescriptor};
use wgpu::wgc::device::Device;
use wgpu::wgc::resource::{Texture, TextureDescriptor};
use wgpu::wgt::{
    self, Extent3d, LoadOp, Origin3d, StoreOp, TexelCopyTextureInfo, TextureAspect, TextureDimension,
    TextureFormat, TextureUsages,
};

use crate::error::{Fault, checked};
use crate::process::driver::quirks::Quirk;
use crate::resources::TextureView;
use crate::timeline::Timeline;

fn is_affected<L, V>(device: &Device, texture: &wgt::TextureDescriptor<L, V>) -> bool {
    let Extent3d { width, height, depth_or_array_layers } = texture.size;
    let could_be_cube =
        texture.dimension == TextureDimension::D2 && width == height && depth_or_array_layers >= 6;
    could_be_cube
        && texture.usage.contains(TextureUsages::RENDER_ATTACHMENT)
        && matches!(
            texture.format.remove_srgb_suffix(),
            TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm
        )
        && Quirk::ResolvesIntoCubesWrongly.affects(&device.adapter_info())
}

/// What wgpu's texture needs for this, beyond the script's usage.
pub fn usage(device: &Device, texture: &TextureDescriptor) -> TextureUsages {
    let is_transient = texture.usage.contains(TextureUsages::TRANSIENT_ATTACHMENT);
    if !is_transient && is_affected(device, texture) {
        TextureUsages::COPY_DST
    } else {
        TextureUsages::empty()
    }
}

/// What follows a pass, for one of its attachments.
pub struct SecondResolve {
    attachment: RenderPassColorAttachment,
    plain: Arc<Texture>,
    target: TexelCopyTextureInfo<Arc<Texture>>,
}

impl SecondResolve {
    /// If `attachment` needs one, it is changed to store its samples. Transient ones cannot be.
    pub fn after(
        t: &Timeline,
        attachment: &mut RenderPassColorAttachment,
        target: &TextureView,
    ) -> Result<Option<Self>, Fault> {
        let (texture, range) = (target.raw.texture(), target.descriptor.range);
        let is_transient =
            attachment.view.texture().descriptor().usage.contains(TextureUsages::TRANSIENT_ATTACHMENT);
        // The driver resolves into a smaller level in another way.
        if range.base_mip_level > 0 || is_transient || !is_affected(t.device(), texture.descriptor()) {
            return Ok(None);
        }
        let plain = t.scratch().get(
            t.device(),
            &TextureDescriptor {
                label: None,
                size: Extent3d { depth_or_array_layers: 1, ..texture.descriptor().size },
                mip_level_count: 1,
                sample_count: 1,
                dimension: TextureDimension::D2,
                format: target.format(),
                usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC,
                view_formats: Vec::new(),
                texture_binding_view_dimension: None,
            },
        )?;
        let resolve_target = Some(checked(|| plain.create_view(&Default::default()))?);
        let second =
            RenderPassColorAttachment { resolve_target, load_op: LoadOp::Load, ..attachment.clone() };
        attachment.store_op = StoreOp::Store;
        Ok(Some(Self { attachment: second, plain, target: layer(texture, range.base_array_layer) }))
    }

    /// With the store operation that the script gave.
    pub fn attachment(&self) -> &RenderPassColorAttachment {
        &self.attachment
    }

    pub fn encode(&self, encoder: &Arc<CommandEncoder>) {
        let color_attachments = vec![Some(self.attachment.clone())].into();
        encoder
            .begin_render_pass(ResolvedRenderPassDescriptor { color_attachments, ..Default::default() })
            .end();
        encoder.copy_texture_to_texture(&layer(&self.plain, 0), &self.target, &self.plain.descriptor().size);
    }
}

fn layer(texture: &Arc<Texture>, z: u32) -> TexelCopyTextureInfo<Arc<Texture>> {
    let origin = Origin3d { x: 0, y: 0, z };
    TexelCopyTextureInfo { texture: texture.clone(), mip_level: 0, origin, aspect: TextureAspect::All }
}
