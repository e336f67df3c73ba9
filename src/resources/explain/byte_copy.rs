//! Ranges of buffers: `copyBufferToBuffer`, `clearBuffer` and `writeBuffer`.

use std::fmt::Display;

use wgpu::wgc::command::CopySide;
use wgpu::wgc::resource::Buffer;
use wgpu::wgt::COPY_BUFFER_ALIGNMENT;

use super::unaligned;
use crate::error::terms::count;
use crate::error::{Fault, Named, invalid};

/// Where a range of a buffer starts.
#[derive(Clone, Copy)]
pub struct Span<'a> {
    pub buffer: &'a Buffer,
    /// The argument that gives `offset`.
    pub member: &'static str,
    pub offset: u64,
}

impl Span<'_> {
    pub(super) fn starts_beyond(self) -> Fault {
        invalid!("{} {} is beyond {}", self.member, self.offset, self.whole())
    }

    /// `length` is the other term of the sum, such as `size 256`.
    pub(super) fn ends_beyond(self, length: impl Display) -> Fault {
        invalid!("{} {} + {length} is beyond {}", self.member, self.offset, self.whole())
    }

    /// How many bytes there are from the offset on.
    fn rest(self) -> u64 {
        self.buffer.size().saturating_sub(self.offset)
    }

    fn whole(self) -> String {
        format!("the {} of {}", count(self.buffer.size(), "byte"), self.buffer.name())
    }
}

/// A size of `None` is one that the script left out.
#[derive(Clone, Copy)]
pub enum ByteCopy<'a> {
    Copy { source: Span<'a>, destination: Span<'a>, size: Option<u64> },
    Clear { destination: Span<'a>, size: Option<u64> },
    Write { destination: Span<'a>, size: u64 },
}

impl<'a> ByteCopy<'a> {
    pub fn same_buffer(self) -> Fault {
        let name = self.span(CopySide::Destination).buffer.name();
        invalid!("source and destination are both {name}, and must be different buffers")
            .fix("copy to a second buffer and back, even if the two ranges do not overlap")
    }

    pub fn unaligned_offset(self) -> Option<Fault> {
        let span = self.spans().into_iter().find(|span| span.offset % COPY_BUFFER_ALIGNMENT != 0)?;
        let fault = unaligned(span.member, span.offset, COPY_BUFFER_ALIGNMENT);
        Some(match self {
            // An encoder's error lists the command's arguments.
            Self::Copy { .. } | Self::Clear { .. } => fault,
            Self::Write { .. } => fault
                .note(format!("buffer: {}", span.buffer.name()))
                .fix("bufferOffset counts bytes, though dataOffset and size count a typed array's elements"),
        })
    }

    pub fn unaligned_size(self) -> Fault {
        let size = self.size();
        let fault = match self.given_size() {
            Some(_) => unaligned("size", size, COPY_BUFFER_ALIGNMENT),
            None => invalid!(
                "size is left out, so it is the remaining {} of {}, and must be a multiple of {COPY_BUFFER_ALIGNMENT}",
                count(size, "byte"),
                self.span(CopySide::Source).buffer.name()
            ),
        };
        fault.fix(rounding(size, self.spans()))
    }

    pub fn overrun(self, side: CopySide) -> Fault {
        let (span, size) = (self.span(side), self.size());
        if span.offset > span.buffer.size() {
            return span.starts_beyond();
        }
        let larger =
            format!("create the buffer with a size of at least {}", span.offset.saturating_add(size));
        let rest = span.rest() - span.rest() % COPY_BUFFER_ALIGNMENT;
        let (fault, verb) = match self {
            Self::Write { .. } => (span.ends_beyond(format_args!("{size} bytes of data")), "write"),
            Self::Clear { .. } => (span.ends_beyond(format_args!("size {size}")), "clear"),
            Self::Copy { size: Some(_), .. } => (span.ends_beyond(format_args!("size {size}")), "copy"),
            Self::Copy { size: None, source, .. } => {
                let note = format!("size: left out, so the rest of {}", source.buffer.name());
                (span.ends_beyond(format_args!("size {size}")).note(note), "copy")
            }
        };
        fault.fix(if rest == 0 { larger } else { format!("{verb} at most {rest} bytes, or {larger}") })
    }

    /// With one buffer, that is both sides.
    fn span(self, side: CopySide) -> Span<'a> {
        match (self, side) {
            (Self::Copy { source, .. }, CopySide::Source) => source,
            (
                Self::Copy { destination, .. }
                | Self::Clear { destination, .. }
                | Self::Write { destination, .. },
                _,
            ) => destination,
        }
    }

    fn spans(self) -> [Span<'a>; 2] {
        [self.span(CopySide::Source), self.span(CopySide::Destination)]
    }

    fn given_size(self) -> Option<u64> {
        match self {
            Self::Copy { size, .. } | Self::Clear { size, .. } => size,
            Self::Write { size, .. } => Some(size),
        }
    }

    fn size(self) -> u64 {
        self.given_size().unwrap_or_else(|| self.span(CopySide::Source).rest())
    }
}

/// The remedy for a `size` that is not a multiple of 4.
pub(super) fn rounding<'a>(size: u64, spans: impl IntoIterator<Item = Span<'a>>) -> String {
    let rounded = size.saturating_add(COPY_BUFFER_ALIGNMENT - 1) & !(COPY_BUFFER_ALIGNMENT - 1);
    match spans.into_iter().find(|span| span.rest() < rounded) {
        None => format!("round it up to {rounded}"),
        Some(span) => format!(
            "round it up to {rounded}, and create {} with a size of at least {}",
            span.buffer.name(),
            span.offset.saturating_add(rounded)
        ),
    }
}
