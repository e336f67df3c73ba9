//! Large variables, which are zeroed and copied in loops.
//!
//! A software driver makes a store of each scalar of a whole value, an initial value included, and takes time
//! with the square of their number or worse. So for such a target a large variable has no initial value, and is
//! written where it is declared, or when the entry point starts. The same goes for large workgroup memory.

use std::ops::Range;

use naga::{
    AddressSpace, Barrier, BinaryOperator as Binary, Block, Expression, GlobalVariable, Handle, MathFunction,
    Module, Statement, TypeInner,
};

use super::place::{Place, Root, Step};
use super::{Id, Lowerer, buffer};
use crate::analysis::sizes::{Sizes, Ty, length};
use crate::diagnostic::Result;
use crate::eval::Value;
use crate::target::{Scalars, Target};
use crate::tree::{Expr, Op, Phase};
use crate::types::{Scalar, Type};
use crate::unrolling;

/// Up to this much workgroup memory is left to the back end, which has one invocation zero it all.
const FEW_SHARED_SCALARS: u64 = 256;
const COPIED_WHOLE_SCALARS: u64 = 512;
/// What one turn of a loop writes.
const SCALARS_IN_A_TURN: u64 = 8;
/// The stores of constants between two branches, for a target that needs short blocks.
const SCALARS_IN_A_BLOCK: usize = 64;

fn workgroup_variables(module: &Module) -> impl Iterator<Item = (Handle<GlobalVariable>, Ty)> {
    let shared = module.global_variables.iter().filter(|(_, global)| global.space == AddressSpace::WorkGroup);
    shared.map(|(handle, global)| (handle, global.ty))
}

/// Whether a module for `target` zeroes all of its workgroup memory itself.
pub fn zeroes_workgroup_memory(module: &Module, target: Target) -> bool {
    let mut sizes = Sizes::default();
    let scalars = workgroup_variables(module).map(|(_, ty)| sizes.of(module, ty).0);
    !target.zeroes_workgroups_in_a_loop && scalars.sum::<u64>() > FEW_SHARED_SCALARS
}

/// A value that is about to be written.
pub enum Source {
    Value(Id),
    Constant(Value),
    Place(Place),
}

/// A part of a constant that takes one store, or one loop of zeros.
struct Piece {
    path: Vec<u32>,
    value: Value,
    ty: Type,
}

fn is_spelled_out(value: &Value) -> bool {
    match value {
        Value::List(parts) => parts.iter().all(is_spelled_out),
        other => !matches!(other, Value::Zero),
    }
}

fn split(value: &Value, ty: &Type, path: &mut Vec<u32>, pieces: &mut Vec<Piece>) {
    let (Value::List(parts), Type::Array(_) | Type::Struct(_)) = (value, ty) else {
        return pieces.push(Piece { path: path.clone(), value: value.clone(), ty: ty.clone() });
    };
    for (at, part) in parts.iter().enumerate() {
        path.push(at as u32);
        split(part, &ty.part(at), path, pieces);
        path.pop();
    }
}

