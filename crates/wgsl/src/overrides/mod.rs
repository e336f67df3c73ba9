//! The values of overrides for one pipeline stage:
//! <https://www.w3.org/TR/webgpu/#abstract-opdef-validating-gpuprogrammablestage>.
//!
//! The pipeline's constants come first. Then each other override that the entry point uses gets the value of its
//! initializer, in order of dependency, so that one pass is enough. Lowering asks here for the value of every
//! override-expression that it meets. So naga sees only literals, and an error has its place in the source.

mod report;
pub mod subgroup_size;

use naga::FastHashMap;

use crate::diagnostic::{Diagnostic, Result, error};
use crate::eval::{self, Outcome, Value};
use crate::tree::{EntryPoint, Expr, Op, Phase, Program};
use crate::types::{Count, Scalar, Type};

pub const ARRAY_COUNT: &str = "the count of an array";

/// An initializer's error counts only once something needs the value.
pub struct Overrides<'p> {
    program: &'p Program,
    constants: &'p [(String, f64)],
    values: FastHashMap<usize, Result<Value>>,
}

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

impl<'p> Overrides<'p> {
    pub fn new(program: &'p Program, entry: &EntryPoint, constants: &'p [(String, f64)]) -> Result<Self> {
        let mut overrides = Self { program, constants, values: FastHashMap::default() };
        let keys: FastHashMap<_, _> =
            program.overrides.iter().enumerate().map(|(index, each)| (&each.key, index)).collect();
        for (key, number) in constants {
            let Some(&index) = keys.get(key) else {
                return Err(report::unknown_constant(program, key));
            };
            let declared = &program.overrides[index];
            let Ok(value) = from_double(*number, declared.ty.leaf().unwrap_or(Scalar::Bool)) else {
                return Err(report::unfit_constant(declared, *number));
            };
            overrides.values.insert(index, Ok(value));
        }
        for &index in &entry.overrides {
            if !overrides.values.contains_key(&index) {
                let declared = &program.overrides[index];
                let Some(initializer) = &declared.initializer else {
                    return Err(overrides.missing_constant(entry, declared));
                };
                overrides.values.insert(index, overrides.evaluate(initializer));
            }
        }
        Ok(overrides)
    }

    /// The value of a const-expression or an override-expression.
    pub fn evaluate(&self, expr: &Expr) -> Result<Value> {
        let mut values = Vec::with_capacity(expr.args.len());
        match &expr.op {
            Op::Value(value) => return Ok(value.clone()),
            Op::Override(index) => {
                if let Some(value) = self.values.get(index) {
                    return value.clone();
                }
            }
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
        eval::fold(expr, &values)
            .map_err(|text| self.blame(eval::failure(expr, text, |at| values.get(at)), &expr.args))
    }

    /// The value of `expr`, unless it has none until the shader runs.
    pub fn known(&self, expr: &Expr) -> Result<Option<Value>> {
        (expr.phase != Phase::Runtime).then(|| self.evaluate(expr)).transpose()
    }

    /// The value of `expr`, which is `what`: an array's count or a workgroup's size.
    pub fn positive(&self, expr: &Expr, what: &str) -> Result<u32> {
        match self.evaluate(expr)?.int() {
            value @ 1.. => Ok(value as u32),
            value => Err(self.blame(error!(expr.span, "{what} must be positive, and is {value}"), [expr])),
        }
    }

    /// The errors that overrides cause in an expression that is otherwise evaluated when the shader runs.
    pub fn check_operands(&self, expr: &Expr) -> Result<()> {
        if let (Op::Index, Some(Expr { ty: Type::Array(array), .. })) = (&expr.op, expr.args.first())
            && let Count::Override(count) = &array.count
            && let Some(index) = self.known(&expr.args[1])?
        {
            eval::check_index(index.int(), Some(self.positive(count, ARRAY_COUNT)?))
                .map_err(|text| self.blame(Diagnostic::error(expr.span, text), [&expr.args[1], count]))?;
        }
        if expr.args.iter().any(|arg| arg.phase == Phase::Override) {
            let known = expr.args.iter().map(|arg| self.known(arg)).collect::<Result<Vec<_>>>()?;
            eval::check_operands(expr, |at| known[at].as_ref())
                .map_err(|text| self.blame(eval::failure(expr, text, |at| known[at].as_ref()), &expr.args))?;
        }
        Ok(())
    }
}
