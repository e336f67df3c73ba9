//! `uniform_buffer_standard_layout`, for a uniform buffer that is packed more tightly than naga allows.
//!
//! An array in a uniform buffer must have a stride of 16 bytes. So the buffer is declared as an array of rows of
//! four words, and a tail of the words that are left over, which keeps its size as it was:
//!
//! ```text
//! array<f32, 6>    struct { rows: array<Row, 1>, x: u32, y: u32 }
//! ```
//!
//! A read turns its path into an offset in bytes. For each scalar there, it loads the row, picks the word and
//! casts its bits. A uniform buffer is never written, so reads are all there is to translate.

use naga::{BinaryOperator as Binary, Expression};

use super::place::Step;
use super::{Id, Lowerer};
use crate::diagnostic::{Result, ensure};
use crate::tree::Variable;
use crate::types::{Count, Holds, Scalar, Space, Struct, Type};

const ROW: Type = Type::Vector(4, Scalar::U32);

/// The most parts that one SPIR-V instruction can put together.
const COMPOSITE_PARTS: u32 = 65532;

pub fn is_packed(variable: &Variable) -> bool {
    variable.view.space == Space::Uniform && variable.ty.holds(Holds::TIGHT)
}

/// Whole rows, and the words after them.
fn extent(variable: &Variable) -> (u32, u32) {
    let words = variable.ty.layout().size.div_ceil(4) as u32;
    (words / 4, words % 4)
}

/// A row is a structure and not a vector, whose alignment would raise the minimum binding size.
pub fn container(variable: &Variable) -> Type {
    let with_words = |mut structure: Struct, count: u32| {
        ["x", "y", "z", "w"][..count as usize]
            .iter()
            .for_each(|name| structure.push(name, Type::U32, None, 4, 4));
        structure.finish()
    };
    let (rows, rest) = extent(variable);
    let mut container = Struct::new(format!("__packed_{}", variable.name));
    if rows > 0 {
        let row = with_words(Struct::new("__row".into()), 4);
        container.push("rows", Type::array(row, Count::Fixed(rows)), None, 4, 16 * u64::from(rows));
    }
    with_words(container, rest)
}

/// A number of bytes from the start of the buffer.
#[derive(Clone, Copy)]
struct Offset {
    fixed: u32,
    dynamic: Option<Id>,
}

impl Lowerer<'_> {
    pub(super) fn load_packed(&mut self, variable: usize, path: &[Step<Id>]) -> Result<Id> {
        let mut ty = self.program.variables[variable].ty.clone();
        let mut offset = Offset { fixed: 0, dynamic: None };
        for &step in path {
            ty = match step {
                Step::Fixed(index) => {
                    offset.fixed += ty.part_offset(index as usize) as u32;
                    ty.part(index as usize)
                }
                Step::Dynamic(expr, _) => {
                    let index = self.add(Expression::As { expr, target: naga::Scalar::U32 });
                    let bytes = self.with_word(Binary::Multiply, index, ty.part_offset(1) as u32);
                    offset.dynamic =
                        Some(offset.dynamic.map_or(bytes, |sum| self.binary(Binary::Add, sum, bytes)));
                    ty.part(0)
                }
            };
        }
        self.unpack(variable, &ty, offset)
    }

    fn unpack(&mut self, variable: usize, ty: &Type, offset: Offset) -> Result<Id> {
        if let Some(count) = ty.part_count() {
            ensure!(
                count <= COMPOSITE_PARTS,
                None,
                "'{ty}' has too many elements to read at once from a uniform buffer"
            );
            let part = |at| {
                let offset = Offset { fixed: offset.fixed + ty.part_offset(at) as u32, ..offset };
                self.nested(|this| this.unpack(variable, &ty.part(at), offset))
            };
            let parts = (0..count as usize).map(part).collect::<Result<_>>()?;
            return self.compose(ty, parts);
        }
        let fixed = self.word(offset.fixed);
        let bytes = offset.dynamic.map_or(fixed, |dynamic| self.binary(Binary::Add, dynamic, fixed));
        let expr = self.word_at(variable, bytes)?;
        if ty.leaf() != Some(Scalar::F16) {
            let ty = self.ty(ty)?;
            return Ok(self.add(Expression::Bitcast { expr, ty }));
        }
        let ty = self.ty(&Type::Vector(2, Scalar::F16))?;
        let base = self.add(Expression::Bitcast { expr, ty });
        let index = self.digit(bytes, 1, 1);
        Ok(self.add(Expression::Access { base, index }))
    }

    /// `(number >> shift) & mask`
    fn digit(&mut self, number: Id, shift: u32, mask: u32) -> Id {
        let shifted = self.with_word(Binary::ShiftRight, number, shift);
        self.with_word(Binary::And, shifted, mask)
    }

    /// Drivers fold all of this to one load when `bytes` is constant.
    fn word_at(&mut self, variable: usize, bytes: Id) -> Result<Id> {
        let (rows, rest) = extent(&self.program.variables[variable]);
        let container = self.global(variable)?;
        let index = self.with_word(Binary::ShiftRight, bytes, 4);
        let load_row = |this: &mut Self, base, members: [u32; 4]| {
            let words = members.map(|member| {
                let pointer = this.part(base, member);
                this.add(Expression::Load { pointer })
            });
            this.compose(&ROW, words.to_vec())
        };
        let last_members = [0, 1, 2, 3].map(|at| u32::from(rows > 0) + at.min(rest.saturating_sub(1)));
        let row = if rows == 0 {
            load_row(self, container, last_members)?
        } else {
            let base = self.part(container, 0);
            let pointer = self.add(Expression::Access { base, index });
            let accept = load_row(self, pointer, [0, 1, 2, 3])?;
            if rest == 0 {
                accept
            } else {
                let reject = load_row(self, container, last_members)?;
                let condition = self.with_word(Binary::Less, index, rows);
                self.add(Expression::Select { condition, accept, reject })
            }
        };
        let index = self.digit(bytes, 2, 3);
        Ok(self.add(Expression::Access { base: row, index }))
    }
}
