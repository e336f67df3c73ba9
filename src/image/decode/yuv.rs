//! The planes of an AV1 picture, and their colours.
//!
//! Chromium converts the usual matrices with libyuv, in integers and to 8 bits. Its result is up to 16 levels from the
//! standard's in a strong yellow or blue of limited range, and this gives the same.

use rusty_av1d::{Picture, PixelLayout, PlanarImageComponent};

use super::Result;
use crate::image::encoding::unorm;
use crate::image::pixels::reserve;

pub struct Planes {
    pub width: usize,
    pub height: usize,
    bits: usize,
    layout: PixelLayout,
    /// Y, then U and V unless it is grey.
    samples: Vec<Vec<u16>>,
}

impl Planes {
    /// Empty planes of the kind that `picture` has.
    pub fn like(picture: &Picture, width: u32, height: u32) -> Result<Self> {
        reserve(width, height, 6)?;
        let (bits, layout) = (picture.bit_depth(), picture.pixel_layout());
        let mut planes =
            Self { width: width as usize, height: height as usize, bits, layout, samples: Vec::new() };
        for plane in 0..if planes.is_grey() { 1 } else { 3 } {
            let [width, height] = planes.reduce(plane, [planes.width, planes.height]);
            planes.samples.push(vec![0; width * height]);
        }
        Ok(planes)
    }

    pub fn is_grey(&self) -> bool {
        self.layout == PixelLayout::I400
    }

    /// Whether a plane has half the samples, across and down.
    fn halved(&self, plane: usize) -> [bool; 2] {
        [self.layout != PixelLayout::I444, self.layout == PixelLayout::I420].map(|halved| halved && plane > 0)
    }

    /// A place or a size in pixels, as one in a plane's samples.
    fn reduce(&self, plane: usize, pixels: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|axis| pixels[axis].div_ceil(1 + usize::from(self.halved(plane)[axis])))
    }

    /// Copies as much of `picture` as fits at `corner`.
    pub fn place(&mut self, picture: &Picture, corner: [usize; 2]) -> Result<()> {
        if (picture.bit_depth(), picture.pixel_layout()) != (self.bits, self.layout) {
            return Err("its tiles differ in format".into());
        }
        for plane in 0..self.samples.len() {
            let component = PlanarImageComponent::try_from(plane).map_err(|_| "it has too many planes")?;
            let [left, top] = self.reduce(plane, corner);
            let [width, _] = self.reduce(plane, [self.width, self.height]);
            let [columns, rows] = self.reduce(plane, [picture.width() as usize, picture.height() as usize]);
            let sources = picture.plane(component).chunks(picture.stride(component) as usize).take(rows);
            for (target, source) in self.samples[plane].chunks_mut(width).skip(top).zip(sources) {
                let target = target.iter_mut().skip(left).take(columns);
                if self.bits == 8 {
                    target.zip(source).for_each(|(sample, &byte)| *sample = byte.into());
                } else {
                    target
                        .zip(source.as_chunks().0)
                        .for_each(|(sample, &pair)| *sample = u16::from_ne_bytes(pair));
                }
            }
        }
        Ok(())
    }

    /// A plane's value at a pixel. A halved plane's samples lie between their two pixels.
    fn at(&self, plane: usize, x: usize, y: usize) -> i32 {
        let [width, height] = self.reduce(plane, [self.width, self.height]);
        let sample = |x: usize, y: usize| i32::from(self.samples[plane][y * width + x]);
        let [across, down] = self.halved(plane);
        if !across {
            return sample(x, y);
        }
        // libyuv has no filter for these.
        if down && self.bits == 12 {
            return sample(x / 2, y / 2);
        }
        let nearest = |at: usize, count: usize| {
            [at / 2, if at % 2 == 1 { (at / 2 + 1).min(count - 1) } else { (at / 2).saturating_sub(1) }]
        };
        let [near, far] = if x == self.width - 1 { [x / 2; 2] } else { nearest(x, width) };
        let rows = if down { nearest(y, height) } else { [y, y] };
        let [near, far] = rows.map(|y| 3 * sample(near, y) + sample(far, y));
        (3 * near + far + 8) >> 4
    }

    /// The value of one level of 8 bits.
    fn step(&self) -> f32 {
        (1 << (self.bits - 8)) as f32
    }

    /// A plane that is not one of differences, from 0 to 1.
    pub fn level(&self, plane: usize, x: usize, y: usize, is_full_range: bool) -> f32 {
        let (value, step) = (self.at(plane, x, y) as f32, self.step());
        if is_full_range { value / (256.0 * step - 1.0) } else { (value / step - 16.0) / 219.0 }
    }

    pub fn rgb(&self, x: usize, y: usize, matrix: Matrix, is_full_range: bool) -> [u8; 3] {
        let level = |plane| self.level(plane, x, y, is_full_range);
        let span = if is_full_range { 256.0 * self.step() - 1.0 } else { 224.0 * self.step() };
        let difference = |plane| (self.at(plane, x, y) as f32 - 128.0 * self.step()) / span;
        let rgb = match matrix {
            _ if self.is_grey() => [level(0); 3],
            Matrix::Identity => [2, 0, 1].map(level),
            Matrix::Exact(rows) => {
                let (luma, u, v) = (level(0), difference(1), difference(2));
                rows.map(|[of_u, of_v]| luma + of_u * u + of_v * v)
            }
            Matrix::Rounded(rows) => {
                let [u, v] = [1, 2].map(|plane| (self.at(plane, x, y) >> (self.bits - 8)).min(255) - 128);
                // It first drops the extra bits of a 12-bit picture that it would have to filter.
                let bits = if self.bits == 12 && self.layout != PixelLayout::I420 { 8 } else { self.bits };
                let luma = self.at(0, x, y) >> (self.bits - bits);
                let wide = luma << (16 - bits) | luma >> (2 * bits - 16);
                let (gain, bias) = if is_full_range { (16320, 32) } else { (18997, -1160) };
                let luma = ((wide * gain) >> 16) + bias;
                return rows.map(|[of_u, of_v]| ((luma + of_u * u + of_v * v) >> 6).clamp(0, 255) as u8);
            }
        };
        rgb.map(|value| unorm(value, 8) as u8)
    }
}

