//! What the views of each `buffer` ask of it, through any calls:
//! <https://www.w3.org/TR/WGSL/#buffer-view-builtin-functions>.
//!
//! As in alias analysis, each function is summed up by root, and a call passes what its parameters need on to the
//! roots of its arguments. That is also where a buffer of a known size meets the views of an unsized parameter.

use naga::FastHashMap;

use super::roots::{Root, Roots, is_pointer};
use crate::diagnostic::{Result, Span, error};
use crate::eval::buffer::Viewing;
use crate::findings::Findings;
use crate::limits::Budget;
use crate::tree::{Block, Builtin, Child, Expr, Op, Program, Statement};
use crate::types::{Count, Holds, Space, Type};

#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// The size of the largest type that it is seen as, which is its minimum binding size.
    pub least_size: u64,
    /// A store may write one half of a word and not the other.
    pub stores_halves: bool,
    /// How far the views reach by their constants, and the one that reaches that far.
    end: (u64, Span),
}

/// What a function, with those it calls, needs of each root.
#[derive(Default)]
pub struct Summary(FastHashMap<Root, Needs>);

impl Summary {
    pub fn of_variable(&self, variable: usize) -> Needs {
        self.0.get(&Root::Global(variable)).copied().unwrap_or_default()
    }

    fn add(&mut self, root: Root, more: Needs) {
        let needs = self.0.entry(root).or_default();
        needs.least_size = needs.least_size.max(more.least_size);
        needs.stores_halves |= more.stores_halves;
        needs.end = std::cmp::max_by_key(more.end, needs.end, |&(bytes, _)| bytes);
    }
}

/// A summary for each function, or none if the shader has no views.
pub fn check(program: &Program, budget: &Budget, findings: &mut Findings) -> Result<Vec<Summary>> {
    let mut callees = Vec::new();
    for function in program.functions.iter().filter(|_| program.has_buffer_views) {
        let (roots, summary) = (Roots::new(function), Summary::default());
        let mut walk = Walk { program, budget, findings, callees: &callees, roots, summary };
        walk.block(&function.body)?;
        callees.push(walk.summary);
    }
    Ok(callees)
}

fn may_store_half(target: &Expr) -> bool {
    let is_shared =
        target.reference.is_some_and(|view| matches!(view.space, Space::Storage | Space::Workgroup));
    let is_in_pairs = matches!(target.ty, Type::Vector(2 | 4, _) | Type::Matrix(_, 2 | 4, _))
        && !matches!(target.op, Op::Swizzle(_));
    is_shared && target.ty.holds(Holds::F16) && !is_in_pairs
}

struct Walk<'w> {
    program: &'w Program,
    budget: &'w Budget,
    findings: &'w mut Findings,
    callees: &'w [Summary],
    roots: Roots,
    summary: Summary,
}

impl Walk<'_> {
    fn block(&mut self, block: &Block) -> Result<()> {
        for statement in &block.statements {
            self.roots.enter(statement);
            if let Statement::Assign(target, _) = statement
                && may_store_half(target)
            {
                self.summary.add(self.roots.of(target), Needs { stores_halves: true, ..Needs::default() });
            }
            for child in statement.children() {
                match child {
                    Child::Expr(expr) => self.expression(expr)?,
                    Child::Block(inner) => self.block(inner)?,
                }
            }
        }
        Ok(())
    }

    fn expression(&mut self, expr: &Expr) -> Result<()> {
        match expr.op {
            Op::Builtin(Builtin::BufferView) => {
                let view = Viewing::of(expr, |at| expr.args[at].value());
                let (least_size, end) = (view.ty.least_size(), (view.end(), expr.span));
                self.summary.add(self.roots.of(expr), Needs { least_size, end, stores_halves: false });
            }
            Op::Call(callee) => self.call(callee, expr)?,
            _ => {}
        }
        expr.args.iter().try_for_each(|arg| self.expression(arg))
    }

    fn call(&mut self, callee: usize, call: &Expr) -> Result<()> {
        let (Summary(needed), function) = (&self.callees[callee], &self.program.functions[callee]);
        self.budget.spend(Budget::KEPT * needed.len(), call.span)?;
        for (index, arg) in call.args.iter().enumerate().filter(|(_, arg)| is_pointer(&arg.ty)) {
            let Some(&needs) = needed.get(&Root::Local(index)) else { continue };
            let is_unsized = *function.parameters[index].ty.store_type() == Type::Buffer(Count::Runtime);
            let (end, view) = needs.end;
            match arg.ty.buffer_size() {
                Some(size) if is_unsized && end > size.into() => {
                    let error = error!(
                        arg.span,
                        "'{}' needs a buffer of {end} bytes, and this one has {size}", function.name
                    );
                    self.findings.add(error.note(view, "this view needs them"))?;
                }
                _ => self.summary.add(self.roots.of(arg), needs),
            }
        }
        for (&root, &needs) in needed.iter().filter(|(root, _)| matches!(root, Root::Global(_))) {
            self.summary.add(root, needs);
        }
        Ok(())
    }
}
