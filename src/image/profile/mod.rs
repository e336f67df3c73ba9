//! What a file says of its colours, and their conversion to sRGB. Where standards leave a choice, it is Chromium's.

pub mod matrix;
mod table;

use color::{ColorSpace as _, Srgb};
use moxcms::{
    Chromaticity, CicpColorPrimaries, ColorPrimaries, ColorProfile, DataColorSpace, MatrixCoefficients,
    ToneReprCurve,
};

use self::table::Table;
use super::encoding::{PixelFormat, unorm};
use super::pixels::Pixels;

pub enum Profile {
    Icc(Box<ColorProfile>),
    /// The code points of ITU-T H.273.
    Cicp { primaries: u8, transfer: u8 },
    /// The power that makes each channel linear, and the x and y of white, red, green and blue if not sRGB's.
    Gamma { powers: [f32; 3], chromaticities: Option<[[f32; 2]; 4]> },
}

const PQ: u8 = 16;
const HLG: u8 = 18;

pub fn display_p3() -> Result<Vec<u8>, String> {
    ColorProfile::new_display_p3().encode().map_err(|error| error.to_string())
}

impl Profile {
    /// Nothing if it is damaged, which does not keep a browser from showing the picture.
    pub fn icc(bytes: &[u8]) -> Option<Self> {
        let profile = ColorProfile::new_from_slice(bytes).ok()?;
        let is_of_rgb = |matrix| matrix == MatrixCoefficients::Identity;
        let cicp = profile.cicp.filter(|cicp| cicp.full_range && is_of_rgb(cicp.matrix_coefficients));
        let cicp = cicp.and_then(|cicp| Self::cicp(cicp.color_primaries as u8, cicp.transfer_characteristics as u8));
        Some(cicp.unwrap_or(Self::Icc(Box::new(profile))))
    }

    /// Nothing if either code is unknown.
    pub fn cicp(primaries: u8, transfer: u8) -> Option<Self> {
        let is_known = matches!(transfer, PQ | HLG) || curve_of(transfer).is_some();
        (is_known && primaries_of(primaries).is_some()).then_some(Self::Cicp { primaries, transfer })
    }

    /// Converts straight RGBA pixels to sRGB, or tags them as Display P3. A profile for other channels than
    /// the file has is ignored, except that one for RGB also serves grey.
    pub fn apply(self, pixels: &mut Pixels, is_grey: bool) -> Result<(), String> {
        let profile = match self {
            Self::Cicp { transfer: transfer @ (PQ | HLG), .. } => {
                let name = if transfer == PQ { "PQ" } else { "HLG" };
                return Err(format!(
                    "its colours are HDR ({name}), and tone mapping is not supported. With \
                     colorSpaceConversion: 'none', createImageBitmap gives the values as they are stored"
                ));
            }
            Self::Cicp { primaries, transfer } => {
                let Some(curve) = curve_of(transfer) else { return Ok(()) };
                matrix_profile([&curve; 3].map(Clone::clone), primaries_of(primaries))
            }
            Self::Gamma { powers, chromaticities } => {
                let primaries = chromaticities.map(|points| {
                    let [white, red, green, blue] = points.map(|[x, y]| Chromaticity::new(x, y));
                    (white, ColorPrimaries { red, green, blue })
                });
                matrix_profile(powers.map(power), primaries)
            }
            Self::Icc(profile) => match (profile.color_space, &profile.gray_trc) {
                (DataColorSpace::Gray, Some(curve)) if is_grey => {
                    matrix_profile([curve; 3].map(Clone::clone), None)
                }
                (DataColorSpace::Rgb, _) => *profile,
                _ => return Ok(()),
            },
        };
        match Table::of(&profile, 3).filter(|_| !has_plain_curves(&profile)) {
            Some(table) => {
                let most = ((1 << bits_of(pixels)) - 1) as f32;
                recolor(pixels, |rgb| table.to_linear_srgb(&rgb.map(|value| value as f32 / most)));
            }
            None => matrix::apply(&profile, pixels),
        }
        Ok(())
    }
}

