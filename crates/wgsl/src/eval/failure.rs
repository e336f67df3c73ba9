//! Places an error of the evaluator, and adds the values that it had to work with.

use super::Value;
use crate::diagnostic::Diagnostic;
use crate::tree::{Builtin, Expr, Op};
use crate::types::{Scalar, Type};
use crate::wording::{list, number};

impl Value {
    /// As WGSL, if it is a scalar or a vector.
    pub fn spelled(&self, ty: &Type) -> Option<String> {
        let (width, scalar) = ty.width_and_scalar()?;
        let spell = |part: &Value| match *part {
            Value::Bool(truth) => truth.to_string(),
            // The shortest digits that give this `f32` back.
            Value::Float(value) if scalar == Scalar::F32 => {
                number((value as f32).to_string().parse().unwrap_or(value))
            }
            Value::Float(value) => number(value),
            _ => part.int().to_string(),
        };
        let parts = self.parts().iter().map(spell).collect::<Vec<_>>().join(", ");
        Some(if width == 1 { parts } else { format!("vec{width}({parts})") })
    }
}

/// The error `text` of `expr`, some of whose arguments are `known`.
#[cold]
pub fn failure<'v>(expr: &Expr, text: String, known: impl Fn(usize) -> Option<&'v Value>) -> Box<Diagnostic> {
    let error = Diagnostic::error(expr.span, text);
    let name = |at: usize| match (&expr.op, at) {
        (Op::Binary(_), 0) => "the left operand".to_owned(),
        (Op::Binary(_), _) => "the right operand".to_owned(),
        _ if expr.args.len() == 1 => "the argument".to_owned(),
        _ => format!("argument {}", at + 1),
    };
    match (&expr.op, known(0)) {
        // The text has the numbers.
        (Op::Builtin(Builtin::BufferView), _) => error,
        (Op::Binary(_) | Op::Builtin(_), _) => {
            let args = expr.args.iter().enumerate();
            let values = args
                .filter_map(|(at, arg)| Some(format!("{} is {}", name(at), known(at)?.spelled(&arg.ty)?)));
            error.line(Some(list(values, "and")).filter(|line| !line.is_empty()))
        }
        (Op::Convert, Some(&Value::Int(value)))
            if expr.ty == Type::Scalar(Scalar::I32) && u32::try_from(value).is_ok() =>
        {
            error.line("a 'u32' can hold it, with the suffix 'u'".to_owned())
        }
        _ => error,
    }
}
