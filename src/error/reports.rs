//! Turns wgpu's errors into faults.
//!
//! Most of wgpu's functions do not return their error. They report it to a handler, on the thread that made the
//! call. So such calls are made within a watch, and an error belongs to the innermost watch that is open when
//! it is reported. No watch sees what was reported before it began.

use std::cell::Cell;
use std::sync::Arc;

use wgpu::wgc::binding_model::{BindingError, CreateBindGroupError};
use wgpu::wgc::error::ContextError;
use wgpu::wgt::error::{Error, ErrorType, WebGpuError};

use super::fault::{Fault, Problem};
use crate::generated::idl::ErrorFilter;
use crate::process::wgpu_log;

#[derive(Default)]
enum Watch {
    #[default]
    Closed,
    /// With the first error so far.
    Open(Option<Fault>),
}

thread_local! {
    static INNERMOST: Cell<Watch> = const { Cell::new(Watch::Closed) };
}

/// Puts the enclosing watch back, after a panic too.
struct Enclosing<'a> {
    innermost: &'a Cell<Watch>,
    watch: Watch,
}

impl Drop for Enclosing<'_> {
    #[inline]
    fn drop(&mut self) {
        self.innermost.set(std::mem::take(&mut self.watch));
    }
}

/// What `calls` returns, and the first error that wgpu reported meanwhile.
#[inline]
pub fn watch<T>(calls: impl FnOnce() -> T) -> (T, Option<Fault>) {
    INNERMOST.with(|innermost| {
        let _enclosing = Enclosing { innermost, watch: innermost.replace(Watch::Open(None)) };
        let value = calls();
        match innermost.take() {
            Watch::Open(first) => (value, first),
            Watch::Closed => (value, None),
        }
    })
}

/// What `calls` returns, unless wgpu reported an error meanwhile.
#[inline]
pub fn checked<T>(calls: impl FnOnce() -> T) -> Result<T, Fault> {
    try_checked(|| Ok(calls()))
}

/// Like `checked`, for calls that can fail by themselves. Their own fault comes before wgpu's.
#[inline]
pub fn try_checked<T>(calls: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    match watch(calls) {
        (Ok(_), Some(reported)) => Err(reported),
        (result, _) => result,
    }
}

/// For the handler of a device's errors. Gives the fault back if no watch is open to take it.
#[must_use]
pub fn report(error: Error) -> Option<Fault> {
    match INNERMOST.take() {
        Watch::Closed => Some(reported_fault(error)),
        Watch::Open(first) => {
            INNERMOST.set(Watch::Open(first.or_else(|| Some(reported_fault(error)))));
            None
        }
    }
}

fn reported_fault(error: Error) -> Fault {
    let (kind, source) = match error {
        Error::Validation { source, .. } => (ErrorFilter::Validation, source),
        Error::OutOfMemory { source } => (ErrorFilter::OutOfMemory, source),
        Error::Internal { source, .. } => (ErrorFilter::Internal, source),
    };
    // The context names a Rust function. The timeline names the WebGPU method instead.
    let cause = source.downcast::<ContextError>().map_or_else(|source| source, |context| context.source);
    Fault::refused(kind, cause.into())
}

impl Fault {
    /// Whether wgpu refused to make a bind group because a resource has been destroyed.
    pub fn is_about_destroyed(&self) -> bool {
        matches!(
            self.refusal(),
            Some(
                CreateBindGroupError::DestroyedResource(_)
                    | CreateBindGroupError::BindingError(BindingError::DestroyedResource(_))
            )
        )
    }

    /// For the few wgpu functions that return their error.
    pub fn from_wgpu(error: impl WebGpuError + Send + Sync) -> Self {
        let kind = match error.webgpu_error_type() {
            ErrorType::Validation => ErrorFilter::Validation,
            ErrorType::OutOfMemory => ErrorFilter::OutOfMemory,
            ErrorType::Internal | ErrorType::DeviceLost => ErrorFilter::Internal,
        };
        Self::refused(kind, Arc::new(error))
    }

    /// What wgpu has logged goes with an error that is not the script's mistake.
    fn refused(kind: ErrorFilter, error: Arc<dyn std::error::Error + Send + Sync>) -> Self {
        let (fault, logged) = (Self::of(kind, Problem::Refused(error)), wgpu_log::take());
        if kind == ErrorFilter::Validation { fault } else { fault.notes(logged) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::{Outcome, invalid};

    /// Reports as wgpu does, and gives the text of a fault that no watch took.
    fn fail(text: &str) -> Option<String> {
        report(Error::Validation { source: text.into(), description: String::new() }).map(words)
    }

    fn text<T>(result: Result<T, Fault>) -> Option<String> {
        result.err().map(words)
    }

    fn words(fault: Fault) -> String {
        fault.text().replace("wgpu refused this: ", "")
    }

    #[test]
    fn a_watch_keeps_the_first_error() {
        assert_eq!(text(checked(|| [fail("first"), fail("second")])).as_deref(), Some("first"));
    }

    #[test]
    fn an_unchecked_call_fails_its_own_step_and_no_later_one() {
        let step = checked(|| {
            fail("unchecked");
            assert_eq!(text(checked(|| ())), None);
            assert_eq!(text(checked(|| fail("inner"))).as_deref(), Some("inner"));
        });
        assert_eq!(text(step).as_deref(), Some("unchecked"));
        assert_eq!(text(checked(|| ())), None);
    }

    #[test]
    fn an_error_outside_every_watch_is_handed_back() {
        assert_eq!(fail("stray").as_deref(), Some("stray"));
        assert_eq!(text(checked(|| ())), None);
    }

    #[test]
    fn a_step_that_fails_by_itself_leaves_nothing_behind() {
        let step: Outcome = try_checked(|| {
            fail("wgpu");
            Err(invalid!("ours"))
        });
        assert_eq!(text(step).as_deref(), Some("ours"));
        assert_eq!(text(checked(|| ())), None);
    }

    #[test]
    fn a_panic_leaves_the_enclosing_watch_as_it_was() {
        let step = checked(|| {
            fail("outer");
            let panicking = || checked(|| std::panic::resume_unwind(Box::new(fail("inner")))).is_ok();
            assert!(std::panic::catch_unwind(panicking).is_err());
        });
        assert_eq!(text(step).as_deref(), Some("outer"));
    }
}
