//! Built-in functions, other than those on textures and subgroups.
//!
//! Most are one node of naga's. Where naga or a driver gets one wrong, it is spelled out from simpler functions
//! by the specification's formula, and its comment names the fault. A result that is a structure is rebuilt as
//! the tree's own type, since naga's predeclared one is a different type to its validator.

use naga::{
    AtomicFunction, BinaryOperator as Binary, Expression, MathFunction as Math, PredeclaredType,
    RelationalFunction, Statement,
};

use super::declaration::{scalar, size};
use super::{Id, Lowerer, float};
use crate::diagnostic::{Result, bail};
use crate::eval::Value;
use crate::tree::{Builtin, Expr};
use crate::types::{Scalar, Type};

impl Lowerer<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, call: &Expr) -> Result<Option<Id>> {
        self.overrides.check_operands(call)?;
        let mut args = Vec::with_capacity(call.args.len());
        for arg in &call.args {
            args.push(match arg.ty {
                Type::Pointer(..) => {
                    let place = self.place(arg)?;
                    if let Some(result) = self.builtin_on_buffer(builtin, &place)? {
                        return Ok(Some(result));
                    }
                    self.pointer(&place)?
                }
                _ => self.value(arg)?,
            });
        }
        Ok(Some(match builtin {
            Builtin::Math(Math::Frexp) => self.frexp(args[0], &call.ty)?,
            Builtin::Math(Math::Modf) => {
                let whole = self.math(Math::Trunc, &args);
                let fraction = self.binary(Binary::Subtract, args[0], whole);
                self.compose(&call.ty, vec![fraction, whole])?
            }
            Builtin::Math(Math::SmoothStep) => self.smoothstep([args[0], args[1], args[2]], &call.ty)?,
            Builtin::Math(Math::Pack4xI8Clamp) => self.pack_clamped(args[0], &call.args[0].ty)?,
            Builtin::Math(Math::Pack4x8snorm) => self.pack_snorm(args[0], &call.args[0].ty)?,
            Builtin::Math(function) if float::has_weak_range(function, call) => {
                self.over_whole_range(function, &args, call)?
            }
            Builtin::Math(function) => self.math(function, &args),
            Builtin::All | Builtin::Any if call.args[0].ty == Type::BOOL => args[0],
            Builtin::All => {
                self.add(Expression::Relational { fun: RelationalFunction::All, argument: args[0] })
            }
            Builtin::Any => {
                self.add(Expression::Relational { fun: RelationalFunction::Any, argument: args[0] })
            }
            Builtin::Select => {
                self.add(Expression::Select { reject: args[0], accept: args[1], condition: args[2] })
            }
            Builtin::ArrayLength => self.add(Expression::ArrayLength(args[0])),
            Builtin::BufferView | Builtin::BufferLength => {
                bail!(call.span, "internal error: this is not a buffer")
            }
            Builtin::Derivative(axis, ctrl) => self.add(Expression::Derivative { axis, ctrl, expr: args[0] }),
            Builtin::Texture(function) => return self.texture(function, call, &args),
            Builtin::Subgroup(function) => self.subgroup(function, call, &args)?,
            Builtin::AtomicLoad => self.add(Expression::Load { pointer: args[0] }),
            Builtin::AtomicStore => {
                return self.write_resource(Statement::Store { pointer: args[0], value: args[1] });
            }
            Builtin::AtomicUpdate(function) => self.value_unless_discarded(&call.ty, |this| {
                let ty = this.ty(&call.ty)?;
                Ok(this.atomic(function, args[0], args[1], ty))
            })?,
            Builtin::AtomicCompareExchange => self.value_unless_discarded(&call.ty, |this| {
                this.compare_exchange([args[0], args[1], args[2]], &call.ty)
            })?,
            Builtin::WideAtomicUpdate(fun) => {
                let value = self.join_words(args[1]);
                // Metal has these only without a result.
                return self.write_resource(Statement::Atomic { pointer: args[0], fun, value, result: None });
            }
            Builtin::Barrier(barrier) => {
                self.has_barrier = true;
                self.push(Statement::ControlBarrier(barrier));
                return Ok(None);
            }
            Builtin::WorkgroupUniformLoad => {
                self.has_barrier = true;
                let result = Expression::WorkGroupUniformLoadResult { ty: self.ty(&call.ty)? };
                self.produce(result, |result| Statement::WorkGroupUniformLoad { pointer: args[0], result })
            }
        }))
    }

    pub(super) fn write_resource(&mut self, statement: Statement) -> Result<Option<Id>> {
        self.unless_discarded(true, |this| {
            this.push(statement);
            Ok(())
        })?;
        Ok(None)
    }

    pub(super) fn atomic(
        &mut self,
        fun: AtomicFunction,
        pointer: Id,
        value: Id,
        ty: naga::Handle<naga::Type>,
    ) -> Id {
        let comparison = matches!(fun, AtomicFunction::Exchange { compare: Some(_) });
        let statement = |result| Statement::Atomic { pointer, fun, value, result: Some(result) };
        self.produce(Expression::AtomicResult { ty, comparison }, statement)
    }

    /// A `vec2<u32>` as an integer of 64 bits, with `x` for its low word.
    fn join_words(&mut self, words: Id) -> Id {
        let [low, high] = [0, 1].map(|index| {
            let word = self.part(words, index);
            self.add(Expression::As { expr: word, target: naga::Scalar::U64 })
        });
        let high = self.with_word(Binary::ShiftLeft, high, u32::BITS);
        self.binary(Binary::InclusiveOr, high, low)
    }

    fn compare_exchange(&mut self, [pointer, expected, value]: [Id; 3], result: &Type) -> Result<Id> {
        let leaf = scalar(result.leaf().unwrap_or(Scalar::U32));
        let predeclared = PredeclaredType::AtomicCompareExchangeWeakResult(leaf);
        let ty = self.module.generate_predeclared_type(predeclared);
        let outcome = self.atomic(AtomicFunction::Exchange { compare: Some(expected) }, pointer, value, ty);
        let (old_value, exchanged) = (self.part(outcome, 0), self.part(outcome, 1));
        self.compose(result, vec![old_value, exchanged])
    }

    /// Always in `f32`: for `f16`, naga makes the exponent a 16-bit integer.
    fn frexp(&mut self, value: Id, result: &Type) -> Result<Id> {
        let (width, leaf) = result.part(0).width_and_scalar().unwrap_or((1, Scalar::F32));
        let size = (width > 1).then(|| size(width));
        self.module
            .generate_predeclared_type(PredeclaredType::FrexpResult { size, scalar: naga::Scalar::F32 });
        let wide = self.add(Expression::As { expr: value, target: naga::Scalar::F32 });
        let split = self.math(Math::Frexp, &[wide]);
        let (fraction, exponent) = (self.part(split, 0), self.part(split, 1));
        let fraction = self.add(Expression::As { expr: fraction, target: scalar(leaf) });
        self.compose(result, vec![fraction, exponent])
    }

    /// By its formula: SwiftShader gets naga's code for this wrong when a component is a constant.
    fn pack_clamped(&mut self, value: Id, ty: &Type) -> Result<Id> {
        let (low, high) = (self.filled(Value::Int(-128), ty)?, self.filled(Value::Int(127), ty)?);
        let clamped = self.math(Math::Clamp, &[value, low, high]);
        Ok(self.math(Math::Pack4xI8, &[clamped]))
    }

    /// By its formula: when Mesa folds the instruction, a negative component spills into the higher bytes.
    fn pack_snorm(&mut self, value: Id, ty: &Type) -> Result<Id> {
        let [low, high, scale, half] = [-1.0, 1.0, 127.0, 0.5].map(|x| self.filled(Value::Float(x), ty));
        let clamped = self.math(Math::Clamp, &[value, low?, high?]);
        let scaled = self.binary(Binary::Multiply, clamped, scale?);
        let raised = self.binary(Binary::Add, scaled, half?);
        let rounded = self.math(Math::Floor, &[raised]);
        let bytes = self.add(Expression::As { expr: rounded, target: naga::Scalar::I32 });
        Ok(self.math(Math::Pack4xI8, &[bytes]))
    }

    /// By its formula: the back ends' own functions are undefined when the first edge is the greater.
    fn smoothstep(&mut self, [start, end, x]: [Id; 3], ty: &Type) -> Result<Id> {
        let offset = self.binary(Binary::Subtract, x, start);
        let span = self.binary(Binary::Subtract, end, start);
        let ratio = self.binary(Binary::Divide, offset, span);
        let t = self.math(Math::Saturate, &[ratio]);
        let three = self.filled(Value::Float(3.0), ty)?;
        let twice = self.binary(Binary::Add, t, t);
        let square = self.binary(Binary::Multiply, t, t);
        let three_less_twice = self.binary(Binary::Subtract, three, twice);
        Ok(self.binary(Binary::Multiply, square, three_less_twice))
    }
}
