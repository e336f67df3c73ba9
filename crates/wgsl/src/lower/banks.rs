//! Very long arrays in `private` and `function` variables, which are kept as several short ones.
//!
//! lavapipe zeroes each array itself, whatever the module says, and takes time with the square of its length to
//! compile that. Here such an array becomes a structure of banks, which Mesa takes apart, and an index that is
//! not known yet chooses among them with a branch for each.

use std::num::NonZeroU32;

use naga::{
    ArraySize, BinaryOperator as Binary, Expression, FastHashMap, MathFunction, Statement, StructMember,
    TypeInner,
};

use super::place::{Place, Root, Step};
use super::{Id, Lowerer, NOWHERE};
use crate::analysis::sizes::{Ty, length};
use crate::diagnostic::Result;
use crate::types::Scalar;

/// An array of up to this many scalars compiles within a second, and is quicker to index in one piece.
const WHOLE_SCALARS: u64 = 1024;
const BANK_SCALARS: u64 = 512;

#[derive(Default)]
pub struct Banks {
    /// For a type that has banks in it, the type of its values.
    declared: FastHashMap<Ty, Ty>,
    /// The other way round.
    stored: FastHashMap<Ty, Ty>,
}

type Action<'a, 'p> = &'a mut dyn FnMut(&mut Lowerer<'p>, Id, Ty) -> Result<()>;

impl<'p> Lowerer<'p> {
    /// How many elements a bank has, and how many there are in all, if `ty` is an array that is kept in banks.
    pub(super) fn bank_length(&mut self, ty: Ty) -> Option<(u32, u32)> {
        let TypeInner::Array { base, size, .. } = self.module.types[ty].inner else { return None };
        let is_split = self.target.needs_short_arrays && self.scalars(ty) > WHOLE_SCALARS;
        let in_bank = 1 << (BANK_SCALARS / self.scalars(base)).max(1).ilog2();
        is_split.then_some((in_bank, length(size)?))
    }

    /// The type of a `private` or `function` variable that holds values of type `ty`.
    pub(super) fn stored_type(&mut self, ty: Ty) -> Ty {
        if let Some(holder) = self.holder_type(ty) {
            return holder;
        }
        if !self.target.needs_short_arrays || self.scalars(ty) <= WHOLE_SCALARS {
            return ty;
        }
        if let Some(&known) = self.banks.stored.get(&ty) {
            return known;
        }
        let inner = match (self.module.types[ty].inner.clone(), self.bank_length(ty)) {
            (TypeInner::Array { base, stride, .. }, Some((in_bank, count))) => {
                let base = self.stored_type(base);
                let bank = |first: u32| {
                    let size = NonZeroU32::new(in_bank.min(count - first))
                        .map_or(ArraySize::Dynamic, ArraySize::Constant);
                    let ty = self.intern(TypeInner::Array { base, size, stride });
                    StructMember { name: None, ty, binding: None, offset: first * stride }
                };
                TypeInner::Struct {
                    members: (0..count).step_by(in_bank as usize).map(bank).collect(),
                    span: count * stride,
                }
            }
            (TypeInner::Struct { mut members, span }, _) => {
                members.iter_mut().for_each(|member| member.ty = self.stored_type(member.ty));
                TypeInner::Struct { members, span }
            }
            (other, _) => other,
        };
        // No type of the shader's has a name that starts like this.
        let name = Some(format!("__banks{}", ty.index()));
        let stored = self.module.types.insert(naga::Type { name, inner }, NOWHERE);
        self.banks.declared.insert(stored, ty);
        self.banks.stored.insert(ty, stored);
        stored
    }

    /// The stored type of the variable of `place`, if it has banks.
    pub(super) fn banked_root(&self, place: &Place) -> Option<Ty> {
        let ty = match place.root {
            Root::Global(index) => self.module.global_variables[*self.globals.get(&index)?].ty,
            Root::Variable(global) => self.module.global_variables[global].ty,
            Root::Local(_, ty) => ty,
            Root::Narrowed(..) | Root::View(_) => return None,
        };
        self.banks.declared.contains_key(&ty).then_some(ty)
    }

    pub(super) fn read_banked(&mut self, place: &Place, root: Ty) -> Result<Id> {
        let mut result = None;
        self.visit(place, root, &mut |this, pointer, stored| {
            let ty = this.declared_type(stored);
            let result = *result.get_or_insert_with(|| this.variable_of(ty));
            let value = this.load_whole(pointer, stored);
            this.push(Statement::Store { pointer: result, value });
            Ok(())
        })?;
        Ok(self.add(Expression::Load { pointer: result.expect("an array has a bank") }))
    }

