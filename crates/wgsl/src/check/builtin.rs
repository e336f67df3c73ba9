//! Overload resolution for calls of predeclared functions: <https://www.w3.org/TR/WGSL/#overload-resolution-section>.
//!
//! A function's overloads differ only in one scalar type and one width, so they are not listed and ranked. The
//! first argument gives the width, and the scalar type is the first of the signature's choices that all the
//! arguments convert to.

use naga::ShaderStage;
use naga::valid::Capabilities;

use super::explain::Wanted;
use super::expression::runtime;
use super::signature::{Pattern, Signature, signature};
use super::{Checker, buffer};
use crate::diagnostic::{Result, Span, bail, ensure};
use crate::syntax::ast::{Name, Word};
use crate::tree::{Builtin, Expr, Op, Phase};
use crate::types::{Holds, Scalar, Space, Type};

fn pointee(arg: &Expr) -> Option<(Space, &Type)> {
    if let Type::Pointer(view, store) = &arg.ty { Some((view.space, store)) } else { None }
}

/// The types of the parameters and the result of the best overload.
fn resolve(signature: Signature, args: &[Expr]) -> Option<(Vec<Type>, Type)> {
    use Pattern::{Atomic, Element, Matrix, Square, T, TOrElement, Vector, Vector3};
    let Signature { scalars, parameters, result, .. } = signature;
    if args.len() != parameters.len() {
        return None;
    }
    // What the arguments that have a say in the shared scalar type all convert to.
    let mut given = None;
    for (&pattern, arg) in parameters.iter().zip(args) {
        let scalar = match (pattern, pointee(arg)) {
            (Atomic, Some((_, Type::Atomic(scalar)))) => *scalar,
            (Atomic, _) => return None,
            (T | Vector | Vector3 | Element | TOrElement | Matrix | Square, _) => arg.ty.leaf()?,
            _ => continue,
        };
        given = Some(scalar.common(given.unwrap_or(scalar))?);
    }
    let may_be_abstract = args.iter().all(|arg| arg.phase == Phase::Const);
    let is_feasible = |&&choice: &&Scalar| {
        given.is_none_or(|given| given.converts_to(choice)) && (may_be_abstract || !choice.is_abstract())
    };
    let scalar = *scalars.iter().find(is_feasible)?;
    let types = parameters.iter().zip(args).map(|(&pattern, arg)| {
        instantiate(pattern, scalar, args, &arg.ty).filter(|ty| arg.ty.converts_to(ty))
    });
    let types = types.collect::<Option<_>>()?;
    let result = match (result, args.first().and_then(pointee)) {
        (Pattern::Shared, Some((_, Type::Atomic(scalar)))) => Type::Scalar(*scalar),
        (Pattern::Shared, Some((_, store))) => store.clone(),
        _ => instantiate(result, scalar, args, &Type::Void)?,
    };
    Some((types, result))
}

/// The type that `pattern` stands for in this call; where it leaves a choice, the one nearest to `given`.
pub fn instantiate(pattern: Pattern, scalar: Scalar, args: &[Expr], given: &Type) -> Option<Type> {
    let first = args.first();
    let width = first.and_then(|first| first.ty.width_and_scalar()).map(|(width, _)| width);
    let shared = |scalar| width.map(|width| Type::with_width(width, scalar));
    let is_scalar = matches!(given, Type::Scalar(_));
    let pointer =
        |fits: fn((Space, &Type)) -> bool| first.and_then(pointee).is_some_and(fits).then(|| given.clone());
    match (pattern, first.map(|first| &first.ty)) {
        (Pattern::Element, _) => Some(Type::Scalar(scalar)),
        (Pattern::TOrElement, _) if is_scalar => Some(Type::Scalar(scalar)),
        (Pattern::T | Pattern::TOrElement, _)
        | (Pattern::Vector, Some(Type::Vector(..)))
        | (Pattern::Vector3, Some(Type::Vector(3, _))) => shared(scalar),
        (Pattern::Matrix, Some(matrix @ Type::Matrix(..))) => Some(matrix.with_leaf(scalar)),
        (Pattern::Square, Some(matrix @ Type::Matrix(columns, rows, _))) if columns == rows => {
            Some(matrix.with_leaf(scalar))
        }
        (Pattern::Transposed, Some(&Type::Matrix(columns, rows, _))) => {
            Some(Type::Matrix(rows, columns, scalar))
        }
        (Pattern::Condition, _) if is_scalar => Some(Type::BOOL),
        (Pattern::Condition, _) => shared(Scalar::Bool),
        (Pattern::Exponent, _) => {
            let stays_abstract = scalar.is_abstract() && given.leaf() == Some(Scalar::AbstractInt);
            shared(if stays_abstract { Scalar::AbstractInt } else { Scalar::I32 })
        }
        (Pattern::Is(width, scalar), _) => Some(Type::with_width(width, scalar)),
        (Pattern::Lane | Pattern::ConstLane, _) if *given == Type::U32 => Some(Type::U32),
        (Pattern::Lane | Pattern::ConstLane, _) => Some(Type::Scalar(Scalar::I32)),
        (Pattern::Atomic, _) => Some(given.clone()),
        (Pattern::WideAtomic, _) => pointer(|(_, store)| *store == Type::WideAtomic),
        (Pattern::RuntimeArray, _) => {
            pointer(|(_, store)| matches!(store, Type::Array(_)) && store.holds(Holds::RUNTIME_ARRAY))
        }
        (Pattern::Shared, _) => pointer(|(space, store)| {
            space == Space::Workgroup && (store.is_constructible() || matches!(store, Type::Atomic(_)))
        }),
        (Pattern::Frexp, _) => shared(scalar).map(Type::frexp_result),
        (Pattern::Modf, _) => shared(scalar).map(Type::modf_result),
        (Pattern::Exchanged, _) => Some(Type::compare_exchange_result(scalar)),
        (Pattern::Nothing, _) => Some(Type::Void),
        _ => None,
    }
}

