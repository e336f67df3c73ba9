//! The planes of an AV1 picture, and their colours.

use rusty_av1d::{Picture, PixelLayout, PlanarImageComponent};

use super::Result;
use crate::image::pixels::reserve;

pub struct Planes {
    pub width: usize,
    pub height: usize,
    pub bits: usize,
    layout: PixelLayout,
    /// Y, then U and V unless it is grey.
    samples: Vec<Vec<u16>>,
}

impl Planes {
    /// Empty planes of the kind that `picture` has.
    pub fn like(picture: &Picture, width: u32, height: u32) -> Result<Self> {
        reserve(width, height, 6)?;
        let (bits, layout) = (picture.bit_depth(), picture.pixel_layout());
        let mut planes = Self { width: width as usize, height: height as usize, bits, layout, samples: Vec::new() };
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
                    target.zip(source.as_chunks().0).for_each(|(sample, &pair)| *sample = u16::from_ne_bytes(pair));
                }
            }
        }
        Ok(())
    }

    /// A plane's value at a pixel. A halved plane's samples lie between their two pixels.
    fn at(&self, plane: usize, x: usize, y: usize) -> f32 {
        let [width, height] = self.reduce(plane, [self.width, self.height]);
        let sample = |x: usize, y: usize| f32::from(self.samples[plane][y * width + x]);
        let [across, down] = self.halved(plane);
        if !across {
            return sample(x, y);
        }
        let nearest = |at: usize, count: usize| {
            [at / 2, if at % 2 == 1 { (at / 2 + 1).min(count - 1) } else { (at / 2).saturating_sub(1) }]
        };
        let [near, far] = nearest(x, width);
        let rows = if down { nearest(y, height) } else { [y, y] };
        let [near, far] = rows.map(|y| 0.75 * sample(near, y) + 0.25 * sample(far, y));
        0.75 * near + 0.25 * far
    }

    /// The first plane at a pixel, from 0 to 1.
    pub fn luma(&self, x: usize, y: usize, is_full_range: bool) -> f32 {
        let (value, step) = (self.at(0, x, y), (1 << (self.bits - 8)) as f32);
        if is_full_range { value / (256.0 * step - 1.0) } else { (value / step - 16.0) / 219.0 }
    }

    pub fn rgb(&self, x: usize, y: usize, matrix: Matrix, is_full_range: bool) -> [f32; 3] {
        let luma = self.luma(x, y, is_full_range);
        if self.is_grey() {
            return [luma; 3];
        }
        let step = (1 << (self.bits - 8)) as f32;
        let [u, v] = [1, 2].map(|plane| self.at(plane, x, y));
        let span = if is_full_range { 256.0 * step - 1.0 } else { 224.0 * step };
        let [cb, cr] = [u, v].map(|value| (value - 128.0 * step) / span);
        match matrix {
            Matrix::Identity if is_full_range => [v / span, luma, u / span],
            Matrix::Identity => [(v / step - 16.0) / 219.0, luma, (u / step - 16.0) / 219.0],
            Matrix::YCgCo => [luma - cb + cr, luma + cb, luma - cb - cr],
            Matrix::Weights { red, blue } => {
                let (r, b) = (luma + 2.0 * (1.0 - red) * cr, luma + 2.0 * (1.0 - blue) * cb);
                [r, (luma - red * r - blue * b) / (1.0 - red - blue), b]
            }
        }
    }
}

#[derive(Clone, Copy)]
pub enum Matrix {
    Identity,
    YCgCo,
    /// The shares of red and blue in luma.
    Weights { red: f32, blue: f32 },
}

impl Matrix {
    /// From its code in ITU-T H.273.
    pub fn new(code: u8) -> Result<Self> {
        let (red, blue) = match code {
            0 => return Ok(Self::Identity),
            8 => return Ok(Self::YCgCo),
            1 => (0.2126, 0.0722),
            2 | 5 | 6 => (0.299, 0.114),
            4 => (0.3, 0.11),
            7 => (0.212, 0.087),
            9 => (0.2627, 0.0593),
            _ => return Err(format!("its matrix coefficients, {code}, are not supported").into()),
        };
        Ok(Self::Weights { red, blue })
    }
}
