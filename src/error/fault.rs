//! A GPUError on its way to an error scope.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use wgpu::wgc::binding_model::{BindingError, CreateBindGroupError};
use wgpu::wgc::command::CommandEncoderError;
use wgpu::wgc::error::ContextError;
use wgpu::wgc::resource::CreateTextureViewError;
use wgpu::wgt::error::{self, ErrorType, WebGpuError};

use crate::api::compute_pass_encoder::GPUComputePassEncoder;
use crate::api::render_pass_encoder::GPURenderPassEncoder;
use crate::error::wording::describe;
use crate::generated::idl::ErrorFilter;
use crate::timeline::objects::Interface;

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
pub enum Origin {
    /// It refused to make a view or a bind group because a resource has been destroyed.
    Destroyed,
    /// It found a mistake, at `finish()`, in a pass of this interface.
    Pass(&'static str),
    Other,
}

/// The script's stack at a call, on a device that records them.
pub type CallSite = Option<Arc<str>>;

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
        Self(Box::new(Details { kind, text, origin: Origin::Other, call_site: call_site() }))
    }

    pub fn kind(&self) -> ErrorFilter {
        self.0.kind
    }

    pub fn origin(&self) -> Origin {
        self.0.origin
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

    /// For the few wgpu functions that return their error.
    pub fn from_wgpu(error: impl WebGpuError) -> Self {
        let kind = match error.webgpu_error_type() {
            ErrorType::Validation => ErrorFilter::Validation,
            ErrorType::OutOfMemory => ErrorFilter::OutOfMemory,
            ErrorType::Internal | ErrorType::DeviceLost => ErrorFilter::Internal,
        };
        Self::new(kind, describe(&error))
    }
}

thread_local! {
    /// wgpu reports an error to a handler, on the thread that made the call. It waits here for `checked`.
    static REPORTED: Cell<Option<Fault>> = const { Cell::new(None) };
    /// That of the command which this device thread is running.
    static CALL_SITE: RefCell<CallSite> = const { RefCell::new(None) };
}

pub fn call_site() -> CallSite {
    CALL_SITE.with_borrow(Clone::clone)
}

pub fn set_call_site(stack: String) {
    CALL_SITE.set(Some(stack.into()));
}

/// The handler of every wgpu device's errors. wgpu's own error scopes are not used.
pub fn report(error: error::Error) {
    let (kind, source) = match error {
        error::Error::Validation { source, .. } => (ErrorFilter::Validation, source),
        error::Error::OutOfMemory { source } => (ErrorFilter::OutOfMemory, source),
        error::Error::Internal { source, .. } => (ErrorFilter::Internal, source),
    };
    // The context names a Rust function. The timeline names the WebGPU method instead.
    let cause = source.downcast_ref::<ContextError>().map_or(&source, |context| &context.source);
    let destroyed = matches!(cause.downcast_ref(), Some(CreateTextureViewError::DestroyedResource(_)))
        || matches!(
            cause.downcast_ref(),
            Some(
                CreateBindGroupError::DestroyedResource(_)
                    | CreateBindGroupError::BindingError(BindingError::DestroyedResource(_))
            )
        );
    let origin = match cause.downcast_ref() {
        Some(CommandEncoderError::ComputePass(_)) => Origin::Pass(GPUComputePassEncoder::NAME),
        Some(CommandEncoderError::RenderPass(_)) => Origin::Pass(GPURenderPassEncoder::NAME),
        _ if destroyed => Origin::Destroyed,
        _ => Origin::Other,
    };
    let first = REPORTED.take().unwrap_or_else(|| {
        Fault(Box::new(Details { kind, text: describe(&**cause), origin, call_site: call_site() }))
    });
    REPORTED.set(Some(first));
}

/// The result of a wgpu call, unless the call reported an error.
#[inline]
pub fn checked<T>(value: T) -> Result<T, Fault> {
    REPORTED.take().map_or(Ok(value), Err)
}
