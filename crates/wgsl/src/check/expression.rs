//! Names, memory views, accesses and calls of the shader's own functions.
//!
//! A variable, or a part of one, stays a reference for as long as it can, since only its context knows whether
//! it is assigned to, has its address taken or is read. Asking for a value is what inserts the load.

use std::sync::Arc;

use naga::ShaderStage;
use naga::valid::Capabilities;

use super::explain::Wanted;
use super::{Checker, Meaning};
use crate::diagnostic::{Kinship, Result, Span, bail, ensure, error};
use crate::eval::{self, Value};
use crate::limits::Budget;
use crate::syntax::ast::{self, ExprKind, Name, Word};
use crate::tree::{Expr, Op, Phase};
use crate::types::{Scalar, Space, Type, View};
use crate::wording::counted;

/// An expression that has no value before the shader runs, whatever its arguments.
pub fn runtime(op: Op, args: Vec<Expr>, ty: Type, reference: Option<View>, span: Span) -> Expr {
    Expr { op, args, ty, reference, phase: Phase::Runtime, span }
}

/// The reference that a pointer is to; any other expression stays as it is.
fn through_pointer(expr: Expr) -> Expr {
    match expr.ty.clone() {
        Type::Pointer(view, store) => {
            let span = expr.span;
            runtime(Op::Indirection, vec![expr], Type::clone(&store), Some(view), span)
        }
        _ => expr,
    }
}

fn swizzle_pattern(name: &str, width: u8) -> Option<Vec<u8>> {
    let spelled_with = |letters: &str| {
        let components = &letters[..width.into()];
        name.chars().map(|letter| components.find(letter).map(|at| at as u8)).collect()
    };
    ["xyzw", "rgba"].into_iter().find_map(spelled_with).filter(|_| name.len() <= 4)
}

