//! What a loop computes and writes, and so which values are the same on each of its turns.

use std::ops::Range;

use naga::{
    AddressSpace, Arena, Block, Expression, FastHashMap, Function, GlobalVariable, Handle, ImageQuery,
    LocalVariable, MathFunction, Module, Statement, StorageAccess, Type, UniqueArena,
};

use super::{Value, visit};
use crate::analysis::jumps::{continues, exits};

/// A value that takes more operations than this on each turn is taken to vary.
const MOST_OPERATIONS: u32 = 64;

/// A function, and what its loops need of its module.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub types: &'a UniqueArena<Type>,
    pub globals: &'a Arena<GlobalVariable>,
    pub function: &'a Function,
    /// By function. One that is missing may do anything.
    pub callees: &'a [Effects],
}

/// What a call can do to its caller, other than through its arguments.
#[derive(Clone, Copy, Default)]
pub struct Effects {
    writes_private: bool,
    discards: bool,
}

/// Lowering passes pointers only to `function` variables, so an argument is never one of these.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Variable {
    Local(Handle<LocalVariable>),
    Global(Handle<GlobalVariable>),
}

impl<'a> Scope<'a> {
    /// With no knowledge of what calls do.
    pub fn new(module: &'a Module, function: &'a Function) -> Self {
        Self { types: &module.types, globals: &module.global_variables, function, callees: &[] }
    }

    pub fn effects(self) -> Effects {
        let mut effects = Effects::default();
        visit(&self.function.body, &mut |statement| self.add_effects(statement, &mut effects));
        effects
    }

    fn add_effects(self, statement: &Statement, effects: &mut Effects) {
        match *statement {
            Statement::Store { pointer, .. } => {
                effects.writes_private |=
                    self.root(pointer).is_some_and(|root| self.space(root) == AddressSpace::Private);
            }
            Statement::Call { function, .. } => {
                let callee = self.callees.get(function.index());
                effects.writes_private |= callee.is_none_or(|callee| callee.writes_private);
                effects.discards |= callee.is_none_or(|callee| callee.discards);
            }
            Statement::Kill => effects.discards = true,
            _ => {}
        }
    }

    pub(super) fn expression(self, value: Value) -> &'a Expression {
        &self.function.expressions[value]
    }

    /// The variable that `pointer` is to the whole of.
    pub(super) fn variable(self, pointer: Value) -> Option<Variable> {
        match *self.expression(pointer) {
            Expression::LocalVariable(local) => Some(Variable::Local(local)),
            Expression::GlobalVariable(global) => Some(Variable::Global(global)),
            _ => None,
        }
    }

    /// The variable that `pointer` leads into.
    fn root(self, mut pointer: Value) -> Option<Variable> {
        while let Expression::Access { base, .. } | Expression::AccessIndex { base, .. } =
            *self.expression(pointer)
        {
            pointer = base;
        }
        self.variable(pointer)
    }

    fn space(self, variable: Variable) -> AddressSpace {
        match variable {
            Variable::Local(_) => AddressSpace::Function,
            Variable::Global(global) => self.globals[global].space,
        }
    }
}

pub struct Survey<'a> {
    pub(super) scope: Scope<'a>,
    /// The statements of the same block that lead up to the loop.
    pub(super) before: &'a [Statement],
    pub(super) body: &'a Block,
    /// The start of the body, up to the first statement that can skip the rest.
    pub(super) unskipped: &'a [Statement],
    pub(super) continuing: &'a Block,
    pub(super) break_if: Option<Value>,
    /// The indices of the values that the loop computes, in order.
    computed: Vec<Range<u32>>,
    /// How many statements write each variable. Passing a pointer to it counts.
    writes: FastHashMap<Variable, u32>,
    /// Of the loop's calls, and its own `discard`s.
    effects: Effects,
}

impl<'a> Survey<'a> {
    /// Of the last of `statements`, if that is a loop.
    pub fn of(scope: Scope<'a>, statements: &'a [Statement]) -> Option<Self> {
        let [before @ .., Statement::Loop { body, continuing, break_if }] = statements else { return None };
        let unskipped = &body[..body.iter().position(continues).unwrap_or(body.len())];
        let (computed, writes, effects) = Default::default();
        let mut survey = Self {
            scope,
            before,
            body,
            unskipped,
            continuing,
            break_if: *break_if,
            computed,
            writes,
            effects,
        };
        for block in [body, continuing] {
            visit(block, &mut |statement| survey.note(statement));
        }
        survey.computed.sort_unstable_by_key(|range| range.end);
        Some(survey)
    }