    pub(super) fn write_banked(&mut self, place: &Place, root: Ty, value: Id) -> Result<()> {
        self.visit(place, root, &mut |this, pointer, stored| {
            this.store_whole(pointer, stored, value);
            Ok(())
        })
    }

    fn declared_type(&self, stored: Ty) -> Ty {
        self.banks.declared.get(&stored).copied().unwrap_or(stored)
    }

    /// Appends `action` for each pointer that `place` may stand for, in a branch where it does.
    fn visit(&mut self, place: &Place, root: Ty, action: Action<'_, 'p>) -> Result<()> {
        let pointer = self.pointer(&Place::whole(place.root))?;
        self.descend(pointer, root, &place.path, action)
    }

    fn descend(&mut self, base: Id, stored: Ty, path: &[Step<Id>], action: Action<'_, 'p>) -> Result<()> {
        let Some((&step, rest)) = path.split_first() else { return action(self, base, stored) };
        let (index, scalar) = match step {
            Step::Fixed(index) => {
                let (pointer, part) = self.stored_part(base, stored, index);
                return self.descend(pointer, part, rest, action);
            }
            Step::Dynamic(index, scalar) => (index, scalar),
        };
        let declared = self.declared_type(stored);
        let element = self.part_type(declared, 0);
        let Some((in_bank, count)) = self.bank_length(declared) else {
            let pointer = self.follow(base, step);
            return self.descend(pointer, element, rest, action);
        };
        let element = self.stored_type(element);
        let known_bank = self.body.known_banks.get(&index).copied();
        let index = match scalar {
            Scalar::U32 => index,
            _ => self.add(Expression::As { expr: index, target: naga::Scalar::U32 }),
        };
        let last = self.word(count - 1);
        let index = self.math(MathFunction::Min, &[index, last]);
        let within = self.with_word(Binary::And, index, in_bank - 1);
        let mut enter = |this: &mut Self, bank: u32| {
            let base = this.part(base, bank);
            let pointer = this.add(Expression::Access { base, index: within });
            this.descend(pointer, element, rest, action)
        };
        if let Some(bank) = known_bank {
            return enter(self, bank);
        }
        let chosen = self.with_word(Binary::ShiftRight, index, in_bank.ilog2());
        (0..count.div_ceil(in_bank)).try_for_each(|bank| {
            let is_chosen = self.with_word(Binary::Equal, chosen, bank);
            self.when(is_chosen, true, |this| enter(this, bank))
        })
    }

    /// The pointer to a part of what `base` points to, and that part's stored type.
    fn stored_part(&mut self, base: Id, stored: Ty, index: u32) -> (Id, Ty) {
        let Some((in_bank, _)) = self.bank_length(self.declared_type(stored)) else {
            return (self.part(base, index), self.part_type(stored, index));
        };
        let (bank, bank_type) = (self.part(base, index / in_bank), self.part_type(stored, index / in_bank));
        (self.part(bank, index % in_bank), self.part_type(bank_type, 0))
    }

    pub(super) fn part_type(&mut self, ty: Ty, index: u32) -> Ty {
        match self.module.types[ty].inner {
            TypeInner::Array { base, .. } => base,
            TypeInner::Struct { ref members, .. } => members[index as usize].ty,
            TypeInner::Matrix { rows, scalar, .. } => self.intern(TypeInner::Vector { size: rows, scalar }),
            TypeInner::Vector { scalar, .. } => self.intern(TypeInner::Scalar(scalar)),
            _ => ty,
        }
    }

    /// How many parts the values have, if `stored` has banks in it.
    fn banked_parts(&self, stored: Ty) -> Option<u32> {
        match self.module.types[*self.banks.declared.get(&stored)?].inner {
            TypeInner::Array { size, .. } => length(size),
            TypeInner::Struct { ref members, .. } => Some(members.len() as u32),
            _ => None,
        }
    }

    fn load_whole(&mut self, pointer: Id, stored: Ty) -> Id {
        let Some(count) = self.banked_parts(stored) else { return self.add(Expression::Load { pointer }) };
        let part = |index| {
            let (pointer, part) = self.stored_part(pointer, stored, index);
            self.load_whole(pointer, part)
        };
        let components = (0..count).map(part).collect();
        self.add(Expression::Compose { ty: self.declared_type(stored), components })
    }

    fn store_whole(&mut self, pointer: Id, stored: Ty, value: Id) {
        let Some(count) = self.banked_parts(stored) else {
            return self.push(Statement::Store { pointer, value });
        };
        for index in 0..count {
            let ((pointer, part), value) =
                (self.stored_part(pointer, stored, index), self.part(value, index));
            self.store_whole(pointer, part, value);
        }
    }
}
