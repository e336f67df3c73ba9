//! <https://gpuweb.github.io/gpuweb/#gpuexternaltexture>
//!
//! wgpu has no external textures on Vulkan. So a frame is converted as it is imported, into a plain texture.

use std::cell::OnceCell;

use wgpu::wgc::resource::TextureViewDescriptor;
use wgpu::wgt::TextureUsages;

use crate::error::{Fault, Outcome, checked};
use crate::image::Alpha;
use crate::image::video::Frame;
use crate::resources::{Texture, TextureView, destroy_texture};
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUExternalTexture as "GPUExternalTexture" weighs TextureView);

impl GPUExternalTexture {
    pub fn import(t: &mut Timeline, id: Id<Self>, label: String, frame: u32, premultiplied: bool) -> Outcome {
        let frame: Frame = t.link().redeem(frame)?;
        let alpha = if premultiplied { Alpha::Premultiplied } else { Alpha::Straight };
        t.create_within_budget(id, &label, "a video frame", size, |t, label| make(t, label, &frame, alpha))?;
        // A script that imports faster than the GPU draws would otherwise fill its memory.
        t.queue.hold_result(size(t.objects.get(id)?));
        Ok(())
    }

    pub fn expire(t: &mut Timeline, id: Id<Self>) -> Outcome {
        let Ok(view) = t.objects.get(id) else { return Ok(()) };
        destroy_texture(&view.texture);
        t.queue.turn_over(size(view))
    }
}

fn size(view: &TextureView) -> u64 {
    view.texture.descriptor().theoretical_memory_footprint()
}

fn make(t: &mut Timeline, label: &str, frame: &Frame, alpha: Alpha) -> Result<TextureView, Fault> {
    let usage = TextureUsages::TEXTURE_BINDING;
    let raw = frame.to_texture(t, label, alpha)?;
    let descriptor = TextureViewDescriptor { usage: Some(usage), ..Default::default() };
    let view = checked(|| raw.create_view(&descriptor))?;
    let texture = Texture { raw, usage, maker: Texture::OF_VIDEO, expired_contents: OnceCell::new() };
    Ok(TextureView::new(&texture, view, descriptor))
}
