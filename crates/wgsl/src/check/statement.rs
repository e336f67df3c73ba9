//! Statements and their behaviors: <https://www.w3.org/TR/WGSL/#statements>.
//!
//! Each statement comes back with the ways in which it can end, and a block adds those up until control cannot
//! go on. What follows that point is checked and kept, since some rules hold for unreachable code too.

use std::ops::Range;

use naga::{BinaryOperator, FastHashMap, ShaderStage, SwitchValue};

use super::constructor::common_leaf;
use super::explain::Wanted;
use super::expression::runtime;
use super::type_name::check_store_type;
use super::{Checker, Meaning};
use crate::diagnostic::{Diagnostic, Kinship, Result, Span, bail, ensure, error};
use crate::eval::Value;
use crate::limits;
use crate::syntax::ast::{self, Definition, ExprKind, Rule, StatementKind, Word};
use crate::tree::{Behavior, Block, Case, Expr, Op, Phase, Statement};
use crate::types::{Scalar, Space, Type, View};

/// What is around the statement being checked.
#[derive(Default)]
pub struct Flow {
    /// [`Type::Void`] if the function names a type that has an error.
    pub result: Option<Type>,
    /// Set once a statement that may steer control has failed, after which no behavior is to be trusted.
    pub is_unknown: bool,
    /// A `return` and the heading disagree on whether there is a result, so calls cannot be checked.
    pub disputes_result: bool,
    /// Outermost first.
    enclosing: Vec<Enclosing>,
}

enum Enclosing {
    Switch,
    /// With the number of locals declared before its first `continue`.
    LoopBody(Option<usize>),
    /// With the locals whose declarations a `continue` skips.
    Continuing(Range<usize>),
}

impl Flow {
    pub fn is_bypassed(&self, local: usize) -> bool {
        self.enclosing
            .iter()
            .any(|around| matches!(around, Enclosing::Continuing(skipped) if skipped.contains(&local)))
    }
}

/// A statement, unless nothing is left of it at run time, and its behavior.
type Checked = (Option<Statement>, Behavior);

impl Block {
    fn push(&mut self, (statement, behavior): Checked) {
        self.statements.extend(statement);
        if self.behavior.contains(Behavior::NEXT) {
            self.reachable = self.statements.len();
            self.behavior = (self.behavior - Behavior::NEXT) | behavior;
        }
    }

    pub(super) fn of(statements: impl IntoIterator<Item = Checked>) -> Self {
        let mut block = Self { statements: Vec::new(), reachable: 0, behavior: Behavior::NEXT };
        statements.into_iter().for_each(|statement| block.push(statement));
        block
    }
}

/// The behavior of a loop or a `switch` whose contents behave as `inner`.
fn absorb_break(inner: Behavior) -> Behavior {
    if inner.contains(Behavior::BREAK) { (inner - Behavior::BREAK) | Behavior::NEXT } else { inner }
}

fn repeats(pattern: &[u8]) -> bool {
    pattern.iter().enumerate().any(|(at, component)| pattern[..at].contains(component))
}

