//! Expressions: <https://www.w3.org/TR/WGSL/#operator-precedence-associativity>.
//!
//! WGSL's precedence is only a partial order, and the first operator decides which others may follow. So each
//! rule is handed its first operand already parsed, and an operator that is left over needs parentheses.

use naga::{BinaryOperator as Binary, UnaryOperator};

use super::ast::{Expr, ExprKind, Name};
use super::lexer::Kind;
use super::{Parser, check_depth, number};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::eval::Value;
use crate::types::Scalar;

fn node<'s>(kind: ExprKind<'s>, span: Span) -> Result<Expr<'s>> {
    let tallest = |exprs: &[Expr]| exprs.iter().map(|expr| expr.height).max().unwrap_or(0);
    let height = 1 + match &kind {
        ExprKind::Literal(..) => 0,
        ExprKind::Name(name) => tallest(&name.template),
        ExprKind::Call(name, arguments) => tallest(&name.template).max(tallest(arguments)),
        ExprKind::Binary(_, pair) | ExprKind::Index(pair) => tallest(&**pair),
        ExprKind::Unary(_, operand)
        | ExprKind::AddressOf(operand)
        | ExprKind::Indirection(operand)
        | ExprKind::Member(operand, _) => operand.height,
    };
    check_depth(height, span)?;
    Ok(Expr { kind, span, height })
}

impl<'s> Parser<'s, '_> {
    pub(super) fn expression(&mut self) -> Result<Expr<'s>> {
        let mut left = self.unary()?;
        if let Some(bitwise @ (Binary::And | Binary::InclusiveOr | Binary::ExclusiveOr)) = self.operator() {
            while self.operator() == Some(bitwise) {
                left = self.binary(left, bitwise, Self::unary)?;
            }
        } else {
            left = self.relational(left)?;
            if let Some(logical @ (Binary::LogicalAnd | Binary::LogicalOr)) = self.operator() {
                while self.operator() == Some(logical) {
                    left = self.binary(left, logical, |parser| parser.continued(Self::relational))?;
                }
            }
        }
        if self.operator().is_some() {
            return Err(self.needs_parentheses(left.span));
        }
        Ok(left)
    }

    fn operator(&self) -> Option<Binary> {
        if let Kind::Operator(operator) = self.peek().kind { Some(operator) } else { None }
    }

    /// Takes the operator, and its right operand by the rule `right`.
    fn binary(
        &mut self,
        left: Expr<'s>,
        operator: Binary,
        right: impl FnOnce(&mut Self) -> Result<Expr<'s>>,
    ) -> Result<Expr<'s>> {
        self.advance();
        let right = right(self)?;
        let span = self.since(left.span);
        node(ExprKind::Binary(operator, Box::new([left, right])), span)
    }

    /// A unary expression, and what `rest` makes of the tokens after it.
    fn continued(&mut self, rest: fn(&mut Self, Expr<'s>) -> Result<Expr<'s>>) -> Result<Expr<'s>> {
        let first = self.unary()?;
        rest(self, first)
    }

    fn relational(&mut self, first: Expr<'s>) -> Result<Expr<'s>> {
        use Binary::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
        let left = self.shift(first)?;
        match self.operator() {
            Some(operator @ (Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual)) => {
                self.binary(left, operator, |parser| parser.continued(Self::shift))
            }
            _ => Ok(left),
        }
    }

    fn shift(&mut self, first: Expr<'s>) -> Result<Expr<'s>> {
        if let Some(operator @ (Binary::ShiftLeft | Binary::ShiftRight)) = self.operator() {
            return self.binary(first, operator, Self::unary);
        }
        let mut left = self.multiplicative(first)?;
        while let Some(operator @ (Binary::Add | Binary::Subtract)) = self.operator() {
            left = self.binary(left, operator, |parser| parser.continued(Self::multiplicative))?;
        }
        Ok(left)
    }

    fn multiplicative(&mut self, mut left: Expr<'s>) -> Result<Expr<'s>> {
        while let Some(operator @ (Binary::Multiply | Binary::Divide | Binary::Modulo)) = self.operator() {
            left = self.binary(left, operator, Self::unary)?;
        }
        Ok(left)
    }

    pub(super) fn unary(&mut self) -> Result<Expr<'s>> {
        self.nested(|parser| {
            let wrap: fn(Box<Expr<'s>>) -> ExprKind<'s> = match parser.peek().kind {
                Kind::Operator(Binary::Subtract) => |operand| ExprKind::Unary(UnaryOperator::Negate, operand),
                Kind::Mark(b'!') => |operand| ExprKind::Unary(UnaryOperator::LogicalNot, operand),
                Kind::Mark(b'~') => |operand| ExprKind::Unary(UnaryOperator::BitwiseNot, operand),
                Kind::Operator(Binary::Multiply) => ExprKind::Indirection,
                Kind::Operator(Binary::And) => ExprKind::AddressOf,
                _ => return parser.singular(),
            };
            let start = parser.advance().span;
            node(wrap(Box::new(parser.unary()?)), parser.since(start))
        })
    }

    fn singular(&mut self) -> Result<Expr<'s>> {
        let start = self.peek().span;
        let mut expr = self.primary()?;
        loop {
            let kind = if self.eat(b'[') {
                let index = self.expression()?;
                self.expect(b']')?;
                ExprKind::Index(Box::new([expr, index]))
            } else if self.eat(b'.') {
                ExprKind::Member(Box::new(expr), self.word()?)
            } else {
                return Ok(expr);
            };
            expr = node(kind, self.since(start))?;
        }
    }

    fn primary(&mut self) -> Result<Expr<'s>> {
        let start = self.peek().span;
        let kind = match (self.peek().kind, self.peek_text()) {
            (Kind::Number, _) => {
                let (scalar, value) =
                    number::parse(self.advance().text).map_err(|text| Diagnostic::error(start, text))?;
                ExprKind::Literal(scalar, value)
            }
            (Kind::Word, "true" | "false") => {
                ExprKind::Literal(Scalar::Bool, Value::Bool(self.advance().text == "true"))
            }
            (Kind::Word, _) => {
                let name = self.name()?;
                match self.eat(b'(') {
                    true => ExprKind::Call(name, self.list(Kind::Mark(b')'), Self::expression)?),
                    false => ExprKind::Name(name),
                }
            }
            (Kind::Mark(b'('), _) => {
                self.advance();
                let inner = self.expression()?;
                self.expect(b')')?;
                return Ok(Expr { span: self.since(start), ..inner });
            }
            _ => return self.unexpected("an expression"),
        };
        node(kind, self.since(start))
    }

    pub(super) fn name(&mut self) -> Result<Name<'s>> {
        let word = self.word()?;
        let local = self.scopes.find(word.text);
        if local.is_none() {
            self.mentions.push(word);
        }
        Ok(Name { word, local, template: self.template()? })
    }

    pub(super) fn template(&mut self) -> Result<Vec<Expr<'s>>> {
        if !self.eat_kind(Kind::TemplateStart) {
            return Ok(Vec::new());
        }
        if self.peek().kind == Kind::TemplateEnd {
            return self.unexpected("a template argument");
        }
        self.list(Kind::TemplateEnd, Self::expression)
    }
}
