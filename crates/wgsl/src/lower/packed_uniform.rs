//! A uniform buffer that is packed more tightly than naga allows, by `uniform_buffer_standard_layout` or in a
//! matrix of `f16`, or that has a `buffer` type.
//!
//! An array or a matrix in a uniform buffer must have a stride of 16 bytes. So the buffer is declared as an array
//! of rows of four words, and a tail of the words that are left over, which keeps its size as it was:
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
use crate::diagnostic::{Result, Span, ensure};
use crate::limits;
use crate::tree::Variable;
use crate::types::{Count, Holds, Scalar, Space, Struct, Type};

const F16_BYTES: u32 = 2;
const WORD_BYTES: u32 = 4;
const ROW_WORDS: u32 = 4;
const ROW_BYTES: u32 = ROW_WORDS * WORD_BYTES;

pub fn is_packed(variable: &Variable) -> bool {
    variable.view.space == Space::Uniform
        && (variable.ty.holds(Holds::TIGHT) || matches!(variable.ty, Type::Buffer(_)))
}

/// How a buffer divides into whole rows and the words after them.
#[derive(Clone, Copy)]
struct Extent {
    rows: u32,
    tail_words: u32,
}

impl Extent {
    fn of(variable: &Variable) -> Self {
        let words = variable.ty.layout().size.div_ceil(WORD_BYTES.into()) as u32;
        Self { rows: words / ROW_WORDS, tail_words: words % ROW_WORDS }
    }
}

/// The type that `variable` is declared with.
pub fn container(variable: &Variable) -> Type {
    let Extent { rows, tail_words } = Extent::of(variable);
    let mut container = Struct::new(format!("__packed_{}", variable.name));
    if rows > 0 {
        // A row is a structure and not a vector, whose alignment would raise the minimum binding size.
        let row = finish_with_words(Struct::new("__row".into()), ROW_WORDS);
        let size = u64::from(rows) * u64::from(ROW_BYTES);
        container.push(
            "rows",
            Span::default(),
            Type::array(row, Count::Fixed(rows)),
            None,
            WORD_BYTES.into(),
            size,
        );
    }
    finish_with_words(container, tail_words)
}

fn finish_with_words(mut structure: Struct, count: u32) -> Type {
    for name in &["x", "y", "z", "w"][..count as usize] {
        structure.push(name, Span::default(), Type::U32, None, WORD_BYTES.into(), WORD_BYTES.into());
    }
    structure.finish()
}

/// A number of bytes from the start of the buffer, as the sum of two terms.
#[derive(Clone, Copy)]
struct Offset {
    fixed: u32,
    dynamic: Option<Id>,
}

impl Offset {
    /// Where the part at `index` starts, if a value of type `whole` starts here.
    fn of_part(self, whole: &Type, index: usize) -> Self {
        Self { fixed: self.fixed + whole.part_offset(index) as u32, ..self }
    }
}