impl<'s> Checker<'_, 's> {
    /// The call, and whether its result must be used.
    pub(super) fn call_predeclared(
        &mut self,
        name: &Name<'s>,
        args: Vec<Expr>,
        span: Span,
    ) -> Result<(Expr, bool)> {
        let text = name.word.text;
        if let Some(signature) = signature(text) {
            ensure!(name.template.is_empty(), name.word.span, "'{text}' takes no template arguments");
            let call = self.call_builtin(name.word, signature, args, span)?;
            let is_atomic = signature.parameters.first() == Some(&Pattern::Atomic);
            let must_use = call.ty != Type::Void && !is_atomic;
            return Ok((call, must_use));
        }
        if buffer::FUNCTIONS.contains(&text) {
            return Ok((self.call_on_buffer(name, args, span)?, true));
        }
        if text == "bitcast" {
            let [ty] = &name.template[..] else {
                bail!(
                    name.word.span,
                    "'bitcast' takes 1 template argument, the type of its result, as in 'bitcast<u32>(…)'"
                )
            };
            let ty = self.type_argument(ty)?;
            return Ok((self.bitcast(ty, args, span)?, true));
        }
        let mut ty = if name.template.is_empty() { self.infer(text, &args, span)? } else { None };
        if ty.is_none() {
            ty = self.predeclared_type(name)?;
        }
        let Some(ty) = ty else { return Err(self.unknown_name(name.word, Wanted::Function)) };
        Ok((self.construct(ty, args, span)?, true))
    }

    fn call_builtin(
        &mut self,
        name: Word<'s>,
        signature: Signature,
        args: Vec<Expr>,
        span: Span,
    ) -> Result<Expr> {
        let Signature { builtin, parameters, .. } = signature;
        self.program.has_collectives |= builtin.computes_derivative() || builtin.synchronizes();
        if builtin.computes_derivative() {
            self.restrict(name, &[ShaderStage::Fragment]);
        } else if builtin.synchronizes() {
            self.restrict(name, &[ShaderStage::Compute]);
        } else if let Builtin::Subgroup(_) = builtin {
            self.program.has_subgroup_calls = true;
            self.require_extension(Capabilities::SUBGROUP, name.span)?;
            self.restrict(name, &[ShaderStage::Fragment, ShaderStage::Compute]);
        }
        if let Builtin::Texture(function) = builtin {
            return self.call_texture(name.text, function, args, span);
        }
        let (types, result) =
            resolve(signature, &args).ok_or_else(|| self.no_overload(name.text, signature, &args, span))?;
        if let ([_, Pattern::ConstLane], [_, lane]) = (parameters, &args[..]) {
            self.require_phase(lane, Phase::Const, "this argument")?;
        }
        let args =
            args.into_iter().zip(&types).map(|(arg, ty)| self.convert(arg, ty)).collect::<Result<_>>()?;
        match builtin.is_const() {
            true => self.apply(Op::Builtin(builtin), args, result, span),
            false => self.checked(runtime(Op::Builtin(builtin), args, result, None, span)),
        }
    }
}
