//! Root identifiers: <https://www.w3.org/TR/WGSL/#root-identifier>. A pointer cannot be stored or chosen at run
//! time, so each leads back to one variable or parameter.

use crate::tree::{Expr, Function, Op, Statement};
use crate::types::Type;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Root {
    Global(usize),
    /// A parameter or a variable.
    Local(usize),
}

pub fn is_pointer(ty: &Type) -> bool {
    matches!(ty, Type::Pointer(..))
}

/// For each local of a function; a `let` of a pointer has the root of its initializer.
pub struct Roots(Vec<Root>);

impl Roots {
    pub fn new(function: &Function) -> Self {
        Self((0..function.locals).map(Root::Local).collect())
    }

    /// Each statement is to be entered in program order.
    pub fn enter(&mut self, statement: &Statement) {
        if let Statement::Let(local, value) = statement
            && is_pointer(&value.ty)
        {
            self.0[*local] = self.of(value);
        }
    }

    /// Of a pointer or a reference.
    pub fn of(&self, view: &Expr) -> Root {
        match view.op {
            Op::Global(variable) => Root::Global(variable),
            Op::Local(local) => self.0[local],
            _ => self.of(&view.args[0]),
        }
    }
}
