//! Statements: <https://www.w3.org/TR/WGSL/#statements>.
//!
//! `for` and `while` become the one kind of loop, and `else if` an `if` within an `else`, as the specification
//! defines them, so later passes have a single rule for each.

use naga::BinaryOperator as Binary;

use super::Parser;
use super::ast::{Block, Case, ExprKind, Loop, Statement, StatementKind};
use super::lexer::{Kind, Token};
use crate::diagnostic::{Result, Span, bail, ensure};
use crate::limits;

impl<'s> Parser<'s, '_> {
    /// A scope in braces, with its attributes.
    pub(super) fn braced<T>(&mut self, content: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.filtered(|parser| {
            let (span, limit) = (parser.peek().span, limits::BRACE_DEPTH);
            parser.expect(b'{')?;
            parser.scopes.braces += 1;
            ensure!(
                parser.scopes.braces <= limit,
                span,
                "braces are nested too deeply: the limit is {limit}"
            );
            parser.scopes.enter();
            let content = content(parser)?;
            parser.scopes.leave();
            parser.scopes.braces -= 1;
            parser.expect(b'}')?;
            Ok(content)
        })
    }

    pub(super) fn block(&mut self) -> Result<Block<'s>> {
        self.braced(Self::statements)
    }

    /// Statements up to what ends a block: its brace, `continuing` or `break if`.
    pub(super) fn statements(&mut self) -> Result<Block<'s>> {
        let mut block = Vec::new();
        loop {
            let start = self.start();
            let statement = match self.peek_text() {
                "}" | "" | "continuing" => return Ok(block),
                "break" if &self.source[self.peek_second().span.range()] == "if" => return Ok(block),
                ";" => {
                    self.at += 1;
                    continue;
                }
                "@" | "{" | "if" | "switch" | "loop" | "for" | "while" => {
                    self.filtered(|parser| parser.statement(Self::compound))
                }
                _ => self.statement(Self::simple).and_then(|simple| self.expect(b';').map(|()| simple)),
            };
            match statement {
                Ok(statement) => block.push(statement),
                Err(error) => self.recover_statement(start, error)?,
            }
        }
    }

    fn statement(&mut self, rule: fn(&mut Self) -> Result<StatementKind<'s>>) -> Result<Statement<'s>> {
        let span = self.peek().span;
        Ok(Statement { kind: rule(self)?, span })
    }

    fn compound(&mut self) -> Result<StatementKind<'s>> {
        if self.sees(b'{') {
            return Ok(StatementKind::Block(self.block()?));
        }
        let keyword = self.advance();
        match keyword.text {
            "if" => self.if_statement(),
            "switch" => Ok(StatementKind::Switch(self.expression()?, self.filtered(Self::cases)?)),
            "loop" => Ok(StatementKind::Loop(Box::new(self.braced(Self::loop_body)?))),
            "for" => self.for_statement(keyword.span),
            "while" => {
                let condition = Some(self.expression()?);
                Ok(StatementKind::Loop(Box::new(Loop { condition, body: self.block()?, ..Loop::default() })))
            }
            _ => bail!(keyword.span, "this statement takes no attributes"),
        }
    }

    fn if_statement(&mut self) -> Result<StatementKind<'s>> {
        let (condition, accept) = (self.expression()?, self.block()?);
        let reject = if !self.eat_keyword("else") {
            Vec::new()
        } else if self.eat_keyword("if") {
            vec![self.nested(|parser| parser.statement(Self::if_statement))?]
        } else {
            self.block()?
        };
        Ok(StatementKind::If(condition, accept, reject))
    }

    fn cases(&mut self) -> Result<Vec<Case<'s>>> {
        self.expect(b'{')?;
        let mut cases = Vec::new();
        while !self.eat(b'}') {
            let mut selectors = Vec::new();
            let listed = self.eat_keyword("case");
            if !listed && self.peek_text() != "default" {
                return self.unexpected("'case' or 'default'");
            }
            loop {
                let start = self.peek().span;
                let selector = if self.eat_keyword("default") { None } else { Some(self.expression()?) };
                selectors.push((selector, self.since(start)));
                if !listed || !self.eat(b',') || matches!(self.peek_text(), ":" | "{" | "@") {
                    break;
                }
            }
            self.eat(b':');
            cases.push(Case { selectors, body: self.block()? });
        }
        Ok(cases)
    }

    fn loop_body(&mut self) -> Result<Loop<'s>> {
        let mut result = Loop { body: self.statements()?, ..Loop::default() };
        if self.eat_keyword("continuing") {
            self.braced(|parser| {
                result.continuing = parser.statements()?;
                if parser.eat_keyword("break") && parser.eat_keyword("if") {
                    result.break_if = Some(parser.expression()?);
                    parser.expect(b';')?;
                }
                Ok(())
            })?;
        }
        Ok(result)
    }

    fn for_statement(&mut self, keyword: Span) -> Result<StatementKind<'s>> {
        self.expect(b'(')?;
        self.scopes.enter();
        let initializer =
            (!self.sees(b';')).then(|| self.statement(Self::declaration_or_update)).transpose()?;
        self.expect(b';')?;
        let condition = (!self.sees(b';')).then(|| self.expression()).transpose()?;
        self.expect(b';')?;
        let update = (!self.sees(b')')).then(|| self.statement(Self::update)).transpose()?;
        self.expect(b')')?;
        let body = self.block()?;
        self.scopes.leave();
        let repeated = Loop { condition, body, continuing: update.into_iter().collect(), break_if: None };
        let repeated = Statement { kind: StatementKind::Loop(Box::new(repeated)), span: keyword };
        Ok(StatementKind::Block(initializer.into_iter().chain([repeated]).collect()))
    }

    /// A statement that a semicolon ends.
    fn simple(&mut self) -> Result<StatementKind<'s>> {
        Ok(if self.eat_keyword("return") {
            StatementKind::Return((!self.sees(b';')).then(|| self.expression()).transpose()?)
        } else if self.eat_keyword("break") {
            StatementKind::Break
        } else if self.eat_keyword("continue") {
            StatementKind::Continue
        } else if self.eat_keyword("discard") {
            StatementKind::Discard
        } else if self.eat_keyword("const_assert") {
            StatementKind::Assert(self.expression()?)
        } else {
            self.declaration_or_update()?
        })
    }

    fn declaration_or_update(&mut self) -> Result<StatementKind<'s>> {
        let kind = match self.peek_text() {
            "var" => StatementKind::Var,
            "let" => StatementKind::Let,
            "const" => StatementKind::Const,
            _ => return self.update(),
        };
        let definition = self.definition()?;
        self.scopes.declare(definition.name)?;
        Ok(kind(definition))
    }

    /// An assignment, an increment, a decrement or a call.
    fn update(&mut self) -> Result<StatementKind<'s>> {
        if self.eat(b'_') {
            self.expect(b'=')?;
            return Ok(StatementKind::Phony(self.expression()?));
        }
        let starts_with_name = self.peek().kind == Kind::Word;
        let target = self.unary()?;
        let token = self.peek();
        let is_doubled_by = |next: Token| next.kind == token.kind && next.span.start == token.span.end;
        let operator = match token.kind {
            Kind::Mark(b'=') => None,
            Kind::Compound(operator) => Some(operator),
            Kind::Operator(operator @ (Binary::Add | Binary::Subtract))
                if is_doubled_by(self.peek_second()) =>
            {
                self.at += 2;
                return Ok(StatementKind::Step(target, operator));
            }
            _ => match target.kind {
                ExprKind::Call(name, arguments) if starts_with_name => {
                    return Ok(StatementKind::Call(name, arguments));
                }
                _ => return self.unexpected("an assignment"),
            },
        };
        self.advance();
        Ok(StatementKind::Assign(target, operator, self.expression()?))
    }
}
