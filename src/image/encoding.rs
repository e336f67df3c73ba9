//! How colours are stored in a pixel, and the conversion from one such encoding to another.

use half::f16;
use napi_derive::napi;

/// A colour as numbers: red, green, blue, alpha.
type Rgba = [f32; 4];

/// The texture formats that can hold an image. An `-srgb` format has the bytes of its plain twin.
#[napi(string_enum = "lowercase")]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PixelFormat {
    R8unorm,
    Rg8unorm,
    Rgba8unorm,
    Bgra8unorm,
    R16unorm,
    Rg16unorm,
    Rgba16unorm,
    R16float,
    Rg16float,
    Rgba16float,
    R32float,
    Rg32float,
    Rgba32float,
    Rgb10a2unorm,
    Rg11b10ufloat,
}

#[napi(string_enum = "lowercase")]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alpha {
    Straight,
    Premultiplied,
    /// Whatever is stored as alpha reads as 1.
    Opaque,
}

#[napi(string_enum)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColorSpace {
    #[napi(value = "srgb")]
    Srgb,
    #[napi(value = "display-p3")]
    DisplayP3,
}

#[napi(object)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Encoding {
    pub format: PixelFormat,
    pub alpha: Alpha,
    pub color_space: ColorSpace,
}

impl PixelFormat {
    /// Bytes in one pixel.
    pub fn size(self) -> usize {
        use PixelFormat::*;
        match self {
            R8unorm => 1,
            Rg8unorm | R16unorm | R16float => 2,
            Rgba8unorm | Bgra8unorm | Rg16unorm | Rg16float | R32float | Rgb10a2unorm | Rg11b10ufloat => 4,
            Rgba16unorm | Rgba16float | Rg32float => 8,
            Rgba32float => 16,
        }
    }

    /// Only the formats of canvases and decoded files are ever read.
    pub fn unpack(self, bytes: &[u8], colors: &mut [Rgba]) -> Result<(), String> {
        fn each<const N: usize>(bytes: &[u8], colors: &mut [Rgba], read: impl Fn([u8; N]) -> f32) {
            for (value, bytes) in colors.as_flattened_mut().iter_mut().zip(bytes.as_chunks().0) {
                *value = read(*bytes);
            }
        }
        match self {
            Self::Rgba8unorm | Self::Bgra8unorm => each(bytes, colors, |[byte]| f32::from(byte) / 255.0),
            Self::Rgba16unorm => each(bytes, colors, |pair| f32::from(u16::from_ne_bytes(pair)) / 65535.0),
            Self::Rgba16float => each(bytes, colors, |pair| f16::from_ne_bytes(pair).to_f32()),
            _ => return Err("only 8-bit and 16-bit RGBA pixels can be read as an image".into()),
        }
        if self == Self::Bgra8unorm {
            colors.iter_mut().for_each(|color| color.swap(0, 2));
        }
        Ok(())
    }

    pub fn pack(self, colors: &[Rgba], bytes: &mut [u8]) {
        fn each<const N: usize>(colors: &[Rgba], bytes: &mut [u8], write: impl Fn(f32) -> [u8; N]) {
            let channels = bytes.as_chunks_mut().0;
            let per_pixel = channels.len() / colors.len();
            for (pixel, color) in channels.chunks_exact_mut(per_pixel).zip(colors) {
                pixel.iter_mut().zip(color).for_each(|(channel, &value)| *channel = write(value));
            }
        }
        fn words(colors: &[Rgba], bytes: &mut [u8], write: impl Fn(Rgba) -> u32) {
            for (word, &color) in bytes.as_chunks_mut().0.iter_mut().zip(colors) {
                *word = write(color).to_le_bytes();
            }
        }
        use PixelFormat::*;
        match self {
            R8unorm | Rg8unorm => each(colors, bytes, |value| [unorm(value, 8) as u8]),
            Rgba8unorm => words(colors, bytes, |color| u32::from_le_bytes(color.map(|v| unorm(v, 8) as u8))),
            Bgra8unorm => words(colors, bytes, |[r, g, b, a]| {
                u32::from_le_bytes([b, g, r, a].map(|v| unorm(v, 8) as u8))
            }),
            R16unorm | Rg16unorm | Rgba16unorm => {
                each(colors, bytes, |v| (unorm(v, 16) as u16).to_ne_bytes())
            }
            R16float | Rg16float | Rgba16float => each(colors, bytes, |v| f16::from_f32(v).to_ne_bytes()),
            R32float | Rg32float | Rgba32float => each(colors, bytes, f32::to_ne_bytes),
            Rgb10a2unorm => words(colors, bytes, |[r, g, b, a]| {
                unorm(r, 10) | unorm(g, 10) << 10 | unorm(b, 10) << 20 | unorm(a, 2) << 30
            }),
            Rg11b10ufloat => {
                words(colors, bytes, |[r, g, b, _]| ufloat(r, 6) | ufloat(g, 6) << 11 | ufloat(b, 5) << 22)
            }
        }
    }
}

