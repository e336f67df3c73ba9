//! What a file says of its colours, and their conversion to sRGB. Where standards leave a choice, it is Chromium's.

pub mod matrix;
mod srgb_byte;
mod table;

use color::{ColorSpace as _, Srgb};
use moxcms::{
    Chromaticity, CicpColorPrimaries, ColorPrimaries, ColorProfile, DataColorSpace, MatrixCoefficients,
    ToneReprCurve, Xyzd,
};

use self::matrix::Conversion;
use self::table::Table;
use super::encoding::{PixelFormat, unorm};
use super::pixels::Pixels;

pub enum Profile {
    Icc(Box<ColorProfile>),
    /// That of a CMYK file.
    Inks(Table),
    /// The code points of ITU-T H.273.
    Cicp {
        primaries: u8,
        transfer: u8,
    },
    /// The power that makes colours linear, and the x and y of white, red, green and blue if not sRGB's.
    Gamma {
        exponent: f32,
        chromaticities: Option<[[f32; 2]; 4]>,
    },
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
        let cicp =
            cicp.and_then(|cicp| Self::cicp(cicp.color_primaries as u8, cicp.transfer_characteristics as u8));
        Some(cicp.unwrap_or(Self::Icc(Box::new(profile))))
    }

    pub fn icc_of_inks(bytes: &[u8]) -> Option<Self> {
        let profile = ColorProfile::new_from_slice(bytes).ok()?;
        Table::of(&profile, 4).filter(|_| profile.color_space == DataColorSpace::Cmyk).map(Self::Inks)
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
                curve_of(transfer).and_then(|curve| matrix_profile(curve, primaries_of(primaries)))
            }
            Self::Gamma { exponent, chromaticities } => {
                let primaries = chromaticities.map(|points| points.map(|[x, y]| Chromaticity::new(x, y)));
                matrix_profile(power(exponent), primaries)
            }
            Self::Icc(profile) => match profile.color_space {
                DataColorSpace::Gray if is_grey && profile.pcs == DataColorSpace::Xyz => {
                    profile.gray_trc.and_then(|curve| matrix_profile(curve, None))
                }
                DataColorSpace::Rgb => Some(*profile),
                _ => None,
            },
            // Chromium mixes the black into the other inks first, as a decoder does to make RGB.
            Self::Inks(table) => {
                recolor(pixels, |rgb| table.to_linear_srgb(rgb.map(|value| 1.0 - value as f32 / 255.0)));
                None
            }
        };
        if let Some(profile) = profile {
            convert_rgb(profile, pixels, is_grey);
        }
        Ok(())
    }
}

fn convert_rgb(mut profile: ColorProfile, pixels: &mut Pixels, is_grey: bool) {
    for curve in [&mut profile.red_trc, &mut profile.green_trc, &mut profile.blue_trc].into_iter().flatten() {
        *curve = exact(curve);
    }
    let (is_plain, is_deep) = (has_plain_curves(&profile), bits_of(pixels) == 16);
    if let Some(table) = Table::of(&profile, 3) {
        let most = if is_deep { 65535.0 } else { 255.0 };
        return recolor(pixels, |rgb| table.to_linear_srgb(rgb.map(|value| value as f32 / most)));
    }
    let Some(mut conversion) =
        Conversion::new(&profile, pixels).filter(|_| profile.pcs == DataColorSpace::Xyz)
    else {
        return;
    };
    // Chromium loses bits in two cases, which shows where a channel comes out near black.
    for curve in &mut conversion.curves {
        if is_deep && is_grey {
            *curve = (0..curve.len()).map(|level| curve[(level >> 8) * 257]).collect();
        } else if !is_deep && !is_plain {
            for value in curve {
                let [encoded, ..] = Srgb::from_linear_srgb([*value; 3]);
                [*value, ..] = Srgb::to_linear_srgb([unorm(encoded, 8) as f32 / 255.0; 3]);
            }
        }
    }
    conversion.apply(pixels);
}

/// moxcms evaluates a curve of one point, which is a gamma, by a rough power that is far out at 0.
fn exact(curve: &ToneReprCurve) -> ToneReprCurve {
    match curve {
        ToneReprCurve::Lut(points) if points.len() == 1 => power(f32::from(points[0]) / 256.0),
        _ => curve.clone(),
    }
}

/// Whether one formula gives all its curves. Chromium converts any others to that of sRGB first, in 8 bits.
fn has_plain_curves(profile: &ColorProfile) -> bool {
    let is_formula = !matches!(&profile.red_trc, Some(ToneReprCurve::Lut(points)) if points.len() > 1);
    let are_equal = profile.red_trc == profile.green_trc && profile.red_trc == profile.blue_trc;
    is_formula && are_equal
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

/// White, red, green and blue.
fn primaries_of(code: u8) -> Option<[Chromaticity; 4]> {
    let (x, y) = match code {
        4 | 8 => (0.310, 0.316),
        10 => (1.0 / 3.0, 1.0 / 3.0),
        11 => (0.314, 0.351),
        _ => (0.3127, 0.329),
    };
    let ColorPrimaries { red, green, blue } = CicpColorPrimaries::try_from(code).ok()?.try_into().ok()?;
    Some([Chromaticity::new(x, y), red, green, blue])
}

/// With no primaries, it has those of sRGB. Nothing if they span no colours.
fn matrix_profile(curve: ToneReprCurve, primaries: Option<[Chromaticity; 4]>) -> Option<ColorProfile> {
    let mut profile = ColorProfile::new_srgb();
    if let Some([white, red, green, blue]) = primaries {
        let xyz = |Chromaticity { x, y }| Xyzd::new(x.into(), y.into(), (1.0 - x - y).into());
        profile.update_rgb_colorimetry_triplet(white.to_xyyb(), xyz(red), xyz(green), xyz(blue));
    }
    [profile.red_trc, profile.green_trc, profile.blue_trc] = [curve.clone(), curve.clone(), curve].map(Some);
    profile.profile_volume().is_some_and(|volume| volume.abs() > 1e-6).then_some(profile)
}

fn bits_of(pixels: &Pixels) -> u32 {
    if pixels.encoding.format == PixelFormat::Rgba16unorm { 16 } else { 8 }
}

/// Replaces each pixel's colour with the one that `to_linear_srgb` gives for its stored values.
fn recolor(pixels: &mut Pixels, to_linear_srgb: impl Fn([usize; 3]) -> [f32; 3]) {
    if bits_of(pixels) == 8 {
        let encode = srgb_byte::encoder();
        for [r, g, b, _] in pixels.bytes.as_chunks_mut().0 {
            [*r, *g, *b] = to_linear_srgb([*r, *g, *b].map(usize::from)).map(&encode);
        }
    } else {
        let convert = |rgb| Srgb::from_linear_srgb(to_linear_srgb(rgb)).map(|value| unorm(value, 16));
        for [r, g, b, _] in pixels.bytes.as_chunks_mut().0.as_chunks_mut().0 {
            let rgb = [*r, *g, *b].map(|pair| u16::from_ne_bytes(pair).into());
            [*r, *g, *b] = convert(rgb).map(|value| (value as u16).to_ne_bytes());
        }
    }
}
