//! What a pass reports, placed by bytes until it becomes a [`Message`].

use crate::{Message, Severity};

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub text: String,
    pub span: Option<Span>,
    /// Other places that explain it, each of which becomes an `info` message.
    notes: Vec<(Span, String)>,
    pub kinship: Kinship,
}

/// How an error stands to the others of its module.
#[derive(Clone, Debug, PartialEq)]
pub enum Kinship {
    Alone,
    /// One change mends all the errors with this cause, so only the first is reported.
    Cause(String),
    /// It follows from one that has been reported.
    Consequence,
    /// Nothing can be checked after it.
    Last,
}

pub type Result<T> = std::result::Result<T, Box<Diagnostic>>;

impl Diagnostic {
    #[cold]
    pub fn new(severity: Severity, span: impl Into<Option<Span>>, text: String) -> Box<Self> {
        Box::new(Self { severity, text, span: span.into(), notes: Vec::new(), kinship: Kinship::Alone })
    }

    pub fn error(span: impl Into<Option<Span>>, text: String) -> Box<Self> {
        Self::new(Severity::Error, span, text)
    }

    /// The failure of a step that needs what an earlier error left out.
    pub fn consequence() -> Box<Self> {
        Self::error(None, String::new()).with_kinship(Kinship::Consequence)
    }

    pub fn with_kinship(mut self: Box<Self>, kinship: Kinship) -> Box<Self> {
        self.kinship = kinship;
        self
    }

    /// Whether it has the place or the cause of `earlier`.
    pub fn repeats(&self, earlier: &Self) -> bool {
        self.span == earlier.span
            || (matches!(self.kinship, Kinship::Cause(_)) && self.kinship == earlier.kinship)
    }

    /// Ends the first line with what to do about it.
    pub fn hint(mut self: Box<Self>, hint: impl Into<Option<String>>) -> Box<Self> {
        if let Some(hint) = hint.into() {
            let end = self.text.find('\n').unwrap_or(self.text.len());
            self.text.insert_str(end, &format!("; {hint}"));
        }
        self
    }

    /// Adds a line of detail, such as a signature.
    pub fn line(mut self: Box<Self>, line: impl Into<Option<String>>) -> Box<Self> {
        self.text.extend(line.into().map(|line| format!("\n{line}")));
        self
    }

    pub fn note(mut self: Box<Self>, span: Span, text: impl Into<String>) -> Box<Self> {
        self.notes.push((span, text.into()));
        self
    }

    /// Places an error that has no place yet.
    pub fn or_at(mut self: Box<Self>, span: Span) -> Box<Self> {
        self.span.get_or_insert(span);
        self
    }

    /// Itself, then its notes.
    pub fn into_messages(self, source: &str) -> impl Iterator<Item = Message> {
        let notes = self.notes.into_iter().map(|(span, text)| (Severity::Info, text, Some(span)));
        std::iter::once((self.severity, self.text, self.span))
            .chain(notes)
            .map(|(severity, text, span)| Message::new(severity, text, source, span.map(Span::range)))
    }
}

/// An error at a span, with a formatted text.
macro_rules! error {
    ($span:expr, $($text:tt)*) => {
        $crate::diagnostic::Diagnostic::error($span, format!($($text)*))
    };
}

/// Returns an error at a span, with a formatted text.
macro_rules! bail {
    ($span:expr, $($text:tt)*) => {
        return Err($crate::diagnostic::Diagnostic::error($span, format!($($text)*)))
    };
}

/// Returns an error at a span unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $span:expr, $($text:tt)*) => {
        if !$condition {
            $crate::diagnostic::bail!($span, $($text)*);
        }
    };
}

pub(crate) use {bail, ensure, error};
