//! The `buffer` types and the functions that take them: <https://www.w3.org/TR/WGSL/#buffer-types>.

use std::sync::Arc;

use super::Checker;
use super::expression::runtime;
use crate::diagnostic::{Diagnostic, Result, Span, bail, ensure, error};
use crate::eval::buffer::{BUFFER_SIZE, check_buffer_size};
use crate::syntax::ast::{Name, Word};
use crate::tree::{Builtin, Expr, Op};
use crate::types::{Count, Holds, Space, Type};
use crate::wording::counted;

pub const FUNCTIONS: [&str; 3] = ["bufferView", "bufferArrayView", "bufferLength"];

/// Whether a pointer can point to a buffer of this `size` in `space`.
pub fn check_pointee(space: Space, size: &Count, span: Span) -> Result<()> {
    match (space, size) {
        (Space::Workgroup, _) | (Space::Storage | Space::Uniform, Count::Fixed(_) | Count::Runtime) => Ok(()),
        (Space::Storage | Space::Uniform, Count::Override(_)) => {
            bail!(span, "only a 'workgroup' buffer can be sized by an override; use a 'const' size")
        }
        _ => bail!(span, "a 'buffer' must be in the 'storage', 'uniform' or 'workgroup' address space"),
    }
}

/// The same for a variable.
pub fn check_variable(space: Space, size: &Count, span: Span) -> Result<()> {
    check_pointee(space, size, span)?;
    ensure!(
        space == Space::Storage || *size != Count::Runtime,
        span,
        "a '{}' buffer needs a size in bytes, as in 'buffer<256>'",
        space.name()
    );
    Ok(())
}

impl<'s> Checker<'_, 's> {
    pub(super) fn buffer_type(&mut self, name: &Name<'s>) -> Result<Type> {
        let size = match &name.template[..] {
            [] => return Ok(Type::Buffer(Count::Runtime)),
            [size] => size,
            _ => bail!(name.word.span, "'buffer' takes a size in bytes, or nothing"),
        };
        let count = self.count(size, BUFFER_SIZE)?;
        if let Count::Fixed(bytes) = count {
            check_buffer_size(bytes, self.program.enables_f16)
                .map_err(|text| Diagnostic::error(size.span, text))?;
        }
        Ok(Type::Buffer(count))
    }

    /// A call of one of [`FUNCTIONS`].
    pub(super) fn call_on_buffer(&mut self, name: &Name<'s>, args: Vec<Expr>, span: Span) -> Result<Expr> {
        let text = name.word.text;
        let (builtin, parameters): (_, &[_]) = match text {
            "bufferView" => (Builtin::BufferView, &["buffer", "offset"]),
            "bufferArrayView" => (Builtin::BufferView, &["buffer", "offset", "size"]),
            _ => (Builtin::BufferLength, &["buffer"]),
        };
        let ty = match builtin {
            Builtin::BufferView => self.viewed_type(name)?,
            _ if name.template.is_empty() => Type::U32,
            _ => bail!(name.word.span, "'{text}' takes no template arguments"),
        };
        ensure!(
            args.len() == parameters.len(),
            span,
            "'{text}' takes {} ({}), and is given {}",
            counted(parameters.len(), "argument"),
            parameters.join(", "),
            args.len()
        );
        let view = match &args[0].ty {
            Type::Pointer(view, store) if matches!(**store, Type::Buffer(_)) => *view,
            other => {
                let error =
                    error!(args[0].span, "'{text}' needs a pointer to a 'buffer', and is given '{other}'");
                return Err(error.hint("declare the variable as a 'buffer' or a 'buffer<N>'".to_owned()));
            }
        };
        let args = args.into_iter().zip(parameters).map(|(arg, &parameter)| match parameter {
            "buffer" => Ok(arg),
            _ => self.as_integer(arg, &format!("the {parameter}")),
        });
        let args = args.collect::<Result<_>>()?;
        self.program.has_buffer_views |= builtin == Builtin::BufferView;
        let ty = if builtin == Builtin::BufferView { Type::Pointer(view, Arc::new(ty)) } else { ty };
        self.checked(runtime(Op::Builtin(builtin), args, ty, None, span))
    }

    fn viewed_type(&mut self, name: &Name<'s>) -> Result<Type> {
        let Word { text, span } = name.word;
        let [argument] = &name.template[..] else {
            bail!(span, "'{text}' takes 1 template argument, the type to see, as in '{text}<array<u32>>(…)'")
        };
        let ty = self.type_argument(argument)?;
        let problem = match ty.layout().holds {
            holds if holds.contains(Holds::BOOL) => "it holds a 'bool', so use a 'u32'",
            holds if holds.contains(Holds::ATOMIC) => "it holds an atomic, which needs a variable of its own",
            holds if holds.contains(Holds::OVERRIDE_ARRAY) => {
                "an override sizes it, so use a runtime-sized array"
            }
            holds if holds.contains(Holds::OPAQUE) => "it is not plain data",
            holds if !holds.contains(Holds::RUNTIME_ARRAY) && text == "bufferArrayView" => {
                "it has no runtime-sized array, so use 'bufferView'"
            }
            _ => return Ok(ty),
        };
        bail!(argument.span, "'{text}' cannot see a buffer as '{ty}'; {problem}")
    }
}
