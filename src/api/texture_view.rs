//! <https://gpuweb.github.io/gpuweb/#gputextureview>

use std::borrow::Cow;
use std::sync::Arc;

use wgpu::wgc::resource;
use wgpu::wgt::{ComponentSwizzle, ImageSubresourceRange, TextureComponentSwizzle};

use crate::api::texture::{self, GPUTexture};
use crate::error::terms::texture_usage;
use crate::error::{Fault, Named, Outcome};
use crate::generated::idl::{TextureOrTextureView, TextureViewDescriptor};
use crate::resources::{Texture, TextureView, explain};
use crate::rules::stand_in::StandIns;
use crate::timeline::Timeline;
use crate::wire::batch::Id;

interface!(GPUTextureView as "GPUTextureView" wraps TextureView);

impl GPUTextureView {
    pub fn create(
        t: &mut Timeline,
        id: Id<Self>,
        texture: Id<GPUTexture>,
        view: TextureViewDescriptor,
    ) -> Outcome {
        t.create(id, &view.label, |t, label| {
            let texture = t
                .objects
                .get(texture)
                .map_err(|fault| fault.describing("of an invalid GPUTexture".into()))?;
            Self::make(t, label, texture, &view).map_err(|fault| {
                let (name, fault) = (texture.name(), fault.describing(format!("of {}", texture.name())));
                // A label would hide the description.
                if view.label.is_empty() { fault } else { fault.note(format!("texture: {name}")) }
            })
        })
    }

    fn make(
        t: &Timeline,
        label: &str,
        texture: &Texture,
        view: &TextureViewDescriptor,
    ) -> Result<TextureView, Fault> {
        let usage = if view.usage == 0 { texture.usage } else { texture::usages(view.usage)? };
        texture
            .check_usage(usage)
            .map_err(|fault| fault.note(format!("the view's usage: {}", texture_usage(usage))))?;
        if let Some(format) = view.format
            && !t.enabled().allowed_usages(format).contains(usage)
        {
            return Err(explain::view::disallowed_usage(texture, view, format, t.enabled()));
        }
        let descriptor = resource::TextureViewDescriptor {
            label: None,
            format: view.format,
            dimension: view.dimension,
            usage: Some(usage),
            range: ImageSubresourceRange {
                aspect: view.aspect,
                base_mip_level: view.base_mip_level,
                mip_level_count: view.mip_level_count,
                base_array_layer: view.base_array_layer,
                array_layer_count: view.array_layer_count,
            },
            swizzle: swizzle(&view.swizzle),
        };
        let labeled = resource::TextureViewDescriptor { label: Some(label.into()), ..descriptor };
        Ok(TextureView::new(texture, raw_view(t, texture, &labeled)?, descriptor))
    }
}

fn raw_view(
    t: &Timeline,
    texture: &Texture,
    descriptor: &resource::TextureViewDescriptor,
) -> Result<Arc<resource::TextureView>, Fault> {
    let made = StandIns::new(t.device()).view(&texture.raw, descriptor);
    made.map_err(|fault| explain::view::creation(fault, texture, descriptor))
}

/// The JS face has checked the text.
fn swizzle(text: &str) -> TextureComponentSwizzle {
    let [r, g, b, a] = std::array::from_fn(|index| match text.as_bytes().get(index) {
        Some(b'r') => ComponentSwizzle::R,
        Some(b'g') => ComponentSwizzle::G,
        Some(b'b') => ComponentSwizzle::B,
        Some(b'a') => ComponentSwizzle::A,
        Some(b'1') => ComponentSwizzle::One,
        _ => ComponentSwizzle::Zero,
    });
    TextureComponentSwizzle { r, g, b, a }
}

impl TextureOrTextureView {
    /// A texture stands for its default view.
    pub fn resolve<'t>(&self, t: &'t Timeline) -> Result<Cow<'t, TextureView>, Fault> {
        match *self {
            Self::TextureView(id) => t.objects.get(id).map(Cow::Borrowed),
            Self::Texture(id) => {
                let texture = t.objects.get(id)?;
                let descriptor =
                    resource::TextureViewDescriptor { usage: Some(texture.usage), ..Default::default() };
                let raw = raw_view(t, texture, &descriptor)?;
                Ok(Cow::Owned(TextureView::new(texture, raw, descriptor)))
            }
        }
    }
}
