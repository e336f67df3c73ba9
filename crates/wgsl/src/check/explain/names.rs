//! A name that is not declared, or is not the kind of thing that its place needs.

use super::declared::{Declared, Kind};
use crate::check::signature::NAMES;
use crate::check::{Checker, Meaning, buffer};
use crate::diagnostic::{Diagnostic, Kinship, error};
use crate::syntax::ast::{Name, Word};
use crate::types::{Texture, Type};
use crate::wording::{did_you_mean, foreign};

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Value,
    /// A value that is assigned to.
    Target,
    Type,
    Function,
}

impl Wanted {
    fn noun(self) -> &'static str {
        match self {
            Self::Value | Self::Target => "value",
            Self::Type => "type",
            Self::Function => "function",
        }
    }

    fn is_met_by(self, kind: Kind) -> bool {
        match kind {
            Kind::Type => matches!(self, Self::Type | Self::Function),
            Kind::Function => self == Self::Function,
            _ => matches!(self, Self::Value | Self::Target),
        }
    }
}

fn predeclared_types() -> Vec<String> {
    let plain =
        ["f32", "i32", "u32", "bool", "f16", "array", "atomic", "ptr", "sampler", "sampler_comparison"];
    let mut names = Vec::from(plain.map(String::from));
    for rows in 2..=4 {
        names.extend(["f", "i", "u", "h", ""].map(|suffix| format!("vec{rows}{suffix}")));
        for columns in 2..=4 {
            names.extend(["f", "h", ""].map(|suffix| format!("mat{columns}x{rows}{suffix}")));
        }
    }
    names.extend(Texture::kinds().map(Texture::generator));
    names
}

fn predeclared(wanted: Wanted) -> Vec<String> {
    match wanted {
        Wanted::Value => vec!["true".into(), "false".into()],
        Wanted::Target => Vec::new(),
        Wanted::Type => predeclared_types(),
        Wanted::Function => NAMES
            .iter()
            .chain(&["bitcast"])
            .chain(&buffer::FUNCTIONS)
            .map(|&name| name.into())
            .chain(predeclared_types())
            .collect(),
    }
}

impl Checker<'_, '_> {
    #[cold]
    pub fn unknown_name(&self, word: Word, wanted: Wanted) -> Box<Diagnostic> {
        self.explain_unknown(word, wanted).with_kinship(Kinship::Cause(format!("the name {}", word.text)))
    }

    fn explain_unknown(&self, word: Word, wanted: Wanted) -> Box<Diagnostic> {
        let Word { text, span } = word;
        let is_predeclared = |wanted| predeclared(wanted).iter().any(|name| name == text);
        if is_predeclared(Wanted::Type) {
            return error!(span, "'{text}' is a type, and not a value; '{text}(…)' makes one");
        } else if is_predeclared(Wanted::Function) {
            return error!(span, "'{text}' is a built-in function, and not a {}", wanted.noun());
        }
        let error = match wanted {
            Wanted::Type => error!(span, "unknown type '{text}'"),
            _ => error!(span, "no {} is named '{text}'", wanted.noun()),
        };
        let locals = self.declared_locals();
        let mut namesakes =
            locals.iter().filter(|local| local.name.text == text && wanted.is_met_by(local.kind));
        if let Some(over) = namesakes.clone().rfind(|local| local.scope_is_over_at(span)) {
            return error.note(over.name.span, format!("this '{text}' lasts only to the end of its block"));
        } else if let Some(later) = namesakes.next() {
            return error
                .note(later.name.span, format!("this '{text}' can be used only after its declaration"));
        }
        let known = match wanted {
            Wanted::Type => foreign::ty(text),
            Wanted::Function => foreign::function(text),
            Wanted::Value | Wanted::Target => self.as_member(word, &locals).or_else(|| foreign::value(text)),
        };
        let advice = known.or_else(|| self.respelled(word, wanted));
        error.hint(
            advice.or_else(|| (wanted == Wanted::Target).then(|| format!("declare it with 'var {text}'"))),
        )
    }

    /// The nearest name that is in scope and is what is `wanted`.
    fn respelled(&self, word: Word, wanted: Wanted) -> Option<String> {
        let locals = self.declared_locals().into_iter().rev().filter(|local| local.is_visible_at(word.span));
        let declared =
            locals.chain(self.declared_globals()).filter(|declared| wanted.is_met_by(declared.kind));
        let predeclared = predeclared(wanted);
        did_you_mean(
            word.text,
            declared.map(|declared| declared.name.text).chain(predeclared.iter().map(|name| &**name)),
        )
    }

    /// For the name of a member that lacks its variable.
    fn as_member(&self, word: Word, locals: &[Declared]) -> Option<String> {
        let locals = locals.iter().zip(&self.locals).filter(|(local, _)| local.is_visible_at(word.span));
        let globals = self.declarations.iter().map(|declaration| declaration.name).zip(&self.meanings);
        let values = locals.map(|(local, meaning)| (local.name, meaning)).chain(globals);
        let mut seen = naga::FastHashSet::default();
        let mut structures = values.filter_map(|(name, meaning)| {
            let Meaning::Expr(expr) = meaning else { return None };
            let Type::Struct(structure) = &expr.ty else { return None };
            seen.insert(&structure.name).then_some((name, structure))
        });
        let (owner, _) = structures
            .find(|(_, structure)| structure.members.iter().any(|member| member.name == word.text))?;
        Some(format!("did you mean '{}.{}'?", owner.text, word.text))
    }

    /// `name` is declared, as something else.
    #[cold]
    pub fn misused_name(&self, name: &Name, wanted: Wanted) -> Box<Diagnostic> {
        let Word { text, span } = name.word;
        let Some(declared) = self.declared(name) else { return self.unknown_name(name.word, wanted) };
        let is_hiding = predeclared(wanted).iter().any(|name| name == text)
            || self
                .declared_globals()
                .any(|global| global.name.text == text && wanted.is_met_by(global.kind));
        let advice = match (declared.kind, wanted) {
            _ if is_hiding => Some(format!("it hides the {} of that name, so rename it", wanted.noun())),
            (Kind::Function, Wanted::Value) => Some(format!("'{text}(…)' calls it")),
            (Kind::Type, Wanted::Value) => Some(format!("'{text}(…)' makes one")),
            _ => self.respelled(name.word, wanted),
        };
        let error = error!(span, "'{text}' is {}, and not a {}", declared.kind.noun(), wanted.noun());
        declared.point_from(error.hint(advice))
    }
}
