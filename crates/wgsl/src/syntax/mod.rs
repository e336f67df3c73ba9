//! Source text to a syntax tree, by recursive descent.
//!
//! The grammar has one hard question, whether a `<` opens a template list, and the lexer settles it for the
//! whole source first. The parser then never backtracks, and after an error skips ahead (`recovery.rs`).
//!
//! A local name is visible only after its declaration, so it is resolved here, as it is read. A module-scope
//! name may be declared later, so each declaration only lists the ones that it mentions, for `check` to order.
//! The depth of the tree is bounded here too, which lets every later pass recurse over it.

mod advice;
pub mod ast;
mod attribute;
mod declaration;
mod expression;
mod lexer;
mod number;
mod quote;
mod recovery;
mod scope;
mod statement;

use std::cell::OnceCell;

use ast::{Filter, Module, Word};
use lexer::{Kind, Token};
pub use quote::Quoter;
use scope::Scopes;

use crate::diagnostic::{Result, Span, bail, ensure};
use crate::findings::Findings;
use crate::limits;

pub fn parse<'s>(source: &'s str, findings: &mut Findings) -> Result<Module<'s>> {
    ensure!(
        source.len() <= limits::SOURCE_BYTES,
        None,
        "the shader is {} bytes long, and the limit is {}",
        source.len(),
        limits::SOURCE_BYTES
    );
    let mut parser = Parser {
        source,
        tokens: lexer::tokenize(source, findings)?,
        at: 0,
        depth: 0,
        scopes: Scopes::default(),
        mentions: Vec::new(),
        filters: Vec::new(),
        are_braces_paired: OnceCell::new(),
        findings,
    };
    parser.module()
}

struct Parser<'s, 'w> {
    source: &'s str,
    tokens: Vec<Token>,
    at: usize,
    depth: u32,
    scopes: Scopes<'s>,
    /// The module-scope names in the current declaration.
    mentions: Vec<Word<'s>>,
    filters: Vec<Filter>,
    are_braces_paired: OnceCell<bool>,
    findings: &'w mut Findings,
}

impl<'s> Parser<'s, '_> {
    fn peek(&self) -> Token {
        self.tokens[self.at]
    }

    fn peek_text(&self) -> &'s str {
        &self.source[self.peek().span.range()]
    }

    /// The token after the next, which must not be the end.
    fn peek_second(&self) -> Token {
        self.tokens[self.at + 1]
    }

    /// Takes the next token; the end is never passed.
    fn advance(&mut self) -> Word<'s> {
        let word = Word { text: self.peek_text(), span: self.peek().span };
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        word
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    fn sees(&self, mark: u8) -> bool {
        self.peek().kind == Kind::Mark(mark)
    }

    fn eat_kind(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.at += usize::from(found);
        found
    }

    fn eat(&mut self, mark: u8) -> bool {
        self.eat_kind(Kind::Mark(mark))
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.peek_text() == keyword && self.eat_kind(Kind::Word)
    }

    fn unexpected<T>(&self, expected: &str) -> Result<T> {
        Err(self.explain(expected))
    }

    fn expect(&mut self, mark: u8) -> Result<()> {
        if self.eat(mark) { Ok(()) } else { self.unexpected(&format!("'{}'", mark as char)) }
    }

    fn word(&mut self) -> Result<Word<'s>> {
        if self.peek().kind == Kind::Word { Ok(self.advance()) } else { self.unexpected("a name") }
    }

    /// A name that is being declared.
    fn identifier(&mut self) -> Result<Word<'s>> {
        let word = self.word()?;
        if scope::is_reserved(word.text) {
            let advice = match word.text {
                "mut" if self.peek().kind == Kind::Word => {
                    "a variable that changes is declared with 'var'".into()
                }
                name => format!("choose another name, such as '{name}_'"),
            };
            bail!(word.span, "'{}' is a reserved word; {advice}", word.text);
        }
        ensure!(!word.text.starts_with("__"), word.span, "a name must not start with two underscores");
        let limit = limits::NAME_BYTES;
        ensure!(word.text.len() <= limit, word.span, "a name must not be longer than {limit} bytes");
        Ok(word)
    }

    /// Items up to and including `close`, with commas between them and perhaps after the last.
    fn list<T>(&mut self, close: Kind, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat_kind(close) {
            items.push(item(self)?);
            if !self.eat(b',') && self.peek().kind != close {
                let close = if let Kind::Mark(mark) = close { mark as char } else { '>' };
                return self.unexpected(&format!("',' or '{close}'"));
            }
        }
        Ok(items)
    }

    /// Runs a rule that can reach itself.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        check_depth(self.depth, self.peek().span)?;
        let result = rule(self);
        self.depth -= 1;
        result
    }
}

fn check_depth(depth: u32, span: Span) -> Result<()> {
    let limit = limits::SYNTAX_DEPTH;
    ensure!(depth <= limit, span, "this is nested or chained too deeply: the limit is {limit} levels");
    Ok(())
}
