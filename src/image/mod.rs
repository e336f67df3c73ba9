//! Images: what an `ImageBitmap` holds, and what a canvas shows at one moment.

mod codec;
mod content;
mod decode;
mod encoding;
mod file;
mod pixels;
mod profile;
mod readback;
mod svg;
mod upload;
pub mod video;

use napi::bindgen_prelude::{Object, ObjectFinalize, ToNapiValue, Uint8ArraySlice};
use napi::{Env, Error, Result};
use napi_derive::napi;

use self::content::Content;
use self::encoding::Encoding;
pub use self::encoding::{Alpha, ColorSpace};
use self::file::File;
pub use self::pixels::Rect;
use self::pixels::{Edit, Pixels, PlaneLayout};
pub use self::readback::Readback;
pub use self::upload::{ImageUpload, Source};
use crate::memory::footprint::Footprint;
use crate::process::pool;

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
        Self { width, height, encoding, content: Some(pixels.into()), footprint: None }
    }
}

#[napi]
impl Image {
    #[napi(factory, catch_unwind)]
    pub fn blank(width: u32, height: u32, encoding: Encoding) -> Result<Self> {
        Ok(Pixels::blank(width, height, encoding).map_err(Error::from_reason)?.into())
    }

    /// `source` comes last: reading an object can run its getters, which could free the bytes of an earlier slice.
    #[napi(factory, catch_unwind)]
    pub fn from_bytes(width: u32, height: u32, encoding: Encoding, source: &[u8]) -> Result<Self> {
        let size = encoding.format.size();
        let mut bytes = pixels::reserve(width, height, size).map_err(Error::from_reason)?;
        if source.len() != width as usize * height as usize * size {
            let length = source.len();
            return Err(Error::from_reason(format!("{length} bytes are not {width} × {height} pixels")));
        }
        bytes.extend_from_slice(source);
        Ok(Pixels { width, height, encoding, bytes }.into())
    }

    /// A plane of a video frame. `source` comes last for the reason that `from_bytes` gives.
    #[napi(factory, catch_unwind)]
    pub fn from_rows(
        width: u32,
        height: u32,
        encoding: Encoding,
        layout: PlaneLayout,
        source: &[u8],
    ) -> Result<Self> {
        Ok(Pixels::from_rows(width, height, encoding, layout, source).map_err(Error::from_reason)?.into())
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

    #[napi(getter, js_name = "size", catch_unwind)]
    pub fn size_for_script(&self) -> f64 {
        self.size() as f64
    }

    /// Another handle on the same pixels, closed by itself.
    #[napi(catch_unwind)]
    pub fn share(&self) -> Self {
        Self { content: self.content.clone(), footprint: None, ..*self }
    }

    #[napi(catch_unwind)]
    pub fn edit<'env>(&self, env: &'env Env, edit: Edit) -> Result<Object<'env>> {
        self.on_pool(env, move |pixels| pixels.edit(&edit).map(Self::from))
    }

    /// Blocks until the pixels are there. `into` comes last for the reason that `from_bytes` gives, and is the
    /// script's memory for the reason that `File` gives.
    #[napi(catch_unwind)]
    pub fn read(&self, edit: Edit, mut into: Uint8ArraySlice) -> Result<()> {
        let pixels = self.content()?.wait().and_then(|pixels| pixels.edit(&edit));
        let bytes = pixels.map_err(Error::from_reason)?.bytes;
        if bytes.len() != into.len() {
            return Err(Error::from_reason(format!("the pixels are not {} bytes", into.len())));
        }
        // SAFETY: no script runs during the call, so nothing else uses the array.
        unsafe { into.as_mut() }.copy_from_slice(&bytes);
        Ok(())
    }

    /// As `read`, for the bytes of `rect` as they are.
    #[napi(catch_unwind)]
    pub fn read_rows(&self, rect: Rect, layout: PlaneLayout, mut into: Uint8ArraySlice) -> Result<()> {
        if !self.contains(rect) {
            return Err(Error::from_reason("the rectangle is not inside the image"));
        }
        // SAFETY: no script runs during the call, so nothing else uses the array.
        let into = unsafe { into.as_mut() };
        self.content()?
            .wait()
            .and_then(|pixels| pixels.copy_rows(rect, layout, into))
            .map_err(Error::from_reason)
    }

    #[napi(catch_unwind)]
    pub fn encode<'env>(&self, env: &'env Env, jpeg_quality: Option<u8>) -> Result<Object<'env>> {
        self.on_pool(env, move |pixels| codec::encode(pixels, jpeg_quality).map(File))
    }

    /// Blocks until the pixels are there.
    #[napi(catch_unwind)]
    pub fn encode_sync(&self, jpeg_quality: Option<u8>) -> Result<File> {
        let file = self.content()?.wait().and_then(|pixels| codec::encode(pixels, jpeg_quality));
        file.map(File).map_err(Error::from_reason)
    }

    /// Tells the garbage collector the size of an image that may never be closed, and gives it.
    #[napi(catch_unwind)]
    pub fn retain(&mut self, env: &Env) -> Result<f64> {
        let size = self.size() as f64;
        if self.footprint.is_none() {
            self.footprint = Some(Footprint::new(env, size)?);
        }
        Ok(size)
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

    pub fn source(&self) -> Result<Source> {
        self.content().map(Source::Image)
    }

    /// The bytes of its pixels, or 0 if another image has them too.
    pub fn unshared_size(&self) -> usize {
        let is_only_owner = self.content.as_ref().is_some_and(|content| !content.is_shared());
        if is_only_owner { self.size() } else { 0 }
    }

    /// A promise of what `job` makes of the pixels. It takes a thread only once they are there.
    fn on_pool<'env, T: ToNapiValue + Send + 'static>(
        &self,
        env: &'env Env,
        job: impl FnOnce(&Pixels) -> std::result::Result<T, String> + Send + 'static,
    ) -> Result<Object<'env>> {
        let content = self.content()?;
        let arrived = content.clone();
        let (promise, start) = pool::promise_later(env, move || job(arrived.wait()?))?;
        content.on_arrival(start);
        Ok(promise)
    }

    fn contains(&self, Rect { x, y, width, height }: Rect) -> bool {
        let fits = |start: i32, length: u32, limit: u32| {
            start >= 0 && i64::from(start) + i64::from(length) <= limit.into()
        };
        fits(x, width, self.width) && fits(y, height, self.height)
    }

    pub fn size(&self) -> usize {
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
    let file = File::copy_of(file);
    pool::promise(env, move || decode::decode(&file?.0, use_profile).map(Image::from))
}

#[napi(catch_unwind)]
pub fn decode_golden<'env>(env: &'env Env, file: &[u8]) -> Result<Object<'env>> {
    let file = File::copy_of(file);
    pool::promise(env, move || decode::golden::decode(&file?.0).map(Image::from))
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
