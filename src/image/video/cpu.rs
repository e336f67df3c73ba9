//! Converts a frame on the processor.

use super::{Frame, Picture};
use crate::image::encoding::{Alpha, PixelFormat};
use crate::image::pixels::{Edit, Pixels, Quality};

impl Frame {
    /// Blocks until the planes are there.
    pub fn pixels(&self) -> Result<Pixels, String> {
        let Picture { width, height, .. } = self.picture;
        let turned = turn(self.visible_pixels()?, &self.picture)?;
        if (turned.width, turned.height) == (width, height) {
            return Ok(turned);
        }
        let (rect, encoding) = (turned.bounds(), turned.encoding);
        let scaled =
            turned.edit(&Edit { rect, flip_y: false, width, height, quality: Quality::Low, encoding })?;
        Ok(Pixels { encoding, ..scaled })
    }

    fn visible_pixels(&self) -> Result<Pixels, String> {
        let (picture, encoding) = (&self.picture, self.encoding());
        let planes = self.planes.iter().map(|plane| plane.wait()).collect::<Result<Vec<_>, _>>()?;
        let mut result = Pixels::blank(picture.rect.width, picture.rect.height, encoding)?;
        let mut colors = vec![[1.0; 4]; result.width as usize];
        let row_size = colors.len() * encoding.format.size();
        for (row, y) in result.bytes.chunks_exact_mut(row_size).zip(0..) {
            if let [plane] = planes[..] {
                read_colors(plane, picture, y, &mut colors)?;
            } else {
                planes
                    .iter()
                    .enumerate()
                    .for_each(|(index, it)| read_samples(it, index, picture, y, &mut colors));
            }
            self.colors.apply(&mut colors);
            if !picture.has_alpha {
                colors.iter_mut().for_each(|color| color[3] = 1.0);
            }
            encoding.format.pack(&colors, row);
        }
        Ok(result)
    }
}

/// Row `y` of a frame's only plane, with straight alpha.
fn read_colors(plane: &Pixels, picture: &Picture, y: u32, colors: &mut [[f32; 4]]) -> Result<(), String> {
    plane.encoding.format.unpack(plane.row(picture.rect, y), colors)?;
    if plane.encoding.alpha == Alpha::Premultiplied {
        for [r, g, b, a] in colors {
            [*r, *g, *b] = [*r, *g, *b].map(|value| if *a == 0.0 { 0.0 } else { value / *a });
        }
    }
    Ok(())
}

/// Fills in the channels that the plane at `index` has. Chroma lies amid its pixels, and is filtered linearly.
fn read_samples(plane: &Pixels, index: usize, picture: &Picture, y: u32, colors: &mut [[f32; 4]]) {
    let (rect, [across, down]) = (picture.rect_in(index), picture.sample_size(index));
    let scale = 1.0 / ((1 << picture.bits) - 1) as f32;
    let row = |y: usize| -> Vec<f32> {
        let bytes = plane.row(rect, y as u32);
        match plane.encoding.format {
            PixelFormat::R16unorm => {
                bytes.as_chunks().0.iter().map(|&pair| f32::from(u16::from_le_bytes(pair)) * scale).collect()
            }
            _ => bytes.iter().map(|&byte| f32::from(byte) * scale).collect(),
        }
    };
    let (above, below, share) = neighbours(y, down, rect.height);
    let mut samples = row(above);
    if share > 0.0 {
        samples.iter_mut().zip(row(below)).for_each(|(sample, other)| *sample += (other - *sample) * share);
    }
    let channels = samples.len() / rect.width as usize;
    for (color, x) in colors.iter_mut().zip(0..) {
        let (left, right, share) = neighbours(x, across, rect.width);
        for channel in 0..channels {
            let [left, right] = [left, right].map(|at| samples[at * channels + channel]);
            color[index + channel] = left + (right - left) * share;
        }
    }
}

/// The two of `count` samples that are nearest to a pixel, and the share of the second. Each covers `size` pixels.
#[inline]
fn neighbours(pixel: u32, size: u32, count: u32) -> (usize, usize, f32) {
    let at = ((pixel as f32 + 0.5) / size as f32 - 0.5).max(0.0);
    (at as usize, (at as usize + 1).min(count as usize - 1), at - (at as usize) as f32)
}

fn turn(pixels: Pixels, picture: &Picture) -> Result<Pixels, String> {
    if picture.quarter_turns == 0 && !picture.flip {
        return Ok(pixels);
    }
    let ([width, height], size) = (picture.turned_size(), pixels.encoding.format.size());
    let mut turned = Pixels::blank(width, height, pixels.encoding)?;
    let part = |at: u32, length: u32| (f64::from(at) + 0.5) / f64::from(length);
    let places = (0..height).flat_map(|y| (0..width).map(move |x| [part(x, width), part(y, height)]));
    for (pixel, place) in turned.bytes.chunks_exact_mut(size).zip(places) {
        let [x, y] = picture.source_of(place);
        let [x, y] = [x * f64::from(pixels.width), y * f64::from(pixels.height)].map(|at| at as usize);
        pixel.copy_from_slice(&pixels.bytes[(y * pixels.width as usize + x) * size..][..size]);
    }
    Ok(turned)
}
