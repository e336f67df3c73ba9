//! Compiler messages, placed in the user's source as `GPUCompilationMessage` wants them.

use std::ops::Range;

use crate::check::extension;
use crate::wording::escape;

/// How grave a [`Message`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Info,
}

impl Severity {
    /// As `GPUCompilationMessageType` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
        }
    }
}

/// One finding about a shader. Positions count UTF-16 code units, and are all 0 if it has no place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub severity: Severity,
    /// The first line says what is wrong, and any others give details.
    pub text: String,
    /// 1-based, by WGSL's line breaks.
    pub line: u32,
    /// 1-based.
    pub column: u32,
    pub offset: u32,
    pub length: u32,
}

/// How much of a long line [`Message::render`] shows on each side of the place.
const CONTEXT: usize = 100;

/// <https://www.w3.org/TR/WGSL/#line-break>
pub(crate) fn is_line_break(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn utf16_len(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}

/// The place of a byte of the source, in the units of a [`Message`].
#[derive(Clone, Copy)]
pub(crate) struct Position {
    byte: usize,
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub const START: Self = Self { byte: 0, line: 1, column: 1 };

    /// Going forward, this reads only the text between the two.
    pub fn moved_to(self, byte: usize, source: &str) -> Self {
        let from = if byte < self.byte { Self::START } else { self };
        let between = &source[from.byte..byte];
        let breaks = between.matches(is_line_break).count() - between.matches("\r\n").count();
        let last_line = utf16_len(between.rsplit(is_line_break).next().unwrap_or_default());
        Self {
            byte,
            line: from.line + breaks as u32,
            column: last_line + if breaks == 0 { from.column } else { 1 },
        }
    }
}

impl Message {
    /// A message about the bytes `place` of `source`.
    pub(crate) fn new(severity: Severity, text: String, source: &str, place: Option<Range<usize>>) -> Self {
        let parts = place.and_then(|place| source.get(..place.start).zip(source.get(place)));
        let Some((before, within)) = parts else {
            return Self { severity, text, line: 0, column: 0, offset: 0, length: 0 };
        };
        let Position { line, column, .. } = Position::START.moved_to(before.len(), source);
        Self { severity, text, line, column, offset: utf16_len(before), length: utf16_len(within) }
    }

    /// The WebGPU feature that the device lacks, if that is all that this error is about.
    pub fn needs_feature(&self) -> Option<&'static str> {
        extension::feature_refused_by(&self.text)
    }

    /// `line:column error: text`, then the line of `source`, carets under the place, and any details.
    pub fn render(&self, source: &str) -> String {
        let severity = self.severity.name();
        let (statement, details) = self.text.split_at(self.text.find('\n').unwrap_or(self.text.len()));
        if self.line == 0 {
            return format!("{severity}: {statement}{details}");
        }
        let (before, after) = split_at_utf16(source, self.offset);
        let before = before.rsplit(is_line_break).next().unwrap_or_default();
        let before = escape(before.chars().skip(before.chars().count().saturating_sub(CONTEXT)));
        let after: String = after.chars().take_while(|&c| !is_line_break(c)).take(CONTEXT).collect();
        let indent: String = before.chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
        let carets = "^".repeat(escape(split_at_utf16(&after, self.length).0.chars()).chars().count().max(1));
        let (Self { line, column, .. }, after) = (self, escape(after.chars()));
        format!("{line}:{column} {severity}: {statement}\n{before}{after}\n{indent}{carets}{details}")
    }
}

fn split_at_utf16(text: &str, offset: u32) -> (&str, &str) {
    let mut units = 0;
    let found = text.char_indices().find(|(_, c)| {
        units += c.len_utf16();
        units > offset as usize
    });
    text.split_at(found.map_or(text.len(), |(at, _)| at))
}
