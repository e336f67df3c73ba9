//! Immediate data that holds `f16`, which Vulkan allows only with a feature that many drivers lack.
//!
//! The variable is declared as a structure of words, of the same size. A word that is all padding gets no member,
//! since wgpu has the script set each word that has one. A read builds the whole value, and drivers drop the parts
//! that are not used.

use std::collections::BTreeSet;

use naga::Expression;

use super::place::Step;
use super::{Id, Lowerer};
use crate::diagnostic::{Result, Span};
use crate::tree::Variable;
use crate::types::{Holds, Scalar, Space, Struct, Type};

const F16_BYTES: u64 = 2;
const WORD_BYTES: u64 = 4;
/// wgpu refuses a pipeline with more, on every device.
const MOST_BYTES: u64 = 256;

pub fn is_in_words(variable: &Variable) -> bool {
    let Variable { ty, view, .. } = variable;
    view.space == Space::Immediate && ty.holds(Holds::F16) && ty.layout().size <= MOST_BYTES
}

/// The type that `variable` is declared with.
pub fn container(variable: &Variable) -> Type {
    let starts = word_offsets(&variable.ty);
    let ends = starts.iter().copied().skip(1).chain([variable.ty.layout().size.next_multiple_of(WORD_BYTES)]);
    let mut container = Struct::new(format!("__words_{}", variable.name));
    for (start, end) in starts.iter().zip(ends) {
        container.push(&format!("at{start}"), Span::default(), Type::U32, None, WORD_BYTES, end - start);
    }
    container.finish()
}

/// Where the words start that have a scalar of `ty` in them.
fn word_offsets(ty: &Type) -> BTreeSet<u64> {
    let (mut offsets, mut pending) = (BTreeSet::new(), vec![(ty.clone(), 0)]);
    while let Some((ty, offset)) = pending.pop() {
        match ty.part_count() {
            Some(count) => {
                pending.extend((0..count as usize).map(|at| (ty.part(at), offset + ty.part_offset(at))))
            }
            None => _ = offsets.insert(offset - offset % WORD_BYTES),
        }
    }
    offsets
}

impl Lowerer<'_> {
    /// Reads the part of `variable` that `path` leads to.
    pub(super) fn load_from_words(&mut self, variable: usize, path: &[Step<Id>]) -> Result<Id> {
        let ty = &self.program.variables[variable].ty;
        let container = self.global(variable)?;
        let whole = self.value_in_words((container, &word_offsets(ty)), ty, 0)?;
        Ok(path.iter().fold(whole, |base, &step| self.follow(base, step)))
    }

    fn value_in_words(&mut self, words: (Id, &BTreeSet<u64>), ty: &Type, offset: u64) -> Result<Id> {
        if let Some(count) = ty.part_count() {
            let part = |at| {
                self.nested(|this| this.value_in_words(words, &ty.part(at), offset + ty.part_offset(at)))
            };
            let parts = (0..count as usize).map(part).collect::<Result<_>>()?;
            return self.compose(ty, parts);
        }
        let (container, offsets) = words;
        let within_word = offset % WORD_BYTES;
        let pointer = self.part(container, offsets.range(..offset - within_word).count() as u32);
        let word = self.add(Expression::Load { pointer });
        if ty.leaf() != Some(Scalar::F16) {
            return self.bitcast(word, ty);
        }
        let halves = self.bitcast(word, &Type::Vector(2, Scalar::F16))?;
        Ok(self.part(halves, (within_word / F16_BYTES) as u32))
    }
}