impl<'s> Checker<'_, 's> {
    pub(super) fn block(&mut self, statements: &[ast::Statement<'s>]) -> Result<Block> {
        self.extend_block(Block::of([]), statements)
    }

    fn extend_block(&mut self, mut block: Block, statements: &[ast::Statement<'s>]) -> Result<Block> {
        let mut was_reachable = true;
        for statement in statements {
            let is_reachable = block.behavior.contains(Behavior::NEXT);
            if was_reachable && !is_reachable {
                self.report_unreachable(statement.span)?;
            }
            was_reachable = is_reachable;
            match self.attempt(|this| this.statement(statement))? {
                Some(checked) => block.push(checked),
                None => self.abandon(statement),
            }
        }
        Ok(block)
    }

    /// `span` starts the first statement of its block that control cannot reach.
    fn report_unreachable(&mut self, span: Span) -> Result<()> {
        self.budget.spend(self.program.filters.len(), span)?;
        match Rule::UnreachableCode.severity(&self.program.filters, span) {
            Some(severity) if !self.flow.is_unknown && self.findings.takes(severity) => {
                let text = "this code is unreachable; every path before it ends in a 'return', a 'break' or a 'continue'";
                self.findings.add(Diagnostic::new(severity, span, text.into()))
            }
            _ => Ok(()),
        }
    }

    fn statement(&mut self, statement: &ast::Statement<'s>) -> Result<Checked> {
        let span = statement.span;
        let (statement, behavior) = match &statement.kind {
            StatementKind::Block(statements) => {
                let block = self.block(statements)?;
                let behavior = block.behavior;
                (Statement::Block(block), behavior)
            }
            StatementKind::If(condition, accept, reject) => {
                let condition = self.guard(condition)?;
                let (accept, reject) = (self.block(accept)?, self.block(reject)?);
                let behavior = accept.behavior | reject.behavior;
                (Statement::If(condition, accept, reject), behavior)
            }
            StatementKind::Switch(selector, cases) => self.switch(selector, cases, span)?,
            StatementKind::Loop(repeated) => self.loop_statement(repeated, span)?,
            StatementKind::Break => match self.flow.enclosing.last() {
                Some(Enclosing::Continuing(_)) => {
                    bail!(span, "'break' cannot leave 'continuing'; use 'break if'")
                }
                Some(_) => (Statement::Break, Behavior::BREAK),
                None => bail!(span, "'break' must be in a loop or a 'switch'"),
            },
            StatementKind::Continue => {
                match self.flow.enclosing.iter_mut().rfind(|around| !matches!(around, Enclosing::Switch)) {
                    Some(Enclosing::LoopBody(first)) => first.get_or_insert(self.locals.len()),
                    _ => bail!(span, "'continue' must be in the body of a loop"),
                };
                (Statement::Continue, Behavior::CONTINUE)
            }
            StatementKind::Return(value) => (self.return_statement(value.as_ref(), span)?, Behavior::RETURN),
            StatementKind::Var(definition) => (self.local_variable(definition)?, Behavior::NEXT),
            StatementKind::Let(definition) => {
                let value = self.initializer(definition)?;
                let value = self.concretize(value)?;
                (Statement::Let(self.declare_local(value.ty.clone(), None), value), Behavior::NEXT)
            }
            StatementKind::Const(definition) => {
                let meaning = self.constant(definition)?;
                self.locals.push(meaning);
                return Ok((None, Behavior::NEXT));
            }
            StatementKind::Assert(condition) => {
                return self.assertion(condition).map(|()| (None, Behavior::NEXT));
            }
            StatementKind::Assign(target, operator, value) => {
                let (target, value) = (self.target(target)?, self.value(value)?);
                (self.assign(target, *operator, value)?, Behavior::NEXT)
            }
            StatementKind::Step(target, operator) => (self.step(target, *operator)?, Behavior::NEXT),
            StatementKind::Phony(value) => {
                let value = self.value(value)?;
                return Ok((
                    (value.phase != Phase::Const).then_some(Statement::Evaluate(value)),
                    Behavior::NEXT,
                ));
            }
            StatementKind::Call(name, arguments) => {
                let (call, must_use) = self.call(name, arguments, span)?;
                ensure!(
                    !must_use,
                    span,
                    "the result of '{}' must be used; assign it, or drop it with '_ ='",
                    name.word.text
                );
                (Statement::Evaluate(call), Behavior::NEXT)
            }
            StatementKind::Discard => {
                self.restrict(Word { text: "discard", span }, &[ShaderStage::Fragment]);
                (Statement::Discard, Behavior::NEXT)
            }
        };
        Ok((Some(statement), behavior))
    }

    pub(super) fn declare_local(&mut self, ty: Type, reference: Option<View>) -> usize {
        let local = self.locals.len();
        self.locals.push(Meaning::Expr(runtime(
            Op::Local(local),
            Vec::new(),
            ty,
            reference,
            Span::default(),
        )));
        local
    }

    fn local_variable(&mut self, definition: &Definition<'s>) -> Result<Statement> {
        let (view, span) = (self.variable_view(definition, Space::Function)?, definition.name.span);
        ensure!(
            view.space == Space::Function,
            span,
            "a '{}' variable must be at module scope",
            view.space.name()
        );
        let (ty, initializer) = self.typed_initializer(definition)?;
        check_store_type(view, &ty, span)?;
        Ok(Statement::Var(self.declare_local(ty.clone(), Some(view)), ty, initializer))
    }

    fn target(&mut self, written: &ast::Expr<'s>) -> Result<Expr> {
        let target = self.expression(written).map_err(|error| match &written.kind {
            ExprKind::Name(name) if matches!(self.meaning(name), Ok(None)) => {
                self.unknown_name(name.word, Wanted::Target)
            }
            _ => error,
        })?;
        let span = target.span;
        match (target.reference, &target.ty) {
            (None, Type::Pointer(..)) => {
                bail!(span, "a pointer cannot be assigned to; use '*' to write through it")
            }
            (None, _) => return Err(self.not_a_variable(written, "be assigned to", span)),
            (Some(view), _) if !view.writable => return Err(self.read_only(written, view.space)),
            (_, ty) if !ty.is_constructible() => return Err(self.not_copyable(&target, true)),
            _ => {}
        }
        if let (Op::Swizzle(pattern), Type::Vector(width, _)) = (&target.op, &target.ty) {
            ensure!(
                !repeats(&pattern[..usize::from(*width)]),
                span,
                "a swizzle that is assigned to must not repeat a component"
            );
        }
        Ok(target)
    }

    fn step(&mut self, target: &ast::Expr<'s>, operator: BinaryOperator) -> Result<Statement> {
        let target = self.target(target)?;
        let is_integer = matches!(target.ty, Type::Scalar(scalar) if scalar.is_integer());
        ensure!(
            is_integer,
            target.span,
            "'++' and '--' need an 'i32' or a 'u32', found '{}'; use '+= 1' or '-= 1'",
            target.ty
        );
        let one = Expr::constant(Value::Int(1), target.ty.clone(), target.span);
        self.assign(target, Some(operator), one)
    }

    fn assign(&self, target: Expr, operator: Option<BinaryOperator>, mut value: Expr) -> Result<Statement> {
        if let Some(operator) = operator {
            let old = Expr::leaf(Op::Target, target.ty.clone(), Phase::Runtime, target.span);
            let span = target.span.to(value.span);
            value = self.binary(operator, old, value, span)?;
            ensure!(
                value.ty.converts_to(&target.ty),
                span,
                "the result is '{}', and cannot be assigned to '{}', which is '{}'",
                value.ty,
                self.code(target.span),
                target.ty
            );
        }
        let given = value.ty.leaf();
        let value =
            self.convert_as(value, &target.ty, || format!("the value for '{}'", self.code(target.span)));
        let value = value.map_err(|error| self.explain_default_type(error, &target, given))?;
        Ok(Statement::Assign(target, value))
    }

    fn return_statement(&mut self, value: Option<&ast::Expr<'s>>, span: Span) -> Result<Statement> {
        let in_continuing =
            self.flow.enclosing.iter().any(|around| matches!(around, Enclosing::Continuing(_)));
        ensure!(!in_continuing, span, "'return' cannot leave 'continuing'");
        match (value, self.flow.result.clone()) {
            (Some(value), Some(Type::Void)) => self.value(value).map(|value| Statement::Return(Some(value))),
            (None, Some(Type::Void)) => Err(Diagnostic::consequence()),
            (Some(value), Some(ty)) => {
                Ok(Statement::Return(Some(self.value_of(value, &ty, || "the returned value".into())?)))
            }
            (None, None) => Ok(Statement::Return(None)),
            (Some(value), None) => {
                let ty =
                    self.value(value).map_or_else(|_| "T".into(), |value| value.ty.concrete().to_string());
                let error =
                    error!(value.span, "this function has no return type; put '-> {ty}' before its body");
                Err(error.with_kinship(Kinship::Cause(format!("the result of declaration {}", self.current))))
            }
            (None, Some(ty)) => bail!(span, "this function must return a '{ty}'"),
        }
    }

    fn loop_statement(&mut self, repeated: &ast::Loop<'s>, span: Span) -> Result<(Statement, Behavior)> {
        let mut body = Block::of([]);
        if let Some(condition) = &repeated.condition {
            let exit = Block::of([(Some(Statement::Break), Behavior::BREAK)]);
            let test = Statement::If(self.guard(condition)?, Block::of([]), exit);
            body.push((Some(test), Behavior::NEXT | Behavior::BREAK));
        }
        self.flow.enclosing.push(Enclosing::LoopBody(None));
        let body = self.extend_block(body, &repeated.body)?;
        let skipped = match self.flow.enclosing.pop() {
            Some(Enclosing::LoopBody(Some(first))) => first..self.locals.len(),
            _ => 0..0,
        };
        self.flow.enclosing.push(Enclosing::Continuing(skipped));
        let continuing = self.block(&repeated.continuing)?;
        let break_if = repeated.break_if.as_ref().map(|condition| self.guard(condition)).transpose()?;
        self.flow.enclosing.pop();

        let mut inner = body.behavior - (Behavior::NEXT | Behavior::CONTINUE);
        if break_if.is_some() && body.behavior != Behavior::RETURN {
            inner |= Behavior::BREAK;
        }
        ensure!(
            !inner.is_empty() || self.flow.is_unknown,
            span,
            "this loop never ends; it needs a condition, a 'break' or a 'return'"
        );
        Ok((Statement::Loop { body, continuing, break_if }, absorb_break(inner)))
    }

    fn switch(
        &mut self,
        selector: &ast::Expr<'s>,
        cases: &[ast::Case<'s>],
        span: Span,
    ) -> Result<(Statement, Behavior)> {
        let selector = self.attempt(|this| this.value(selector))?;
        let (mut values, mut bodies) = (Vec::new(), Vec::new());
        self.flow.enclosing.push(Enclosing::Switch);
        for case in cases {
            for (value, span) in &case.selectors {
                let value = self.attempt(|this| value.as_ref().map(|value| this.value(value)).transpose())?;
                values.push(value.map(|value| (value, *span)));
            }
            bodies.push(self.block(&case.body)?);
        }
        self.flow.enclosing.pop();
        let values: Option<Vec<_>> = values.into_iter().collect();
        let (selector, values) = selector.zip(values).ok_or_else(Diagnostic::consequence)?;
        let limit = limits::CASE_SELECTORS;
        ensure!(values.len() <= limit, span, "a 'switch' must not have more than {limit} selectors");

        let leaf = common_leaf(values.iter().filter_map(|(value, _)| value.as_ref()).chain([&selector]));
        let is_unsigned = leaf.or(selector.ty.leaf()) == Some(Scalar::U32);
        let ty = if is_unsigned { Type::U32 } else { Type::Scalar(Scalar::I32) };
        let selector = self.convert_as(selector, &ty, || "the selector of this 'switch'".into())?;
        let mut seen = FastHashMap::default();
        let mut selectors = values.into_iter().map(|(value, span)| {
            let value = self.case_selector(value, &ty)?;
            if let Some(first) = seen.insert(value, span) {
                let spelled = match value {
                    SwitchValue::I32(value) => format!("the case {value}"),
                    SwitchValue::U32(value) => format!("the case {value}"),
                    SwitchValue::Default => "'default'".into(),
                };
                return Err(error!(span, "{spelled} is already in the 'switch'")
                    .note(first, "it is first given here"));
            }
            Ok(value)
        });
        let cases = cases.iter().zip(bodies).map(|(case, body)| {
            Ok(Case {
                selectors: selectors.by_ref().take(case.selectors.len()).collect::<Result<_>>()?,
                body,
            })
        });
        let cases = cases.collect::<Result<Vec<_>>>()?;
        ensure!(
            seen.contains_key(&SwitchValue::Default),
            span,
            "a 'switch' needs a 'default'; add 'default {{}}'"
        );
        let behavior = absorb_break(cases.iter().map(|case| case.body.behavior).collect());
        Ok((Statement::Switch(selector, cases), behavior))
    }

    fn case_selector(&self, selector: Option<Expr>, ty: &Type) -> Result<SwitchValue> {
        let Some(selector) = selector else { return Ok(SwitchValue::Default) };
        let selector = self.convert_as(selector, ty, || "a case of this 'switch'".into())?;
        self.require_phase(&selector, Phase::Const, "a case selector")?;
        let value = selector.value().map_or(0, Value::int);
        Ok(if *ty == Type::U32 { SwitchValue::U32(value as u32) } else { SwitchValue::I32(value as i32) })
    }
}
