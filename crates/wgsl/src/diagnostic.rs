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
}

pub type Result<T> = std::result::Result<T, Box<Diagnostic>>;

impl Diagnostic {
    #[cold]
    pub fn error(span: impl Into<Option<Span>>, text: String) -> Box<Self> {
        Box::new(Self { severity: Severity::Error, text, span: span.into() })
    }

    pub fn into_message(self, source: &str) -> Message {
        Message::new(self.severity, self.text, source, self.span.map(Span::range))
    }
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

pub(crate) use {bail, ensure};
