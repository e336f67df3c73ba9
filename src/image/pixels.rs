//! An image in memory, and the ways to cut, turn and scale it.

use std::ops::Range;

use image::imageops::{self, FilterType};
use image::{ImageBuffer, Rgba};
use napi_derive::napi;

use super::encoding::{Alpha, Converter, Encoding, PixelFormat};

/// 16384 × 16384: the largest canvas of browsers, and the largest texture of most GPUs.
const MAX_PIXELS: u64 = 1 << 28;
/// The most that JPEG and GIF can state.
const MAX_SIDE: u32 = 65535;

/// Rows from the top, with no padding.
pub struct Pixels {
    pub width: u32,
    pub height: u32,
    pub encoding: Encoding,
    pub bytes: Vec<u8>,
}

/// May reach outside the image, where all is transparent black.
#[napi(object)]
#[derive(Clone, Copy)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

/// Where rows of pixels lie in a script's buffer.
#[napi(object)]
#[derive(Clone, Copy)]
pub struct PlaneLayout {
    pub offset: u32,
    pub stride: u32,
}

impl PlaneLayout {
    fn row(self, y: u32, size: usize) -> Range<usize> {
        let start = self.offset as usize + y as usize * self.stride as usize;
        start..start + size
    }
}

const OUTSIDE_BUFFER: &str = "a row of pixels is outside the buffer";

/// The values of `resizeQuality`.
#[napi(string_enum = "lowercase")]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quality {
    Pixelated,
    Low,
    Medium,
    High,
}

/// Cut `rect` out, flip it, scale it to `width` × `height` and store it as `encoding`.
#[napi(object)]
pub struct Edit {
    pub rect: Rect,
    pub flip_y: bool,
    pub width: u32,
    pub height: u32,
    pub quality: Quality,
    pub encoding: Encoding,
}

pub fn check_size(width: u32, height: u32) -> Result<usize, String> {
    let count = u64::from(width) * u64::from(height);
    if count > MAX_PIXELS || width.max(height) > MAX_SIDE {
        return Err(format!(
            "{width} × {height} pixels is over the limit of {MAX_PIXELS} pixels (16384 × 16384) \
             and {MAX_SIDE} on a side"
        ));
    }
    Ok(count as usize)
}

/// An empty vector with room for an image. A failed allocation would abort the process, so this also
/// goes before calls into the codecs, which cannot report one.
pub fn reserve(width: u32, height: u32, bytes_per_pixel: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    bytes
        .try_reserve_exact(check_size(width, height)?.saturating_mul(bytes_per_pixel))
        .map_err(|_| format!("there is not enough memory for {width} × {height} pixels"))?;
    Ok(bytes)
}

impl Pixels {
    pub fn blank(width: u32, height: u32, encoding: Encoding) -> Result<Self, String> {
        let mut bytes = reserve(width, height, encoding.format.size())?;
        bytes.resize(width as usize * height as usize * encoding.format.size(), 0);
        Ok(Self { width, height, encoding, bytes })
    }

    pub fn bounds(&self) -> Rect {
        Rect { x: 0, y: 0, width: self.width, height: self.height }
    }

    pub fn from_rows(
        width: u32,
        height: u32,
        encoding: Encoding,
        layout: PlaneLayout,
        source: &[u8],
    ) -> Result<Self, String> {
        let size = encoding.format.size();
        let mut bytes = reserve(width, height, size)?;
        for y in 0..height {
            bytes.extend_from_slice(source.get(layout.row(y, width as usize * size)).ok_or(OUTSIDE_BUFFER)?);
        }
        Ok(Self { width, height, encoding, bytes })
    }

    /// `rect` is inside the image, as it is for `row` and `rows`.
    pub fn copy_rows(&self, rect: Rect, layout: PlaneLayout, into: &mut [u8]) -> Result<(), String> {
        for y in 0..rect.height {
            let row = self.row(rect, y);
            into.get_mut(layout.row(y, row.len())).ok_or(OUTSIDE_BUFFER)?.copy_from_slice(row);
        }
        Ok(())
    }

