//! A device's error scope stack.

use crate::generated::idl::ErrorFilter;

pub struct Scope {
    pub filter: ErrorFilter,
    /// The message of the first error that the scope caught.
    pub caught: Option<String>,
}

#[derive(Default)]
pub struct ErrorScopes(Vec<Scope>);

impl ErrorScopes {
    pub fn push(&mut self, filter: ErrorFilter) {
        self.0.push(Scope { filter, caught: None });
    }

    pub fn pop(&mut self) -> Option<Scope> {
        self.0.pop()
    }

    /// Offers an error to the innermost scope of its kind, and gives its message if there is none.
    pub fn capture(&mut self, kind: ErrorFilter, message: impl FnOnce() -> String) -> Option<String> {
        let Some(scope) = self.0.iter_mut().rfind(|scope| scope.filter == kind) else {
            return Some(message());
        };
        scope.caught.get_or_insert_with(message);
        None
    }
}
