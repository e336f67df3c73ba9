//! The `buffer` types and their views, which naga lacks.
//!
//! A buffer is declared as words: an array of them, or in a uniform the rows of `packed_uniform.rs`. A view is the
//! root of a place, which holds where it starts and how many elements its runtime-sized array has. A read or a
//! write turns the path into an address, and goes word by word.
//!
//! A view that does not fit moves to the start of the buffer, where the minimum binding size leaves room for it,
//! and each index is clamped. So no address is outside the buffer.
//!
//! Two invocations may each store an `f16` to one word. Where an entry point could, the words are atomic.

use naga::{AtomicFunction, Barrier, BinaryOperator as Binary, Expression, MathFunction, Statement};

use super::place::{Place, Root, Step};
use super::{Id, Lowerer};
use crate::diagnostic::{Diagnostic, Result, Span, bail};
use crate::eval::buffer::{BUFFER_SIZE, Viewing, check_buffer_size};
use crate::tree::{Builtin, Expr};
use crate::types::{Count, Scalar, Struct, Type};

const WORD_BYTES: u32 = 4;
const HALF_BITS: u32 = 0xffff;
const TWO_HALVES: Type = Type::Vector(2, Scalar::F16);

/// What `bufferView` or `bufferArrayView` points to. `V` is as in [`Place`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct View<V> {
    pub variable: usize,
    /// Its place in [`Lowerer::viewed_types`].
    ty: usize,
    /// In bytes.
    start: V,
    /// The elements of its runtime-sized array.
    count: Option<V>,
}

impl<V> View<V> {
    pub fn map<W>(self, mut convert: impl FnMut(V) -> W) -> View<W> {
        View {
            variable: self.variable,
            ty: self.ty,
            start: convert(self.start),
            count: self.count.map(convert),
        }
    }
}

/// `place` as a `parameter` has it, which may take a buffer for a smaller one.
pub fn narrowed(place: Place, parameter: &Type) -> Place {
    match (place.root, parameter.buffer_size()) {
        (Root::Global(variable) | Root::Narrowed(variable, _), Some(bytes)) => {
            Place::whole(Root::Narrowed(variable, bytes))
        }
        _ => place,
    }
}

/// Any two other places of one type are either the same or apart.
pub fn may_overlap(first: &Place, second: &Place) -> bool {
    matches!((first.root, second.root), (Root::View(first), Root::View(second)) if first.variable == second.variable)
}

