//! Video frames. Each plane of one is an `Image`, and `Picture` says how they make a picture.
//!
//! A device converts a frame on its GPU. Where there is no device, the processor does the same sums.

mod colors;
mod cpu;
mod gpu;

use napi::bindgen_prelude::Object;
use napi::{Env, Error, Result};
use napi_derive::napi;

use self::colors::{Colors, Matrix, Primaries};
pub use self::gpu::Drawing;
use super::content::Content;
use super::encoding::{Alpha, ColorSpace, Encoding, PixelFormat};
use super::{Image, Rect};
use crate::process::pool;

/// What to show of a frame's planes, and what their samples mean.
#[napi(object)]
#[derive(Clone, Copy)]
pub struct Picture {
    /// In the first plane. It starts at a whole sample of each other one.
    pub rect: Rect,
    /// Clockwise. The flip, from left to right, comes after them.
    pub quarter_turns: u32,
    pub flip: bool,
    /// The size after turning and scaling.
    pub width: u32,
    pub height: u32,
    /// How many pixels across and down share a sample of chroma.
    pub chroma_width: u32,
    pub chroma_height: u32,
    /// How many bits of a sample of luma or chroma are used.
    pub bits: u32,
    pub has_alpha: bool,
    pub matrix: Matrix,
    pub full_range: bool,
    pub primaries: Primaries,
    /// Otherwise the transfer function is sRGB's.
    pub is_linear: bool,
    /// That of the result.
    pub color_space: ColorSpace,
}

/// One plane of colours; luma and a plane of chroma pairs; or luma, two of chroma and perhaps alpha.
pub struct Frame {
    planes: Vec<Content>,
    first: Encoding,
    picture: Picture,
    colors: Colors,
}

impl Frame {
    pub fn new(planes: &[&Image], picture: Picture) -> Result<Self> {
        let Picture { rect, width, height, chroma_width, chroma_height, bits, .. } = picture;
        let is_sound = (1..=4).contains(&planes.len())
            && (8..=16).contains(&bits)
            && ![rect.width, rect.height, width, height, chroma_width, chroma_height].contains(&0)
            && planes.iter().enumerate().all(|(index, plane)| plane.contains(picture.rect_in(index)));
        if !is_sound {
            return Err(Error::from_reason("the picture does not fit the frame's planes"));
        }
        Ok(Self {
            first: planes[0].encoding,
            colors: Colors::new(&picture, planes.len() > 1),
            planes: planes.iter().map(|plane| plane.content()).collect::<Result<_>>()?,
            picture,
        })
    }

    /// Only the first plane can have yet to arrive, if it is a canvas's.
    pub(super) fn first_plane(&self) -> &Content {
        &self.planes[0]
    }

    /// One that holds all of the picture, even its colours outside the range from 0 to 1.
    fn encoding(&self) -> Encoding {
        use PixelFormat::*;
        let is_8_bit = matches!(self.first.format, R8unorm | Rgba8unorm | Bgra8unorm);
        Encoding {
            format: if is_8_bit && self.colors.gamut.is_none() { Rgba8unorm } else { Rgba16float },
            alpha: if self.picture.has_alpha { Alpha::Straight } else { Alpha::Opaque },
            color_space: self.picture.color_space,
        }
    }
}

impl Picture {
    /// How many pixels across and down share a sample of the plane at `index`.
    fn sample_size(&self, index: usize) -> [u32; 2] {
        if matches!(index, 1 | 2) { [self.chroma_width, self.chroma_height] } else { [1, 1] }
    }

    fn rect_in(&self, index: usize) -> Rect {
        let (Rect { x, y, width, height }, [across, down]) = (self.rect, self.sample_size(index));
        Rect {
            x: x / across as i32,
            y: y / down as i32,
            width: width.div_ceil(across),
            height: height.div_ceil(down),
        }
    }

    /// Where in `rect` a place of the result comes from. Both are given as parts of the whole.
    fn source_of(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let x = if self.flip { 1.0 - x } else { x };
        match self.quarter_turns % 4 {
            0 => [x, y],
            1 => [y, 1.0 - x],
            2 => [1.0 - x, 1.0 - y],
            _ => [1.0 - y, x],
        }
    }

    /// The size after turning, and before scaling.
    fn turned_size(&self) -> [u32; 2] {
        let Rect { width, height, .. } = self.rect;
        if self.quarter_turns.is_multiple_of(2) { [width, height] } else { [height, width] }
    }
}

#[napi(catch_unwind)]
pub fn convert_frame<'env>(env: &'env Env, planes: Vec<&Image>, picture: Picture) -> Result<Object<'env>> {
    let frame = Frame::new(&planes, picture)?;
    let first = frame.first_plane().clone();
    let (promise, start) = pool::promise_later(env, move || frame.pixels().map(Image::from))?;
    first.on_arrival(start);
    Ok(promise)
}

/// Blocks until the planes are there.
#[napi(catch_unwind)]
pub fn convert_frame_sync(planes: Vec<&Image>, picture: Picture) -> Result<Image> {
    Frame::new(&planes, picture)?.pixels().map(Image::from).map_err(Error::from_reason)
}
