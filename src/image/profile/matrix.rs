//! Profiles of the kind that cameras and editors embed: three curves and a matrix.
//!
//! Golden images are read through this too, so its results must not change.

use color::{ColorSpace as _, Srgb};
use moxcms::ColorProfile;

use crate::image::encoding::ColorSpace;
use crate::image::pixels::Pixels;

/// Copies of one profile differ by their rounding. This is about half of an 8-bit step.
const SAME: f32 = 0.002;

/// Tags straight RGBA pixels with the profile's colour space if it is sRGB or Display P3, and converts
/// them to sRGB otherwise. A profile that is damaged or of another kind is ignored.
pub fn apply(profile: &ColorProfile, pixels: &mut Pixels) {
    if !profile.is_matrix_shaper() {
        return;
    }
    let bits = super::bits_of(pixels);
    let level = |index: usize| index as f32 / ((1 << bits) - 1) as f32;
    let curves = [&profile.red_trc, &profile.green_trc, &profile.blue_trc].map(|curve| {
        let curve = curve.as_ref()?.make_linear_evaluator().ok()?;
        Some((0..1 << bits).map(|index| curve.evaluate_value(level(index))).collect::<Vec<f32>>())
    });
    let [Some(red), Some(green), Some(blue)] = curves else { return };

    let has_srgb_curves = (0..1 << bits).all(|index| {
        let [expected, ..] = Srgb::to_linear_srgb([level(index), 0.0, 0.0]);
        [&red, &green, &blue].iter().all(|curve| (curve[index] - expected).abs() < SAME)
    });
    let matrix_to = |target| profile.transform_matrix(&target).v.map(|row| row.map(|value| value as f32));
    let is_identity = |matrix: [[f32; 3]; 3]| {
        (0..3).all(|row| (0..3).all(|column| (matrix[row][column] - f32::from(row == column)).abs() < SAME))
    };
    let matrix = matrix_to(ColorProfile::new_srgb());
    if has_srgb_curves && is_identity(matrix) {
        return;
    }
    if has_srgb_curves && is_identity(matrix_to(ColorProfile::new_display_p3())) {
        pixels.encoding.color_space = ColorSpace::DisplayP3;
        return;
    }

    super::recolor(pixels, |[r, g, b]| {
        matrix.map(|row| row[0] * red[r] + row[1] * green[g] + row[2] * blue[b])
    });
}
