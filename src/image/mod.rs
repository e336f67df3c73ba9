//! Images: what an `ImageBitmap` holds, and what a canvas shows at one moment.

mod codec;
mod encoding;
mod pixels;
mod profile;
mod readback;
mod upload;

use std::sync::Arc;

use napi::bindgen_prelude::{Buffer, Object, ObjectFinalize};
use napi::{Env, Error, Result};
use napi_derive::napi;
use once_cell::sync::OnceCell;

use self::encoding::Encoding;
pub use self::encoding::{Alpha, ColorSpace};
pub use self::pixels::Rect;
use self::pixels::{Edit, Pixels};
pub use self::readback::Readback;
pub use self::upload::ImageUpload;
use crate::memory::footprint::Footprint;
use crate::process::pool;

/// Pixels that never change. Those of a WebGPU canvas arrive once the GPU has drawn them.
#[derive(Clone, Default)]
struct Content(Arc<OnceCell<std::result::Result<Pixels, String>>>);

impl Content {
    fn wait(&self) -> std::result::Result<&Pixels, String> {
        self.0.wait().as_ref().map_err(String::clone)
    }
}

#[napi(custom_finalize)]
pub struct Image {
    #[napi(readonly)]
    pub width: u32,
    #[napi(readonly)]
    pub height: u32,
    encoding: Encoding,
    content: Option<Content>,
    footprint: Option<Footprint>,
}

impl From<Pixels> for Image {
    fn from(pixels: Pixels) -> Self {
        let Pixels { width, height, encoding, .. } = pixels;
        let content = Content(Arc::new(OnceCell::with_value(Ok(pixels))));
        Self { width, height, encoding, content: Some(content), footprint: None }
    }
}

#[napi]
impl Image {
    #[napi(factory, catch_unwind)]
    pub fn blank(width: u32, height: u32, encoding: Encoding) -> Result<Self> {
        Ok(Pixels::blank(width, height, encoding).map_err(Error::from_reason)?.into())
    }

    #[napi(factory, catch_unwind)]
    pub fn from_bytes(source: &[u8], width: u32, height: u32, encoding: Encoding) -> Result<Self> {
        let size = encoding.format.size();
        let mut bytes = pixels::reserve(width, height, size).map_err(Error::from_reason)?;
        if source.len() != width as usize * height as usize * size {
            let length = source.len();
            return Err(Error::from_reason(format!("{length} bytes are not {width} × {height} pixels")));
        }
        bytes.extend_from_slice(source);
        Ok(Pixels { width, height, encoding, bytes }.into())
    }

    /// An image that has no pixels until its `Readback` has filled them in.
    #[napi(factory, catch_unwind)]
    pub fn pending(width: u32, height: u32, encoding: Encoding) -> Result<Self> {
        pixels::check_size(width, height).map_err(Error::from_reason)?;
        Ok(Self { width, height, encoding, content: Some(Content::default()), footprint: None })
    }

    #[napi(getter, catch_unwind)]
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Another handle on the same pixels, closed by itself.
    #[napi(catch_unwind)]
    pub fn share(&self) -> Self {
        Self { content: self.content.clone(), footprint: None, ..*self }
    }

    #[napi(catch_unwind)]
    pub fn edit<'env>(&self, env: &'env Env, edit: Edit) -> Result<Object<'env>> {
        let content = self.content()?;
        pool::promise(env, move || content.wait()?.edit(&edit).map(Self::from))
    }

    /// Blocks until the pixels are there.
    #[napi(catch_unwind)]
    pub fn read(&self, edit: Edit) -> Result<Buffer> {
        let pixels = self.content()?.wait().and_then(|pixels| pixels.edit(&edit));
        Ok(pixels.map_err(Error::from_reason)?.bytes.into())
    }

    #[napi(catch_unwind)]
    pub fn encode<'env>(&self, env: &'env Env, jpeg_quality: Option<u8>) -> Result<Object<'env>> {
        let content = self.content()?;
        pool::promise(env, move || codec::encode(content.wait()?, jpeg_quality).map(Buffer::from))
    }

    /// Blocks until the pixels are there.
    #[napi(catch_unwind)]
    pub fn encode_sync(&self, jpeg_quality: Option<u8>) -> Result<Buffer> {
        let file = self.content()?.wait().and_then(|pixels| codec::encode(pixels, jpeg_quality));
        Ok(file.map_err(Error::from_reason)?.into())
    }

    /// Tells the garbage collector the size of an image that may never be closed.
    #[napi(catch_unwind)]
    pub fn retain(&mut self, env: &Env) -> Result<()> {
        if self.footprint.is_none() {
            self.footprint = Some(Footprint::new(env, self.size() as f64)?);
        }
        Ok(())
    }

    /// Work that has begun keeps the pixels until it is done.
    #[napi(catch_unwind)]
    pub fn close(&mut self, env: &Env) {
        self.content = None;
        if let Some(footprint) = &mut self.footprint {
            footprint.release(env);
        }
    }

    pub fn readback(&self) -> Result<Readback> {
        let Self { width, height, encoding, .. } = *self;
        Ok(Readback { content: self.content()?, width, height, encoding })
    }

    pub fn upload(
        &self,
        rect: Rect,
        flip_y: bool,
        alpha: Alpha,
        color_space: ColorSpace,
    ) -> Result<ImageUpload> {
        Ok(ImageUpload { content: self.content()?, rect, flip_y, alpha, color_space })
    }

    /// The bytes of its pixels, or 0 if another image has them too.
    pub fn unshared_size(&self) -> usize {
        let is_only_owner = self.content.as_ref().is_some_and(|content| Arc::strong_count(&content.0) == 1);
        if is_only_owner { self.size() } else { 0 }
    }

    fn size(&self) -> usize {
        self.width as usize * self.height as usize * self.encoding.format.size()
    }

    fn content(&self) -> Result<Content> {
        self.content.clone().ok_or_else(|| Error::from_reason("the image is closed"))
    }
}

impl ObjectFinalize for Image {
    fn finalize(mut self, env: Env) -> Result<()> {
        self.close(&env);
        Ok(())
    }
}

#[napi(catch_unwind)]
pub fn decode_image<'env>(env: &'env Env, file: &[u8], use_profile: bool) -> Result<Object<'env>> {
    let file = file.to_vec();
    pool::promise(env, move || codec::decode(&file, use_profile).map(Image::from))
}

/// Throws if an image of this size is over the limit.
#[napi(catch_unwind)]
pub fn check_image_size(width: u32, height: u32) -> Result<()> {
    pixels::check_size(width, height).map(drop).map_err(Error::from_reason)
}

/// A CSS colour as straight sRGB from 0 to 1, or null.
#[napi(catch_unwind)]
pub fn parse_color(text: String) -> Option<Vec<f64>> {
    let color = color::parse_color(&text).ok()?.to_alpha_color::<color::Srgb>();
    Some(color.components.map(|value| f64::from(value.clamp(0.0, 1.0))).to_vec())
}
