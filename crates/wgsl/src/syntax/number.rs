//! Numeric literals: <https://www.w3.org/TR/WGSL/#numeric-literals>.

use crate::eval::{self, Outcome, Value};
use crate::types::Scalar;

/// The parts of the longest literal that some text starts with, as lengths from its start.
struct Shape {
    hex: bool,
    float: bool,
    mantissa: usize,
    exponent: usize,
    suffix: Option<Scalar>,
}

fn shape(text: &[u8]) -> Shape {
    let hex = match text {
        [b'0', b'x' | b'X', b'.', digit, ..] | [b'0', b'x' | b'X', digit, ..] => digit.is_ascii_hexdigit(),
        _ => false,
    };
    let digits = |from: usize, hex: bool| {
        from + text[from..].iter().take_while(|c| c.is_ascii_digit() || hex && c.is_ascii_hexdigit()).count()
    };
    let whole = digits(if hex { 2 } else { 0 }, hex);
    let mantissa = if text.get(whole) == Some(&b'.') { digits(whole + 1, hex) } else { whole };
    let marker = if hex { b'p' } else { b'e' };
    let exponent = match text[mantissa..] {
        [e, b'+' | b'-', b'0'..=b'9', ..] | [e, b'0'..=b'9', ..] if e.to_ascii_lowercase() == marker => {
            digits(mantissa + 2, false)
        }
        _ => mantissa,
    };
    let float = exponent > whole;
    let suffix = match text.get(exponent) {
        Some(b'i') if !float => Some(Scalar::I32),
        Some(b'u') if !float => Some(Scalar::U32),
        Some(b'f') if !hex || exponent > mantissa => Some(Scalar::F32),
        Some(b'h') if !hex || exponent > mantissa => Some(Scalar::F16),
        _ => None,
    };
    Shape { hex, float, mantissa, exponent, suffix }
}

/// The length of the literal that `text` starts with.
pub fn length(text: &[u8]) -> usize {
    let shape = shape(text);
    shape.exponent + usize::from(shape.suffix.is_some())
}

pub fn parse(text: &str) -> Outcome<(Scalar, Value)> {
    let Shape { hex, float, mantissa, exponent, suffix } = shape(text.as_bytes());
    if !hex && !float && mantissa > 1 && text.starts_with('0') {
        return Err("an integer literal must not start with 0".into());
    }
    let scalar = suffix.unwrap_or(if float { Scalar::AbstractFloat } else { Scalar::AbstractInt });
    let unfit = || format!("{text} cannot be represented as '{scalar}'");
    let digits = &text[if hex { 2 } else { 0 }..mantissa];
    if scalar.is_integer() {
        let value = i64::from_str_radix(digits, if hex { 16 } else { 10 }).map_err(|_| unfit())?;
        return Ok((scalar, eval::convert_scalar(&Value::Int(value), Scalar::AbstractInt, scalar)?));
    }
    let (value, exact) = match hex {
        true => hex_float(digits, text.get(mantissa + 1..exponent).unwrap_or("0")),
        false => (text[..exponent].parse().map_err(|_| unfit())?, false),
    };
    let rounded =
        eval::convert_scalar(&Value::Float(value), Scalar::AbstractFloat, scalar).map_err(|_| unfit())?;
    if hex && suffix.is_some() && !(exact && rounded.float() == value) {
        return Err(format!("{text} cannot be represented exactly as '{scalar}'"));
    }
    Ok((scalar, rounded))
}

/// The nearest `f64`, and whether it is the literal's exact value.
fn hex_float(digits: &str, exponent: &str) -> (f64, bool) {
    let saturated = if exponent.starts_with('-') { i32::MIN } else { i32::MAX };
    let mut power = i64::from(exponent.parse().unwrap_or(saturated));
    let (mut bits, mut lost, mut in_fraction) = (0u64, false, false);
    for digit in digits.chars().map(|c| c.to_digit(16)) {
        match digit {
            None => in_fraction = true,
            Some(digit) if bits >> 60 == 0 => {
                bits = bits << 4 | u64::from(digit);
                power -= 4 * i64::from(in_fraction);
            }
            Some(digit) => {
                lost |= digit != 0;
                power += 4 * i64::from(!in_fraction);
            }
        }
    }
    let value = eval::scale(bits as f64, power);
    (value, !lost && eval::scale(value, -power) as u64 == bits)
}
