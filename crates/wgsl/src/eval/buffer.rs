//! The rules for the numbers that size a buffer and place a view in it:
//! <https://www.w3.org/TR/WGSL/#buffer-view-builtin-functions>.

use super::{Outcome, Value};
use crate::tree::Expr;
use crate::types::Type;

pub const BUFFER_SIZE: &str = "the size of a buffer";

pub fn check_buffer_size(bytes: u32, enables_f16: bool) -> Outcome<()> {
    let unit = if enables_f16 { 2 } else { 4 };
    match bytes.is_multiple_of(unit) {
        true => Ok(()),
        false => Err(format!("{BUFFER_SIZE} must be a multiple of {unit} bytes, and is {bytes}")),
    }
}

/// A call of `bufferView` or `bufferArrayView`, with those of its numbers that are known.
pub struct Viewing<'e> {
    pub ty: &'e Type,
    offset: Option<i64>,
    size: Option<i64>,
}

impl<'e> Viewing<'e> {
    pub fn of<'v>(call: &'e Expr, known: impl Fn(usize) -> Option<&'v Value>) -> Self {
        let number = |at| (at < call.args.len()).then(|| known(at)).flatten().map(Value::int);
        Self { ty: call.ty.store_type(), offset: number(1), size: number(2) }
    }

    /// The bytes that the buffer must have, whatever the unknown numbers are.
    pub fn end(&self) -> u64 {
        let [offset, size] = [self.offset, self.size].map(|number| number.unwrap_or(0).max(0) as u64);
        offset + size.max(self.ty.least_size())
    }

    /// `length` is that of the buffer, if it is known.
    pub fn check(&self, length: Option<u32>) -> Outcome<()> {
        let Self { ty, offset, size } = *self;
        let (align, least) = (ty.layout().align as i64, ty.least_size() as i64);
        match offset {
            Some(offset @ ..0) => return Err(format!("the offset must not be negative, and is {offset}")),
            Some(offset) if offset % align != 0 => {
                return Err(format!(
                    "the offset must be a multiple of {align}, the alignment of '{ty}', and is {offset}"
                ));
            }
            _ => {}
        }
        if let (Some(size), Some((start, stride))) = (size, ty.runtime_array()) {
            if size < least {
                return Err(format!(
                    "the size must be at least {least} bytes, for '{ty}' to have one element, and is {size}"
                ));
            }
            if !(size as u64 - start).is_multiple_of(stride) {
                let header = if start > 0 { format!("{start} plus ") } else { String::new() };
                return Err(format!(
                    "the size must be {header}a multiple of {stride} bytes, for '{ty}' to have whole elements, and is {size}"
                ));
            }
        }
        match (self.end(), length) {
            (end, Some(length)) if end > length.into() => {
                Err(format!("this view of '{ty}' needs a buffer of {end} bytes, and this one has {length}"))
            }
            (end, _) if end > u32::MAX.into() => {
                Err(format!("this view of '{ty}' needs a buffer of {end} bytes, and none is that large"))
            }
            _ => Ok(()),
        }
    }
}
