//! The form of a message, which docs/api.md shows.

use std::error::Error;
use std::fmt::Write;

use super::fault::{Cause, Details, Fix, Problem, sources};
use super::{Fault, Labels, Need};
use crate::generated::idl::ErrorFilter;

/// A message may quote a name of any length. This many bytes are kept of what is wrong, which may be all that a
/// compiler said, of each further line, and of the whole.
const MAX_PROBLEM: usize = 8 << 10;
const MAX_LINE: usize = 2 << 10;
const MAX_MESSAGE: usize = 16 << 10;

impl Fault {
    /// What is wrong, with its labels still marked.
    pub fn text(&self) -> String {
        let Details { kind, member, problem, .. } = &*self.0;
        let words = match problem {
            Problem::Worded(words) => words.clone(),
            Problem::Refused(_) if *kind == ErrorFilter::OutOfMemory => {
                "the GPU has run out of memory; destroy() the buffers and textures that are no longer needed"
                    .into()
            }
            Problem::Refused(refusal) => unexplained(&**refusal),
        };
        joined(member, &words)
    }

    /// The message in one line, as a later one quotes it.
    pub(super) fn summary(&self) -> String {
        let Details { method, places, .. } = &*self.0;
        let text = self.text();
        let line = joined(method.as_deref().unwrap_or_default(), text.lines().next().unwrap_or_default());
        match places.first() {
            Some(place) => format!("{line}; in {place}"),
            None => line,
        }
    }

    /// The whole message, as `raiser` raises it. `advice` says how to get what the device lacks.
    pub fn message(&self, raiser: &str, labels: &Labels, advice: impl Fn(Need) -> String) -> String {
        let Details { method, notes, cause, places, description, subject, fixes, call_site, .. } = &*self.0;
        let method = method.as_deref().unwrap_or(raiser);
        let mut message = shortened(labels.resolve(&joined(method, &self.text())), MAX_PROBLEM);
        let mut line = |start: &str, rest: &str| {
            _ = write!(message, "\n  {start}{}", shortened(labels.resolve(rest), MAX_LINE));
        };
        notes.iter().for_each(|note| line("", note));
        match cause {
            Some(Cause { summary, is_remote: false, .. }) => line("cause: ", summary),
            Some(Cause { summary, first_victim, .. }) => {
                line("cause: ", &format!("{summary}; that made {first_victim} invalid"))
            }
            None => {}
        }
        places.iter().for_each(|place| line("in ", place));
        // An object with no label is described only if nothing else has said where the fault is.
        let has_label = subject.as_ref().is_some_and(|it| !labels.resolve(&it.label).is_empty());
        let is_described = subject.is_some() && !description.is_empty() && places.is_empty();
        let making = (has_label || is_described).then(|| format!("while making {}", self.subject()));
        match making {
            _ if method == raiser || raiser.is_empty() => making.iter().for_each(|making| line("", making)),
            Some(making) => line("raised by ", &format!("{raiser}(), {making}")),
            None => line("raised by ", &format!("{raiser}()")),
        }
        for fix in fixes {
            match fix {
                Fix::Worded(remedy) => line("fix: ", remedy),
                Fix::Request(need) => line("fix: ", &advice(*need)),
            }
        }
        shortened(message, MAX_MESSAGE) + call_site.as_deref().unwrap_or_default()
    }
}

fn joined(prefix: &str, text: &str) -> String {
    if prefix.is_empty() { text.to_owned() } else { format!("{prefix}: {text}") }
}

pub(super) fn shortened(mut text: String, most: usize) -> String {
    if text.len() > most {
        text.truncate(text.floor_char_boundary(most - '…'.len_utf8()));
        text.push('…');
    }
    text
}

/// wgpu's own words, for an error that no script should be able to cause.
fn unexplained(refusal: &(dyn Error + 'static)) -> String {
    let mut causes: Vec<_> = sources(refusal).map(ToString::to_string).collect();
    causes.dedup();
    format!("wgpu refused this: {}", causes.join(": "))
}