    fn note(&mut self, statement: &Statement) {
        let alone = |value: Value| value.index() as u32..value.index() as u32 + 1;
        let mut written: &[Value] = &[];
        match statement {
            Statement::Emit(range) => self.computed.push(range.index_range()),
            Statement::WorkGroupUniformLoad { result, .. } => self.computed.push(alone(*result)),
            Statement::Store { pointer, .. } => written = std::slice::from_ref(pointer),
            Statement::Call { arguments, result, .. } => {
                self.computed.extend(result.map(alone));
                self.scope.add_effects(statement, &mut self.effects);
                written = arguments;
            }
            Statement::Kill => self.effects.discards = true,
            _ => {}
        }
        for variable in written.iter().filter_map(|&pointer| self.scope.root(pointer)) {
            *self.writes.entry(variable).or_default() += 1;
        }
    }

    /// Whether the loop computes `value` anew. A load from before the loop, as in a `let`, stays what it was.
    pub fn computes(&self, value: Value) -> bool {
        let index = value.index() as u32;
        let at = self.computed.partition_point(|range| range.end <= index);
        self.computed.get(at).is_some_and(|range| range.contains(&index))
    }

    /// How many statements of the loop write `variable`, unless something else could write it too.
    pub(super) fn writes(&self, variable: Variable) -> Option<u32> {
        let is_known = match self.scope.space(variable) {
            AddressSpace::Function | AddressSpace::Uniform | AddressSpace::Immediate => true,
            AddressSpace::Private => !self.effects.writes_private,
            AddressSpace::Storage { access } => access == StorageAccess::LOAD,
            _ => false,
        };
        is_known.then(|| self.writes.get(&variable).copied().unwrap_or(0))
    }

    pub(super) fn has_one_exit(&self) -> bool {
        exits(self.body) + u32::from(self.break_if.is_some()) == 1 && !self.effects.discards
    }

    /// Whether the integer `value` is the same on every turn, and would be if it were computed before the loop.
    pub(super) fn is_invariant(&self, value: Value) -> bool {
        self.is_invariant_within(value, &mut { MOST_OPERATIONS })
    }

    fn is_invariant_within(&self, value: Value, operations: &mut u32) -> bool {
        let expression = self.scope.expression(value);
        if !self.computes(value) {
            // `note` does not look for these, so they may be the loop's.
            return !matches!(
                expression,
                Expression::AtomicResult { .. }
                    | Expression::SubgroupBallotResult
                    | Expression::SubgroupOperationResult { .. }
            );
        }
        let Some(left) = operations.checked_sub(1) else { return false };
        *operations = left;
        let is_stable = match *expression {
            Expression::Load { pointer } => {
                self.scope.root(pointer).is_some_and(|variable| self.writes(variable) == Some(0))
            }
            // The operand may be a float, and two copies of float arithmetic need not round alike.
            Expression::As { expr, .. } | Expression::Bitcast { expr, .. } => self.is_only_read(expr),
            _ => true,
        };
        is_stable
            && operands(&mut expression.clone()).is_some_and(|operands| {
                operands.into_iter().all(|operand| self.is_invariant_within(*operand, operations))
            })
    }

    /// Whether the loop does no arithmetic to get `value`.
    fn is_only_read(&self, value: Value) -> bool {
        match *self.scope.expression(value) {
            Expression::AccessIndex { base, .. } => self.is_only_read(base),
            Expression::Load { .. } | Expression::ArrayLength(_) | Expression::ImageQuery { .. } => true,
            _ => !self.computes(value),
        }
    }
}

/// Those of an expression that may be computed again elsewhere, and nothing for any other.
pub fn operands(expression: &mut Expression) -> Option<Vec<&mut Value>> {
    Some(match expression {
        Expression::Load { pointer: operand }
        | Expression::ArrayLength(operand)
        | Expression::AccessIndex { base: operand, .. }
        | Expression::Unary { expr: operand, .. }
        | Expression::As { expr: operand, .. }
        | Expression::Bitcast { expr: operand, .. } => vec![operand],
        Expression::Access { base: first, index: second }
        | Expression::Binary { left: first, right: second, .. }
        | Expression::ImageQuery { image: first, query: ImageQuery::Size { level: Some(second) } }
        | Expression::Math {
            fun: MathFunction::Min | MathFunction::Max,
            arg: first,
            arg1: Some(second),
            ..
        } => vec![first, second],
        Expression::ImageQuery { image, .. } => vec![image],
        _ => return None,
    })
}