    /// Row `y` of `rect`.
    pub fn row(&self, rect: Rect, y: u32) -> &[u8] {
        self.rows(Rect { y: rect.y + y as i32, height: 1, ..rect })
    }

    /// From the first pixel of `rect` to its last, with all that lies between its rows.
    pub fn rows(&self, rect: Rect) -> &[u8] {
        let (width, size) = (self.width as usize, self.encoding.format.size());
        let start = rect.y as usize * width + rect.x as usize;
        let end = start + (rect.height as usize - 1) * width + rect.width as usize;
        &self.bytes[start * size..end * size]
    }

    pub fn edit(&self, edit: &Edit) -> Result<Self, String> {
        let Edit { rect, flip_y, width, height, quality, encoding } = *edit;
        if (width, height) == (rect.width, rect.height) {
            return self.extract(rect, flip_y, encoding);
        }
        // Filtering straight colours would let those of invisible pixels bleed into their neighbours.
        let alpha = if quality == Quality::Pixelated { encoding.alpha } else { Alpha::Premultiplied };
        let working = Encoding { format: PixelFormat::Rgba16unorm, alpha, ..encoding };
        let scaled = self.extract(rect, flip_y, working)?.scale(width, height, quality)?;
        scaled.extract(scaled.bounds(), false, encoding)
    }

    /// The pixels of `rect`, in another encoding.
    pub fn extract(&self, rect: Rect, flip_y: bool, encoding: Encoding) -> Result<Self, String> {
        // Pixels of an opaque image leave with an alpha of 1, so that those outside it can have 0.
        let alpha = if encoding.alpha == Alpha::Opaque { Alpha::Premultiplied } else { encoding.alpha };
        let mut result = Self::blank(rect.width, rect.height, Encoding { alpha, ..encoding })?;
        let overlap = |start: i32, length: u32, limit: u32| {
            let clip = |edge: i64| edge.clamp(0, limit.into()) as usize;
            clip(start.into())..clip(i64::from(start) + i64::from(length))
        };
        let columns = overlap(rect.x, rect.width, self.width);
        if columns.is_empty() {
            return Ok(result);
        }
        let (from_size, to_size) = (self.encoding.format.size(), encoding.format.size());
        let to_x = (columns.start as i64 - i64::from(rect.x)) as usize;
        let mut converter = Converter::new(self.encoding, result.encoding);
        for y in overlap(rect.y, rect.height, self.height) {
            let row = (y as i64 - i64::from(rect.y)) as usize;
            let to_y = if flip_y { rect.height as usize - 1 - row } else { row };
            let source = &self.bytes[(y * self.width as usize + columns.start) * from_size..];
            let target = &mut result.bytes[(to_y * rect.width as usize + to_x) * to_size..];
            converter
                .convert(&source[..columns.len() * from_size], &mut target[..columns.len() * to_size])?;
        }
        Ok(result)
    }

    /// Scales `Rgba16unorm` pixels.
    fn scale(self, width: u32, height: u32, quality: Quality) -> Result<Self, String> {
        reserve(width, height, 16)?;
        // The filter's first pass keeps four floats for each old column and new row.
        reserve(self.width, height, 16)?;
        let channels: Vec<u16> =
            self.bytes.as_chunks().0.iter().map(|&pair| u16::from_ne_bytes(pair)).collect();
        drop(self.bytes);
        let source = ImageBuffer::<Rgba<u16>, _>::from_raw(self.width, self.height, channels)
            .ok_or("the pixels do not fill the image")?;
        let filter = match quality {
            Quality::Pixelated => FilterType::Nearest,
            Quality::Low | Quality::Medium => FilterType::Triangle,
            Quality::High => FilterType::CatmullRom,
        };
        let scaled = imageops::resize(&source, width, height, filter);
        let bytes = scaled.iter().flat_map(|channel| channel.to_ne_bytes()).collect();
        Ok(Self { width, height, encoding: self.encoding, bytes })
    }
}
