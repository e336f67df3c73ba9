//! References and pointers, which are always known as a root and a path from it.
//!
//! WGSL cannot store, return or choose between pointers, so the variable and the steps that one stands for are
//! known wherever it is used. Only its run-time indices are values, and they are evaluated once, where they are
//! written. Each read or write then builds what suits the root: an access chain, or a read of packed words.
//! naga has no pointer to a swizzle, so an assignment to one is a store to each of its components.

use naga::{Expression, Handle, Statement};

use super::buffer::View;
use super::builder::Local;
use super::declaration::size;
use super::expression::pattern;
use super::fill::Source;
use super::{Id, Lowerer, immediates, packed_uniform};
use crate::diagnostic::{Result, bail, ensure};
use crate::limits;
use crate::tree::{Builtin, Expr, Op};
use crate::types::{Scalar, Space, Type};

/// `V` is how a value known only at run time is given; with `()`, this is just the shape of a place.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Place<V = Id> {
    pub root: Root<V>,
    pub path: Vec<Step<V>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Root<V> {
    Global(usize),
    /// A module-scope variable of the lowered module, such as one that holds a constant.
    Variable(Handle<naga::GlobalVariable>),
    /// A pointer to a whole `function` variable, and that variable's type.
    Local(V, Handle<naga::Type>),
    /// A `buffer` variable, of which a parameter has only so many bytes.
    Narrowed(usize, u32),
    View(View<V>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step<V> {
    Fixed(u32),
    Dynamic(V, Scalar),
}

impl Place {
    pub fn whole(root: Root<Id>) -> Self {
        Self { root, path: Vec::new() }
    }

    pub fn then(&self, step: Step<Id>) -> Self {
        Self { root: self.root, path: self.path.iter().copied().chain([step]).collect() }
    }
}

/// Whether values of this type are places.
pub fn is_place(ty: &Type) -> bool {
    ty.is_handle() || matches!(ty, Type::Pointer(..))
}

fn check_read(reference: &Expr) -> Result<()> {
    let limit = limits::INVOCATION_BYTES;
    ensure!(
        reference.ty.layout().size <= limit,
        reference.span,
        "this reads more than {limit} bytes at once"
    );
    Ok(())
}

impl Lowerer<'_> {
    /// Of a reference, a pointer, a texture or a sampler; for a swizzle, the place of the vector.
    pub(super) fn place(&mut self, expr: &Expr) -> Result<Place> {
        let mut place = match expr.op {
            Op::Global(index) => return Ok(Place { root: Root::Global(index), path: Vec::new() }),
            Op::Local(local) => match &self.body.locals[local] {
                Some(Local::Place(place)) => return Ok(place.clone()),
                _ => bail!(expr.span, "internal error: this is not a place"),
            },
            Op::Builtin(Builtin::BufferView) => return self.nested(|this| this.view(expr)),
            _ => self.nested(|this| this.place(&expr.args[0]))?,
        };
        match expr.op {
            Op::Member(index) => place.path.push(Step::Fixed(index)),
            Op::Index => {
                let step = self.step(expr)?;
                place.path.push(self.through_swizzle(&expr.args[0], step)?);
            }
            _ => {}
        }
        Ok(place)
    }

    /// The index of an indexing expression.
    pub(super) fn step(&mut self, indexing: &Expr) -> Result<Step<Id>> {
        self.overrides.check_operands(indexing)?;
        let index = &indexing.args[1];
        Ok(match self.overrides.known(index)? {
            // naga refuses the largest `u32` as a fixed index, even into a runtime-sized array.
            Some(value) if value.int() < u32::MAX.into() => Step::Fixed(value.int() as u32),
            _ => {
                let id = self.value(index)?;
                Step::Dynamic(self.hide_constant(id), index.ty.leaf().unwrap_or(Scalar::U32))
            }
        })
    }

    /// If `base` is a swizzle, its index chooses a letter, and the letter a component of the vector.
    fn through_swizzle(&mut self, base: &Expr, step: Step<Id>) -> Result<Step<Id>> {
        let (Op::Swizzle(components), &Type::Vector(width, _)) = (&base.op, &base.ty) else {
            return Ok(step);
        };
        Ok(match step {
            Step::Fixed(letter) => Step::Fixed(components[letter as usize].into()),
            Step::Dynamic(..) => {
                let words = components[..width.into()].iter().map(|&each| self.word(each.into())).collect();
                let choices = self.compose(&Type::Vector(width, Scalar::U32), words)?;
                Step::Dynamic(self.follow(choices, step), Scalar::U32)
            }
        })
    }

    pub(super) fn follow(&mut self, base: Id, step: Step<Id>) -> Id {
        match step {
            Step::Fixed(index) => self.part(base, index),
            Step::Dynamic(index, _) => self.add(Expression::Access { base, index }),
        }
    }

    /// naga's pointer to `place`, or the texture or sampler that is there.
    pub(super) fn pointer(&mut self, place: &Place) -> Result<Id> {
        let root = match place.root {
            Root::Global(index) => self.global(index)?,
            Root::Variable(table) => self.add(Expression::GlobalVariable(table)),
            Root::Local(pointer, _) => pointer,
            Root::Narrowed(..) | Root::View(_) => bail!(None, "internal error: naga has no pointer to this"),
        };
        if self.target.hlsl.is_some() {
            return Ok(self.hlsl_pointer(root, place));
        }
        Ok(place.path.iter().fold(root, |base, &step| self.follow(base, step)))
    }

    /// The place of a `reference` that is to be read.
    pub(super) fn source(&mut self, reference: &Expr) -> Result<Place> {
        check_read(reference)?;
        self.place(reference)
    }

    pub(super) fn read(&mut self, place: &Place) -> Result<Id> {
        if let Root::View(view) = place.root {
            return self.read_view(view, &place.path);
        }
        if let Root::Global(index) = place.root
            && packed_uniform::is_packed(&self.program.variables[index])
        {
            return self.load_packed(index, &place.path);
        }
        if let Root::Global(index) = place.root
            && immediates::is_in_words(&self.program.variables[index])
        {
            return self.load_from_words(index, &place.path);
        }
        if let Some(root) = self.banked_root(place) {
            return self.read_banked(place, root);
        }
        let pointer = self.pointer(place)?;
        Ok(self.add(Expression::Load { pointer }))
    }

    pub(super) fn write(&mut self, place: &Place, value: Id) -> Result<()> {
        if let Root::View(view) = place.root {
            return self.write_view(view, &place.path, value);
        }
        if let Some(root) = self.banked_root(place) {
            return self.write_banked(place, root, value);
        }
        if self.target.hlsl.is_some() {
            return self.write_hlsl(place, value);
        }
        let pointer = self.pointer(place)?;
        self.push(Statement::Store { pointer, value });
        Ok(())
    }

    /// Reads `reference`, whose place is `place`.
    pub(super) fn load(&mut self, place: &Place, reference: &Expr) -> Result<Id> {
        check_read(reference)?;
        let value = self.read(place)?;
        Ok(match (&reference.op, &reference.ty) {
            (Op::Swizzle(components), Type::Vector(width, _)) => self.add(Expression::Swizzle {
                size: size(*width),
                vector: value,
                pattern: pattern(*components),
            }),
            _ => value,
        })
    }

    /// Writes `reference`, whose place is `place`. A swizzle leaves the vector's other components untouched.
    pub(super) fn store(&mut self, place: &Place, reference: &Expr, source: Source) -> Result<()> {
        let in_storage = reference.reference.is_some_and(|view| view.space == Space::Storage);
        self.unless_discarded(in_storage, |this| {
            let (Op::Swizzle(components), Type::Vector(width, _), &Source::Value(value)) =
                (&reference.op, &reference.ty, &source)
            else {
                return this.write_source(place, source, &reference.ty);
            };
            for (at, &component) in (0..u32::from(*width)).zip(components) {
                let value = this.part(value, at);
                this.write(&place.then(Step::Fixed(component.into())), value)?;
            }
            Ok(())
        })
    }
}
