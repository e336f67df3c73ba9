//! Profiles of the kind that cameras and editors embed: three curves and a matrix.
//!
//! Golden images are read through this too, so its results must not change.

use color::{ColorSpace as _, Srgb};
use moxcms::ColorProfile;

use super::{bits_of, recolor};
use crate::image::encoding::ColorSpace;
use crate::image::pixels::Pixels;

/// Copies of one profile differ by their rounding. This is about half of an 8-bit step.
const SAME: f32 = 0.002;

pub struct Conversion {
    /// For each channel, the linear value of each level.
    pub curves: [Vec<f32>; 3],
    matrix: [[f32; 3]; 3],
    /// The profile's colour space, if pixels can be tagged with it.
    same_as: Option<ColorSpace>,
}

impl Conversion {
    /// Nothing if the profile is damaged or of another kind.
    pub fn new(profile: &ColorProfile, pixels: &Pixels) -> Option<Self> {
        if !profile.is_matrix_shaper() {
            return None;
        }
        let bits = bits_of(pixels);
        let level = |index: usize| index as f32 / ((1 << bits) - 1) as f32;
        let [red, green, blue] = [&profile.red_trc, &profile.green_trc, &profile.blue_trc].map(|curve| {
            let curve = curve.as_ref()?.make_linear_evaluator().ok()?;
            Some((0..1 << bits).map(|index| curve.evaluate_value(level(index))).collect::<Vec<f32>>())
        });
        let curves = [red?, green?, blue?];

        let has_srgb_curves = (0..1 << bits).all(|index| {
            let [expected, ..] = Srgb::to_linear_srgb([level(index), 0.0, 0.0]);
            curves.iter().all(|curve| (curve[index] - expected).abs() < SAME)
        });
        let matrix_to = |target| profile.transform_matrix(&target).v.map(|row| row.map(|value| value as f32));
        let is_identity = |matrix: [[f32; 3]; 3]| {
            (0..3)
                .all(|row| (0..3).all(|column| (matrix[row][column] - f32::from(row == column)).abs() < SAME))
        };
        let matrix = matrix_to(ColorProfile::new_srgb());
        let same_as = match has_srgb_curves {
            true if is_identity(matrix) => Some(ColorSpace::Srgb),
            true if is_identity(matrix_to(ColorProfile::new_display_p3())) => Some(ColorSpace::DisplayP3),
            _ => None,
        };
        Some(Self { curves, matrix, same_as })
    }

    /// Tags straight RGBA pixels with the profile's colour space if it is sRGB or Display P3, and converts
    /// them to sRGB otherwise.
    pub fn apply(&self, pixels: &mut Pixels) {
        let [red, green, blue] = &self.curves;
        match self.same_as {
            Some(color_space) => pixels.encoding.color_space = color_space,
            None => recolor(pixels, |[r, g, b]| {
                self.matrix.map(|row| row[0] * red[r] + row[1] * green[g] + row[2] * blue[b])
            }),
        }
    }
}