/// For red, green and blue, how much of U and of V is added to luma.
#[derive(Clone, Copy)]
pub enum Matrix {
    /// The planes are green, blue and red.
    Identity,
    Exact([[f32; 2]; 3]),
    /// In 64ths, and 2 at most.
    Rounded([[i32; 2]; 3]),
}

impl Matrix {
    /// From codes of ITU-T H.273.
    pub fn new(code: u8, primaries: u8, is_full_range: bool) -> Result<Self> {
        // The shares of red and blue in luma.
        let (red, blue) = match (code, primaries) {
            (0, _) => return Ok(Self::Identity),
            (8, _) => return Ok(Self::Exact([[-1.0, 1.0], [1.0, 0.0], [-1.0, -1.0]])),
            (1, _) | (12, 1 | 2) => (0.2126, 0.0722),
            (2 | 5 | 6, _) | (12, 5 | 6) => (0.299, 0.114),
            (4, _) => (0.3, 0.11),
            (7, _) => (0.212, 0.087),
            (9, _) | (12, 9) => (0.2627, 0.0593),
            (12, 12) => (0.229, 0.0793),
            _ => return Err(format!("its matrix coefficients, {code}, are not supported").into()),
        };
        let (of_u, of_v, green) = (2.0 * (1.0 - blue), 2.0 * (1.0 - red), 1.0 - red - blue);
        let rows = [[0.0, of_v], [-of_u * blue / green, -of_v * red / green], [of_u, 0.0]];
        if matches!((code, primaries), (4 | 7, _) | (12, 12)) {
            return Ok(Self::Exact(rows));
        }
        let scale = if is_full_range { 64.0 } else { 64.0 * 255.0 / 224.0 };
        Ok(Self::Rounded(rows.map(|row| row.map(|share: f32| ((share * scale).round() as i32).min(128)))))
    }
}
