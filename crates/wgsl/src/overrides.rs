//! The values of overrides for one pipeline stage:
//! <https://www.w3.org/TR/webgpu/#abstract-opdef-validating-gpuprogrammablestage>.
//!
//! The pipeline's constants come first. Then each other override that the entry point uses gets the value of its
//! initializer, in order of dependency, so that one pass is enough. Lowering asks here for the value of every
//! override-expression that it meets. So naga sees only literals, and an error has its place in the source.

use naga::FastHashMap;

use crate::diagnostic::{Diagnostic, Result, bail};
use crate::eval::{self, Outcome, Value};
use crate::tree::{EntryPoint, Expr, Op, Phase, Program};
use crate::types::{Count, Scalar, Type};

/// An initializer's error counts only once something needs the value.
pub struct Overrides(FastHashMap<usize, Result<Value>>);

/// WebIDL's conversion of a `GPUPipelineConstantValue`.
fn from_double(number: f64, scalar: Scalar) -> Outcome<Value> {
    match scalar {
        Scalar::Bool => Ok(Value::Bool(number != 0.0 && !number.is_nan())),
        _ if scalar.is_float() => eval::round(number, scalar).map(Value::Float),
        _ => {
            let finite = eval::round(number, Scalar::AbstractFloat)?;
            let truncated = Value::Int(finite as i64);
            eval::convert_scalar(&truncated, Scalar::AbstractInt, scalar)
        }
    }
}

impl Overrides {
    pub fn new(program: &Program, entry: &EntryPoint, constants: &[(String, f64)]) -> Result<Self> {
        let mut overrides = Self(FastHashMap::default());
        let keys: FastHashMap<_, _> =
            program.overrides.iter().enumerate().map(|(index, each)| (&each.key, index)).collect();
        for (key, number) in constants {
            let Some(&index) = keys.get(key) else {
                bail!(
                    None,
                    "the constant '{key}' is not the '@id' of an override, or the name of one without '@id'"
                );
            };
            let declared = &program.overrides[index];
            let Ok(value) = from_double(*number, declared.ty.leaf().unwrap_or(Scalar::Bool)) else {
                bail!(
                    declared.span,
                    "the constant '{key}' is {number}, which cannot be represented as '{}'",
                    declared.ty
                );
            };
            overrides.0.insert(index, Ok(value));
        }
        for &index in &entry.overrides {
            if !overrides.0.contains_key(&index) {
                let declared = &program.overrides[index];
                let Some(initializer) = &declared.initializer else {
                    bail!(
                        declared.span,
                        "this override has no initializer, so 'constants' must give '{}'",
                        declared.key
                    );
                };
                overrides.0.insert(index, overrides.evaluate(initializer));
            }
        }
        Ok(overrides)
    }

    /// The value of a const-expression or an override-expression.
    pub fn evaluate(&self, expr: &Expr) -> Result<Value> {
        let mut values = Vec::with_capacity(expr.args.len());
        match &expr.op {
            Op::Value(value) => return Ok(value.clone()),
            Op::Override(index) if let Some(value) = self.0.get(index) => return value.clone(),
            _ => {}
        }
        for arg in &expr.args {
            values.push(self.evaluate(arg)?);
            if let (Op::Binary(operator), [left]) = (&expr.op, &values[..])
                && eval::short_circuits(*operator, left)
            {
                return Ok(left.clone());
            }
        }
        eval::fold(expr, &values).map_err(|text| Diagnostic::error(expr.span, text))
    }

    /// The value of `expr`, unless it has none until the shader runs.
    pub fn known(&self, expr: &Expr) -> Result<Option<Value>> {
        (expr.phase != Phase::Runtime).then(|| self.evaluate(expr)).transpose()
    }

    /// An array's count or a workgroup's size.
    pub fn positive(&self, expr: &Expr) -> Result<u32> {
        match self.evaluate(expr)?.int() {
            value @ 1.. => Ok(value as u32),
            value => bail!(expr.span, "this must be positive, and is {value}"),
        }
    }

    /// The errors that overrides cause in an expression that is otherwise evaluated when the shader runs.
    pub fn check_operands(&self, expr: &Expr) -> Result<()> {
        let placed = |text| Diagnostic::error(expr.span, text);
        if let (Op::Index, Some(Expr { ty: Type::Array(array), .. })) = (&expr.op, expr.args.first())
            && let Count::Override(count) = &array.count
            && let Some(index) = self.known(&expr.args[1])?
        {
            eval::check_index(index.int(), Some(self.positive(count)?)).map_err(placed)?;
        }
        if expr.args.iter().any(|arg| arg.phase == Phase::Override) {
            let known = expr.args.iter().map(|arg| self.known(arg)).collect::<Result<Vec<_>>>()?;
            eval::check_operands(expr, |at| known[at].as_ref()).map_err(placed)?;
        }
        Ok(())
    }
}
