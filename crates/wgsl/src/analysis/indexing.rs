//! Which locals hold an array that is indexed at run time or copied, and what a call may write.
//! With these, lowering can use such a value where it already lies (`lower/table.rs`).

use crate::tree::{Block, Child, Expr, Op, Phase, Program, Statement};
use crate::types::Type;

/// An array of up to this many bytes costs no more to store again than to keep.
const SMALL_BYTES: u64 = 32;

/// A value of up to this many bytes is never copied in a loop.
const COPIED_WHOLE_BYTES: u64 = 1024;

/// Module-scope variables, of which every 64th shares a bit. So it may hold more than was put in.
#[derive(Clone, Copy, Default)]
pub struct Variables(u64);

impl Variables {
    pub fn may_contain(self, variable: usize) -> bool {
        self.0 >> (variable % 64) & 1 == 1
    }
}

pub struct Uses {
    /// For each local, whether it is indexed or is large and copied: here, under another name or in a callee.
    /// A variable that is pointed to counts too. A driver can keep any other in registers.
    pub is_indexed: Vec<bool>,
    pub writes: Variables,
}

/// For each function of `program`.
pub fn uses(program: &Program) -> Vec<Uses> {
    let mut all = Vec::with_capacity(program.functions.len());
    for function in &program.functions {
        let mut uses = Uses { is_indexed: vec![false; function.locals], writes: Variables::default() };
        uses.block(&function.body, &all);
        all.push(uses);
    }
    all
}

/// Whether `expr` takes an element of a sizable array value, by an index that is not known yet.
pub fn indexes_table(expr: &Expr) -> bool {
    let (Op::Index, [base, index]) = (&expr.op, &expr.args[..]) else { return false };
    let is_table = matches!(base.ty, Type::Array(_)) && base.ty.layout().size > SMALL_BYTES;
    is_table && base.reference.is_none() && index.phase == Phase::Runtime
}

/// `expr`, what it is a part of, and so on up to a whole value or variable, or to a known value.
pub fn wholes(expr: &Expr) -> impl Iterator<Item = &Expr> {
    std::iter::successors(Some(expr), |part| {
        let is_part = matches!(part.op, Op::Index | Op::Member(_) | Op::Swizzle(_));
        (is_part && part.phase == Phase::Runtime).then(|| &part.args[0])
    })
}

pub fn root(expr: &Expr) -> &Expr {
    wholes(expr).last().unwrap_or(expr)
}

impl Uses {
    /// Backwards, so that the uses of a `let` are known when its declaration is reached.
    fn block(&mut self, block: &Block, callees: &[Uses]) {
        for statement in block.reachable().iter().rev() {
            match statement {
                Statement::Let(local, value) if self.is_indexed[*local] => self.index(value),
                Statement::Var(_, _, Some(value)) => self.copy(value),
                Statement::Assign(target, value) => {
                    self.write(target);
                    self.copy(target);
                    self.copy(value);
                }
                _ => {}
            }
            for child in statement.children().collect::<Vec<_>>().into_iter().rev() {
                match child {
                    Child::Block(inner) => self.block(inner, callees),
                    Child::Expr(expr) => self.expression(expr, callees),
                }
            }
        }
    }

    fn expression(&mut self, expr: &Expr, callees: &[Uses]) {
        match expr.op {
            Op::Index if indexes_table(expr) => self.index(expr),
            Op::Index if expr.reference.is_some() && expr.args[1].phase == Phase::Runtime => self.index(expr),
            Op::Load => self.copy(&expr.args[0]),
            Op::Construct => expr.args.iter().for_each(|arg| self.copy(arg)),
            Op::AddressOf => {
                self.write(&expr.args[0]);
                self.index(&expr.args[0]);
            }
            Op::Call(callee) => {
                self.writes.0 |= callees[callee].writes.0;
                let indexed = expr.args.iter().zip(&callees[callee].is_indexed).filter(|(_, is)| **is);
                indexed.for_each(|(arg, _)| self.index(arg));
            }
            _ => {}
        }
        expr.args.iter().for_each(|arg| self.expression(arg, callees));
    }

    fn copy(&mut self, value: &Expr) {
        if matches!(value.ty, Type::Array(_) | Type::Struct(_)) && value.ty.layout().size > COPIED_WHOLE_BYTES
        {
            self.index(value);
        }
    }

    fn index(&mut self, value: &Expr) {
        if let Op::Local(local) = root(value).op {
            self.is_indexed[local] = true;
        }
    }

    fn write(&mut self, reference: &Expr) {
        if let Op::Global(variable) = root(reference).op {
            self.writes.0 |= 1 << (variable % 64);
        }
    }
}
