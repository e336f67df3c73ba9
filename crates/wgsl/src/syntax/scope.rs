//! The names that a function declares: <https://www.w3.org/TR/WGSL/#declaration-and-scope>.
//!
//! One map holds what each name means now, and leaving a scope undoes its declarations, so a lookup costs the
//! same at any depth. Locals are numbered in source order, which is also the order in which `check` meets them.

use std::sync::LazyLock;

use naga::{FastHashMap, FastHashSet};

use super::ast::Word;
use crate::diagnostic::{Result, Span, error};

const KEYWORDS: &str = "alias break case const const_assert continue continuing default diagnostic discard \
    else enable false fn for if let loop override requires return struct switch true var while";

const RESERVED_WORDS: &str = "NULL Self abstract active alignas alignof as asm asm_fragment async attribute \
    auto await become cast catch class co_await co_return co_yield coherent column_major common compile \
    compile_fragment concept const_cast consteval constexpr constinit crate debugger decltype delete demote \
    demote_to_helper do dynamic_cast enum explicit export extends extern external fallthrough filter final \
    finally friend from fxgroup get goto groupshared highp impl implements import inline instanceof interface \
    layout lowp macro macro_rules match mediump meta mod module move mut mutable namespace new nil noexcept \
    noinline nointerpolation non_coherent noncoherent noperspective null nullptr of operator package \
    packoffset partition pass patch pixelfragment precise precision premerge priv protected pub public \
    readonly ref regardless register reinterpret_cast require resource restrict self set shared sizeof smooth \
    snorm static static_assert static_cast std subroutine super target template this thread_local throw trait \
    try type typedef typeid typename typeof union unless unorm unsafe unsized use using varying virtual \
    volatile wgsl where with writeonly yield";

pub fn is_reserved(word: &str) -> bool {
    static WORDS: LazyLock<FastHashSet<&str>> =
        LazyLock::new(|| KEYWORDS.split(' ').chain(RESERVED_WORDS.split(' ')).collect());
    WORDS.contains(word)
}

/// Its number, and where it is declared.
type Local = (usize, Span);

/// Where an open scope starts.
#[derive(Default)]
struct Scope {
    first_hidden: usize,
    first_local: usize,
}

/// How many scopes and braces are open.
#[derive(Clone, Copy)]
pub struct Nesting(usize, u32);

#[derive(Default)]
pub struct Scopes<'s> {
    visible: FastHashMap<&'s str, Local>,
    /// Each declaration in an open scope, with the one it hides.
    hidden: Vec<(&'s str, Option<Local>)>,
    open: Vec<Scope>,
    /// How many locals the function has declared.
    count: usize,
    /// Braces open around the current token.
    pub braces: u32,
}

impl<'s> Scopes<'s> {
    pub fn enter(&mut self) {
        if self.open.is_empty() {
            self.count = 0;
        }
        self.open.push(Scope { first_hidden: self.hidden.len(), first_local: self.count });
    }

    pub fn leave(&mut self) {
        let scope = self.open.pop().unwrap_or_default();
        for (name, hidden) in self.hidden.drain(scope.first_hidden..) {
            match hidden {
                Some(local) => self.visible.insert(name, local),
                None => self.visible.remove(name),
            };
        }
    }

    pub fn nesting(&self) -> Nesting {
        Nesting(self.open.len(), self.braces)
    }

    /// Leaves the scopes that an error left open.
    pub fn return_to(&mut self, Nesting(scopes, braces): Nesting) {
        while self.open.len() > scopes {
            self.leave();
        }
        self.braces = braces;
    }

    pub fn declare(&mut self, name: Word<'s>) -> Result<()> {
        let hidden = self.visible.insert(name.text, (self.count, name.span));
        let first_local = self.open.last().map_or(0, |scope| scope.first_local);
        if let Some((_, first)) = hidden.filter(|&(local, _)| local >= first_local) {
            let error = error!(name.span, "'{}' is already declared in this scope", name.text);
            return Err(error.note(first, "it is first declared here"));
        }
        self.hidden.push((name.text, hidden));
        self.count += 1;
        Ok(())
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.visible.get(name).map(|&(local, _)| local)
    }
}
