//! ICC profiles that give colours by a look-up table, as those of printers do.
//!
//! moxcms's own transforms sample the table again on a coarser grid of clipped sRGB, so they miss near the
//! gamut's edge. This evaluates it for each pixel.

use color::{ColorSpace as _, Lab, XyzD50};
use moxcms::{ColorProfile, DataColorSpace, LutStore, LutWarehouse, ToneCurveEvaluator, ToneReprCurve};

type Curve = Box<dyn ToneCurveEvaluator + Send + Sync>;

/// The steps of an `A2B` tag, in their order. Any may be empty.
#[derive(Default)]
pub struct Table {
    input_curves: Vec<Curve>,
    /// The points along each input. The last input varies fastest in `grid`.
    sides: Vec<usize>,
    grid: Vec<[f32; 3]>,
    matrix_curves: Vec<Curve>,
    /// Each row ends with its offset.
    matrix: Option<[[f32; 4]; 3]>,
    output_curves: Vec<Curve>,
    is_lab: bool,
}

impl Table {
    /// Nothing if the profile has no sound table for that many channels.
    pub fn of(profile: &ColorProfile, channels: usize) -> Option<Self> {
        let tag = profile.lut_a_to_b_perceptual.as_ref().or(profile.lut_a_to_b_colorimetric.as_ref())?;
        let is_lab = profile.pcs == DataColorSpace::Lab;
        let (table, inputs, outputs) = match tag {
            LutWarehouse::Lut(tag) => {
                let table = Self {
                    input_curves: sampled_curves(&tag.input_table, tag.num_input_table_entries)?,
                    sides: vec![tag.num_clut_grid_points.into(); channels],
                    grid: grid_of(&tag.clut_table),
                    output_curves: sampled_curves(&tag.output_table, tag.num_output_table_entries)?,
                    is_lab,
                    ..Self::default()
                };
                (table, tag.num_input_channels, tag.num_output_channels)
            }
            LutWarehouse::Multidimensional(tag) => {
                // A tag's XYZ goes up to almost 2. Chromium allows for that only in the matrix.
                let scale = if is_lab { 1.0 } else { 65535.0 / 32768.0 };
                let row = |row: usize| {
                    let [x, y, z] = tag.matrix.v[row];
                    [x, y, z, tag.bias.v[row]].map(|value| value as f32 * scale)
                };
                let sides = tag.grid_points.iter().take(if tag.clut.is_some() { channels } else { 0 });
                let table = Self {
                    input_curves: curves(&tag.a_curves)?,
                    sides: sides.map(|&side| side.into()).collect(),
                    grid: tag.clut.as_ref().map(grid_of).unwrap_or_default(),
                    matrix_curves: curves(&tag.m_curves)?,
                    matrix: (!tag.m_curves.is_empty()).then(|| [0, 1, 2].map(row)),
                    output_curves: curves(&tag.b_curves)?,
                    is_lab,
                };
                (table, tag.num_input_channels, tag.num_output_channels)
            }
        };
        let is_whole = match &table.sides[..] {
            [] => channels == 3,
            sides => sides.iter().all(|&side| side > 1) && table.grid.len() == sides.iter().product(),
        };
        (is_whole && usize::from(inputs) == channels && outputs == 3).then_some(table)
    }

    /// A fourth input is 0.
    pub fn to_linear_srgb(&self, [first, second, third]: [f32; 3]) -> [f32; 3] {
        let mut input = [first, second, third, 0.0];
        bend(&self.input_curves, &mut input);
        let mut color =
            if self.sides.is_empty() { [input[0], input[1], input[2]] } else { self.look_up(input) };
        bend(&self.matrix_curves, &mut color);
        if let Some(matrix) = self.matrix {
            color = matrix.map(|[x, y, z, offset]| x * color[0] + y * color[1] + z * color[2] + offset);
        }
        bend(&self.output_curves, &mut color);
        if self.is_lab {
            Lab::to_linear_srgb([color[0] * 100.0, color[1] * 255.0 - 128.0, color[2] * 255.0 - 128.0])
        } else {
            XyzD50::to_linear_srgb(color)
        }
    }

    /// Blends the corners of the grid's cell that holds `input`.
    fn look_up(&self, input: [f32; 4]) -> [f32; 3] {
        let mut corners = [(0, 1.0); 16];
        for (axis, (&side, value)) in self.sides.iter().zip(input).enumerate() {
            let place = value.clamp(0.0, 1.0) * (side - 1) as f32;
            let low = (place as usize).min(side - 2);
            let share = place - low as f32;
            for corner in 0..1 << axis {
                let (index, weight) = corners[corner];
                corners[corner] = (index * side + low, weight * (1.0 - share));
                corners[corner + (1 << axis)] = (index * side + low + 1, weight * share);
            }
        }
        corners[..1 << self.sides.len()].iter().fold([0.0; 3], |sum, &(index, weight)| {
            [0, 1, 2].map(|channel| sum[channel] + self.grid[index][channel] * weight)
        })
    }
}

fn bend(curves: &[Curve], values: &mut [f32]) {
    for (value, curve) in values.iter_mut().zip(curves) {
        *value = curve.evaluate_value(value.clamp(0.0, 1.0));
    }
}

fn curves(curves: &[ToneReprCurve]) -> Option<Vec<Curve>> {
    curves.iter().map(|curve| super::exact(curve).make_linear_evaluator().ok()).collect()
}

fn sampled_curves(store: &LutStore, length: u16) -> Option<Vec<Curve>> {
    let samples = widen(store);
    let each = samples.chunks((length > 1).then_some(length.into())?);
    curves(&each.map(|points| ToneReprCurve::Lut(points.to_vec())).collect::<Vec<_>>())
}

fn grid_of(store: &LutStore) -> Vec<[f32; 3]> {
    widen(store).as_chunks().0.iter().map(|point| point.map(|value| f32::from(value) / 65535.0)).collect()
}

fn widen(store: &LutStore) -> Vec<u16> {
    match store {
        LutStore::Store8(values) => values.iter().map(|&value| u16::from(value) * 257).collect(),
        LutStore::Store16(values) => values.clone(),
    }
}
