//! <https://gpuweb.github.io/gpuweb/#color-attachments>, and the depth and stencil attachment beside them.

use std::sync::Arc;

use wgpu::wgc::command::{self, PassChannel};
use wgpu::wgc::resource::TextureView;
use wgpu::wgt;

use crate::encoding::ColorViews;
use crate::error::terms::term;
use crate::error::{Fault, Named, ensure, invalid};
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
fn renderable(t: &Timeline, view: &TextureOrTextureView) -> Result<resources::TextureView, Fault> {
    let view = view.resolve(t)?;
    view.check_usage(wgt::TextureUsages::RENDER_ATTACHMENT)?;
    Ok(view.into_owned())
}

fn color_view(t: &Timeline, view: &TextureOrTextureView) -> Result<resources::TextureView, Fault> {
    let view = renderable(t, view)?;
    // wgpu panics on this too, in any slot but the first.
    if view.format().is_depth_stencil_format() {
        let fault =
            invalid!("{} has the format {}, and needs a color format", view.name(), term(view.format()));
        return Err(fault.fix("give it as depthStencilAttachment.view"));
    }
    Ok(view)
}

fn resolve_target(t: &Timeline, target: &TextureOrTextureView) -> Result<resources::TextureView, Fault> {
    let target = renderable(t, target)?;
    // And on this.
    let is_3d = target.raw.texture().descriptor().dimension == wgt::TextureDimension::D3;
    ensure!(!is_3d, "{} is '3d', and a resolve target must be '2d'", target.name());
    t.enabled()
        .check_resolve(target.format())
        .map_err(|fault| fault.note(format!("view: {}", target.name())))?;
    Ok(target)
}

pub fn color(
    t: &Timeline,
    attachment: idl::RenderPassColorAttachment,
    second_resolves: &mut Vec<SecondResolve>,
) -> Result<(command::RenderPassColorAttachment, ColorViews), Fault> {
    let view = color_view(t, &attachment.view).map_err(|fault| fault.member("view"))?;
    let resolve_target = attachment.resolve_target.map(|target| resolve_target(t, &target));
    let resolve_target = resolve_target.transpose().map_err(|fault| fault.member("resolveTarget"))?;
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
    Ok((color, ColorViews { view, resolve_target }))
}

pub fn depth_stencil(
    t: &Timeline,
    attachment: idl::RenderPassDepthStencilAttachment,
) -> Result<(command::RenderPassDepthStencilAttachment<Arc<TextureView>>, resources::TextureView), Fault> {
    let view =
        renderable(t, &attachment.view).map_err(|fault| fault.member("depthStencilAttachment.view"))?;
    let resolved = command::RenderPassDepthStencilAttachment {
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
    };
    Ok((resolved, view))
}
