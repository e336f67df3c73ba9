//! Keeps Mesa from unrolling loops into more branches than lavapipe can nest.
//!
//! Mesa unrolls a loop of up to 32 turns. If the loop has an exit that cannot be decided beforehand, each turn
//! goes into a branch of the turn before. It leaves a loop alone that has a `break` two branches deep, and naga
//! cannot say `DontUnroll`, so a loop that must stay gets such a `break`, which is never taken.
//!
//! Inner loops gain the most from being unrolled, so they get the levels that there are to spare.

use naga::{
    Arena, BinaryOperator, Block, Expression, Function, GlobalVariable, Handle, Literal, LocalVariable,
    Module, Range, Span, Statement, SwitchCase, TypeInner, UniqueArena,
};

use crate::analysis::finite_loops::{self, Scope};
use crate::analysis::jumps::{always_leaves, break_depth, exits, has_branching_break, has_continue, returns};

const MOST_TURNS: u32 = 32;
const NOWHERE: Span = Span::UNDEFINED;

/// Changes the loops that could add more than `room` levels of branches, and no others.
pub fn limit_unrolling(module: &mut Module, room: u32) {
    let inner = TypeInner::Scalar(naga::Scalar::U32);
    let word = module.types.insert(naga::Type { name: None, inner }, NOWHERE);
    let mut pass =
        Pass { types: &module.types, globals: &module.global_variables, room, word, callees: Vec::new() };
    let functions = module.functions.iter_mut().map(|(_, function)| function);
    for function in functions.chain(module.entry_points.iter_mut().map(|entry| &mut entry.function)) {
        let mut body = std::mem::take(&mut function.body);
        let levels = pass.block(function, &mut body);
        pass.callees.push(levels);
        function.body = body;
    }
}

struct Pass<'a> {
    types: &'a UniqueArena<naga::Type>,
    globals: &'a Arena<GlobalVariable>,
    room: u32,
    word: Handle<naga::Type>,
    /// The levels that unrolling can add to each function so far.
    callees: Vec<u32>,
}

impl Pass<'_> {
    /// Gives the levels that unrolling can still add to `block`.
    fn block(&self, function: &mut Function, block: &mut Block) -> u32 {
        let mut most = 0;
        for at in 0..block.len() {
            let scope = Scope { types: self.types, globals: self.globals, function, callees: &[] };
            let turns = finite_loops::turns(scope, &block[..=at]);
            most = most.max(match &mut block[at] {
                Statement::Block(inner) => self.block(function, inner),
                Statement::If { accept, reject, .. } => {
                    self.block(function, accept).max(self.block(function, reject))
                }
                Statement::Switch { cases, .. } => {
                    let own = levels_of_switch(cases);
                    let within = cases.iter_mut().map(|case| self.block(function, &mut case.body)).max();
                    let within = within.unwrap_or(0);
                    if own + within <= self.room {
                        own + within
                    } else {
                        let breaking = cases.iter_mut().filter(|case| break_depth(&case.body).is_some());
                        breaking.for_each(|case| enclose_case(function, self.word, &mut case.body));
                        within
                    }
                }
                Statement::Call { function, .. } => self.callees[function.index()],
                Statement::Loop { body, continuing, break_if } => {
                    let exits = exits(body) + u32::from(break_if.is_some());
                    let own = match turns {
                        // `branch_depth` has counted these.
                        _ if always_leaves(body) => 0,
                        Some(_) if exits == 1 => 0,
                        _ => turns.unwrap_or(MOST_TURNS).min(MOST_TURNS) + exits,
                    };
                    let within = self.block(function, body).max(self.block(function, continuing));
                    if own + within <= self.room {
                        own + within
                    } else {
                        keep_rolled(function, self.word, body);
                        within
                    }
                }
                _ => 0,
            });
        }
        most
    }
}

/// A `switch` with a `break` in a branch is a loop that cannot repeat to Mesa, so each `return` nests what
/// follows it. If it has a `continue` too, nothing here can help, and `branch_depth` has counted the returns.
fn levels_of_switch(cases: &[SwitchCase]) -> u32 {
    let can_be_mended = has_branching_break(cases) && !cases.iter().any(|case| has_continue(&case.body));
    if can_be_mended { cases.iter().map(|case| returns(&case.body)).sum() } else { 0 }
}

/// Puts a case in a loop that looks as if it could repeat, and that its `break`s leave in place of the `switch`.
fn enclose_case(function: &mut Function, word: Handle<naga::Type>, case: &mut Block) {
    let mut body = std::mem::take(case);
    if let Some(Statement::Break) = body.last() {
        body.cull(body.len() - 1..);
    }
    let odd = keep_rolled(function, word, &mut body);
    let mut add = |expression| function.expressions.append(expression, NOWHERE);
    let zero = add(Expression::Literal(Literal::U32(0)));
    let value = add(Expression::Load { pointer: odd });
    let always = add(Expression::Binary { op: BinaryOperator::NotEqual, left: value, right: zero });
    let continuing = Block::from_vec(vec![Statement::Emit(Range::new_from_bounds(value, always))]);
    case.push(Statement::Loop { body, continuing, break_if: Some(always) }, NOWHERE);
}

/// Adds `odd *= 3; if odd < 2 { if odd == 0 { break; } } else if odd == 2 { break; }` to the `body` of a loop
/// of `function`. Without the `else`, Mesa would merge the two branches into one. Gives the pointer to `odd`.
pub fn keep_rolled(
    function: &mut Function,
    word: Handle<naga::Type>,
    body: &mut Block,
) -> Handle<Expression> {
    let mut add = |expression| function.expressions.append(expression, NOWHERE);
    let [zero, one, two, three] = [0, 1, 2, 3].map(|n| add(Expression::Literal(Literal::U32(n))));
    let variable = LocalVariable { name: Some("odd".into()), ty: word, init: Some(one) };
    let pointer = add(Expression::LocalVariable(function.local_variables.append(variable, NOWHERE)));
    let old = add(Expression::Load { pointer });
    let mut binary = |op, left, right| add(Expression::Binary { op, left, right });
    let odd = binary(BinaryOperator::Multiply, old, three);
    let is_small = binary(BinaryOperator::Less, odd, two);
    let is_zero = binary(BinaryOperator::Equal, odd, zero);
    let is_two = binary(BinaryOperator::Equal, odd, two);

    let break_if = |condition| {
        let accept = Block::from_vec(vec![Statement::Break]);
        Block::from_vec(vec![Statement::If { condition, accept, reject: Block::new() }])
    };
    let guard = vec![
        Statement::Emit(Range::new_from_bounds(old, is_two)),
        Statement::Store { pointer, value: odd },
        Statement::If { condition: is_small, accept: break_if(is_zero), reject: break_if(is_two) },
    ];
    // The test of a counted loop stays first, where `analysis/finite_loops/` looks for it.
    let at = finite_loops::first_exit(body).map_or(0, |(at, _)| at + 1);
    body.splice(at..at, Block::from_vec(guard));
    pointer
}
