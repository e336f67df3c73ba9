//! Rounding and conversions: <https://www.w3.org/TR/WGSL/#floating-point-conversion>.

use half::f16;

use super::{Outcome, Value};
use crate::types::{Scalar, Type};

/// Rounds to the nearest value of a floating-point type; overflow and NaN are errors.
pub fn round(value: f64, scalar: Scalar) -> Outcome<f64> {
    let rounded = match scalar {
        Scalar::F32 => f64::from(value as f32),
        Scalar::F16 => f16::from_f64(value).to_f64(),
        _ => value,
    };
    match value {
        _ if rounded.is_finite() => Ok(rounded),
        _ if value.is_nan() => Err("the result is not a number".into()),
        _ => Err(format!("the result is too large for '{scalar}'")),
    }
}

/// Keeps the low bits that an integer type has.
pub fn wrap(value: i64, scalar: Scalar) -> i64 {
    match scalar {
        Scalar::I32 => i64::from(value as i32),
        Scalar::U32 => i64::from(value as u32),
        _ => value,
    }
}

/// `value` × 2^`power`.
pub fn scale(value: f64, power: i64) -> f64 {
    libm::scalbn(value, power.clamp(-5000, 5000) as i32)
}

pub fn convert_scalar(value: &Value, from: Scalar, to: Scalar) -> Outcome<Value> {
    match to {
        Scalar::Bool => Ok(Value::Bool(value.bool())),
        _ if to.is_float() => to_float(value.float(), to).map(Value::Float),
        _ if from.is_float() => Ok(Value::Int(saturate(value.int(), from, to))),
        _ => integer_to_integer(value.int(), from, to).map(Value::Int),
    }
}

/// Unlike [`round`], this refuses even a number that would round down to the largest of the type.
fn to_float(value: f64, to: Scalar) -> Outcome<f64> {
    let largest = match to {
        Scalar::F32 => f64::from(f32::MAX),
        Scalar::F16 => f16::MAX.to_f64(),
        _ => f64::MAX,
    };
    if value.abs() <= largest {
        round(value, to)
    } else {
        Err(format!("{value:e} cannot be represented as '{to}'"))
    }
}

/// The integer of type `to` nearest to `truncated` that is also exact in the floating-point type `from`.
fn saturate(truncated: i64, from: Scalar, to: Scalar) -> i64 {
    let (low, high) = match (from, to) {
        (Scalar::F32, Scalar::I32) => (i32::MIN.into(), (1 << 31) - (1 << 7)),
        (Scalar::F32, _) => (0, (1 << 32) - (1 << 8)),
        (_, Scalar::I32) => (i32::MIN.into(), i32::MAX.into()),
        _ => (0, u32::MAX.into()),
    };
    truncated.clamp(low, high)
}

/// A concrete integer keeps its bits, and an abstract one must keep its value.
fn integer_to_integer(value: i64, from: Scalar, to: Scalar) -> Outcome<i64> {
    let wrapped = wrap(value, to);
    if from == Scalar::AbstractInt && wrapped != value {
        return Err(format!("{value} cannot be represented as '{to}'"));
    }
    Ok(wrapped)
}

pub fn convert(value: &Value, from: &Type, to: &Type) -> Outcome<Value> {
    match (value, from, to) {
        (_, Type::Scalar(from), Type::Scalar(to)) => convert_scalar(value, *from, *to),
        (Value::List(parts), ..) => {
            parts.iter().enumerate().map(|(at, part)| convert(part, &from.part(at), &to.part(at))).collect()
        }
        _ => Ok(Value::Zero),
    }
}

pub fn bitcast(value: &Value, from: Scalar, to: &Type) -> Outcome<Value> {
    let mut bytes = Vec::new();
    for part in value.parts() {
        match from {
            Scalar::F16 => bytes.extend(f16::from_f64(part.float()).to_le_bytes()),
            Scalar::F32 => bytes.extend((part.float() as f32).to_le_bytes()),
            _ => bytes.extend((part.int() as u32).to_le_bytes()),
        }
    }
    let (width, scalar) = to.width_and_scalar().unwrap_or((1, Scalar::U32));
    let part_bytes = bytes.len() / usize::from(width);
    let part = |chunk| from_le_bytes(chunk, scalar);
    if width == 1 { part(&bytes) } else { bytes.chunks(part_bytes).map(part).collect() }
}

fn from_le_bytes(bytes: &[u8], scalar: Scalar) -> Outcome<Value> {
    let bits = bytes.iter().rev().fold(0, |bits, &byte| (bits << 8) | u32::from(byte));
    let float = match scalar {
        Scalar::F16 => f16::from_bits(bits as u16).to_f64(),
        Scalar::F32 => f64::from(f32::from_bits(bits)),
        _ => return Ok(Value::Int(wrap(bits.into(), scalar))),
    };
    if float.is_finite() {
        Ok(Value::Float(float))
    } else {
        Err(format!("the bits {bits:#x} are not a finite '{scalar}'"))
    }
}
