//! The errors and warnings of one shader module, which every pass adds to as it goes on past a mistake.

use crate::diagnostic::{Diagnostic, Kinship, Result};
use crate::{Message, Severity, limits};

pub struct Findings {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// How many more errors may be worded, repeats included. Wording one can take a search of the whole source.
    allowance: usize,
    is_cut_short: bool,
}

impl Findings {
    pub fn new(source: &str) -> Self {
        let allowance = (limits::SEARCHED_BYTES / source.len().max(1)).max(2);
        Self { errors: Vec::new(), warnings: Vec::new(), allowance, is_cut_short: false }
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Only so many warnings are shown, and the rest are not worth wording.
    pub fn takes(&self, severity: Severity) -> bool {
        severity == Severity::Error || self.warnings.len() < limits::MESSAGES
    }

    /// Keeps `found` unless it only follows from an earlier error. Fails once the passes are to stop.
    #[allow(clippy::boxed_local, reason = "every diagnostic is made in a box")]
    pub fn add(&mut self, found: Box<Diagnostic>) -> Result<()> {
        if found.severity != Severity::Error {
            self.warnings.push(*found);
        } else if found.kinship != Kinship::Consequence && self.allowance > 0 {
            let is_new = !self.errors.iter().any(|earlier| found.repeats(earlier));
            self.is_cut_short = self.allowance == 1 || (is_new && self.errors.len() == limits::ERRORS);
            self.allowance =
                if self.is_cut_short || found.kinship == Kinship::Last { 0 } else { self.allowance - 1 };
            if is_new && self.errors.len() < limits::ERRORS {
                self.errors.push(*found);
            }
        }
        if self.allowance == 0 { Err(Diagnostic::consequence()) } else { Ok(()) }
    }

    /// The value of a step that the pass can go on without.
    pub fn attempt<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        outcome.map(Some).or_else(|error| self.add(error).map(|()| None))
    }

    /// Ends the compilation if there are errors, before a pass that would be misled by what they left out.
    pub fn require_none(&self) -> Result<()> {
        if self.has_errors() { Err(Diagnostic::consequence()) } else { Ok(()) }
    }

    /// The error that was found first, the others in the order of the source, and then the warnings, so that no
    /// number of those crowds an error out. Each is followed by its notes.
    pub fn into_messages(mut self, source: &str) -> Vec<Message> {
        if let [_, others @ ..] = &mut self.errors[..] {
            others.sort_by_key(|error| error.span.map(|span| span.start));
        }
        let cut = self
            .is_cut_short
            .then(|| *Diagnostic::new(Severity::Info, None, "the rest of the shader was not checked".into()));
        let all = self.errors.into_iter().chain(cut).chain(self.warnings);
        all.flat_map(|found| found.into_messages(source)).take(limits::MESSAGES).collect()
    }
}
