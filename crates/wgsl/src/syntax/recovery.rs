//! Going on after a syntax error, from the next statement or declaration.
//!
//! Skipping too much only hides an error until the next compilation, and skipping too little invents one. So the
//! parser resumes only where something surely starts. That is judged by braces, unless those of the shader do not
//! pair up: then only a keyword that no function can hold is sure.

use super::Parser;
use super::lexer::Kind;
use super::scope::Nesting;
use crate::diagnostic::{Diagnostic, Result};
use crate::message::is_line_break;

/// Where a statement or a declaration starts, and what is open there.
#[derive(Clone, Copy)]
pub struct Start {
    at: usize,
    depth: u32,
    nesting: Nesting,
}

/// What is known of a faulty statement or declaration, up to the next token.
#[derive(Default)]
struct Skipped<'s> {
    /// Its first word that is not in an attribute.
    keyword: Option<&'s str>,
    braces: u32,
    parentheses: u32,
    /// The token before the next.
    last: &'s str,
}

impl<'s> Skipped<'s> {
    fn pass(&mut self, kind: Kind, text: &'s str) {
        match kind {
            Kind::Mark(b'{') => self.braces += 1,
            Kind::Mark(b'}') => (self.braces, self.parentheses) = (self.braces.saturating_sub(1), 0),
            Kind::Mark(b'(') => self.parentheses += 1,
            Kind::Mark(b')') => self.parentheses = self.parentheses.saturating_sub(1),
            Kind::Word if self.parentheses == 0 && self.last != "@" => _ = self.keyword.get_or_insert(text),
            _ => {}
        }
        self.last = text;
    }

    /// Whether its braces hold statements.
    fn has_body(&self) -> bool {
        matches!(self.keyword, Some("fn" | "if" | "while" | "for"))
    }
}

impl<'s> Parser<'s, '_> {
    pub(super) fn start(&self) -> Start {
        Start { at: self.at, depth: self.depth, nesting: self.scopes.nesting() }
    }

    /// Reports `error`, and moves to the next statement or to the end of the block.
    #[cold]
    pub(super) fn recover_statement(&mut self, start: Start, error: Box<Diagnostic>) -> Result<()> {
        if !self.braces_pair_up() {
            return Err(error);
        }
        self.findings.add(error)?;
        self.skip(start, Self::resumes_statements)
    }

    /// Reports `error`, and moves to the next declaration.
    #[cold]
    pub(super) fn recover_declaration(&mut self, start: Start, error: Box<Diagnostic>) -> Result<()> {
        self.findings.add(error)?;
        if self.braces_pair_up() {
            return self.skip(start, Self::resumes_declarations);
        }
        self.unwind(start);
        while self.peek().kind != Kind::End && !(self.at > start.at && self.sees_module_keyword()) {
            self.advance();
        }
        Ok(())
    }

    fn unwind(&mut self, start: Start) {
        self.depth = start.depth;
        self.scopes.return_to(start.nesting);
    }

    fn braces_pair_up(&self) -> bool {
        *self.are_braces_paired.get_or_init(|| {
            let open = self.tokens.iter().try_fold(0_u32, |open, token| match token.kind {
                Kind::Mark(b'{') => Some(open + 1),
                Kind::Mark(b'}') => open.checked_sub(1),
                _ => Some(open),
            });
            open == Some(0)
        })
    }

    /// Passes over the rest of what began at `start`. A body that follows a faulty heading is still parsed.
    fn skip(&mut self, start: Start, resumes: fn(&Self, &Skipped) -> bool) -> Result<()> {
        self.unwind(start);
        let stopped_at = std::mem::replace(&mut self.at, start.at);
        let mut skipped = Skipped::default();
        while self.peek().kind != Kind::End {
            let is_outside = skipped.braces == 0;
            // The parser may have taken the block's own brace for a part of the statement.
            if is_outside && self.sees(b'}') && self.scopes.braces > 0 {
                break;
            }
            if is_outside && self.at >= stopped_at && self.at > start.at {
                if resumes(self, &skipped) {
                    break;
                }
                if self.sees(b'{') && skipped.has_body() && skipped.parentheses == 0 && self.at > stopped_at {
                    self.block()?;
                    skipped.last = "}";
                    continue;
                }
            }
            skipped.pass(self.peek().kind, self.advance().text);
        }
        Ok(())
    }

    fn starts_line(&self) -> bool {
        self.gap().contains(is_line_break)
    }

    /// Whether a statement could start with the next token.
    fn sees_start(&self) -> bool {
        self.peek().kind == Kind::Word || matches!(self.peek_text(), "_" | "*" | "(" | "{" | "@")
    }

    /// Whether the next token starts a declaration that can only be at module scope.
    fn sees_module_keyword(&self) -> bool {
        matches!(self.peek_text(), "fn" | "struct" | "alias" | "override")
            && self.peek_second().kind == Kind::Word
    }

    fn resumes_statements(&self, skipped: &Skipped) -> bool {
        let next = self.peek_text();
        let is_keyword =
            matches!(next, "let" | "var" | "const" | "return" | "if" | "for" | "while" | "loop" | "switch");
        match (skipped.keyword, skipped.last, next) {
            (_, _, "else") | (Some("do"), _, "while") => false,
            (_, "}", _) => is_keyword || self.starts_line(),
            // The heading of a `for` has semicolons of its own.
            (Some("for"), ..) => false,
            // A semicolon may have strayed into the middle of a statement.
            (_, ";", _) => {
                is_keyword || (skipped.parentheses == 0 && self.starts_line() && self.sees_start())
            }
            (Some("if" | "while" | "switch" | "else"), ..) => false,
            // Only its semicolon is missing.
            _ => is_keyword && skipped.parentheses == 0 && self.starts_line(),
        }
    }

    fn resumes_declarations(&self, skipped: &Skipped) -> bool {
        let has_ended = matches!(skipped.last, ";" | "}");
        match self.peek_text() {
            _ if self.sees_module_keyword() => has_ended || self.starts_line(),
            "var" | "const" | "const_assert" => has_ended || (skipped.parentheses == 0 && self.starts_line()),
            // What follows a semicolon in a function's heading is still a part of that.
            _ if skipped.last == ";" && (skipped.parentheses > 0 || skipped.has_body()) => false,
            "@" => has_ended,
            _ => has_ended && self.peek().kind == Kind::Word && self.starts_line(),
        }
    }
}
