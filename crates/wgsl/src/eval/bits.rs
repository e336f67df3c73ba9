//! The built-in functions that count, move, pack and unpack bits.

use naga::MathFunction as Math;

use super::convert::{bitcast, convert_scalar, round, wrap};
use super::value::each;
use super::{Outcome, Value};
use crate::types::{Scalar, Type};

/// `scalar` is the scalar type of the first argument.
pub fn evaluate(function: Math, scalar: Scalar, args: &[Value]) -> Outcome<Value> {
    let a = &args[0];
    let signed = scalar == Scalar::I32;
    let result = |bits: i64| Ok(Value::Int(wrap(bits, scalar)));
    let bitwise = |f: &dyn Fn(u32) -> u32| each([a], &|[a]| result(f(a.int() as u32).into()));
    let highest = |bits: u32| bits.checked_ilog2().unwrap_or(u32::MAX);
    match function {
        Math::CountLeadingZeros => bitwise(&u32::leading_zeros),
        Math::CountTrailingZeros => bitwise(&u32::trailing_zeros),
        Math::CountOneBits => bitwise(&u32::count_ones),
        Math::ReverseBits => bitwise(&u32::reverse_bits),
        Math::FirstTrailingBit => bitwise(&|bits| highest(bits & bits.wrapping_neg())),
        Math::FirstLeadingBit => {
            bitwise(&|bits| highest(if signed && bits >> 31 == 1 { !bits } else { bits }))
        }
        Math::ExtractBits => each([a], &|[a]| result(field(a.int(), args[1].int(), args[2].int(), signed))),
        Math::InsertBits => each([a, &args[1]], &|[old, new]| {
            let (offset, count) = (args[2].int(), args[3].int());
            let mask = low_bits(count) << offset;
            let (kept, inserted) = (old.int() & !mask, (new.int() << offset) & mask);
            result(kept | inserted)
        }),
        Math::Dot4I8Packed | Math::Dot4U8Packed => {
            let byte = |value: &Value, at: i64| field(value.int(), 8 * at, 8, function == Math::Dot4I8Packed);
            Ok(Value::Int((0..4).map(|at| byte(a, at) * byte(&args[1], at)).sum()))
        }
        Math::Pack4xI8 | Math::Pack4xU8 => Ok(pack(a, Value::int)),
        Math::Pack4xI8Clamp => Ok(pack(a, |part| part.int().clamp(-128, 127))),
        Math::Pack4xU8Clamp => Ok(pack(a, |part| part.int().min(255))),
        Math::Pack4x8snorm => Ok(pack(a, |part| quantize(part, -1.0, 127.0))),
        Math::Pack4x8unorm => Ok(pack(a, |part| quantize(part, 0.0, 255.0))),
        Math::Pack2x16snorm => Ok(pack(a, |part| quantize(part, -1.0, 32767.0))),
        Math::Pack2x16unorm => Ok(pack(a, |part| quantize(part, 0.0, 65535.0))),
        Math::Pack2x16float => {
            let halves = each([a], &|[part]| convert_scalar(part, scalar, Scalar::F16))?;
            bitcast(&halves, Scalar::F16, &Type::U32)
        }
        Math::Unpack4xI8 => Ok(unpack(a, 4, true).map(Value::Int).collect()),
        Math::Unpack4xU8 => Ok(unpack(a, 4, false).map(Value::Int).collect()),
        Math::Unpack4x8snorm => normalize(unpack(a, 4, true), 127.0),
        Math::Unpack4x8unorm => normalize(unpack(a, 4, false), 255.0),
        Math::Unpack2x16snorm => normalize(unpack(a, 2, true), 32767.0),
        Math::Unpack2x16unorm => normalize(unpack(a, 2, false), 65535.0),
        Math::Unpack2x16float => bitcast(a, scalar, &Type::Vector(2, Scalar::F16)),
        _ => Err("internal error: this function cannot be evaluated".into()),
    }
}

fn low_bits(count: i64) -> i64 {
    (1 << count) - 1
}

/// `count` bits from `offset`, extended with their sign or with zeros.
fn field(bits: i64, offset: i64, count: i64, signed: bool) -> i64 {
    let field = (bits >> offset) & low_bits(count);
    let is_negative = signed && count > 0 && field >> (count - 1) == 1;
    if is_negative { field - (1 << count) } else { field }
}

fn quantize(part: &Value, low: f64, steps: f64) -> i64 {
    (0.5 + steps * part.float().clamp(low, 1.0)).floor() as i64
}

fn normalize(fields: impl Iterator<Item = i64>, steps: f64) -> Outcome<Value> {
    fields.map(|field| round((field as f64 / steps).max(-1.0), Scalar::F32).map(Value::Float)).collect()
}

fn pack(vector: &Value, to_bits: impl Fn(&Value) -> i64) -> Value {
    let width = 32 / vector.parts().len() as i64;
    let fields = vector.parts().iter().map(|part| to_bits(part) & low_bits(width));
    Value::Int(fields.rev().fold(0, |word, field| (word << width) | field))
}

fn unpack(word: &Value, count: i64, signed: bool) -> impl Iterator<Item = i64> {
    let width = 32 / count;
    (0..count).map(move |at| field(word.int(), at * width, width, signed))
}
