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
    if to == Scalar::Bool {
        return Ok(Value::Bool(value.bool()));
    }
    if to.is_float() {
        let largest = match to {
            Scalar::F32 => f64::from(f32::MAX),
            Scalar::F16 => f16::MAX.to_f64(),
            _ => f64::MAX,
        };
        return match value.float() {
            value if value.abs() <= largest => round(value, to).map(Value::Float),
            value => Err(format!("{value:e} cannot be represented as '{to}'")),
        };
    }
    if from.is_float() {
        // The result must also be exact in the type it came from.
        let (low, high) = match (from, to) {
            (Scalar::F32, Scalar::I32) => (i32::MIN.into(), (1 << 31) - (1 << 7)),
            (Scalar::F32, _) => (0, (1 << 32) - (1 << 8)),
            (_, Scalar::I32) => (i32::MIN.into(), i32::MAX.into()),
            _ => (0, u32::MAX.into()),
        };
        return Ok(Value::Int(value.int().clamp(low, high)));
    }
    match wrap(value.int(), to) {
        wrapped if wrapped == value.int() || from != Scalar::AbstractInt => Ok(Value::Int(wrapped)),
        _ => Err(format!("{} cannot be represented as '{to}'", value.int())),
    }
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
    let mut parts = bytes.chunks(bytes.len() / usize::from(width)).map(|chunk| {
        let bits = chunk.iter().rev().fold(0, |bits, &byte| bits << 8 | u32::from(byte));
        let float = match scalar {
            Scalar::F16 => f16::from_bits(bits as u16).to_f64(),
            Scalar::F32 => f64::from(f32::from_bits(bits)),
            _ => return Ok(Value::Int(wrap(bits.into(), scalar))),
        };
        round(float, scalar)
            .map(Value::Float)
            .map_err(|_| format!("the bits {bits:#x} are not a finite '{scalar}'"))
    });
    if width == 1 { parts.next().unwrap_or(Ok(Value::Zero)) } else { parts.collect() }
}
