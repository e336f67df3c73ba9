//! What FXC needs, the compiler for a D3D12 driver that cannot have DXC.
//!
//! FXC joins stores to neighbouring words of a buffer or of workgroup memory. If one of those words is written
//! twice, it may keep the older value, write zeros, or fail. So each such store mixes into an index a zero that FXC
//! cannot see through, nor relate to the one before. A store with no index gets a branch on that zero instead;
//! giving every store one would make a few hundred take minutes to compile.
//!
//! It cannot store to an array's element by a run-time index if the variable is a structure, but it can if the
//! variable is an array of them. So such a structure is held in an array of one.

use std::num::NonZeroU32;

use naga::{
    AddressSpace, ArraySize, BinaryOperator as Binary, Binding, BuiltIn, Expression, GlobalVariable, Handle,
    MathFunction, ShaderStage, Statement, TypeInner,
};

use super::place::Step;
use super::{Id, Lowerer, NOWHERE};
use crate::analysis::sizes::Ty;
use crate::diagnostic::Result;
use crate::target::Hlsl;
use crate::types::{Scalar, Type};

/// The name of an array of one. No type of the shader's has a name that starts like this.
const HOLDER: &str = "__holder";

impl Lowerer<'_> {
    /// Whether FXC would join stores to `space`.
    pub(super) fn joins_stores(&self, space: AddressSpace) -> bool {
        self.target.hlsl == Some(Hlsl::Fxc)
            && matches!(space, AddressSpace::Storage { .. } | AddressSpace::WorkGroup)
    }

    /// The same index as that of `step`, which FXC takes for unrelated to any other. A sum would not do: FXC
    /// sees that the last index plus anything is clamped to the last.
    pub(super) fn disguise(&mut self, step: Step<Id>) -> Result<Step<Id>> {
        let index = match step {
            Step::Fixed(index) => self.word(index),
            Step::Dynamic(index, _) => self.unsigned(index),
        };
        let zero = self.hidden_zero()?;
        Ok(Step::Dynamic(self.binary(Binary::ExclusiveOr, index, zero), Scalar::U32))
    }

    /// Appends `statement` in a branch that is always taken.
    pub(super) fn push_apart(&mut self, statement: Statement) -> Result<()> {
        let zero = self.hidden_zero()?;
        let always = self.with_word(Binary::Equal, zero, 0);
        self.when(always, true, |this| {
            this.push(statement);
            Ok(())
        })
    }

    /// It is made anew at each use, since one store may be inlined or unrolled into several. A product would
    /// not do for that: FXC counts its low bits that are zero.
    fn hidden_zero(&mut self) -> Result<Id> {
        let variable = match self.hidden_zero {
            Some(variable) => variable,
            None => self.ty(&Type::U32).map(|ty| self.add_global("zero", AddressSpace::Private, ty))?,
        };
        self.hidden_zero = Some(variable);
        let pointer = self.add(Expression::GlobalVariable(variable));
        let zero = self.add(Expression::Load { pointer });
        let value = self.math(MathFunction::CountOneBits, &[zero]);
        self.push(Statement::Store { pointer, value });
        Ok(zero)
    }

    /// Starts the entry point by setting the hidden zero, to the second bit of a square.
    pub(super) fn set_hidden_zero(&mut self, stage: ShaderStage) -> Result<()> {
        let Some(variable) = self.hidden_zero else { return Ok(()) };
        let prologue = self.enclose(|this| {
            let word = this.unknown_word(stage)?;
            let square = this.binary(Binary::Multiply, word, word);
            let value = this.with_word(Binary::And, square, 2);
            let pointer = this.add(Expression::GlobalVariable(variable));
            this.push(Statement::Store { pointer, value });
            Ok(())
        })?;
        self.body.function.body.splice(0..0, prologue);
        Ok(())
    }

    /// A word from the inputs of a stage that can store. It differs between invocations, since FXC refuses a shader
    /// in which it sees them all store to one place.
    fn unknown_word(&mut self, stage: ShaderStage) -> Result<Id> {
        let input = if stage == ShaderStage::Compute {
            self.bound_input(&Binding::BuiltIn(BuiltIn::GlobalInvocationId), &Type::Vector(3, Scalar::U32))?
        } else {
            let position = |invariant| Binding::BuiltIn(BuiltIn::Position { invariant });
            let mut arguments = self.body.function.arguments.iter();
            let is_invariant = arguments.any(|argument| argument.binding == Some(position(true)));
            self.bound_input(&position(is_invariant), &Type::Vector(4, Scalar::F32))?
        };
        let first = self.part(input, 0);
        Ok(self.unsigned(first))
    }

    /// The type of a `private` or `function` variable with values of type `ty`, if it needs a holder.
    pub(super) fn holder_type(&mut self, ty: Ty) -> Option<Ty> {
        let TypeInner::Struct { span, .. } = self.module.types[ty].inner else { return None };
        (self.target.hlsl == Some(Hlsl::Fxc) && self.has_array(ty)).then(|| {
            let inner =
                TypeInner::Array { base: ty, size: ArraySize::Constant(NonZeroU32::MIN), stride: span };
            self.module.types.insert(naga::Type { name: Some(HOLDER.into()), inner }, NOWHERE)
        })
    }

    fn has_array(&self, ty: Ty) -> bool {
        match &self.module.types[ty].inner {
            TypeInner::Struct { members, .. } => members.iter().any(|member| self.has_array(member.ty)),
            other => matches!(other, TypeInner::Array { .. }),
        }
    }

    /// The type of the values of a variable that is `declared` so.
    pub(super) fn held_type(&self, declared: Ty) -> Ty {
        match &self.module.types[declared] {
            naga::Type { name: Some(name), inner: TypeInner::Array { base, .. } } if name == HOLDER => *base,
            _ => declared,
        }
    }

    /// The pointer to the value of `variable`, and its type.
    pub(super) fn held_value(&mut self, variable: Id, declared: Ty) -> (Id, Ty) {
        let ty = self.held_type(declared);
        (if ty == declared { variable } else { self.part(variable, 0) }, ty)
    }

    /// Puts the initial value of `global` in a holder, if the variable is one.
    pub(super) fn hold_initial_value(&mut self, global: Handle<GlobalVariable>) {
        let GlobalVariable { ty, init: Some(value), .. } = self.module.global_variables[global] else {
            return;
        };
        if self.held_type(ty) != ty {
            let held = Expression::Compose { ty, components: vec![value] };
            self.module.global_variables[global].init =
                Some(self.module.global_expressions.append(held, NOWHERE));
        }
    }
}