impl Lowerer<'_> {
    /// Whether a variable of this type starts undefined, and is written piece by piece.
    pub(super) fn is_filled(&mut self, ty: &Type) -> bool {
        self.target.large_variables.is_some_and(|large| self.is_sized(ty, large))
    }

    /// A copy can be slow to compile at a size where an initial value is not.
    fn is_copied_in_loops(&mut self, ty: &Type) -> bool {
        self.target
            .large_variables
            .is_some_and(|large| self.is_sized(ty, Scalars { above: COPIED_WHOLE_SCALARS, ..large }))
    }

    fn is_sized(&mut self, ty: &Type, sizes: Scalars) -> bool {
        matches!(ty, Type::Array(_) | Type::Struct(_))
            && self.ty(ty).is_ok_and(|ty| sizes.include(self.scalars(ty)))
    }

    pub(super) fn scalars(&mut self, ty: Ty) -> u64 {
        self.sizes.of(&self.module, ty).0
    }

    /// Whether a loop of ours could run so often here that the driver would cut the shader's own loops short.
    fn must_spare_turns(&self) -> bool {
        self.target.counts_loop_turns && (self.body.in_loop || self.body.is_called_in_loop)
    }

    /// Whether a large constant is better left in one piece, as it is unless loops can take a part of it.
    fn takes_whole(&self, value: &Value) -> bool {
        !self.target.needs_short_blocks && !self.target.needs_short_arrays && is_spelled_out(value)
    }

    /// Gives a `private` variable its first value, which is otherwise zero.
    pub(super) fn set_initial_value(
        &mut self,
        global: Handle<GlobalVariable>,
        value: Option<Value>,
        ty: &Type,
    ) -> Result<()> {
        if self.is_filled(ty) && !value.as_ref().is_some_and(|value| self.takes_whole(value)) {
            self.unfilled.push((global, value.unwrap_or(Value::Zero), ty.clone()));
        } else if let Some(value) = value {
            self.module.global_variables[global].init = Some(self.global_value(&value, ty)?);
            self.hold_initial_value(global);
        }
        Ok(())
    }

    /// What the entry point starts with, for the variables that [`Self::set_initial_value`] left unwritten.
    pub(super) fn fill_private_variables(&mut self) -> Result<()> {
        for (global, value, ty) in std::mem::take(&mut self.unfilled) {
            self.write_constant(&Place::whole(Root::Variable(global)), &value, &ty)?;
        }
        Ok(())
    }

    /// Writes `value` to a variable that it cannot mention.
    pub(super) fn initialize(&mut self, place: &Place, value: &Expr) -> Result<()> {
        if matches!(value.op, Op::Construct) && value.phase == Phase::Runtime && self.is_filled(&value.ty) {
            return (0..).zip(&value.args).try_for_each(|(at, arg)| {
                self.nested(|this| this.initialize(&place.then(Step::Fixed(at)), arg))
            });
        }
        let source = self.large_source(value)?;
        self.write_source(place, source, &value.ty)
    }

    /// Evaluates `value`, but leaves it where it is if it is large.
    pub(super) fn large_source(&mut self, value: &Expr) -> Result<Source> {
        if self.is_filled(&value.ty) || (value.phase == Phase::Runtime && self.is_copied_in_loops(&value.ty))
        {
            if let Some(constant) = self.overrides.known(value)? {
                Self::check_constant_size(&value.ty)?;
                return Ok(Source::Constant(constant));
            }
            let place = match value.op {
                Op::Load => Some(self.source(&value.args[0])?),
                _ => self.existing_home(value)?,
            };
            if let Some(place) = place {
                return Ok(Source::Place(place));
            }
        }
        self.value(value).map(Source::Value)
    }

    pub(super) fn write_source(&mut self, place: &Place, source: Source, ty: &Type) -> Result<()> {
        match source {
            Source::Value(value) => self.write(place, value),
            Source::Constant(constant) => self.write_constant(place, &constant, ty),
            Source::Place(from) if self.must_spare_turns() => {
                self.read(&from).and_then(|value| self.write(place, value))
            }
            Source::Place(from) if buffer::may_overlap(&from, place) => {
                let between = self.local_place(ty)?;
                self.write_source(&between, Source::Place(from), ty)?;
                self.write_source(place, Source::Place(between), ty)
            }
            Source::Place(from) => self.ty(ty).and_then(|ty| self.copy(place, Some(&from), ty)),
        }
    }

    pub(super) fn write_constant(&mut self, place: &Place, value: &Value, ty: &Type) -> Result<()> {
        if self.takes_whole(value) || self.must_spare_turns() {
            return self.constant(value, ty).and_then(|value| self.write(place, value));
        }
        let mut pieces = Vec::new();
        split(value, ty, &mut Vec::new(), &mut pieces);
        let write = |this: &mut Self, pieces: &[Piece]| {
            pieces.iter().try_for_each(|Piece { path, value, ty }| {
                let part = path.iter().fold(place.clone(), |whole, &index| whole.then(Step::Fixed(index)));
                if let Value::Zero = value {
                    return this.ty(ty).and_then(|ty| this.copy(&part, None, ty));
                }
                let value = this.constant(value, ty)?;
                this.write(&part, value)
            })
        };
        if !self.target.needs_short_blocks || pieces.len() == 1 {
            return write(self, &pieces);
        }
        let widest = pieces.iter().map(|piece| piece.value.parts().len()).max().unwrap_or(1);
        // Each block is a loop of one turn, since every other branch is only a mask to Mesa 22.
        let first = self.word(0);
        pieces
            .chunks(SCALARS_IN_A_BLOCK / widest)
            .try_for_each(|block| self.count(first, 1, 1, |this, _| write(this, block)))
    }

    /// Copies a value of type `ty`, or zeros if it is `from` nowhere.
    fn copy(&mut self, to: &Place, from: Option<&Place>, ty: Ty) -> Result<()> {
        let (scalars, has_atomics) = self.sizes.of(&self.module, ty);
        let is_split = scalars > SCALARS_IN_A_TURN || has_atomics;
        let value = match (self.module.types[ty].inner.clone(), from) {
            (TypeInner::Array { base, size, .. }, _) if is_split => {
                let count = length(size).unwrap_or(1);
                let in_bank = self.bank_length(ty).map_or(count, |(in_bank, _)| in_bank);
                return (0..count.div_ceil(in_bank)).try_for_each(|bank| {
                    let elements = bank * in_bank..count.min((bank + 1) * in_bank);
                    self.copy_elements(to, from, base, elements, bank)
                });
            }
            (TypeInner::Struct { members, .. }, _) if is_split => {
                let mut members = (0..).zip(members);
                return members
                    .try_for_each(|(at, member)| self.copy_part(to, from, member.ty, Step::Fixed(at)));
            }
            (_, Some(from)) => self.read(from)?,
            (TypeInner::Atomic(scalar), None) => {
                let ty = self.intern(TypeInner::Scalar(scalar));
                self.add(Expression::ZeroValue(ty))
            }
            (_, None) => self.add(Expression::ZeroValue(ty)),
        };
        self.write(to, value)
    }

    fn copy_part(&mut self, to: &Place, from: Option<&Place>, ty: Ty, step: Step<Id>) -> Result<()> {
        self.copy(&to.then(step), from.map(|from| from.then(step)).as_ref(), ty)
    }

    /// The `elements`, of type `ty`, are all in one `bank` if the array has banks.
    fn copy_elements(
        &mut self,
        to: &Place,
        from: Option<&Place>,
        ty: Ty,
        elements: Range<u32>,
        bank: u32,
    ) -> Result<()> {
        if elements.len() == 1 {
            return self.copy_part(to, from, ty, Step::Fixed(elements.start));
        }
        let step = (SCALARS_IN_A_TURN / self.scalars(ty)).clamp(1, elements.len() as u64) as u32;
        let first = self.word(elements.start);
        self.count(first, elements.end, step, |this, start| {
            (0..step).try_for_each(|offset| {
                // A last turn that is not full writes the last element again.
                let (index, last) = (this.with_word(Binary::Add, start, offset), this.word(elements.end - 1));
                let index = this.math(MathFunction::Min, &[index, last]);
                this.body.known_banks.insert(index, bank);
                this.copy_part(to, from, ty, Step::Dynamic(index, Scalar::U32))
            })
        })
    }

    /// `for (var i = first; i < end; i += step)`, in the form that `analysis/finite_loops/` knows.
    fn count(
        &mut self,
        first: Id,
        end: u32,
        step: u32,
        turn: impl FnOnce(&mut Self, Id) -> Result<()>,
    ) -> Result<()> {
        let pointer = self.variable(&Type::U32)?;
        self.push(Statement::Store { pointer, value: first });
        let mut body = self.enclose(|this| {
            let index = this.add(Expression::Load { pointer });
            let condition = this.with_word(Binary::Less, index, end);
            let reject = Block::from_vec(vec![Statement::Break]);
            this.push(Statement::If { condition, accept: Block::new(), reject });
            turn(this, index)
        })?;
        let continuing = self.enclose(|this| {
            let index = this.add(Expression::Load { pointer });
            let value = this.with_word(Binary::Add, index, step);
            this.push(Statement::Store { pointer, value });
            Ok(())
        })?;
        if self.target.needs_short_blocks {
            let word = self.ty(&Type::U32)?;
            unrolling::keep_rolled(&mut self.body.function, word, &mut body);
        }
        self.push(Statement::Loop { body, continuing, break_if: None });
        Ok(())
    }

    /// Has `invocations`, of which this is the one at `rank`, share the zeroing of workgroup memory.
    pub(super) fn zero_workgroup_memory(&mut self, rank: Id, invocations: u32) -> Result<()> {
        for (global, ty) in workgroup_variables(&self.module).collect::<Vec<_>>() {
            self.zero_together(&Place::whole(Root::Variable(global)), ty, rank, invocations)?;
        }
        self.push(Statement::ControlBarrier(Barrier::WORK_GROUP));
        self.has_barrier = true;
        Ok(())
    }

    fn zero_together(&mut self, place: &Place, ty: Ty, rank: Id, invocations: u32) -> Result<()> {
        let is_split = self.scalars(ty) > SCALARS_IN_A_TURN;
        match self.module.types[ty].inner.clone() {
            TypeInner::Array { base, size, .. } if is_split => {
                let count = length(size).unwrap_or(1);
                let shares_elements = self.scalars(base) > count.into() && count < invocations;
                let (first, step) = if shares_elements { (self.word(0), 1) } else { (rank, invocations) };
                self.count(first, count, step, |this, index| {
                    let element = &place.then(Step::Dynamic(index, Scalar::U32));
                    match shares_elements {
                        true => this.zero_together(element, base, rank, invocations),
                        false => this.copy(element, None, base),
                    }
                })
            }
            TypeInner::Struct { members, .. } if is_split => {
                (0..).zip(members).try_for_each(|(at, member)| {
                    self.zero_together(&place.then(Step::Fixed(at)), member.ty, rank, invocations)
                })
            }
            _ => {
                let is_first = self.with_word(Binary::Equal, rank, 0);
                self.when(is_first, true, |this| this.copy(place, None, ty))
            }
        }
    }
}
