//! A GPUError on its way to an error scope. Each caller that it passes adds what it knows.

use std::error::Error;
use std::sync::Arc;

use super::call_site::{self, CallSite};
use super::labels::without_driver_name;
use super::message::shortened;
use crate::generated::idl::ErrorFilter;
use crate::generated::limits::Limit;

/// An invalid object keeps its fault, so that is cut short too.
const MAX_TEXT: usize = 16 << 10;

/// Boxed, so that the result of a command that succeeds fits a register.
#[derive(Clone, Debug)]
pub struct Fault(pub(super) Box<Details>);

/// The texts have their labels still marked.
#[derive(Clone, Debug)]
pub(super) struct Details {
    pub kind: ErrorFilter,
    /// The method whose call is at fault, if it is known not to be that which raises the error.
    pub method: Option<String>,
    /// The argument or member at fault, such as `colorAttachments[0].view`.
    pub member: String,
    pub problem: Problem,
    pub notes: Vec<String>,
    /// For a fault that only follows from an invalid object, the first error.
    pub cause: Option<Cause>,
    /// From the innermost.
    pub places: Vec<String>,
    /// What tells the object that was being made from others, if it has no label.
    pub description: String,
    pub subject: Option<Subject>,
    pub fixes: Vec<Fix>,
    pub call_site: CallSite,
}

#[derive(Clone, Debug)]
pub(super) enum Problem {
    Worded(String),
    /// An error of wgpu's, until a caller that has the descriptor explains it.
    Refused(Arc<dyn Error + Send + Sync>),
}

#[derive(Clone, Debug)]
pub(super) struct Cause {
    pub summary: String,
    /// The name of the object that it made invalid.
    pub first_victim: String,
    /// Whether that is not the object that was used, but one that went into it.
    pub is_remote: bool,
}

/// The object that was being made.
#[derive(Clone, Debug)]
pub(super) struct Subject {
    pub interface: &'static str,
    pub label: String,
}

#[derive(Clone, Debug)]
pub(super) enum Fix {
    Worded(String),
    Request(Need),
}

/// What the script would have had to ask of `requestDevice()`.
#[derive(Clone, Copy, Debug)]
pub enum Need {
    Limit(Limit, u64),
    Feature(&'static str),
}

/// What running a command comes to.
pub type Outcome = Result<(), Fault>;

/// A validation error, with `format!`'s arguments.
macro_rules! invalid {
    ($($message:tt)*) => {
        $crate::error::Fault::new($crate::generated::idl::ErrorFilter::Validation, format!($($message)*))
    };
}

/// Returns a validation error unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::invalid!($($message)*));
        }
    };
}

pub(crate) use {ensure, invalid};

/// `error`, and what led to it.
pub(super) fn sources<'a>(
    error: &'a (dyn Error + 'static),
) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    std::iter::successors(Some(error), |&error| error.source())
}

impl Fault {
    #[cold]
    pub fn new(kind: ErrorFilter, text: String) -> Self {
        Self::of(kind, Problem::Worded(shortened(text, MAX_TEXT)))
    }

    pub(super) fn of(kind: ErrorFilter, problem: Problem) -> Self {
        Self(Box::new(Details {
            kind,
            method: None,
            member: String::new(),
            problem,
            notes: Vec::new(),
            cause: None,
            places: Vec::new(),
            description: String::new(),
            subject: None,
            fixes: Vec::new(),
            call_site: call_site::current(),
        }))
    }

    pub fn kind(&self) -> ErrorFilter {
        self.0.kind
    }

