//! Alias analysis: <https://www.w3.org/TR/WGSL/#alias-analysis>. A call must not reach one variable by two
//! names if it writes through either.
//!
//! Callees come before their callers, so one walk can sum up each function by the roots that it reads and
//! writes. At a call, the arguments' roots stand in for the parameters, and the uses of each are compared.

use naga::FastHashMap;

use super::roots::{Root, Roots, is_pointer};
use crate::diagnostic::{Result, error};
use crate::findings::Findings;
use crate::limits::Budget;
use crate::tree::{Block, Builtin, Child, Expr, Op, Program, Statement, Variable};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Read,
    Write,
}

/// What a function, with those it calls, does through each root identifier.
type Uses = FastHashMap<Root, Use>;

pub fn check(program: &Program, budget: &Budget, findings: &mut Findings) -> Result<()> {
    let mut parameters = program.functions.iter().flat_map(|function| &function.parameters);
    if !parameters.any(|parameter| is_pointer(&parameter.ty)) {
        return Ok(());
    }
    let mut callees = Vec::with_capacity(program.functions.len());
    for function in &program.functions {
        let roots = Roots::new(function);
        let mut walk = Walk { program, budget, findings, callees: &callees, roots, uses: Uses::default() };
        walk.block(&function.body)?;
        callees.push(walk.uses);
    }
    Ok(())
}

struct Walk<'w> {
    program: &'w Program,
    budget: &'w Budget,
    findings: &'w mut Findings,
    callees: &'w [Uses],
    roots: Roots,
    uses: Uses,
}

impl Walk<'_> {
    fn record(&mut self, root: Root, kind: Use) {
        self.uses.entry(root).and_modify(|known| *known = kind.max(*known)).or_insert(kind);
    }

    fn block(&mut self, block: &Block) -> Result<()> {
        for statement in &block.statements {
            self.roots.enter(statement);
            if let Statement::Assign(target, _) = statement {
                self.record(self.roots.of(target), Use::Write);
            }
            statement.children().try_for_each(|child| match child {
                Child::Expr(expr) => self.expression(expr),
                Child::Block(block) => self.block(block),
            })?;
        }
        Ok(())
    }

    fn expression(&mut self, expr: &Expr) -> Result<()> {
        use Builtin::{AtomicCompareExchange, AtomicLoad, AtomicStore, AtomicUpdate, WorkgroupUniformLoad};
        match expr.op {
            Op::Load | Op::Builtin(AtomicLoad | WorkgroupUniformLoad) => {
                self.record(self.roots.of(&expr.args[0]), Use::Read)
            }
            Op::Builtin(
                AtomicStore | AtomicUpdate(_) | AtomicCompareExchange | Builtin::WideAtomicUpdate(_),
            ) => {
                self.record(self.roots.of(&expr.args[0]), Use::Write);
            }
            Op::Call(callee) => {
                self.budget.spend(Budget::KEPT * self.callees[callee].len(), expr.span)?;
                self.call(callee, &expr.args).or_else(|error| self.findings.add(error))?;
            }
            _ => {}
        }
        expr.args.iter().try_for_each(|arg| self.expression(arg))
    }

    fn call(&mut self, callee: usize, args: &[Expr]) -> Result<()> {
        let (uses, name) = (&self.callees[callee], &self.program.functions[callee].name);
        let mut passed = Uses::default();
        for (index, arg) in args.iter().enumerate().filter(|(_, arg)| is_pointer(&arg.ty)) {
            let Some(&kind) = uses.get(&Root::Local(index)) else { continue };
            let root = self.roots.of(arg);
            let conflicts = |other: Option<Use>| other.is_some_and(|other| other.max(kind) == Use::Write);
            let as_earlier_argument = passed.insert(root, kind);
            let as_global = uses.get(&root).copied().filter(|_| matches!(root, Root::Global(_)));
            if conflicts(as_earlier_argument) {
                let error = error!(
                    arg.span,
                    "this pointer is an alias of an earlier argument, and '{name}' writes through one of them; pass a copy of the variable for one"
                );
                let earlier = args
                    .iter()
                    .find(|other| is_pointer(&other.ty) && self.roots.of(other) == root)
                    .unwrap_or(arg);
                return Err(error.note(earlier.span, "this points into the same variable"));
            }
            if let Root::Global(variable) = root
                && conflicts(as_global)
            {
                let Variable { name: global, span, .. } = &self.program.variables[variable];
                let error = error!(
                    arg.span,
                    "this pointer is an alias of '{global}', which '{name}' also uses by name, and one of them is written"
                );
                return Err(error.note(*span, format!("'{global}' is declared here")));
            }
            self.record(root, kind);
        }
        for (&root, &kind) in uses.iter().filter(|(root, _)| matches!(root, Root::Global(_))) {
            self.record(root, kind);
        }
        Ok(())
    }
}
