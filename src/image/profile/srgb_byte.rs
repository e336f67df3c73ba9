//! Linear light as a byte of sRGB, without a power for each channel of each pixel.

use std::sync::LazyLock;

use color::{ColorSpace as _, Srgb};

use crate::image::encoding::unorm;

const CELLS: usize = 1 << 14;

/// The byte of each part of the range from 0 to 1, if all of that part has the same.
static TABLE: LazyLock<Vec<Option<u8>>> = LazyLock::new(|| {
    let edges: Vec<_> = (0..=CELLS + 1).map(|edge| exact(edge as f32 / CELLS as f32)).collect();
    edges.windows(2).map(|pair| (pair[0] == pair[1]).then_some(pair[0])).collect()
});

fn exact(linear: f32) -> u8 {
    unorm(Srgb::from_linear_srgb([linear, 0.0, 0.0])[0], 8) as u8
}

/// It gives exactly what the formula does.
pub fn encoder() -> impl Fn(f32) -> u8 {
    let table = TABLE.as_slice();
    |linear| table[((linear * CELLS as f32) as usize).min(CELLS)].unwrap_or_else(|| exact(linear))
}

#[cfg(test)]
#[test]
fn the_table_agrees_with_the_formula() {
    let (encode, fine) = (encoder(), (0..=2.0_f32.to_bits()).step_by(997).map(f32::from_bits));
    for linear in fine.chain([-1.0, f32::NAN, f32::INFINITY]) {
        assert_eq!(encode(linear), exact(linear), "{linear}");
    }
}