    /// wgpu's error, or the first of its sources, that is an `E`. A fault that has been explained has none.
    pub fn refusal<E: Error + 'static>(&self) -> Option<&E> {
        let Problem::Refused(refusal) = &self.0.problem else { return None };
        sources(&**refusal).find_map(|error| {
            error.downcast_ref::<E>().or_else(|| error.downcast_ref::<Box<E>>().map(Box::as_ref))
        })
    }

    /// If wgpu refused with an `E`, puts that in `words`. The error keeps the class that wgpu gave it.
    ///
    /// `words` gives nothing for a lack of memory, and for what no script can cause. It names every variant, and
    /// `clippy::wildcard_enum_match_arm` shows those that a new version of wgpu adds.
    #[cold]
    pub fn explain<E: Error + 'static>(self, words: impl FnOnce(&E) -> Option<Self>) -> Self {
        let Some(mut explained) = self.refusal().and_then(words) else { return self };
        explained.0.kind = self.0.kind;
        explained.called_at(self.0.call_site)
    }

    /// Says what is wrong in other words, and keeps the rest.
    pub fn reworded(mut self, text: String) -> Self {
        self.0.problem = Problem::Worded(shortened(text, MAX_TEXT));
        self
    }

    /// Whether wgpu's error is about the object with this marked label. Its types keep that private.
    pub fn mentions(&self, label: &str) -> bool {
        let Problem::Refused(refusal) = &self.0.problem else { return false };
        !label.is_empty() && sources(&**refusal).any(|error| error.to_string().contains(label))
    }

    /// Says which argument or member is at fault. A later call gives the one that holds it.
    pub fn member(mut self, path: impl Into<String>) -> Self {
        let inner = &self.0.member;
        let joint = if inner.is_empty() || inner.starts_with('[') { "" } else { "." };
        self.0.member = format!("{}{joint}{inner}", path.into());
        self
    }

    /// Adds a line of evidence, which starts with what it is, such as `layout: `.
    pub fn note(mut self, line: impl Into<String>) -> Self {
        self.0.notes.push(line.into());
        self
    }

    pub fn notes(mut self, lines: impl IntoIterator<Item = String>) -> Self {
        self.0.notes.extend(lines);
        self
    }

    /// Adds a line that says where the fault arose. A later call gives the place that holds it.
    pub fn within(mut self, place: impl Into<String>) -> Self {
        self.0.places.push(place.into());
        self
    }

    /// Adds a line that says what to do.
    pub fn fix(mut self, remedy: impl Into<String>) -> Self {
        self.0.fixes.push(Fix::Worded(remedy.into()));
        self
    }

    /// Adds the line that says how to ask for `value` as `limit`, and what the adapter offers.
    pub fn needs_limit(mut self, limit: Limit, value: impl Into<u64>) -> Self {
        self.0.fixes.push(Fix::Request(Need::Limit(limit, value.into())));
        self
    }

    /// Adds the line that says how to ask for `feature`, and whether the adapter offers it.
    pub fn needs_feature(mut self, feature: &'static str) -> Self {
        self.0.fixes.push(Fix::Request(Need::Feature(feature)));
        self
    }

    /// Says what the object that was being made is, such as `256 bytes`, in case it has no label.
    pub fn describing(mut self, description: String) -> Self {
        self.0.description = description;
        self
    }

    /// Says which object was being made.
    pub fn making(mut self, interface: &'static str, label: &str) -> Self {
        self.0.subject = Some(Subject { interface, label: without_driver_name(label).to_owned() });
        self
    }

    /// Says whose call is at fault, for an error that is raised later. The first to say so is believed.
    pub fn of_method(mut self, method: &str) -> Self {
        self.0.method.get_or_insert_with(|| method.to_owned());
        self
    }

    /// For a fault that was found at another time, or on another thread, than its command ran.
    pub fn called_at(mut self, site: CallSite) -> Self {
        self.0.call_site = site;
        self
    }

    /// The name of the object that this made invalid.
    pub fn subject(&self) -> String {
        let name =
            |Subject { interface, label }: &Subject| super::name(interface, label, &self.0.description);
        self.0.subject.as_ref().map(name).unwrap_or_default()
    }

    /// The fault of using that object.
    pub fn consequence(&self) -> Self {
        let mut fault = invalid!("{} is invalid, because of an earlier error", self.subject());
        fault.0.cause = Some(match &self.0.cause {
            Some(cause) => Cause { is_remote: true, ..cause.clone() },
            None => Cause { summary: self.summary(), first_victim: self.subject(), is_remote: false },
        });
        fault
    }
}