pub fn unorm(value: f32, bits: u32) -> u32 {
    (value.clamp(0.0, 1.0) * ((1 << bits) - 1) as f32 + 0.5) as u32
}

/// An unsigned float has the exponent of a half float and fewer bits of mantissa.
fn ufloat(value: f32, mantissa_bits: u32) -> u32 {
    let dropped = 10 - mantissa_bits;
    let largest_finite = (31 << mantissa_bits) - 1;
    let half = if value > 0.0 { u32::from(f16::from_f32(value).to_bits()) } else { 0 };
    ((half + (1 << (dropped - 1))) >> dropped).min(largest_finite)
}

fn change_space(rgb: [f32; 3], to: ColorSpace) -> [f32; 3] {
    use color::{ColorSpace as _, DisplayP3, Srgb};
    match to {
        ColorSpace::Srgb => DisplayP3::convert::<Srgb>(rgb),
        ColorSpace::DisplayP3 => Srgb::convert::<DisplayP3>(rgb),
    }
}

/// Converts rows of pixels from one encoding to another.
pub struct Converter {
    from: Encoding,
    to: Encoding,
    row: Vec<Rgba>,
}

impl Converter {
    pub fn new(from: Encoding, to: Encoding) -> Self {
        Self { from, to, row: Vec::new() }
    }

    /// `source` and `target` hold the same number of pixels, at least one.
    pub fn convert(&mut self, source: &[u8], target: &mut [u8]) -> Result<(), String> {
        let Self { from, to, row } = self;
        let opaque = from.alpha == Alpha::Opaque;
        let same_space = from.color_space == to.color_space;
        let premultiplied = to.alpha == Alpha::Premultiplied;
        let same_colors = same_space && (opaque || (from.alpha == Alpha::Premultiplied) == premultiplied);
        let is_8_bit = |format| matches!(format, PixelFormat::Rgba8unorm | PixelFormat::Bgra8unorm);

        if same_colors && is_8_bit(from.format) && is_8_bit(to.format) {
            let alpha = if opaque { 255 } else { 0 };
            let swap = from.format != to.format;
            for (target, &[r, g, b, a]) in target.as_chunks_mut().0.iter_mut().zip(source.as_chunks().0) {
                *target = if swap { [b, g, r, a | alpha] } else { [r, g, b, a | alpha] };
            }
            return Ok(());
        }

        row.resize(source.len() / from.format.size(), [0.0; 4]);
        from.format.unpack(source, row)?;
        if opaque {
            row.iter_mut().for_each(|color| color[3] = 1.0);
        }
        if !same_colors {
            for [r, g, b, a] in row.iter_mut() {
                let mut rgb = [*r, *g, *b];
                if from.alpha == Alpha::Premultiplied {
                    rgb = rgb.map(|value| if *a == 0.0 { 0.0 } else { value / *a });
                }
                if !same_space {
                    rgb = change_space(rgb, to.color_space);
                }
                [*r, *g, *b] = if premultiplied { rgb.map(|value| value * *a) } else { rgb };
            }
        }
        to.format.pack(row, target);
        Ok(())
    }
}