impl Lowerer<'_> {
    /// Reads the part of `variable` that `path` leads to.
    pub(super) fn load_packed(&mut self, variable: usize, path: &[Step<Id>]) -> Result<Id> {
        let mut ty = self.program.variables[variable].ty.clone();
        let mut offset = Offset { fixed: 0, dynamic: None };
        for &step in path {
            match step {
                Step::Fixed(index) => {
                    offset = offset.of_part(&ty, index as usize);
                    ty = ty.part(index as usize);
                }
                Step::Dynamic(index, _) => {
                    ty = ty.part(0);
                    let index = self.add(Expression::As { expr: index, target: naga::Scalar::U32 });
                    let skipped = self.with_word(Binary::Multiply, index, ty.stride() as u32);
                    offset.dynamic = Some(self.plus_dynamic(offset, skipped));
                }
            }
        }
        self.value_at(variable, &ty, offset)
    }

    /// Reads a value that is `address` bytes into a `buffer` variable, in any address space.
    pub(super) fn load_at(&mut self, variable: usize, ty: &Type, address: Id) -> Result<Id> {
        self.value_at(variable, ty, Offset { fixed: 0, dynamic: Some(address) })
    }

    /// `bytes`, plus the dynamic term of `offset` if it has one.
    fn plus_dynamic(&mut self, offset: Offset, bytes: Id) -> Id {
        offset.dynamic.map_or(bytes, |dynamic| self.binary(Binary::Add, dynamic, bytes))
    }

    fn value_at(&mut self, variable: usize, ty: &Type, offset: Offset) -> Result<Id> {
        let Some(count) = ty.part_count() else { return self.scalar_at(variable, ty, offset) };
        ensure!(
            count <= limits::COMPOSITE_PARTS,
            None,
            "'{ty}' has too many elements to read at once from a {} buffer",
            self.program.variables[variable].view.space.name()
        );
        let part = |at| self.nested(|this| this.value_at(variable, &ty.part(at), offset.of_part(ty, at)));
        let parts = (0..count as usize).map(part).collect::<Result<_>>()?;
        self.compose(ty, parts)
    }

    fn scalar_at(&mut self, variable: usize, ty: &Type, offset: Offset) -> Result<Id> {
        let fixed = self.word(offset.fixed);
        let address = self.plus_dynamic(offset, fixed);
        let word = match is_packed(&self.program.variables[variable]) {
            true => self.word_at(variable, address)?,
            false => {
                let place = self.word_place(variable, address);
                self.read(&place)?
            }
        };
        if ty.leaf() != Some(Scalar::F16) {
            return self.bitcast(word, ty);
        }
        let halves = self.bitcast(word, &Type::Vector(2, Scalar::F16))?;
        Ok(self.component_at(halves, address, F16_BYTES, WORD_BYTES))
    }

    /// The word that has the byte at `address`. Drivers fold all of this to one load when that is constant.
    fn word_at(&mut self, variable: usize, address: Id) -> Result<Id> {
        let extent = Extent::of(&self.program.variables[variable]);
        let container = self.global(variable)?;
        let row_index = self.with_word(Binary::ShiftRight, address, ROW_BYTES.ilog2());
        let row = match extent {
            Extent { rows: 0, .. } => self.load_tail(container, extent)?,
            Extent { rows, tail_words: 0 } => self.load_row(container, row_index, rows)?,
            Extent { rows, .. } => {
                let row = self.load_row(container, row_index, rows)?;
                let tail = self.load_tail(container, extent)?;
                let is_in_rows = self.with_word(Binary::Less, row_index, rows);
                self.add(Expression::Select { condition: is_in_rows, accept: row, reject: tail })
            }
        };
        Ok(self.component_at(row, address, WORD_BYTES, ROW_BYTES))
    }

    fn load_row(&mut self, container: Id, index: Id, count: u32) -> Result<Id> {
        let (rows, index) = (self.part(container, 0), self.buffer_index(index, count));
        let row = self.add(Expression::Access { base: rows, index });
        self.load_words(row, [0, 1, 2, 3])
    }

    /// The tail as if it were a row, filled up with its last word.
    fn load_tail(&mut self, container: Id, extent: Extent) -> Result<Id> {
        let first_member = u32::from(extent.rows > 0);
        let last_word = extent.tail_words - 1;
        self.load_words(container, [0, 1, 2, 3].map(|word| first_member + word.min(last_word)))
    }

    /// Four `members` of a structure, as a vector, which can be indexed at run time.
    fn load_words(&mut self, structure: Id, members: [u32; 4]) -> Result<Id> {
        let words = members.map(|member| {
            let pointer = self.part(structure, member);
            self.add(Expression::Load { pointer })
        });
        self.compose(&Type::Vector(4, Scalar::U32), words.to_vec())
    }

    /// The component that has the byte at `address`, of a `vector` that starts at a multiple of its size.
    fn component_at(&mut self, vector: Id, address: Id, component_bytes: u32, vector_bytes: u32) -> Id {
        let width = vector_bytes / component_bytes;
        let index_in_buffer = self.with_word(Binary::ShiftRight, address, component_bytes.ilog2());
        let index = self.with_word(Binary::And, index_in_buffer, width - 1);
        self.add(Expression::Access { base: vector, index })
    }
}