/// Turns CMYK pixels, in which 255 is no ink, into RGB.
pub fn convert_inks(bytes: &mut Vec<u8>, profile: Option<&Profile>) {
    let table = match profile {
        Some(Profile::Icc(profile)) if profile.color_space == DataColorSpace::Cmyk => Table::of(profile, 4),
        _ => None,
    };
    let count = bytes.len() / 4;
    for index in 0..count {
        let pixel = [0, 1, 2, 3].map(|ink| bytes[4 * index + ink]);
        let rgb = match &table {
            Some(table) => {
                let inks = pixel.map(|value| 1.0 - f32::from(value) / 255.0);
                Srgb::from_linear_srgb(table.to_linear_srgb(&inks)).map(|value| unorm(value, 8) as u8)
            }
            None => [0, 1, 2].map(|ink| (u16::from(pixel[ink]) * u16::from(pixel[3]) / 255) as u8),
        };
        bytes[3 * index..][..3].copy_from_slice(&rgb);
    }
    bytes.truncate(3 * count);
}

/// Whether it has a matrix and one formula for all its curves, which Chromium then prefers to its table.
fn has_plain_curves(profile: &ColorProfile) -> bool {
    let is_formula = !matches!(&profile.red_trc, Some(ToneReprCurve::Lut(points)) if points.len() > 1);
    let are_equal = profile.red_trc == profile.green_trc && profile.red_trc == profile.blue_trc;
    profile.is_matrix_shaper() && is_formula && are_equal
}

fn power(exponent: f32) -> ToneReprCurve {
    ToneReprCurve::Parametric(vec![exponent])
}

fn curve_of(transfer: u8) -> Option<ToneReprCurve> {
    let formula = |terms: [f32; 5]| Some(ToneReprCurve::Parametric(terms.to_vec()));
    match transfer {
        // The curves of video cameras, as BT.1886 has a display show them.
        1 | 6 | 11 | 14 | 15 => Some(power(2.4)),
        4 => Some(power(2.2)),
        5 => Some(power(2.8)),
        7 => formula([1.0 / 0.45, 1.0 / 1.1115, 0.1115 / 1.1115, 0.25, 0.0913]),
        8 => Some(power(1.0)),
        13 => ColorProfile::new_srgb().red_trc,
        17 => formula([2.6, (52.37_f32 / 48.0).powf(1.0 / 2.6), 0.0, 0.0, 0.0]),
        _ => None,
    }
}

fn primaries_of(code: u8) -> Option<(Chromaticity, ColorPrimaries)> {
    let (x, y) = match code {
        4 | 8 => (0.310, 0.316),
        10 => (1.0 / 3.0, 1.0 / 3.0),
        11 => (0.314, 0.351),
        _ => (0.3127, 0.329),
    };
    Some((Chromaticity::new(x, y), CicpColorPrimaries::try_from(code).ok()?.try_into().ok()?))
}

/// Primaries that are missing, or span no colours, are those of sRGB.
fn matrix_profile(curves: [ToneReprCurve; 3], primaries: Option<(Chromaticity, ColorPrimaries)>) -> ColorProfile {
    let mut profile = ColorProfile::new_srgb();
    if let Some((white, primaries)) = primaries {
        profile.update_rgb_colorimetry(white.to_xyyb(), primaries);
        if !profile.profile_volume().is_some_and(f32::is_normal) {
            profile = ColorProfile::new_srgb();
        }
    }
    [profile.red_trc, profile.green_trc, profile.blue_trc] = curves.map(Some);
    profile
}

fn bits_of(pixels: &Pixels) -> u32 {
    if pixels.encoding.format == PixelFormat::Rgba16unorm { 16 } else { 8 }
}

/// Replaces each pixel's colour with the one that `to_linear_srgb` gives for its stored values.
fn recolor(pixels: &mut Pixels, to_linear_srgb: impl Fn([usize; 3]) -> [f32; 3]) {
    let bits = bits_of(pixels);
    let convert = |rgb| Srgb::from_linear_srgb(to_linear_srgb(rgb)).map(|value| unorm(value, bits));
    if bits == 8 {
        for [r, g, b, _] in pixels.bytes.as_chunks_mut().0 {
            [*r, *g, *b] = convert([*r, *g, *b].map(usize::from)).map(|value| value as u8);
        }
    } else {
        for [r, g, b, _] in pixels.bytes.as_chunks_mut().0.as_chunks_mut().0 {
            let rgb = [*r, *g, *b].map(|pair| u16::from_ne_bytes(pair).into());
            [*r, *g, *b] = convert(rgb).map(|value| (value as u16).to_ne_bytes());
        }
    }
}
