//! Makes every loop of the lowered module end, so that wgpu need not add its counter to all of them.
//!
//! `analysis/finite_loops/` says what each loop needs: nothing, a clamp on its bound, or a count of its turns.

use naga::{
    BinaryOperator as Op, Block, Expression, Function, Handle, Literal, LocalVariable, MathFunction, Module,
    Range, Scalar, Statement, Type, TypeInner, UnaryOperator,
};

use super::{Id, NOWHERE};
use crate::analysis::finite_loops::{
    Clamp, Effects, Integer, Limit, Place, Scope, Survey, Verdict, first_exit, is_upward, operands,
};
use crate::analysis::jumps::always_leaves;

pub fn guard_loops(module: &mut Module) {
    let Module { types, global_variables, functions, entry_points, .. } = module;
    let mut callees = Vec::with_capacity(functions.len());
    let helpers = functions.iter_mut().map(|(_, function)| function);
    for function in helpers.chain(entry_points.iter_mut().map(|entry| &mut entry.function)) {
        let mut body = std::mem::take(&mut function.body);
        let mut pass = Pass { types, globals: global_variables, function, callees: &callees };
        pass.block(&mut body);
        pass.function.body = body;
        let effects = pass.scope().effects();
        callees.push(effects);
    }
}

struct Pass<'a> {
    types: &'a mut naga::UniqueArena<Type>,
    globals: &'a naga::Arena<naga::GlobalVariable>,
    function: &'a mut Function,
    callees: &'a [Effects],
}

