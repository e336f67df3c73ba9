//! Makes every loop of the lowered module end, so that wgpu need not add its counter to all of them.
//!
//! `analysis/finite_loops/` says what each loop needs: nothing, a clamp on its bound, or a count of its turns.

use naga::{
    BinaryOperator as Op, Block, Expression, Function, Handle, Literal, LocalVariable, MathFunction, Module,
    Range, RelationalFunction, Scalar, Statement, Type, TypeInner, UnaryOperator, VectorSize,
};

use super::{Id, NOWHERE};
use crate::analysis::finite_loops::{
    Clamp, Effects, Integer, Limit, Place, Scope, Survey, Verdict, is_upward, operands,
};
use crate::analysis::jumps::always_leaves;
use crate::target::Target;

pub fn guard_loops(module: &mut Module, Target { spoils_last_turns, .. }: Target) {
    let Module { types, global_variables, functions, entry_points, .. } = module;
    let mut callees = Vec::with_capacity(functions.len());
    let helpers = functions.iter_mut().map(|(_, function)| function);
    for function in helpers.chain(entry_points.iter_mut().map(|entry| &mut entry.function)) {
        let mut body = std::mem::take(&mut function.body);
        let mut pass =
            Pass { types, globals: global_variables, function, callees: &callees, spoils_last_turns };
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
    spoils_last_turns: bool,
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
        let clamp = match survey.verdict(self.spoils_last_turns) {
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

    /// Adds `if all(turns == vec2(0)) { break; } turns -= vec2(u32(turns.y == 0), 1);`, which allows nearly 2⁶⁴ turns.
    /// That is the form and the place of naga's own, which drivers are known to take. Intel's need it to count down, and
    /// Mesa unrolls more loops wrongly if it follows the loop's own test.
    fn count_turns(&mut self, prelude: &mut Block, body: &mut Block) {
        let size = VectorSize::Bi;
        let ty = self
            .types
            .insert(Type { name: None, inner: TypeInner::Vector { size, scalar: Scalar::U32 } }, NOWHERE);
        let [zero, one, most] = [0, 1, u32::MAX].map(|word| self.literal(Literal::U32(word)));
        let pointer = self.variable("turns", ty);
        let value = self.add(prelude, Expression::Splat { size, value: most });
        prelude.push(Statement::Store { pointer, value }, NOWHERE);

        let mut guard = Block::new();
        let turns = self.add(&mut guard, Expression::Load { pointer });
        let zeros = self.add(&mut guard, Expression::Splat { size, value: zero });
        let argument = self.binary(&mut guard, Op::Equal, turns, zeros);
        let condition =
            self.add(&mut guard, Expression::Relational { fun: RelationalFunction::All, argument });
        let accept = Block::from_vec(vec![Statement::Break]);
        guard.push(Statement::If { condition, accept, reject: Block::new() }, NOWHERE);
        let borrows = self.add(&mut guard, Expression::AccessIndex { base: argument, index: 1 });
        let borrow = self.add(&mut guard, Expression::As { expr: borrows, target: Scalar::U32 });
        let step = self.add(&mut guard, Expression::Compose { ty, components: vec![borrow, one] });
        let value = self.binary(&mut guard, Op::Subtract, turns, step);
        guard.push(Statement::Store { pointer, value }, NOWHERE);
        body.splice(0..0, guard);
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
