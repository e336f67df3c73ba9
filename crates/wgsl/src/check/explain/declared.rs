//! Finds the declaration that a name stands for.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, Span};
use crate::eval::Value;
use crate::syntax::ast::{self, DeclarationKind, Definition, ExprKind, Name, StatementKind, Word};
use crate::tree::{Expr, Op};
use crate::types::Scalar;
use crate::wording::excerpt;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Parameter,
    Let,
    Const,
    Override,
    Var,
    Type,
    Function,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Parameter => "a parameter",
            Self::Let => "a 'let'",
            Self::Const => "a 'const'",
            Self::Override => "an 'override'",
            Self::Var => "a variable",
            Self::Type => "a type",
            Self::Function => "a function",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Declared<'c, 's> {
    pub name: Word<'s>,
    pub kind: Kind,
    definition: Option<&'c Definition<'s>>,
    /// For a local, the byte at which the first statement after its scope starts.
    scope_end: u32,
}

impl Declared<'_, '_> {
    /// For a local.
    pub fn is_visible_at(&self, place: Span) -> bool {
        (self.name.span.end..self.scope_end).contains(&place.start)
    }

    pub fn scope_is_over_at(&self, place: Span) -> bool {
        self.scope_end <= place.start
    }

    pub fn point_from(&self, error: Box<Diagnostic>) -> Box<Diagnostic> {
        error.note(self.name.span, format!("'{}' is declared here", self.name.text))
    }
}

/// Adds the declarations of `block`, which is over by the byte `end`, in source order.
fn collect<'c, 's>(block: &'c [ast::Statement<'s>], end: u32, found: &mut Vec<Declared<'c, 's>>) {
    for (at, statement) in block.iter().enumerate() {
        let next = block.get(at + 1).map_or(end, |next| next.span.start);
        let mut declare = |kind, definition: &'c Definition<'s>| {
            found.push(Declared {
                name: definition.name,
                kind,
                definition: Some(definition),
                scope_end: end,
            });
        };
        match &statement.kind {
            StatementKind::Var(definition) => declare(Kind::Var, definition),
            StatementKind::Let(definition) => declare(Kind::Let, definition),
            StatementKind::Const(definition) => declare(Kind::Const, definition),
            StatementKind::Block(inner) => collect(inner, next, found),
            StatementKind::If(_, accept, reject) => {
                collect(accept, reject.first().map_or(next, |first| first.span.start), found);
                collect(reject, next, found);
            }
            StatementKind::Switch(_, cases) => {
                for (at, case) in cases.iter().enumerate() {
                    collect(
                        &case.body,
                        cases.get(at + 1).map_or(next, |case| case.selectors[0].1.start),
                        found,
                    );
                }
            }
            StatementKind::Loop(repeated) => {
                collect(&repeated.body, next, found);
                collect(&repeated.continuing, next, found);
            }
            _ => {}
        }
    }
}

fn global<'c, 's>(declaration: &'c ast::Declaration<'s>) -> Option<Declared<'c, 's>> {
    let (kind, definition) = match &declaration.kind {
        DeclarationKind::Var(definition) => (Kind::Var, Some(definition)),
        DeclarationKind::Const(definition) => (Kind::Const, Some(definition)),
        DeclarationKind::Override(definition) => (Kind::Override, Some(definition)),
        DeclarationKind::Alias(_) | DeclarationKind::Struct(_) => (Kind::Type, None),
        DeclarationKind::Function(_) => (Kind::Function, None),
        DeclarationKind::Assert(_) => return None,
    };
    Some(Declared { name: declaration.name, kind, definition, scope_end: u32::MAX })
}

impl<'c, 's> Checker<'c, 's> {
    /// All those of the current function, numbered as [`Name::local`] has them.
    pub(super) fn declared_locals(&self) -> Vec<Declared<'c, 's>> {
        let DeclarationKind::Function(function) = &self.declarations[self.current].kind else {
            return Vec::new();
        };
        let parameter = |field: &ast::Field<'s>| Declared {
            name: field.name,
            kind: Kind::Parameter,
            definition: None,
            scope_end: u32::MAX,
        };
        let mut found = function.parameters.iter().map(parameter).collect();
        collect(&function.body, u32::MAX, &mut found);
        found
    }

    pub(super) fn declared_globals(&self) -> impl Iterator<Item = Declared<'c, 's>> {
        self.declarations.iter().filter_map(global)
    }

    pub(super) fn declared(&self, name: &Name) -> Option<Declared<'c, 's>> {
        match name.local {
            Some(local) => self.declared_locals().get(local).copied(),
            None => global(&self.declarations[*self.graph.names.get(name.word.text)?]),
        }
    }

    /// The declaration that `expr` is, or is a part of.
    pub(super) fn declared_root(&self, expr: &ast::Expr) -> Option<Declared<'c, 's>> {
        match &expr.kind {
            ExprKind::Name(name) => self.declared(name),
            ExprKind::Member(base, _) => self.declared_root(base),
            ExprKind::Index(operands) => self.declared_root(&operands[0]),
            _ => None,
        }
    }

    /// The local that `expr` is, or reads.
    fn declared_local(&self, expr: &Expr) -> Option<Declared<'c, 's>> {
        match expr.op {
            Op::Local(local) => self.declared_locals().get(local).copied(),
            Op::Load => self.declared_local(&expr.args[0]),
            Op::Target => {
                let is_named = |local: &Declared| {
                    local.name.text == self.code(expr.span) && local.is_visible_at(expr.span)
                };
                self.declared_locals().into_iter().rfind(is_named)
            }
            _ => None,
        }
    }

    pub fn code(&self, span: Span) -> &'s str {
        excerpt(self.source, span)
    }

    /// Says why `expr` is an `i32`, if only for want of a suffix that would make it `wanted`.
    pub fn explain_default_type(
        &self,
        error: Box<Diagnostic>,
        expr: &Expr,
        wanted: Option<Scalar>,
    ) -> Box<Diagnostic> {
        let suffix = match wanted {
            Some(Scalar::U32) => "u",
            Some(Scalar::F32 | Scalar::AbstractFloat) => ".0",
            _ => return error,
        };
        match self.declared_local(expr).and_then(|local| local.definition) {
            Some(Definition { name, ty: None, initializer: Some(initializer), .. }) => {
                let ExprKind::Literal(Scalar::AbstractInt, Value::Int(value)) = initializer.kind else {
                    return error;
                };
                let text = format!("this makes '{}' an 'i32'", name.text);
                error
                    .hint(format!("or start '{}' at '{value}{suffix}'", name.text))
                    .note(initializer.span, text)
            }
            _ => error,
        }
    }

    /// Points at what keeps `expr` from being known as early as `error` needs it.
    pub fn explain_lateness(&self, error: Box<Diagnostic>, expr: &Expr) -> Box<Diagnostic> {
        let mut culprit = expr;
        while !matches!(culprit.op, Op::Call(_))
            && let Some(arg) = culprit.args.iter().find(|arg| arg.phase == expr.phase)
        {
            culprit = arg;
        }
        let code = self.code(culprit.span);
        let reason = match (&culprit.op, self.declared_local(culprit).map(|local| local.kind)) {
            (Op::Override(_), _) => "an 'override', which has no value until a pipeline is created".into(),
            (Op::Call(_), _) => {
                "a call of the shader's own function, which happens only when the shader runs".into()
            }
            (_, Some(kind)) => format!("{}, which has no value until the shader runs", kind.noun()),
            _ => "not known until the shader runs".to_owned(),
        };
        error.line(format!("'{code}' is {reason}"))
    }
}