impl<'s> Checker<'_, 's> {
    /// An expression that is evaluated as early as its arguments allow.
    pub(super) fn apply(&self, op: Op, args: Vec<Expr>, ty: Type, span: Span) -> Result<Expr> {
        let phase = args.iter().map(|arg| arg.phase).max().unwrap_or(Phase::Const);
        let expr = Expr { op, args, ty, reference: None, phase, span };
        if phase != Phase::Const {
            return self.checked(expr);
        }
        let values: Vec<_> = expr.args.iter().filter_map(Expr::value).cloned().collect();
        match eval::fold(&expr, &values) {
            Ok(value) => Ok(Expr::constant(value, expr.ty, span)),
            Err(_) if self.unevaluated => Ok(Expr::constant(Value::zero(&expr.ty), expr.ty, span)),
            Err(text) => Err(eval::failure(&expr, text, |at| values.get(at))),
        }
    }

    /// `expr`, unless those of its arguments that are constant make it an error.
    pub(super) fn checked(&self, expr: Expr) -> Result<Expr> {
        match eval::check_operands(&expr, |at| expr.args[at].value()) {
            Err(text) if !self.unevaluated => Err(eval::failure(&expr, text, |at| expr.args[at].value())),
            _ => Ok(expr),
        }
    }

    /// Applies a feasible automatic conversion.
    pub(super) fn convert(&self, expr: Expr, ty: &Type) -> Result<Expr> {
        self.convert_as(expr, ty, || "this".into())
    }

    /// The same, for an expression that an error is to call `what`.
    pub(super) fn convert_as(&self, expr: Expr, ty: &Type, what: impl FnOnce() -> String) -> Result<Expr> {
        if expr.ty == *ty {
            return Ok(expr);
        }
        let span = expr.span;
        if !expr.ty.converts_to(ty) {
            return Err(self.mismatch(&expr, ty, &what()));
        }
        let words = ty.layout().size as usize / 4;
        self.budget.spend(words * Budget::KEPT, span)?;
        self.apply(Op::Convert, vec![expr], ty.clone(), span)
    }

    pub(super) fn convert_leaf(&self, expr: Expr, leaf: Scalar) -> Result<Expr> {
        let ty = expr.ty.with_leaf(leaf);
        self.convert(expr, &ty)
    }

    pub(super) fn concretize(&self, expr: Expr) -> Result<Expr> {
        let ty = expr.ty.concrete();
        self.convert(expr, &ty)
    }

    /// The load rule: <https://www.w3.org/TR/WGSL/#load-rule>.
    fn load(&self, mut expr: Expr) -> Result<Expr> {
        if expr.reference.is_none() {
            return Ok(expr);
        }
        if let Op::Swizzle(_) = expr.op {
            expr.args = expr.args.into_iter().map(|arg| self.load(arg)).collect::<Result<_>>()?;
            return Ok(Expr { reference: None, ..expr });
        }
        let (ty, span) = (expr.ty.clone(), expr.span);
        if !ty.is_constructible() && !ty.is_handle() {
            return Err(self.not_copyable(&expr, false));
        }
        Ok(runtime(Op::Load, vec![expr], ty, None, span))
    }

    /// Refuses `expr`, which is `what`, unless its value is known by `phase`.
    pub(super) fn require_phase(&self, expr: &Expr, phase: Phase, what: &str) -> Result<()> {
        if expr.phase <= phase {
            return Ok(());
        }
        let or_later = if phase == Phase::Override { " or an override-expression" } else { "" };
        Err(self.explain_lateness(error!(expr.span, "{what} must be a const-expression{or_later}"), expr))
    }

    pub(super) fn value(&mut self, expr: &ast::Expr<'s>) -> Result<Expr> {
        let expr = self.expression(expr)?;
        self.load(expr)
    }

    pub(super) fn value_of(
        &mut self,
        expr: &ast::Expr<'s>,
        ty: &Type,
        what: impl FnOnce() -> String,
    ) -> Result<Expr> {
        let value = self.value(expr)?;
        self.convert_as(value, ty, what)
    }

    pub(super) fn condition(&mut self, expr: &ast::Expr<'s>) -> Result<Expr> {
        self.value_of(expr, &Type::BOOL, || "the condition".into())
    }

    /// A value of type `i32` or `u32`, which an error is to call `what`.
    pub(super) fn integer(&mut self, expr: &ast::Expr<'s>, what: &str) -> Result<Expr> {
        let value = self.value(expr)?;
        self.as_integer(value, what)
    }

    pub(super) fn as_integer(&self, value: Expr, what: &str) -> Result<Expr> {
        match value.ty {
            Type::Scalar(scalar) if scalar.is_integer() => self.concretize(value),
            _ => {
                let error = error!(value.span, "{what} must be 'i32' or 'u32', and is '{}'", value.ty);
                Err(error.hint(self.remedy(&value, &Type::U32)))
            }
        }
    }

    /// A value or a reference.
    pub(super) fn expression(&mut self, expr: &ast::Expr<'s>) -> Result<Expr> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Literal(scalar, value) => {
                if *scalar == Scalar::F16 {
                    self.require_extension(Capabilities::SHADER_FLOAT16, span)?;
                }
                Ok(Expr::constant(value.clone(), Type::Scalar(*scalar), span))
            }
            ExprKind::Name(name) => self.name(name),
            ExprKind::Call(name, arguments) => {
                let (call, _) = self.call(name, arguments, span)?;
                ensure!(call.ty != Type::Void, span, "'{}' returns no value", name.word.text);
                Ok(call)
            }
            ExprKind::Unary(operator, operand) => {
                let operand = self.value(operand)?;
                self.unary(*operator, operand, span)
            }
            ExprKind::Binary(operator, operands) => {
                let [left, right] = &**operands;
                let left = self.value(left)?;
                let outer = self.unevaluated;
                self.unevaluated |= left.value().is_some_and(|left| eval::short_circuits(*operator, left));
                let right = self.value(right)?;
                self.unevaluated = outer;
                self.binary(*operator, left, right, span)
            }
            ExprKind::AddressOf(operand) => {
                let reference = self.expression(operand)?;
                match reference.reference {
                    Some(view) => address_of(reference, view, span),
                    None if matches!(reference.ty, Type::Pointer(..)) => bail!(
                        span,
                        "'{}' is already a pointer, so leave out the '&'",
                        self.code(operand.span)
                    ),
                    None => Err(self.not_a_variable(operand, "have its address taken", span)),
                }
            }
            ExprKind::Indirection(operand) => {
                let pointer = self.value(operand)?;
                if !matches!(pointer.ty, Type::Pointer(..)) {
                    let is_doubled = self.source[..span.start as usize].ends_with('*');
                    let hint =
                        is_doubled.then(|| "WGSL has no '**', so write 'pow(base, exponent)'".to_owned());
                    return Err(error!(span, "'*' needs a pointer, found '{}'", pointer.ty).hint(hint));
                }
                Ok(Expr { span, ..through_pointer(pointer) })
            }
            ExprKind::Index(operands) => {
                let [base, index] = &**operands;
                let base = through_pointer(self.expression(base)?);
                if !matches!(base.ty, Type::Vector(..) | Type::Matrix(..) | Type::Array(_)) {
                    return Err(self.not_indexable(&base, span));
                }
                let index = self.integer(index, "an index")?;
                self.index(base, index, span)
            }
            ExprKind::Member(base, name) => {
                let base = through_pointer(self.expression(base)?);
                self.member(base, *name, span)
            }
        }
    }

    fn name(&mut self, name: &Name<'s>) -> Result<Expr> {
        let Word { text, span } = name.word;
        let expr = match self.meaning(name)? {
            Some(Meaning::Expr(expr)) => Expr { span, ..expr.clone() },
            Some(_) => return Err(self.misused_name(name, Wanted::Value)),
            None => return Err(self.unknown_name(name.word, Wanted::Value)),
        };
        let is_bypassed = name.local.is_some_and(|local| self.flow.is_bypassed(local));
        ensure!(
            !is_bypassed,
            span,
            "a 'continue' skips the declaration of '{text}', which 'continuing' uses"
        );
        let writes_resource = match expr.ty {
            Type::Texture(texture) => texture.is_writable(),
            _ => expr.reference == Some(View { space: Space::Storage, writable: true }),
        };
        if writes_resource {
            self.restrict(name.word, &[ShaderStage::Fragment, ShaderStage::Compute]);
        } else if expr.reference == Some(View::of(Space::Workgroup)) {
            self.restrict(name.word, &[ShaderStage::Compute]);
        }
        Ok(expr)
    }

    /// A part of `base`, which is a reference if `base` is one.
    fn access(&self, op: Op, args: Vec<Expr>, ty: Type, span: Span) -> Result<Expr> {
        match args[0].reference {
            Some(view) => self.checked(runtime(op, args, ty, Some(view), span)),
            None => self.apply(op, args, ty, span),
        }
    }

    fn index(&self, mut base: Expr, index: Expr, span: Span) -> Result<Expr> {
        if index.phase != Phase::Const {
            base = self.concretize(base)?;
        }
        let ty = base.ty.part(0);
        self.access(Op::Index, vec![base, index], ty, span)
    }

    fn member(&self, mut base: Expr, name: Word, span: Span) -> Result<Expr> {
        if let Type::Struct(structure) = &base.ty
            && let Some(index) = structure.members.iter().position(|member| member.name == name.text)
        {
            let ty = base.ty.part(index);
            return self.access(Op::Member(index as u32), vec![base], ty, span);
        }
        let found = match base.ty {
            Type::Vector(width, scalar) => swizzle_pattern(name.text, width).map(|pattern| (pattern, scalar)),
            _ => None,
        };
        let Some((mut pattern, scalar)) = found else {
            let error = self.no_member(&base, name);
            return Err(match &base.ty {
                Type::Struct(structure) => {
                    error.with_kinship(Kinship::Cause(format!("{}.{}", structure.name, name.text)))
                }
                _ => error,
            });
        };
        // A swizzle of a swizzle of a reference is one swizzle of that reference.
        if let (Op::Swizzle(inner), Some(_)) = (&base.op, base.reference) {
            pattern.iter_mut().for_each(|component| *component = inner[usize::from(*component)]);
            base = base.args.remove(0);
        }
        let op = match pattern[..] {
            [component] => Op::Member(component.into()),
            _ => Op::Swizzle([0, 1, 2, 3].map(|at| pattern.get(at).copied().unwrap_or(0))),
        };
        self.access(op, vec![base], Type::with_width(pattern.len() as u8, scalar), span)
    }

    /// The call, and whether its result must be used.
    pub(super) fn call(
        &mut self,
        name: &Name<'s>,
        arguments: &[ast::Expr<'s>],
        span: Span,
    ) -> Result<(Expr, bool)> {
        let args = arguments.iter().enumerate().map(|(at, argument)| {
            let argument = self.expression(argument)?;
            let place = argument.span;
            self.load(argument).map_err(|error| {
                if at == 0 { self.lacks_address(name.word, place).unwrap_or(error) } else { error }
            })
        });
        let args = args.collect::<Result<Vec<_>>>()?;
        match self.meaning(name)? {
            Some(&Meaning::Function(function)) => self.call_function(function, args, span),
            Some(Meaning::Type(ty)) => Ok((self.construct(ty.clone(), args, span)?, true)),
            Some(_) => Err(self.misused_name(name, Wanted::Function)),
            None => self.call_predeclared(name, args, span),
        }
    }

    fn call_function(&self, index: usize, args: Vec<Expr>, span: Span) -> Result<(Expr, bool)> {
        let function = &self.program.functions[index];
        let (name, count) = (&function.name, function.parameters.len());
        ensure!(
            function.stage.is_none(),
            span,
            "'{name}' is an entry point, and cannot be called; move its body into a plain function"
        );
        if args.len() != count {
            let error =
                error!(span, "'{name}' takes {}, and is given {}", counted(count, "argument"), args.len());
            return Err(self.with_signature(error, function));
        }
        let args = args.into_iter().zip(&function.parameters).enumerate().map(|(at, (arg, parameter))| {
            if arg.ty.narrows_to(&parameter.ty) {
                return Ok(arg);
            }
            let converted =
                self.convert_as(arg, &parameter.ty, || format!("argument {} of '{name}'", at + 1));
            converted.map_err(|error| self.with_signature(error, function))
        });
        let call =
            runtime(Op::Call(index), args.collect::<Result<_>>()?, function.result.ty.clone(), None, span);
        Ok((call, function.must_use))
    }
}

fn address_of(operand: Expr, view: View, span: Span) -> Result<Expr> {
    ensure!(view.space != Space::Handle, span, "a texture or a sampler has no address; pass it without '&'");
    let in_vector = matches!(operand.args.first(), Some(Expr { ty: Type::Vector(..), .. }));
    ensure!(!in_vector, span, "the components of a vector have no address; point to the whole vector");
    let ty = Type::Pointer(view, Arc::new(operand.ty.clone()));
    Ok(runtime(Op::AddressOf, vec![operand], ty, None, span))
}
