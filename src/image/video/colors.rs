//! From a frame's samples to colours. `convert.wgsl` takes the same steps, with the same numbers.

use color::{ColorSpace as _, Srgb};
use moxcms::{CicpColorPrimaries, CicpProfile, ColorProfile, MatrixCoefficients, TransferCharacteristics};
use napi_derive::napi;

use super::Picture;
use crate::image::ColorSpace;

/// The values of `VideoMatrixCoefficients`.
#[napi(string_enum = "lowercase")]
#[derive(Clone, Copy)]
pub enum Matrix {
    Rgb,
    Bt709,
    Bt470bg,
    Smpte170m,
    #[napi(value = "bt2020-ncl")]
    Bt2020Ncl,
}

/// The values of `VideoColorPrimaries`.
#[napi(string_enum = "lowercase")]
#[derive(Clone, Copy, PartialEq)]
pub enum Primaries {
    Bt709,
    Bt470bg,
    Smpte170m,
    Bt2020,
    Smpte432,
}

const IDENTITY: [[f32; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

pub struct Colors {
    /// The rows that give red, green and blue of (Y, U, V, 1), each from 0 to 1. Nothing if the samples are colours.
    pub from_yuv: Option<[[f32; 4]; 3]>,
    pub is_linear: bool,
    /// The rows of the change of primaries, in linear light. Nothing if the colours stay as they are.
    pub gamut: Option<[[f32; 3]; 3]>,
}

impl Colors {
    pub fn new(picture: &Picture, is_yuv: bool) -> Self {
        let target = match picture.color_space {
            ColorSpace::Srgb => Primaries::Bt709,
            ColorSpace::DisplayP3 => Primaries::Smpte432,
        };
        let gamut = if picture.primaries == target {
            picture.is_linear.then_some(IDENTITY)
        } else {
            let matrix = profile(picture.primaries).transform_matrix(&profile(target));
            Some(matrix.v.map(|row| row.map(|value| value as f32)))
        };
        Self { from_yuv: is_yuv.then(|| from_yuv(picture)), is_linear: picture.is_linear, gamut }
    }

    /// Converts the first three channels of each.
    pub fn apply(&self, colors: &mut [[f32; 4]]) {
        if let Some(rows) = self.from_yuv {
            for [y, u, v, _] in colors.iter_mut() {
                [*y, *u, *v] =
                    rows.map(|row| (row[0] * *y + row[1] * *u + row[2] * *v + row[3]).clamp(0.0, 1.0));
            }
        }
        let Some(rows) = self.gamut else { return };
        for [r, g, b, _] in colors {
            let rgb = if self.is_linear { [*r, *g, *b] } else { Srgb::to_linear_srgb([*r, *g, *b]) };
            let linear = rows.map(|row| row[0] * rgb[0] + row[1] * rgb[1] + row[2] * rgb[2]);
            [*r, *g, *b] = Srgb::from_linear_srgb(linear);
        }
    }
}

/// The inverse of the equations in ITU-T H.273, 8.3.
fn from_yuv(&Picture { matrix, full_range, bits, .. }: &Picture) -> [[f32; 4]; 3] {
    let weighted = |red: f32, blue: f32| {
        let (from_v, from_u, green) = (2.0 * (1.0 - red), 2.0 * (1.0 - blue), 1.0 - red - blue);
        [[1.0, 0.0, from_v], [1.0, -from_u * blue / green, -from_v * red / green], [1.0, from_u, 0.0]]
    };
    // What a sample holds for 0, and how much more for 1.
    let (most, step) = (((1 << bits) - 1) as f32, (1 << (bits - 8)) as f32);
    let luma = if full_range { (0.0, most) } else { (16.0 * step, 219.0 * step) };
    let chroma = (128.0 * step, if full_range { most } else { 224.0 * step });
    let (rows, ranges) = match matrix {
        // The planes are green, blue and red.
        Matrix::Rgb => ([IDENTITY[2], IDENTITY[0], IDENTITY[1]], [luma; 3]),
        Matrix::Bt709 => (weighted(0.2126, 0.0722), [luma, chroma, chroma]),
        Matrix::Bt470bg | Matrix::Smpte170m => (weighted(0.299, 0.114), [luma, chroma, chroma]),
        Matrix::Bt2020Ncl => (weighted(0.2627, 0.0593), [luma, chroma, chroma]),
    };
    rows.map(|row| {
        let [y, u, v] = [0, 1, 2].map(|at| row[at] * most / ranges[at].1);
        [y, u, v, -(y * ranges[0].0 + u * ranges[1].0 + v * ranges[2].0) / most]
    })
}

fn profile(primaries: Primaries) -> ColorProfile {
    ColorProfile::new_from_cicp(CicpProfile {
        color_primaries: match primaries {
            Primaries::Bt709 => CicpColorPrimaries::Bt709,
            Primaries::Bt470bg => CicpColorPrimaries::Bt470Bg,
            Primaries::Smpte170m => CicpColorPrimaries::Bt601,
            Primaries::Bt2020 => CicpColorPrimaries::Bt2020,
            Primaries::Smpte432 => CicpColorPrimaries::Smpte432,
        },
        transfer_characteristics: TransferCharacteristics::Linear,
        matrix_coefficients: MatrixCoefficients::Identity,
        full_range: true,
    })
}
