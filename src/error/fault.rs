//! A GPUError on its way to an error scope.

use super::call_site::{self, CallSite};
use crate::generated::idl::ErrorFilter;

/// Boxed, so that the result of a command that succeeds fits a register.
#[derive(Clone, Debug)]
pub struct Fault(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorFilter,
    text: String,
    origin: Origin,
    call_site: CallSite,
}

/// What callers need to know about an error of wgpu's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Origin {
    /// It refused to make a view or a bind group because a resource has been destroyed.
    Destroyed,
    Other,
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

impl Fault {
    #[cold]
    pub fn new(kind: ErrorFilter, text: String) -> Self {
        Self::with_origin(kind, text, Origin::Other)
    }

    pub(super) fn with_origin(kind: ErrorFilter, text: String, origin: Origin) -> Self {
        Self(Box::new(Details { kind, text, origin, call_site: call_site::current() }))
    }

    pub fn kind(&self) -> ErrorFilter {
        self.0.kind
    }

    pub fn is_destroyed(&self) -> bool {
        self.0.origin == Origin::Destroyed
    }

    /// The message, with its labels still marked.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The lines that end the message, if call sites are recorded.
    pub fn stack(&self) -> &str {
        self.0.call_site.as_deref().unwrap_or("")
    }

    /// For a fault that arose on another thread than its command ran on.
    pub fn called_at(mut self, site: CallSite) -> Self {
        self.0.call_site = site;
        self
    }

    /// Says which object the fault is about.
    pub fn about(self, interface: &str, label: &str) -> Self {
        self.within(&format!("{interface}{label}"))
    }

    /// Says where the fault arose, such as in a command that was recorded earlier.
    pub fn within(mut self, place: &str) -> Self {
        self.0.text = format!("{place}: {}", self.0.text);
        self
    }
}
