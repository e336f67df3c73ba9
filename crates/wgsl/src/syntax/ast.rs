//! The syntax tree. Parentheses are gone, and names that a function declares are resolved.

use naga::{BinaryOperator, UnaryOperator};

use crate::Severity;
use crate::diagnostic::Span;
use crate::eval::Value;
use crate::types::Scalar;

#[derive(Default)]
pub struct Module<'s> {
    pub enables: Vec<Word<'s>>,
    pub requires: Vec<Word<'s>>,
    pub declarations: Vec<Declaration<'s>>,
    /// Of the filters around any one place, the innermost comes first.
    pub filters: Vec<Filter>,
}

#[derive(Clone, Copy)]
pub struct Word<'s> {
    pub text: &'s str,
    pub span: Span,
}

/// <https://www.w3.org/TR/WGSL/#filterable-triggering-rules>
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    DerivativeUniformity,
    SubgroupUniformity,
    /// Chrome's own, which shaders name to silence it.
    UnreachableCode,
}

impl Rule {
    /// By the nearest of `filters` around `place`; `None` is `off`.
    pub fn severity(self, filters: &[Filter], place: Span) -> Option<Severity> {
        let applies =
            |filter: &&Filter| filter.rule == self && filter.range.range().contains(&place.range().start);
        let default = if self == Self::UnreachableCode { Severity::Warning } else { Severity::Error };
        filters.iter().find(applies).map_or(Some(default), |filter| filter.severity)
    }
}

#[derive(Clone, Copy)]
pub struct Filter {
    pub range: Span,
    pub rule: Rule,
    /// `None` is `off`.
    pub severity: Option<Severity>,
}

pub struct Declaration<'s> {
    /// For an assertion, its keyword.
    pub name: Word<'s>,
    pub attributes: Vec<Attribute<'s>>,
    pub kind: DeclarationKind<'s>,
    /// Every name in it that is not a local one.
    pub mentions: Vec<Word<'s>>,
}

impl Declaration<'_> {
    /// Where it first mentions `name`.
    pub fn mention(&self, name: &str) -> Span {
        self.mentions.iter().find(|word| word.text == name).unwrap_or(&self.name).span
    }
}

pub enum DeclarationKind<'s> {
    Var(Definition<'s>),
    Const(Definition<'s>),
    Override(Definition<'s>),
    Alias(Name<'s>),
    Struct(Vec<Field<'s>>),
    Function(Function<'s>),
    Assert(Expr<'s>),
}

/// What follows `var`, `let`, `const` or `override`.
pub struct Definition<'s> {
    pub template: Vec<Expr<'s>>,
    pub name: Word<'s>,
    pub ty: Option<Name<'s>>,
    pub initializer: Option<Expr<'s>>,
}

/// A structure member or a parameter.
pub struct Field<'s> {
    pub attributes: Vec<Attribute<'s>>,
    pub name: Word<'s>,
    pub ty: Name<'s>,
}

pub struct Function<'s> {
    pub parameters: Vec<Field<'s>>,
    pub result: Option<(Vec<Attribute<'s>>, Name<'s>)>,
    pub body: Block<'s>,
}

/// The parser has checked the name and the number of arguments.
pub struct Attribute<'s> {
    pub name: Word<'s>,
    pub arguments: Vec<Expr<'s>>,
    /// The arguments that are context-dependent names.
    pub words: Vec<Word<'s>>,
}

pub type Block<'s> = Vec<Statement<'s>>;

pub struct Statement<'s> {
    pub kind: StatementKind<'s>,
    /// Its first token.
    pub span: Span,
}

pub enum StatementKind<'s> {
    Block(Block<'s>),
    Var(Definition<'s>),
    Let(Definition<'s>),
    Const(Definition<'s>),
    Assert(Expr<'s>),
    Assign(Expr<'s>, Option<BinaryOperator>, Expr<'s>),
    /// `++` or `--`.
    Step(Expr<'s>, BinaryOperator),
    Phony(Expr<'s>),
    Call(Name<'s>, Vec<Expr<'s>>),
    If(Expr<'s>, Block<'s>, Block<'s>),
    Switch(Expr<'s>, Vec<Case<'s>>),
    /// Any of the three loops; the initializer of a `for` is in a block around it.
    Loop(Box<Loop<'s>>),
    Break,
    Continue,
    Discard,
    Return(Option<Expr<'s>>),
}

#[derive(Default)]
pub struct Loop<'s> {
    pub condition: Option<Expr<'s>>,
    pub body: Block<'s>,
    pub continuing: Block<'s>,
    pub break_if: Option<Expr<'s>>,
}

pub struct Case<'s> {
    /// `None` is `default`.
    pub selectors: Vec<(Option<Expr<'s>>, Span)>,
    pub body: Block<'s>,
}

/// An identifier with its template list.
pub struct Name<'s> {
    pub word: Word<'s>,
    /// Which of the function's declarations it names, counted in source order from the first parameter.
    pub local: Option<usize>,
    pub template: Vec<Expr<'s>>,
}

pub struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
    pub height: u32,
}

pub enum ExprKind<'s> {
    Literal(Scalar, Value),
    Name(Name<'s>),
    Call(Name<'s>, Vec<Expr<'s>>),
    Unary(UnaryOperator, Box<Expr<'s>>),
    AddressOf(Box<Expr<'s>>),
    Indirection(Box<Expr<'s>>),
    Binary(BinaryOperator, Box<[Expr<'s>; 2]>),
    Index(Box<[Expr<'s>; 2]>),
    Member(Box<Expr<'s>>, Word<'s>),
}
