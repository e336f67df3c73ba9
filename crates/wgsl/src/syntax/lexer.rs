//! Tokens, with template lists told from comparisons: <https://www.w3.org/TR/WGSL/#template-lists-sec>.
//!
//! A `<` after a name is taken as a comparison, and remembered. A `>` within the same brackets turns it into
//! the start of a template list, unless something that no such list can hold, like `;` or `&&`, comes first.

use naga::BinaryOperator as Binary;

use super::{advice, number};
use crate::diagnostic::{Result, Span, bail};
use crate::findings::Findings;
use crate::message::is_line_break;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// An identifier or a keyword.
    Word,
    Number,
    Operator(Binary),
    /// `+=` and its like.
    Compound(Binary),
    /// Any other token of one character.
    Mark(u8),
    Arrow,
    TemplateStart,
    TemplateEnd,
    /// A character that starts no token.
    Invalid,
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// The tokens of `source`, closed by [`Kind::End`]. `++` and `--` come as two tokens, since `a--b` subtracts.
/// The first invalid character is reported here, and the parser reports those that it then meets.
pub fn tokenize(source: &str, findings: &mut Findings) -> Result<Vec<Token>> {
    if let Some(at) = source.find('\0') {
        bail!(Span::new(at, at + 1), "a shader must not contain a null character");
    }
    let mut tokens: Vec<Token> = Vec::with_capacity(source.len() / 4);
    let mut templates = Templates::default();
    let mut at = skip_blanks(source, 0)?;
    while at < source.len() {
        let rest = &source[at..];
        let (kind, length) = if rest.starts_with('>') && templates.close(&mut tokens) {
            (Kind::TemplateEnd, 1)
        } else {
            token(rest)
        };
        if kind == Kind::Invalid && !findings.has_errors() {
            findings.add(advice::invalid_character(source, Span::new(at, at + length)))?;
        }
        let follows_name =
            |last: &Token| last.kind == Kind::Word && !matches!(&source[last.span.range()], "true" | "false");
        if kind == Kind::Operator(Binary::Less) && tokens.last().is_some_and(follows_name) {
            templates.pending.push((tokens.len(), templates.depth));
        }
        templates.observe(kind);
        tokens.push(Token { kind, span: Span::new(at, at + length) });
        at = skip_blanks(source, at + length)?;
    }
    tokens.push(Token { kind: Kind::End, span: Span::new(at, at) });
    Ok(tokens)
}

#[derive(Default)]
struct Templates {
    /// Each `<` that may yet prove to open a template list: its token, and the brackets open around it.
    pending: Vec<(usize, u32)>,
    depth: u32,
}

impl Templates {
    /// Whether a `>` here ends a template list, whose `<` is then marked as its start.
    fn close(&mut self, tokens: &mut [Token]) -> bool {
        let Some((opening, _)) = self.pending.pop_if(|(_, depth)| *depth == self.depth) else { return false };
        tokens[opening].kind = Kind::TemplateStart;
        true
    }

    fn observe(&mut self, kind: Kind) {
        match kind {
            Kind::Mark(b'(' | b'[') => self.depth += 1,
            Kind::Mark(b')' | b']') => {
                self.abandon_nested();
                self.depth = self.depth.saturating_sub(1);
            }
            Kind::Operator(Binary::LogicalAnd | Binary::LogicalOr) => self.abandon_nested(),
            Kind::Mark(b'=' | b';' | b'{' | b':') | Kind::Compound(_) => {
                self.pending.clear();
                self.depth = 0;
            }
            _ => {}
        }
    }

    fn abandon_nested(&mut self) {
        while self.pending.pop_if(|(_, depth)| *depth >= self.depth).is_some() {}
    }
}

fn skip_blanks(source: &str, mut at: usize) -> Result<usize> {
    loop {
        at += match source.as_bytes()[at..] {
            [b' ' | b'\t'..=b'\r', ..] => 1,
            [b'/', b'/', ..] => source[at..].find(is_line_break).unwrap_or(source.len() - at),
            [b'/', b'*', ..] => block_comment(source.as_bytes(), at)?,
            [0x80..=0xff, ..] => match source[at..].chars().next() {
                Some(c) if is_line_break(c) || matches!(c, '\u{200e}' | '\u{200f}') => c.len_utf8(),
                _ => return Ok(at),
            },
            _ => return Ok(at),
        };
    }
}

fn block_comment(source: &[u8], start: usize) -> Result<usize> {
    let (mut at, mut depth) = (start + 2, 1);
    while depth > 0 {
        (at, depth) = match source[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            [_, ..] => (at + 1, depth),
            [] => bail!(Span::new(start, start + 2), "this comment is never closed"),
        };
    }
    Ok(at - start)
}

/// The kind and length of the token that `rest` starts with.
fn token(rest: &str) -> (Kind, usize) {
    let bytes = rest.as_bytes();
    let arithmetic = |operator, length: usize| match bytes.get(length) {
        Some(b'=') => (Kind::Compound(operator), length + 1),
        _ => (Kind::Operator(operator), length),
    };
    match *bytes {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number::length(bytes)),
        [b'-', b'>', ..] => (Kind::Arrow, 2),
        [b'&', b'&', ..] => (Kind::Operator(Binary::LogicalAnd), 2),
        [b'|', b'|', ..] => (Kind::Operator(Binary::LogicalOr), 2),
        [b'=', b'=', ..] => (Kind::Operator(Binary::Equal), 2),
        [b'!', b'=', ..] => (Kind::Operator(Binary::NotEqual), 2),
        [b'<', b'=', ..] => (Kind::Operator(Binary::LessEqual), 2),
        [b'>', b'=', ..] => (Kind::Operator(Binary::GreaterEqual), 2),
        [b'<', b'<', ..] => arithmetic(Binary::ShiftLeft, 2),
        [b'>', b'>', ..] => arithmetic(Binary::ShiftRight, 2),
        [b'<', ..] => (Kind::Operator(Binary::Less), 1),
        [b'>', ..] => (Kind::Operator(Binary::Greater), 1),
        [b'+', ..] => arithmetic(Binary::Add, 1),
        [b'-', ..] => arithmetic(Binary::Subtract, 1),
        [b'*', ..] => arithmetic(Binary::Multiply, 1),
        [b'/', ..] => arithmetic(Binary::Divide, 1),
        [b'%', ..] => arithmetic(Binary::Modulo, 1),
        [b'&', ..] => arithmetic(Binary::And, 1),
        [b'|', ..] => arithmetic(Binary::InclusiveOr, 1),
        [b'^', ..] => arithmetic(Binary::ExclusiveOr, 1),
        [mark @ (b'(' | b')' | b'[' | b']' | b'{' | b'}'), ..]
        | [mark @ (b',' | b';' | b':' | b'.' | b'=' | b'@' | b'!' | b'~'), ..] => (Kind::Mark(mark), 1),
        _ => word(rest),
    }
}

fn word(rest: &str) -> (Kind, usize) {
    let first = rest.chars().next().unwrap_or_default();
    if first != '_' && !unicode_ident::is_xid_start(first) {
        return (Kind::Invalid, first.len_utf8());
    }
    let length = rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(rest.len());
    (if &rest[..length] == "_" { Kind::Mark(b'_') } else { Kind::Word }, length)
}