impl Lowerer<'_> {
    /// The bytes of a `buffer` variable, unless its binding decides them.
    fn declared_size(&self, variable: usize) -> Result<Option<u32>> {
        let ty = &self.program.variables[variable].ty;
        let Type::Buffer(Count::Override(size)) = ty else { return Ok(ty.buffer_size()) };
        let bytes = self.overrides.positive(size, BUFFER_SIZE)?;
        check_buffer_size(bytes, self.program.enables_f16)
            .map_err(|text| self.overrides.blame(Diagnostic::error(size.span, text), [&**size]))?;
        Ok(Some(bytes))
    }

    /// The type that a `storage` or `workgroup` buffer is declared with.
    pub(super) fn buffer_container(&self, variable: usize) -> Result<Type> {
        let needs = self.buffers.map(|summary| summary.of_variable(variable)).unwrap_or_default();
        let word = if needs.stores_halves { Type::Atomic(Scalar::U32) } else { Type::U32 };
        if let Some(bytes) = self.declared_size(variable)? {
            return Ok(Type::array(word, Count::Fixed(bytes.div_ceil(WORD_BYTES))));
        }
        // wgpu takes the size of the structure for the minimum binding size.
        let mut container = Struct::new(format!("__buffer_{}", self.program.variables[variable].name));
        let (words, align) = (Type::array(word, Count::Runtime), u64::from(WORD_BYTES));
        container.push("words", Span::default(), words, None, align, needs.least_size.max(align));
        Ok(container.finish())
    }

    /// The array of words of a `storage` or `workgroup` buffer.
    fn words(&self, variable: usize) -> Place {
        let container = Place::whole(Root::Global(variable));
        let is_unsized = self.program.variables[variable].ty == Type::Buffer(Count::Runtime);
        if is_unsized { container.then(Step::Fixed(0)) } else { container }
    }

    /// The word of such a buffer that has the byte at `address`.
    pub(super) fn word_place(&mut self, variable: usize, address: Id) -> Place {
        let index = self.with_word(Binary::ShiftRight, address, WORD_BYTES.ilog2());
        self.words(variable).then(Step::Dynamic(index, Scalar::U32))
    }

    /// The variable of the buffer at `place`, and the bytes that it has there if they are known by now.
    fn buffer_at(&self, place: &Place) -> Result<(usize, Option<u32>)> {
        match place.root {
            Root::Global(variable) => Ok((variable, self.declared_size(variable)?)),
            Root::Narrowed(variable, bytes) => Ok((variable, Some(bytes))),
            _ => bail!(None, "internal error: this is not a buffer"),
        }
    }

    fn buffer_length(&mut self, place: &Place) -> Result<Id> {
        match self.buffer_at(place)? {
            (_, Some(bytes)) => Ok(self.word(bytes)),
            (variable, None) => {
                let words = self.pointer(&self.words(variable))?;
                let count = self.add(Expression::ArrayLength(words));
                Ok(self.with_word(Binary::Multiply, count, WORD_BYTES))
            }
        }
    }

    /// The errors that only a pipeline's overrides or the calls on the way here can show.
    fn check_view(&self, call: &Expr, buffer: &Place) -> Result<()> {
        let (variable, length) = self.buffer_at(buffer)?;
        let known = call.args.iter().map(|arg| self.overrides.known(arg)).collect::<Result<Vec<_>>>()?;
        Viewing::of(call, |at| known[at].as_ref()).check(length).map_err(|text| {
            let size = match &self.program.variables[variable].ty {
                Type::Buffer(Count::Override(size)) => Some(&**size),
                _ => None,
            };
            self.overrides.blame(Diagnostic::error(call.span, text), call.args.iter().chain(size))
        })
    }

    /// What a call of `bufferView` or `bufferArrayView` points to.
    pub(super) fn view(&mut self, call: &Expr) -> Result<Place> {
        let buffer = self.place(&call.args[0])?;
        self.check_view(call, &buffer)?;
        let mut number = |arg| self.value(arg).map(|value| self.unsigned(value));
        let (offset, size) = (number(&call.args[1])?, call.args.get(2).map(number).transpose()?);

        let ty = call.ty.store_type();
        let (length, least) = (self.buffer_length(&buffer)?, self.word(ty.least_size() as u32));
        let offset = self.with_word(Binary::And, offset, !(ty.layout().align as u32 - 1));
        let last_offset = self.binary(Binary::Subtract, length, least);
        let fits = self.binary(Binary::LessEqual, offset, last_offset);
        let zero = self.word(0);
        let start = self.add(Expression::Select { condition: fits, accept: offset, reject: zero });
        let count = ty.runtime_array().map(|(header, stride)| {
            let room = self.binary(Binary::Subtract, length, start);
            let bytes = size.map_or(room, |size| self.math(MathFunction::Clamp, &[size, least, room]));
            let in_array = self.with_word(Binary::Subtract, bytes, header as u32);
            self.with_word(Binary::Divide, in_array, stride as u32)
        });

        let known = self.viewed_types.iter().position(|viewed| viewed == ty);
        let ty = known.unwrap_or_else(|| {
            self.viewed_types.push(ty.clone());
            self.viewed_types.len() - 1
        });
        let (variable, _) = self.buffer_at(&buffer)?;
        Ok(Place::whole(Root::View(View { variable, ty, start, count })))
    }

    /// The result of `builtin` for a pointer to `place`, if that is a buffer or is in a view.
    pub(super) fn builtin_on_buffer(&mut self, builtin: Builtin, place: &Place) -> Result<Option<Id>> {
        match (builtin, place.root) {
            (Builtin::BufferLength, _) => self.buffer_length(place).map(Some),
            (Builtin::ArrayLength, Root::View(view)) => Ok(view.count),
            (Builtin::WorkgroupUniformLoad, Root::View(_)) => {
                self.has_barrier = true;
                self.push(Statement::ControlBarrier(Barrier::WORK_GROUP));
                let value = self.read(place)?;
                self.push(Statement::ControlBarrier(Barrier::WORK_GROUP));
                Ok(Some(value))
            }
            _ => Ok(None),
        }
    }

    /// The type and the address of the part of `view` that `path` leads to.
    fn locate(&mut self, view: View<Id>, path: &[Step<Id>]) -> (Type, Id) {
        let (mut ty, mut address) = (self.viewed_types[view.ty].clone(), view.start);
        for &step in path {
            let count = ty.part_count();
            let index = match step {
                Step::Fixed(index) if count.is_some() => {
                    address = self.with_word(Binary::Add, address, ty.part_offset(index as usize) as u32);
                    ty = ty.part(index as usize);
                    continue;
                }
                Step::Fixed(index) => self.word(index),
                Step::Dynamic(index, _) => self.unsigned(index),
            };
            let last = match (count, view.count) {
                (None, Some(count)) => self.with_word(Binary::Subtract, count, 1),
                _ => self.word(count.map_or(0, |count| count - 1)),
            };
            ty = ty.part(0);
            let index = self.math(MathFunction::Min, &[index, last]);
            let skipped = self.with_word(Binary::Multiply, index, ty.stride() as u32);
            address = self.binary(Binary::Add, address, skipped);
        }
        (ty, address)
    }

    pub(super) fn read_view(&mut self, view: View<Id>, path: &[Step<Id>]) -> Result<Id> {
        let (ty, address) = self.locate(view, path);
        self.load_at(view.variable, &ty, address)
    }

    pub(super) fn write_view(&mut self, view: View<Id>, path: &[Step<Id>], value: Id) -> Result<()> {
        let (ty, address) = self.locate(view, path);
        self.store_at(view.variable, &ty, address, value)
    }

    /// Leaves padding as it is.
    fn store_at(&mut self, variable: usize, ty: &Type, address: Id, value: Id) -> Result<()> {
        match *ty {
            Type::Scalar(Scalar::F16) => self.store_half(variable, address, value),
            Type::Scalar(_) | TWO_HALVES => {
                let (place, word) = (self.word_place(variable, address), self.bitcast(value, &Type::U32)?);
                self.write(&place, word)
            }
            Type::Vector(width, Scalar::F16) => {
                let halves: Vec<_> = (0..width).map(|at| self.part(value, at.into())).collect();
                (0..).zip(halves.chunks(2)).try_for_each(|(word, halves)| {
                    let address = self.with_word(Binary::Add, address, word * WORD_BYTES);
                    let &[low, high] = halves else { return self.store_half(variable, address, halves[0]) };
                    let pair = self.compose(&TWO_HALVES, vec![low, high])?;
                    self.store_at(variable, &TWO_HALVES, address, pair)
                })
            }
            _ => (0..ty.part_count().unwrap_or(0)).try_for_each(|at| {
                let address = self.with_word(Binary::Add, address, ty.part_offset(at as usize) as u32);
                let part = self.part(value, at);
                self.nested(|this| this.store_at(variable, &ty.part(at as usize), address, part))
            }),
        }
    }

    /// Clears the bits that are to be 0, and then sets those that are to be 1. So storing what is there already
    /// changes nothing even for a moment, and invocations that all store one value get it.
    fn store_half(&mut self, variable: usize, address: Id, value: Id) -> Result<()> {
        let place = self.word_place(variable, address);
        let (pointer, word) = (self.pointer(&place)?, self.ty(&Type::U32)?);
        let twice = self.compose(&TWO_HALVES, vec![value, value])?;
        let twice = self.bitcast(twice, &Type::U32)?;
        let byte = self.with_word(Binary::And, address, WORD_BYTES - 1);
        let (low_half, shift) = (self.word(HALF_BITS), self.with_word(Binary::Multiply, byte, u8::BITS));
        let own_half = self.binary(Binary::ShiftLeft, low_half, shift);
        let other_half = self.with_word(Binary::ExclusiveOr, own_half, u32::MAX);
        let kept = self.binary(Binary::InclusiveOr, twice, other_half);
        self.atomic(AtomicFunction::And, pointer, kept, word);
        let set = self.binary(Binary::And, twice, own_half);
        self.atomic(AtomicFunction::InclusiveOr, pointer, set, word);
        Ok(())
    }
}
