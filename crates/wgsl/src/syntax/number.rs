//! Numeric literals: <https://www.w3.org/TR/WGSL/#numeric-literals>.

use crate::eval::{self, Outcome, Value};
use crate::types::Scalar;

/// The parts of the longest literal that some text starts with.
struct Shape {
    hex: bool,
    float: bool,
    mantissa_end: usize,
    exponent_end: usize,
    suffix: Option<Scalar>,
}

fn shape(text: &[u8]) -> Shape {
    let hex = match text {
        [b'0', b'x' | b'X', b'.', digit, ..] | [b'0', b'x' | b'X', digit, ..] => digit.is_ascii_hexdigit(),
        _ => false,
    };
    let skip_digits = |from: usize, hex: bool| {
        from + text[from..].iter().take_while(|c| c.is_ascii_digit() || hex && c.is_ascii_hexdigit()).count()
    };
    let whole_end = skip_digits(if hex { 2 } else { 0 }, hex);
    let mantissa_end =
        if text.get(whole_end) == Some(&b'.') { skip_digits(whole_end + 1, hex) } else { whole_end };
    let marker = if hex { b'p' } else { b'e' };
    let exponent_end = match text[mantissa_end..] {
        [e, b'+' | b'-', b'0'..=b'9', ..] | [e, b'0'..=b'9', ..] if e.to_ascii_lowercase() == marker => {
            skip_digits(mantissa_end + 2, false)
        }
        _ => mantissa_end,
    };
    let float = exponent_end > whole_end;
    let suffix = match text.get(exponent_end) {
        Some(b'i') if !float => Some(Scalar::I32),
        Some(b'u') if !float => Some(Scalar::U32),
        Some(b'f') if !hex || exponent_end > mantissa_end => Some(Scalar::F32),
        Some(b'h') if !hex || exponent_end > mantissa_end => Some(Scalar::F16),
        _ => None,
    };
    Shape { hex, float, mantissa_end, exponent_end, suffix }
}

/// The length of the literal that `text` starts with.
pub fn length(text: &[u8]) -> usize {
    let shape = shape(text);
    shape.exponent_end + usize::from(shape.suffix.is_some())
}

pub fn parse(text: &str) -> Outcome<(Scalar, Value)> {
    let Shape { hex, float, mantissa_end, exponent_end, suffix } = shape(text.as_bytes());
    if !hex && !float && mantissa_end > 1 && text.starts_with('0') {
        return Err("an integer literal must not start with 0".into());
    }
    let scalar = suffix.unwrap_or(if float { Scalar::AbstractFloat } else { Scalar::AbstractInt });
    let unfit = || format!("{text} cannot be represented as '{scalar}'");
    let digits = &text[if hex { 2 } else { 0 }..mantissa_end];
    if scalar.is_integer() {
        let value = i64::from_str_radix(digits, if hex { 16 } else { 10 }).map_err(|_| unfit())?;
        return Ok((scalar, eval::convert_scalar(&Value::Int(value), Scalar::AbstractInt, scalar)?));
    }
    let (value, exact) = match hex {
        true => hex_float(digits, text.get(mantissa_end + 1..exponent_end).unwrap_or("0")),
        false => (text[..exponent_end].parse().map_err(|_| unfit())?, false),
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
