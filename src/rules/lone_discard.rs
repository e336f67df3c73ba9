//! A pass that discards depth or stencil, and has the other read-only.
//!
//! wgpu zeroes the discarded aspect in a second pass that writes both, with no barrier before it, so the driver finds
//! the texture in the wrong layout. The pass stores that aspect instead, and a pass of ours zeroes it.

use std::sync::Arc;

use wgpu::wgc::command::{
    CommandEncoder, PassChannel, RenderPassDepthStencilAttachment, ResolvedRenderPassDescriptor,
};
use wgpu::wgc::resource::TextureView;
use wgpu::wgt::{LoadOp, StoreOp, TextureUsages};

type Attachment = RenderPassDepthStencilAttachment<Arc<TextureView>>;

pub fn applies(pass: &ResolvedRenderPassDescriptor) -> bool {
    pass.depth_stencil_attachment.as_ref().is_some_and(|Attachment { view, depth, stencil }| {
        let texture = view.texture().descriptor();
        // Such a pass of a transient texture is a mistake, which is to be reported as it was made.
        (depth.read_only && discards(stencil) || stencil.read_only && discards(depth))
            && texture.format.is_combined_depth_stencil_format()
            && !texture.usage.contains(TextureUsages::TRANSIENT_ATTACHMENT)
    })
}

fn discards<V>(aspect: &PassChannel<V>) -> bool {
    !aspect.read_only && aspect.store_op == Some(StoreOp::Discard)
}

/// The pass that must follow another.
pub struct Zeroing(Attachment);

impl Zeroing {
    /// If `pass` needs one, it is changed to store.
    pub fn after(pass: &mut ResolvedRenderPassDescriptor) -> Option<Self> {
        if !applies(pass) {
            return None;
        }
        let Attachment { view, depth, stencil } = pass.depth_stencil_attachment.as_mut()?;
        Some(Self(Attachment { view: view.clone(), depth: follow(depth), stencil: follow(stencil) }))
    }

    pub fn encode(self, encoder: &Arc<CommandEncoder>) {
        let pass =
            ResolvedRenderPassDescriptor { depth_stencil_attachment: Some(self.0), ..Default::default() };
        encoder.begin_render_pass(pass).end();
    }
}

/// Has an aspect stored if it was to be discarded, and gives what the second pass does with it.
fn follow<V: Default>(aspect: &mut PassChannel<Option<V>>) -> PassChannel<Option<V>> {
    let load_op = if discards(aspect) {
        aspect.store_op = Some(StoreOp::Store);
        LoadOp::Clear(Some(V::default()))
    } else {
        LoadOp::Load
    };
    PassChannel { load_op: Some(load_op), store_op: Some(StoreOp::Store), read_only: false }
}
