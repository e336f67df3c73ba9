//! Array values that are read where they lie in memory.
//!
//! SPIR-V indexes only variables at run time, so naga stores a whole array value again before each access. Here
//! such a value gets a home, which is a place that does not change while the value is in use: a `private`
//! variable for a constant, the buffer itself for what is read from a read-only one, and otherwise a variable
//! that is written once. A parameter gets its argument's home, as if it were a pointer.
//!
//! A large value that is copied gets a home too, so that a loop can do it (`fill.rs`).

use naga::AddressSpace;

use super::builder::Local;
use super::place::{Place, Root, Step, is_place};
use super::{Id, Lowerer};
use crate::analysis::indexing::{indexes_table, root, wholes};
use crate::diagnostic::Result;
use crate::eval::Value;
use crate::tree::{Expr, Op};
use crate::types::{Space, Type};

/// Whether `test` holds for `expr` or for any expression within it.
fn any(expr: &Expr, test: &impl Fn(&Expr) -> bool) -> bool {
    test(expr) || expr.args.iter().any(|arg| any(arg, test))
}

impl Lowerer<'_> {
    /// Whether a `let` or a parameter of `function` is to have a home.
    pub(super) fn needs_home(&self, function: usize, local: usize, ty: &Type) -> bool {
        !is_place(ty) && self.target.indexes_only_variables && self.uses[function].is_indexed[local]
    }

    /// The value of `expr`, if it is to be read from a home.
    pub(super) fn read_from_home(&mut self, expr: &Expr) -> Result<Option<Id>> {
        let is_wanted = match root(expr).op {
            Op::Local(local) => matches!(self.body.locals[local], Some(Local::Home(_))),
            _ => self.target.indexes_only_variables && wholes(expr).any(indexes_table),
        };
        let Some(home) = (if is_wanted { self.existing_home(expr)? } else { None }) else { return Ok(None) };
        self.read(&home).map(Some)
    }

    /// The home of `expr`, which is a new variable if it has none.
    pub(super) fn home(&mut self, expr: &Expr) -> Result<Place> {
        if let Some(home) = self.existing_home(expr)? {
            return Ok(home);
        }
        let home = self.local_place(&expr.ty)?;
        self.initialize(&home, expr)?;
        Ok(home)
    }

    /// Appends nothing unless there is one.
    pub(super) fn existing_home(&mut self, expr: &Expr) -> Result<Option<Place>> {
        if let Some(value) = self.overrides.known(expr)? {
            return Ok(Some(Place::whole(Root::Variable(self.table(&value, &expr.ty)?))));
        }
        match expr.op {
            Op::Local(local) => match &self.body.locals[local] {
                Some(Local::Home(home)) => Ok(Some(home.clone())),
                _ => Ok(None),
            },
            Op::Load if self.is_read_only(&expr.args[0]) => self.source(&expr.args[0]).map(Some),
            Op::Index | Op::Member(_) => {
                let Some(mut home) = self.nested(|this| this.existing_home(&expr.args[0]))? else {
                    return Ok(None);
                };
                home.path.push(match expr.op {
                    Op::Member(index) => Step::Fixed(index),
                    _ => self.step(expr)?,
                });
                Ok(Some(home))
            }
            _ => Ok(None),
        }
    }

    fn is_read_only(&self, reference: &Expr) -> bool {
        let Op::Global(index) = root(reference).op else { return false };
        let variable = &self.program.variables[index];
        matches!(variable.view.space, Space::Uniform | Space::Storage) && !variable.view.writable
    }

    /// The home of `arg`, one of the `args` of a call. A variable is its own if it lasts out the call unchanged.
    pub(super) fn argument_home(&mut self, arg: &Expr, callee: usize, args: &[Expr]) -> Result<Place> {
        let (Op::Load, [reference]) = (&arg.op, &arg.args[..]) else { return self.home(arg) };
        let is_stable = match (&root(reference).op, reference.reference.map(|view| view.space)) {
            (_, Some(Space::Function)) => true,
            (&Op::Global(variable), Some(Space::Private)) => {
                let writes = |function: usize| self.uses[function].writes.may_contain(variable);
                let calls_writer = |expr: &Expr| matches!(expr.op, Op::Call(function) if writes(function));
                !writes(callee) && !args.iter().any(|arg| any(arg, &calls_writer))
            }
            _ => false,
        };
        let takes_pointer = |expr: &Expr| {
            matches!(expr.op, Op::Call(_)) && expr.args.iter().any(|arg| matches!(arg.ty, Type::Pointer(..)))
        };
        let lends_pointer = |arg: &Expr| matches!(arg.ty, Type::Pointer(..)) || any(arg, &takes_pointer);
        if is_stable && !args.iter().any(lends_pointer) { self.source(reference) } else { self.home(arg) }
    }

    /// The variable that holds a constant.
    fn table(&mut self, value: &Value, ty: &Type) -> Result<naga::Handle<naga::GlobalVariable>> {
        let key = self.constant_key(value, ty)?;
        if let Some(&known) = self.tables.get(&key) {
            return Ok(known);
        }
        let stored = self.stored_type(key.0);
        let table = self.add_global("table", AddressSpace::Private, stored);
        self.set_initial_value(table, Some(value.clone()), ty)?;
        self.tables.insert(key, table);
        Ok(table)
    }
}