impl Pass<'_> {
    fn scope(&self) -> Scope<'_> {
        Scope { types: self.types, globals: self.globals, function: self.function, callees: self.callees }
    }

    fn block(&mut self, block: &mut Block) {
        let mut preludes = Vec::new();
        for at in 0..block.len() {
            preludes.extend(self.guard(&mut block[..=at]).map(|prelude| (at, prelude)));
            match &mut block[at] {
                Statement::Block(inner) => self.block(inner),
                Statement::If { accept: first, reject: second, .. }
                | Statement::Loop { body: first, continuing: second, .. } => {
                    self.block(first);
                    self.block(second);
                }
                Statement::Switch { cases, .. } => {
                    cases.iter_mut().for_each(|case| self.block(&mut case.body))
                }
                _ => {}
            }
        }
        if preludes.is_empty() {
            return;
        }
        let mut preludes = preludes.into_iter().peekable();
        for (at, (statement, span)) in std::mem::take(block).span_into_iter().enumerate() {
            if let Some((_, prelude)) = preludes.next_if(|(before, _)| *before == at) {
                block.extend_block(prelude);
            }
            block.push(statement, span);
        }
    }

    /// Guards the last of `statements` if it is a loop that needs it, and gives what must run before it.
    fn guard(&mut self, statements: &mut [Statement]) -> Option<Block> {
        let survey = Survey::of(self.scope(), statements)?;
        let clamp = match survey.verdict() {
            Verdict::Ends => return None,
            Verdict::EndsIfClamped(clamp) => Some((self.inputs(&survey, &clamp), clamp)),
            Verdict::Unknown => None,
        };
        let Some(Statement::Loop { body, continuing, break_if }) = statements.last_mut() else { return None };
        let mut prelude = Block::new();
        let Some((inputs, clamp)) = clamp else {
            self.count_turns(&mut prelude, body);
            return Some(prelude);
        };
        let bound = self.clamped_bound(&mut prelude, &clamp, &inputs);
        let stays = |this: &mut Self, block: &mut Block| this.binary(block, clamp.op, clamp.counted, bound);
        let leaves = |this: &mut Self, block: &mut Block| {
            let expr = stays(this, block);
            this.add(block, Expression::Unary { op: UnaryOperator::LogicalNot, expr })
        };
        match clamp.place {
            Place::BreakIf => *break_if = Some(leaves(self, continuing)),
            Place::Body(at) => {
                let Statement::If { condition, reject, .. } = &mut body[at] else { unreachable!() };
                let mut test = Block::new();
                *condition =
                    if always_leaves(reject) { stays(self, &mut test) } else { leaves(self, &mut test) };
                body.splice(at..at, test);
            }
        }
        Some(prelude)
    }

    /// What the loop computes on the way to its bound and its step, with each value after its operands.
    fn inputs(&self, survey: &Survey, clamp: &Clamp) -> Vec<Id> {
        let (mut inputs, mut pending) = (Vec::new(), vec![clamp.bound]);
        if let Limit::OfStep(step) = clamp.limit {
            pending.push(step);
        }
        while let Some(value) = pending.pop() {
            if survey.computes(value) && !inputs.contains(&value) {
                inputs.push(value);
                let mut expression = self.function.expressions[value].clone();
                pending.extend(operands(&mut expression).into_iter().flatten().map(|operand| *operand));
            }
        }
        inputs.sort();
        inputs
    }

    /// Computes it before the loop, from copies of `inputs`.
    fn clamped_bound(&mut self, prelude: &mut Block, clamp: &Clamp, inputs: &[Id]) -> Id {
        let mut copies = Vec::with_capacity(inputs.len());
        let copy_of = |value: Id, copies: &[Id]| inputs.binary_search(&value).map_or(value, |at| copies[at]);
        for &input in inputs {
            let mut expression = self.function.expressions[input].clone();
            for operand in operands(&mut expression).into_iter().flatten() {
                *operand = copy_of(*operand, &copies);
            }
            copies.push(self.add(prelude, expression));
        }
        let is_upward = is_upward(clamp.op);
        let limit = match clamp.limit {
            Limit::Known(limit) => self.literal(clamp.ty.literal(limit)),
            Limit::OfStep(step) => self.reach(prelude, copy_of(step, &copies), clamp.ty, is_upward),
        };
        let fun = if is_upward { MathFunction::Min } else { MathFunction::Max };
        let arg = copy_of(clamp.bound, &copies);
        self.add(prelude, Expression::Math { fun, arg, arg1: Some(limit), arg2: None, arg3: None })
    }

    /// How far a counter is sure to get by `step`: the end of its type, but for the bits below the step's lowest.
    /// For a step of zero that is the other end, so the loop takes no turn where it would have taken them for ever.
    fn reach(&mut self, prelude: &mut Block, step: Id, ty: Integer, is_upward: bool) -> Id {
        let zero = self.literal(ty.literal(0));
        let negated = self.binary(prelude, Op::Subtract, zero, step);
        let changing_bits = self.binary(prelude, Op::InclusiveOr, step, negated);
        let (least, most) = ty.range();
        let other_end = self.literal(ty.literal(if is_upward { least } else { most }));
        self.binary(prelude, Op::ExclusiveOr, changing_bits, other_end)
    }

    /// Adds `low -= 1; high -= u32(low == 0); if high == 0 { break; }`, which allows nearly 2⁶⁴ turns. It counts
    /// down, as naga's does for the sake of Intel's drivers.
    fn count_turns(&mut self, prelude: &mut Block, body: &mut Block) {
        let ty = self.types.insert(Type { name: None, inner: TypeInner::Scalar(Scalar::U32) }, NOWHERE);
        let [zero, one, most] = [0, 1, u32::MAX].map(|word| self.literal(Literal::U32(word)));
        let mut guard = Block::new();
        let mut runs_out = |this: &mut Self, name: &str, by: &dyn Fn(&mut Self, &mut Block) -> Id| {
            let pointer = this.variable(name, ty);
            prelude.push(Statement::Store { pointer, value: most }, NOWHERE);
            let (old, by) = (this.add(&mut guard, Expression::Load { pointer }), by(this, &mut guard));
            let value = this.binary(&mut guard, Op::Subtract, old, by);
            let is_zero = this.binary(&mut guard, Op::Equal, value, zero);
            guard.push(Statement::Store { pointer, value }, NOWHERE);
            is_zero
        };
        let borrows = runs_out(self, "turns_low", &|_, _| one);
        let borrow = Expression::As { expr: borrows, target: Scalar::U32 };
        let condition = runs_out(self, "turns_high", &|this, guard| this.add(guard, borrow.clone()));
        let accept = Block::from_vec(vec![Statement::Break]);
        guard.push(Statement::If { condition, accept, reject: Block::new() }, NOWHERE);
        // The loop's own test stays first, where drivers look for it.
        let at = first_exit(body).map_or(0, |(at, _)| at + 1);
        body.splice(at..at, guard);
    }

    fn variable(&mut self, name: &str, ty: Handle<Type>) -> Id {
        let variable = LocalVariable { name: Some(name.into()), ty, init: None };
        let variable = self.function.local_variables.append(variable, NOWHERE);
        self.function.expressions.append(Expression::LocalVariable(variable), NOWHERE)
    }

    fn literal(&mut self, literal: Literal) -> Id {
        self.function.expressions.append(Expression::Literal(literal), NOWHERE)
    }

    fn binary(&mut self, block: &mut Block, op: Op, left: Id, right: Id) -> Id {
        self.add(block, Expression::Binary { op, left, right })
    }

    /// An expression that is evaluated at the end of `block`.
    fn add(&mut self, block: &mut Block, expression: Expression) -> Id {
        let id = self.function.expressions.append(expression, NOWHERE);
        block.push(Statement::Emit(Range::new_from_bounds(id, id)), NOWHERE);
        id
    }
}
