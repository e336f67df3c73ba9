//! What naga's HLSL needs, whichever compiler gets it. `fxc.rs` has what only the older one needs.
//!
//! naga keeps a matrix of two rows in a structure as a member for each column, and its functions that assign to
//! one take the structure by value, so that the store is lost. A store to a column that is named does arrive.

use naga::{
    AddressSpace, BinaryOperator as Binary, Expression, MathFunction, Statement, SubgroupOperation,
    TypeInner, VectorSize,
};

use super::buffer::View;
use super::place::{Place, Root, Step};
use super::{Id, Lowerer};
use crate::analysis::sizes::{Ty, length};
use crate::diagnostic::Result;
use crate::target::Hlsl;
use crate::types::{Scalar, Type};

/// A variable or a part of one, on the way to what a store writes.
#[derive(Clone, Copy)]
struct Part {
    pointer: Id,
    ty: Ty,
    space: AddressSpace,
    /// It is within a matrix of two rows, where naga does not keep an index in range either.
    is_in_columns: bool,
    /// Nothing so far keeps FXC from joining the store to another.
    may_be_joined: bool,
}

impl Lowerer<'_> {
    /// The address space and the declared type of a variable that has been lowered.
    pub(super) fn variable_at(&self, root: Root<Id>) -> (AddressSpace, Ty) {
        let global = match root {
            Root::Local(_, ty) => return (AddressSpace::Function, ty),
            Root::Global(index) | Root::Narrowed(index, _) | Root::View(View { variable: index, .. }) => {
                &self.module.global_variables[self.globals[&index]]
            }
            Root::Variable(global) => &self.module.global_variables[global],
        };
        (global.space, global.ty)
    }

    /// The type of the part that `step` leads to.
    fn type_after(&mut self, whole: Ty, step: Step<Id>) -> Ty {
        self.part_type(whole, if let Step::Fixed(index) = step { index } else { 0 })
    }

    /// naga's pointer to `place`, from that to its variable.
    pub(super) fn hlsl_pointer(&mut self, variable: Id, place: &Place) -> Id {
        let (space, declared) = self.variable_at(place.root);
        let (mut pointer, mut ty) = self.held_value(variable, declared);
        for &step in &place.path {
            let step = self.within_binding(step, ty, space);
            pointer = self.follow(pointer, step);
            ty = self.type_after(ty, step);
        }
        pointer
    }

    fn part_count(&self, whole: Ty) -> Option<u32> {
        match self.module.types[whole].inner {
            TypeInner::Array { size, .. } => length(size),
            TypeInner::Matrix { columns: size, .. } | TypeInner::Vector { size, .. } => Some(size as u32),
            _ => None,
        }
    }

    /// `step`, kept within `whole` if that is in a buffer and has a fixed size.
    fn within_binding(&mut self, step: Step<Id>, whole: Ty, space: AddressSpace) -> Step<Id> {
        match (step, self.part_count(whole), space) {
            (Step::Dynamic(index, _), Some(count), AddressSpace::Uniform | AddressSpace::Storage { .. }) => {
                Step::Dynamic(self.buffer_index(index, count), Scalar::U32)
            }
            _ => step,
        }
    }

    /// An index among `count` parts of a buffer. naga leaves its bounds to the hardware, which does not know where
    /// a binding with a dynamic offset ends. And both compilers refuse a uniform's that they see is out of range.
    pub(super) fn buffer_index(&mut self, index: Id, count: u32) -> Id {
        if self.target.hlsl.is_none() {
            return index;
        }
        let (index, last) = (self.unsigned(index), self.word(count - 1));
        self.math(MathFunction::Min, &[index, last])
    }

    pub(super) fn unsigned(&mut self, scalar: Id) -> Id {
        self.add(Expression::As { expr: scalar, target: naga::Scalar::U32 })
    }

    pub(super) fn write_hlsl(&mut self, place: &Place, value: Id) -> Result<()> {
        let pointer = self.pointer(&Place::whole(place.root))?;
        let (space, declared) = self.variable_at(place.root);
        let (ty, may_be_joined) = (self.held_type(declared), self.joins_stores(space));
        self.write_part(Part { pointer, ty, space, is_in_columns: false, may_be_joined }, &place.path, value)
    }

    fn write_part(&mut self, whole: Part, path: &[Step<Id>], value: Id) -> Result<()> {
        let inner = &self.module.types[whole.ty].inner;
        let has_indices = !matches!(inner, TypeInner::Struct { .. }) && self.part_count(whole.ty) != Some(1);
        let is_in_columns = whole.is_in_columns
            || matches!(inner, TypeInner::Matrix { rows: VectorSize::Bi, .. })
                && !matches!(whole.space, AddressSpace::Storage { .. });
        let must_name_part = is_in_columns || self.is_in_registers(inner, whole.space);
        let write = |this: &mut Self, step, rest, value, may_be_joined| {
            let (pointer, ty) = (this.follow(whole.pointer, step), this.type_after(whole.ty, step));
            this.write_part(Part { pointer, ty, is_in_columns, may_be_joined, ..whole }, rest, value)
        };
        let store = Statement::Store { pointer: whole.pointer, value };
        let mut parts = 0..self.part_count(whole.ty).unwrap_or(0);
        let first =
            path.split_first().map(|(&step, rest)| (self.within_binding(step, whole.ty, whole.space), rest));
        match first {
            // An index that is out of range writes nothing.
            Some((Step::Dynamic(index, _), rest)) if must_name_part => parts.try_for_each(|at| {
                let index = self.unsigned(index);
                let is_chosen = self.with_word(Binary::Equal, index, at);
                self.when(is_chosen, true, |this| {
                    write(this, Step::Fixed(at), rest, value, whole.may_be_joined)
                })
            }),
            Some((step, rest)) if whole.may_be_joined && has_indices && !must_name_part => {
                let step = self.disguise(step)?;
                write(self, step, rest, value, false)
            }
            Some((step, rest)) => write(self, step, rest, value, whole.may_be_joined),
            None if is_in_columns && !whole.is_in_columns => parts.try_for_each(|at| {
                let column = self.part(value, at);
                write(self, Step::Fixed(at), &[], column, whole.may_be_joined)
            }),
            None if whole.may_be_joined => self.push_apart(store),
            None => {
                self.push(store);
                Ok(())
            }
        }
    }

    /// FXC keeps an invocation's vectors and matrices in registers, among which a store cannot choose.
    fn is_in_registers(&self, ty: &TypeInner, space: AddressSpace) -> bool {
        self.target.hlsl == Some(Hlsl::Fxc)
            && matches!(space, AddressSpace::Function | AddressSpace::Private)
            && matches!(ty, TypeInner::Vector { .. } | TypeInner::Matrix { .. })
    }

    /// The type to do `operation` in, if that is not `ty`: HLSL combines only unsigned bits across a subgroup.
    pub(super) fn unsigned_twin(&self, operation: SubgroupOperation, ty: &Type) -> Option<Type> {
        let is_bitwise =
            matches!(operation, SubgroupOperation::And | SubgroupOperation::Or | SubgroupOperation::Xor);
        match *ty {
            _ if !is_bitwise || self.target.hlsl.is_none() => None,
            Type::Scalar(Scalar::I32) => Some(Type::U32),
            Type::Vector(width, Scalar::I32) => Some(Type::Vector(width, Scalar::U32)),
            _ => None,
        }
    }
}
