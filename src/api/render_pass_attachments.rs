//! <https://gpuweb.github.io/gpuweb/#color-attachments>, and the depth and stencil attachment beside them.

use std::borrow::Cow;
use std::sync::Arc;

use wgpu::wgc::command::{self, PassChannel};
use wgpu::wgc::resource::{Labeled, TextureView};
use wgpu::wgt;

use crate::api::render_bundle::PassLayout;
use crate::error::terms::term;
use crate::error::{Fault, ensure};
use crate::generated::idl::{self, LoadOp, TextureOrTextureView};
use crate::resources;
use crate::rules::cube_resolve::SecondResolve;
use crate::timeline::Timeline;

impl LoadOp {
    fn with<V>(self, clear_value: V) -> wgt::LoadOp<V> {
        match self {
            Self::Load => wgt::LoadOp::Load,
            Self::Clear => wgt::LoadOp::Clear(clear_value),
        }
    }
}

/// wgpu checks this late. Before that it panics on a format or a dimension that cannot be rendered to.
fn renderable<'t>(
    t: &'t Timeline,
    view: &TextureOrTextureView,
) -> Result<Cow<'t, resources::TextureView>, Fault> {
    let view = view.resolve(t)?;
    view.check_usage(wgt::TextureUsages::RENDER_ATTACHMENT)?;
    Ok(view)
}

pub fn color(
    t: &Timeline,
    slot: Option<idl::RenderPassColorAttachment>,
    layout: &mut PassLayout,
    second_resolves: &mut Vec<SecondResolve>,
) -> Result<Option<command::RenderPassColorAttachment>, Fault> {
    let Some(attachment) = slot else {
        layout.add_color(None);
        return Ok(None);
    };
    let resolve_target = attachment.resolve_target.map(|target| renderable(t, &target)).transpose()?;
    if let Some(target) = &resolve_target {
        // wgpu panics on this too.
        let is_3d = target.raw.texture().descriptor().dimension == wgt::TextureDimension::D3;
        ensure!(
            !is_3d,
            "a resolveTarget cannot be a view of the 3D GPUTexture{}",
            target.raw.texture().label()
        );
        t.enabled().check_resolve(target.format())?;
    }
    let view = renderable(t, &attachment.view)?;
    // And on this, in any slot but the first.
    let format = view.format();
    ensure!(!format.is_depth_stencil_format(), "a color attachment cannot have the format {}", term(format));
    layout.add_color(Some(&view));
    let mut color = command::RenderPassColorAttachment {
        view: view.raw.clone(),
        depth_slice: attachment.depth_slice,
        resolve_target: resolve_target.as_ref().map(|target| target.raw.clone()),
        load_op: attachment.load_op.with(attachment.clear_value.map_or(wgt::Color::TRANSPARENT, Into::into)),
        store_op: attachment.store_op,
    };
    if let Some(target) = &resolve_target {
        second_resolves.extend(SecondResolve::after(t, &mut color, target)?);
    }
    Ok(Some(color))
}

pub fn depth_stencil(
    t: &Timeline,
    attachment: idl::RenderPassDepthStencilAttachment,
    layout: &mut PassLayout,
) -> Result<command::RenderPassDepthStencilAttachment<Arc<TextureView>>, Fault> {
    let view = renderable(t, &attachment.view)?;
    layout.set_depth_stencil(&view);
    Ok(command::RenderPassDepthStencilAttachment {
        view: view.raw.clone(),
        depth: PassChannel {
            load_op: attachment.depth_load_op.map(|op| op.with(attachment.depth_clear_value)),
            store_op: attachment.depth_store_op,
            read_only: attachment.depth_read_only,
        },
        stencil: PassChannel {
            load_op: attachment.stencil_load_op.map(|op| op.with(Some(attachment.stencil_clear_value))),
            store_op: attachment.stencil_store_op,
            read_only: attachment.stencil_read_only,
        },
    })
}
