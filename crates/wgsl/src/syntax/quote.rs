//! Finds a whole declaration again from the place of its name, so that the typed tree need keep no more than that.

use super::lexer::{self, Kind, Token};
use crate::diagnostic::Span;
use crate::findings::Findings;

/// The most characters that a quotation has.
const LENGTH: usize = 160;

/// The tokens of a valid module.
pub struct Quoter<'s> {
    source: &'s str,
    tokens: Vec<Token>,
}

/// A declaration on one line. No token holds a control character, so neither does this.
pub struct Quotation {
    pub whole: String,
    pub from_name: String,
}

/// 1 for a token that opens brackets, and -1 for one that closes them.
fn nesting(kind: Kind) -> i32 {
    match kind {
        Kind::Mark(b'(' | b'[') | Kind::TemplateStart => 1,
        Kind::Mark(b')' | b']') | Kind::TemplateEnd => -1,
        _ => 0,
    }
}

/// How many of `tokens` precede a separator outside brackets, or a bracket that they did not open.
/// `inward` is the [`nesting`] of a bracket that leads in, for the direction of travel.
fn extent<'t>(tokens: impl Iterator<Item = &'t Token>, inward: i32, separators: &[u8]) -> usize {
    let mut depth = 0;
    let belongs = |token: &&Token| {
        depth += nesting(token.kind) * inward;
        match token.kind {
            Kind::Arrow | Kind::End => false,
            Kind::Mark(mark) if depth == 0 => !separators.contains(&mark),
            _ => depth >= 0,
        }
    };
    tokens.take_while(belongs).count()
}

impl<'s> Quoter<'s> {
    pub fn new(source: &'s str) -> Self {
        Self { source, tokens: lexer::tokenize(source, &mut Findings::new(source)).unwrap_or_default() }
    }

    /// The variable, function, parameter, member or return type that `name` names, with its attributes.
    pub fn declaration(&self, name: Span) -> Quotation {
        let (before, rest) =
            self.tokens.split_at(self.tokens.partition_point(|token| token.span.start < name.start));
        let start = before.len() - extent(before.iter().rev(), -1, b";,{}");
        let (length, ending) = match rest {
            [_, open, next, ..] if open.kind == Kind::Mark(b'(') => {
                (1, if next.kind == Kind::Mark(b')') { "()" } else { "(…)" })
            }
            _ => (extent(rest.iter(), 1, b";,{}@"), ""),
        };
        let line = |start| self.line(&self.tokens[start..before.len() + length], ending);
        Quotation { whole: line(start), from_name: line(before.len()) }
    }

    fn line(&self, tokens: &[Token], ending: &str) -> String {
        let gaps = tokens.windows(2).map(|pair| if pair[0].span.end < pair[1].span.start { " " } else { "" });
        let texts = tokens.iter().map(|token| &self.source[token.span.range()]);
        let parts = texts.zip(gaps.chain([ending])).flat_map(|(text, gap)| [text, gap]);
        let mut characters = parts.flat_map(str::chars);
        let mut line: String = characters.by_ref().take(LENGTH).collect();
        if characters.next().is_some() {
            line.push('…');
        }
        line
    }
}
