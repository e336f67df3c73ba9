//! Which functions can run many times in one invocation.

use crate::tree::{Block, Child, Expr, Op, Program, Statement};

/// For each function of `program`, whether a loop calls it, directly or not.
pub fn called_in_loops(program: &Program) -> Vec<bool> {
    let mut called = vec![false; program.functions.len()];
    // A function comes after those that it calls.
    for (at, function) in program.functions.iter().enumerate().rev() {
        let repeats = called[at];
        block(&function.body, repeats, &mut called);
    }
    called
}

fn block(statements: &Block, repeats: bool, called: &mut [bool]) {
    for statement in statements.reachable() {
        let repeats = repeats || matches!(statement, Statement::Loop { .. });
        for child in statement.children() {
            match child {
                Child::Block(inner) => block(inner, repeats, called),
                Child::Expr(expr) if repeats => note_calls(expr, called),
                Child::Expr(_) => {}
            }
        }
    }
}

fn note_calls(expr: &Expr, called: &mut [bool]) {
    if let Op::Call(callee) = expr.op {
        called[callee] = true;
    }
    expr.args.iter().for_each(|arg| note_calls(arg, called));
}
