//! Pieces of sentences that the messages of every pass share. Nothing here runs for a valid shader.

pub mod foreign;
mod spelling;

use std::fmt::Display;

pub use spelling::{closest, did_you_mean};

use crate::diagnostic::{Diagnostic, Span, error};

/// The most items that a list spells out, which is enough for the texel formats.
const LISTED: usize = 40;
/// The most characters of an expression that a remedy repeats.
const EXCERPT: usize = 48;
/// The most characters of a name from a script that a message repeats.
const GIVEN: usize = 100;

/// `a, b and c`.
pub fn list(items: impl IntoIterator<Item: Display>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(LISTED).map(|item| item.to_string()).collect();
    if let more @ 1.. = items.count() {
        shown.push(format!("{more} more"));
    }
    match shown.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

/// `'a', 'b' or 'c'`.
pub fn any_of(names: impl IntoIterator<Item: Display>) -> String {
    list(names.into_iter().map(|name| format!("'{name}'")), "or")
}

/// `'a', 'b' and 'c'`.
pub fn all_of(names: impl IntoIterator<Item: Display>) -> String {
    list(names.into_iter().map(|name| format!("'{name}'")), "and")
}

/// `no arguments`, `1 argument` or `2 arguments`.
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// A number as people write it: `0.5`, `1e30`, `Infinity`.
pub fn number(value: f64) -> String {
    match value.abs() {
        f64::INFINITY => format!("{}Infinity", if value < 0.0 { "-" } else { "" }),
        size if size >= 1e16 || (size < 1e-6 && size > 0.0) => format!("{value:e}"),
        _ => value.to_string(),
    }
}

/// Whether a terminal would obey `c`, or reorder the text around it, in place of showing it.
fn is_control(c: char) -> bool {
    let steers =
        matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    steers || (c.is_control() && c != '\t')
}

/// With control characters as JavaScript escapes them.
pub fn escape(text: impl IntoIterator<Item = char>) -> String {
    let shown = |c: char| if is_control(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() };
    text.into_iter().map(shown).collect()
}

/// A name that a script gave, which can be any string.
pub fn given(name: &str) -> String {
    escape(name.chars().take(GIVEN).chain(name.chars().nth(GIVEN).map(|_| '…')))
}

/// The code at `span`, or an ellipsis if it would not read well inside a sentence.
pub fn excerpt(source: &str, span: Span) -> &str {
    let reads_well = |code: &&str| (1..=EXCERPT).contains(&code.len()) && !code.contains(is_control);
    source.get(span.range()).filter(reads_well).unwrap_or("…")
}

/// The error for a `word` that is none of a fixed set of `choices`.
#[cold]
pub fn unknown(what: &str, word: &str, span: Span, choices: &[&str]) -> Box<Diagnostic> {
    let advice = foreign::choice(what, word).or_else(|| did_you_mean(word, choices));
    error!(span, "unknown {what} '{word}'").hint(advice).line(format!("the choices are {}", all_of(choices)))
}
